//! Helpers: how they are found, what they take and what they give.

use std::error::Error;
use std::fmt::Display;

use serde_json::json;
use spacebars::{ErrorKind, SafeString, Template, Value, helper, helpers, template};

mod library {
    use super::*;

    #[helper]
    pub fn link(text: &str, href: Option<&str>, max_length: Option<usize>) -> String {
        format!("{}@{}", &text[..max_length.unwrap_or(text.len())], href.unwrap_or("-"))
    }

    #[helper]
    pub fn first_word(text: &str) -> Option<&str> {
        text.split_whitespace().next()
    }

    #[helper(global = "_")]
    fn translate(key: &str, #[keywords] values: Vec<(&str, Value<'_>)>) -> String {
        values.iter().fold(key.to_owned(), |text, (name, value)| {
            text.replace(&format!(":{name}"), &value.to_string())
        })
    }

    #[helper(global)]
    fn current_year() -> u16 {
        2026
    }

    // Named like a crate that it uses.
    #[helper]
    pub fn serde_json(text: &str) -> serde_json::Value {
        serde_json::from_str(text).unwrap()
    }
}
use library::{first_word, link};

#[helper]
fn sum(#[rest] numbers: Vec<i64>) -> i64 {
    numbers.iter().sum()
}

#[test]
fn positional_keyword_optional_and_rest() {
    let (owned, none) = (String::from("abc"), None::<String>);
    assert_eq!(
        html!(
            "{{link owned}} {{link owned 'h'}} {{link maxLength=2 text=owned}} {{link 'x' none}} {{link 'x' null}}"
        ),
        "abc@- abc@h ab@- x@- x@-"
    );
    assert_eq!(
        html!(
            "{{sum 1 a b (sum c 4)}} {{#with (sum)}}{{else}}zero{{/with}}",
            a = 2_u8,
            b = json!(3),
            c = Some(1.0)
        ),
        "11 zero"
    );
    assert_eq!(
        html!("{{_ ':who has :n' who=owned n=3}} {{currentYear}}", (), owned = "Ada"),
        "Ada has 3 2026"
    );
    assert_eq!(link("still a function", None, Some(5)), "still@-");
}

#[test]
fn a_wrong_value_is_a_render_error_with_its_position() {
    assert_eq!(
        failure!("\n {{link this}}", json!(3)),
        "<template!>:2:4: argument 1 of `link` must be `&str`, but it is the number 3"
    );
    assert!(
        failure!("{{link 'a' maxLength=n}}", n = -1)
            .ends_with("`maxLength` of `link` must be `Option<usize>`, but it is the number -1")
    );
    assert!(failure!("{{sum n}}", n = 1.5).ends_with("must be `i64`, but it is the number 1.5"));
    assert!(failure!("{{link nope}}", json!({})).ends_with("but it is null or missing"));
}

#[test]
fn generic_helpers_and_borrowed_results() {
    #[helper]
    fn join<T: Display>(items: &[T], separator: &str) -> String {
        items.iter().map(T::to_string).collect::<Vec<_>>().join(separator)
    }
    #[helper]
    fn quoted(
        a: impl Display,
        b: &impl Display,
        c: &dyn Display,
        d: Option<&dyn Display>,
    ) -> String {
        format!("({a}{b}{c}{})", d.unwrap_or(&""))
    }
    #[helper]
    fn larger<T: PartialOrd>(a: T, b: T) -> T {
        if a > b { a } else { b }
    }
    #[helper]
    fn longest<'a>(all: &'a [String], fallback: &'a str) -> &'a str {
        all.iter().map(String::as_str).max_by_key(|text| text.len()).unwrap_or(fallback)
    }
    let (names, array) = (vec!["a".to_owned(), "bb".to_owned()], [1, 2]);
    assert_eq!(
        html!(
            "{{join names '+'}} {{join array '-'}} {{longest names 'x'}} {{firstWord (longest names '')}}"
        ),
        "a+bb 1-2 bb bb"
    );
    assert_eq!(
        html!("{{quoted 1 'b' names.[0]}}{{quoted 'a' 2 'c' 4}} {{larger 2 3}} {{larger 'b' 'a'}}"),
        "(1ba)(a2c4) 3 b"
    );
}

#[test]
fn generic_strings_take_json_too() {
    register!(glued);
    #[helper]
    fn glued<S: Into<String>>(
        a: impl AsRef<str>,
        b: S,
        c: char,
        d: Option<impl AsRef<str>>,
    ) -> String {
        format!("{}{}{c}{}", a.as_ref(), b.into(), d.is_some())
    }
    assert_eq!(
        html!("{{glued s s '-'}} {{glued 'a' 'b' 'é' s}}", json!({"s": "j"})),
        "jj-false abétrue"
    );
}

#[test]
fn rust_values_by_reference_or_by_value() {
    #[derive(Clone, Copy)]
    struct Point(u8);
    type Cents = i64;
    #[helper]
    fn all(
        a: &Point,
        b: Point,
        c: Cents,
        d: String,
        e: &std::path::Path,
        f: &serde_json::Value,
        g: bool,
    ) -> String {
        format!("{}{}{c}{d}{}{f}{g}", a.0, b.0, e.display())
    }
    assert_eq!(
        html!(
            "{{all p p n 'd' path j true}}",
            p = Box::new(Point(1)),
            n = 2_usize,
            path = std::path::PathBuf::from("e"),
            j = json!([])
        ),
        "112de[]true"
    );
}

#[test]
fn results_of_every_kind() {
    #[helper]
    fn evens(below: u32) -> impl Iterator<Item = u32> {
        (0..below).step_by(2)
    }
    #[helper]
    fn parsed(text: &str) -> Result<u8, std::num::ParseIntError> {
        text.parse()
    }
    #[helper]
    fn refuse(_why: &str) -> Result<u8, &'static str> {
        Err("no")
    }
    #[helper]
    fn badge(text: &str) -> impl Template {
        template!("<b>{{text}}</b>")
    }
    #[helper]
    fn rule(_width: u8) -> SafeString {
        SafeString::new("<hr>")
    }
    assert_eq!(
        html!(
            "{{#each evens 5}}{{this}}{{/each}} {{#let e=(evens 3)}}{{e.length}}{{e}}{{#each e}}.{{/each}}{{/let}} {{#if (evens 0)}}x{{/if}}"
        ),
        "024 20,2.. "
    );
    assert_eq!(
        html!("[{{firstWord ' '}}]{{parsed '7'}}{{badge '<'}}{{> badge 'i'}}{{rule 1}}"),
        "[]7<b>&lt;</b><b>i</b><hr>"
    );
    assert_eq!(
        html!("{{#each (parse '[1,2]')}}{{this}}{{/each}}", helpers("parse" = library::serde_json)),
        "12"
    );

    let error = template!("ok {{parsed 'x'}} {{refuse 'later'}}").render().unwrap_err();
    assert_eq!((error.kind(), error.position()), (ErrorKind::Helper, Some("<template!>:1:6")));
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(failure!("{{refuse ''}}"), "<template!>:1:3: the call failed: no");
}

struct Person {
    name: String,
    roles: Vec<&'static str>,
}

impl Person {
    fn can(&self, role: &str) -> bool {
        self.roles.contains(&role)
    }

    fn padded(&self, width: usize, fill: Option<&str>) -> Result<String, String> {
        Ok(self.name.clone()
            + &fill.unwrap_or(".").repeat(width.checked_sub(self.name.len()).ok_or("too narrow")?))
    }
}

fn people() -> Vec<Person> {
    vec![
        Person { name: "Ada".into(), roles: vec!["edit"] },
        Person { name: "Bo".into(), roles: vec![] },
    ]
}

#[test]
fn a_method_without_arguments_fails_at_its_name() {
    struct Tide;
    impl Tide {
        fn height(&self) -> Result<u8, &'static str> {
            Err("no gauge")
        }
        fn times(&self) -> Result<std::ops::Range<u8>, &'static str> {
            Err("no table")
        }
    }
    assert_eq!(
        failure!("\n {{tide.height}}", tide = Tide),
        "<template!>:2:9: the call failed: no gauge"
    );
    assert_eq!(
        failure!("{{#each times}}.{{/each}}", Tide),
        "<template!>:1:9: the call failed: no table"
    );
}

#[test]
fn a_name_is_not_mistaken_for_a_keyword() {
    register!(tagged);
    #[helper]
    fn tagged(text: &str, mark: &str) -> String {
        format!("{mark}{text}")
    }
    assert_eq!(html!("{{[mark=]}}{{tagged 'b' mark='-'}}", json!({"mark=": "a"})), "a-b");
}

#[test]
fn each_of_many_names_finds_its_own_helper() {
    let data = json!({"a": 1, "p": 2, "s": 3, "currentYear": 4});
    assert_eq!(
        compiled!(
            "{{a}}{{b}}{{c}}{{d}}{{e}}{{f}}{{g}}{{h}}{{i}}{{j}}{{k}}{{l}}{{m}}{{n}}{{o}}{{p}}{{q}}{{currentYear}}{{s}}",
            data
        ),
        "1220263"
    );
}

#[test]
fn a_helper_may_return_nothing_or_never_return() {
    register!(note, give_up, not_written_yet);
    static NOTED: std::sync::atomic::AtomicU8 = std::sync::atomic::AtomicU8::new(0);
    #[helper]
    fn note(number: u8) {
        NOTED.store(number, std::sync::atomic::Ordering::Relaxed);
    }
    #[helper]
    fn give_up(reason: &str) -> ! {
        panic!("{reason}")
    }
    #[helper(global)]
    fn not_written_yet() -> ! {
        panic!()
    }
    assert_eq!(
        html!("a{{note 7}}{{#if false}}{{giveUp 'no'}}{{notWrittenYet}}{{/if}}b", json!({})),
        "ab"
    );
    assert_eq!(NOTED.load(std::sync::atomic::Ordering::Relaxed), 7);
}

#[test]
fn methods_of_the_data_take_arguments() {
    let people = people();
    assert_eq!(
        html!(
            "{{#each people}}{{#if can 'edit'}}+{{/if}}{{this.padded 4 '_'}}{{padded 3 null}};{{/each}}{{people.[9].can 'x'}}"
        ),
        "+Ada_Ada;Bo__Bo.;"
    );
    assert_eq!(
        failure!("{{people.[0].padded 1 null}}"),
        "<template!>:1:14: the call failed: too narrow"
    );
}

#[derive(Template)]
#[template(
    source = "{{title}} {{this.title}} {{#each people}}{{greeting}}/{{shout name}}/{{link name}}/{{count}}/{{#each initials}}{{this}}{{/each}}/{{currentYear}}; {{/each}}{{twice 2}}"
)]
struct Team<'a, T: Display> {
    title: &'a str,
    people: Vec<Person>,
    suffix: T,
}

#[helpers]
impl<T: Display> Team<'_, T> {
    const MARK: char = '!';

    fn title(&self) -> String {
        self.title.to_uppercase()
    }

    fn greeting<'p>(&'p self, #[context] person: &'p Person, word: Option<&'p str>) -> &'p str {
        word.unwrap_or(&person.name)
    }

    fn shout(&self, text: &str) -> String {
        format!("{text}{}{}", Self::MARK, self.suffix)
    }

    fn link(&self, _text: &str) -> &str {
        "own"
    }

    fn count(&self) -> usize {
        self.people.len()
    }

    fn initials(&self) -> impl Iterator<Item = &str> {
        self.people.iter().map(|person| &person.name[..1])
    }

    fn twice(n: u8) -> u8 {
        n * 2
    }
}

#[test]
fn own_helpers_win_and_are_seen_in_every_context() {
    let team = Team { title: "crew", people: people(), suffix: 1 };
    assert_eq!(team.to_string(), "CREW crew Ada/Ada!1/own/2/AB/2026; Bo/Bo!1/own/2/AB/2026; 4");
}

#[test]
fn listed_helpers_and_the_data_context() {
    #[helper]
    fn site_name() -> &'static str {
        "Tern"
    }
    #[helper]
    fn whose(#[context] person: &Person, what: &str) -> String {
        format!("{}'s {what}", person.name)
    }
    #[helper]
    fn area(point: Value<'_>) -> Option<i64> {
        Some(point.get("x").as_i64()? * point.get("y").as_i64()?)
    }
    let data = json!({"siteName": "data"});
    assert_eq!(
        html!(
            "{{siteName}} {{./siteName}} {{#let siteName=1}}{{siteName}}{{/let}} {{$ 'a b'}}",
            data,
            helpers(site_name, "$" = first_word)
        ),
        "Tern data 1 a"
    );
    assert_eq!(
        html!(
            "{{#each all}}{{whose 'cup'}} {{/each}}{{#with x=2 y=3}}{{area this}}{{/with}}",
            all = people()
        ),
        "Ada's cup Bo's cup 6"
    );
}

#[test]
fn a_variable_or_module_of_the_same_name_is_no_helper() {
    mod concat {}
    let (link, json) = ("variable", 1);
    assert_eq!(
        template!("{{link}} {{link 'a'}} {{json json}} {{concat 1 2}}").to_string(),
        "variable a@- 1 12"
    );
}

#[test]
fn a_helper_without_arguments_wins_over_the_templates_own_field() {
    #[derive(Template)]
    #[template(
        source = "[{{quiet}}|{{#each digits}}{{this}}{{/each}}|{{digits.length}}|{{this.digits}}|{{loud}}{{#with 'a'}}{{loud}}{{/with}}]"
    )]
    struct Page {
        quiet: u8,
        digits: u8,
        loud: u8,
    }
    #[spacebars::helpers]
    impl Page {
        fn quiet(&self) {
            assert_eq!(self.quiet, 1);
        }
        fn digits(&self) -> impl Iterator<Item = u8> {
            0..self.digits
        }
        // The page is no string, so there the field stands.
        fn loud(#[context] text: &str) -> String {
            text.to_uppercase()
        }
    }
    assert_eq!(Page { quiet: 1, digits: 3, loud: 7 }.to_string(), "[|012|3|3|7A]");
}

#[test]
fn tags_that_differ_only_in_their_literals_keep_their_own_context_and_position() {
    #[spacebars::helper]
    fn label(key: &str, #[context] place: &Place) -> Result<String, &'static str> {
        if key == "bad" { Err("no such key") } else { Ok(format!("{key}:{}", place.name)) }
    }
    struct Place {
        name: &'static str,
    }
    let (home, away) = (Place { name: "home" }, Place { name: "away" });
    let page = spacebars::template!(
        r#"{{#with home}}{{label "a"}} {{#with ../away}}{{label "b"}}{{/with}} <i title={{label "<"}}>{{label "c"}}</i>{{/with}}"#
    );
    assert_eq!(page.render().unwrap(), r#"a:home b:away <i title="&lt;:home">c:home</i>"#);
    let failing = spacebars::template!("{{#with home}}{{label 'a'}}\n{{label 'bad'}}{{/with}}");
    let error = failing.render().unwrap_err();
    assert!(error.position().unwrap().ends_with(":2:3"), "{error}");
}
