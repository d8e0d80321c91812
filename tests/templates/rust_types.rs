//! How names resolve on Rust types, and how those types print.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::fmt::{self, Display};
use std::rc::Rc;
use std::sync::Arc;

use serde_json::json;
use spacebars::{AsValue, Lookup, Template, Truthy, Value, template};

mod private {
    pub struct User {
        pub first_name: String,
        secret: u8,
        pub boss: Option<Box<User>>,
    }

    impl User {
        pub fn new(name: &str, boss: Option<User>) -> Self {
            Self { first_name: name.into(), secret: 7, boss: boss.map(Box::new) }
        }

        pub fn secret(&self) -> u8 {
            self.secret + 1
        }

        pub fn initial(&self) -> &str {
            &self.first_name[..1]
        }

        pub fn manager(&self) -> Option<&User> {
            self.boss.as_deref()
        }
    }
}
use private::User;

#[test]
fn fields_methods_and_option_chains() {
    let user = User::new("Ada", Some(User::new("Bo", None)));
    assert_eq!(html!("{{firstName}} {{FirstName}} {{secret}} {{initial}}", user), "Ada Ada 8 A");
    assert_eq!(
        html!("{{boss.initial}}|{{manager.manager.firstName}}|{{boss.boss.boss.secret}}", user),
        "B||"
    );
}

#[test]
fn pointers_are_looked_through() {
    let a = Arc::new(Some(Box::new(User::new("A", None))));
    let b: Rc<str> = "b".into();
    let c: Cow<'_, [u8]> = Cow::Borrowed(&[1, 2]);
    let d = Some(Some(&b));
    assert_eq!(html!("{{a.firstName}}{{b}}{{#each c}}{{this}}{{/each}}{{d.length}}"), "Ab121");
}

#[test]
fn methods_by_value_from_traits_and_beside_builders() {
    #[derive(Clone, Copy)]
    enum Level {
        High,
    }
    impl Level {
        fn label(self) -> &'static str {
            "high"
        }
        fn name(&self) -> &str {
            "High"
        }
    }
    trait Greets {
        fn greeting(&self) -> String;
    }
    struct Button {
        label: String,
    }
    impl Button {
        fn label(mut self, label: &str) -> Self {
            self.label = label.into();
            self
        }
    }
    impl Greets for Button {
        fn greeting(&self) -> String {
            format!("hi {}", self.label)
        }
    }
    let (level, button) = (Level::High, Button { label: String::new() }.label("ok"));
    let object: Box<dyn Greets> = Box::new(Button { label: "dyn".into() });
    assert_eq!(
        html!(
            "{{level.label}} {{level.name}} {{button.label}} {{button.greeting}} {{object.greeting}}"
        ),
        "high High ok hi ok hi dyn"
    );
    assert_eq!(
        html!(
            "[{{text.trim}}] {{list.last}} {{list.isEmpty}}",
            text = String::from(" x "),
            list = vec![1, 2]
        ),
        "[x] 2 "
    );
}

#[test]
fn names_that_generated_code_or_traits_also_use() {
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
    struct Awkward {
        max: u8,
        hash: u8,
        next: u8,
        open: u8,
        finish: u8,
        inner: u8,
        option: u8,
        text: u8,
        r#type: u8,
        self_: u8,
    }
    struct Range;
    impl Range {
        fn max(&self) -> u8 {
            9
        }
    }
    let a = Awkward {
        max: 0,
        hash: 1,
        next: 2,
        open: 3,
        finish: 4,
        inner: 5,
        option: 6,
        text: 7,
        r#type: 8,
        self_: 9,
    };
    let page = html!(
        "{{#each all}}{{max}}{{hash}}{{next}}{{open}}{{finish}}{{inner}}{{option}}{{text}}{{type}}{{self}}{{@last}}{{/each}}",
        all = [a]
    );
    assert_eq!(page, "0123456789true");
    assert_eq!(html!("{{range.max}}", range = Range), "9");
}

#[test]
fn brackets_name_a_field_exactly() {
    #[allow(non_snake_case)]
    struct Odd {
        pageTitle: u8,
        size: u8,
    }
    impl Odd {
        fn size(&self) -> u8 {
            self.size * 2
        }
    }
    assert_eq!(
        html!("{{[pageTitle]}} {{[size]}} {{size}}", Odd { pageTitle: 1, size: 2 }),
        "1 2 4"
    );
}

#[test]
fn maps_and_indices() {
    let by_name =
        HashMap::from([("len".to_owned(), 1), ("pageTitle".to_owned(), 2), ("0".to_owned(), 3)]);
    let by_number = BTreeMap::from([(7_u32, "seven")]);
    let (queue, pair) = (VecDeque::from([4, 5]), ("p", 6));
    assert_eq!(
        html!("{{by_name.len}}{{by_name.pageTitle}}{{by_name.[0]}}[{{by_name.other}}]"),
        "123[]"
    );
    assert_eq!(
        html!(
            "{{by_number.[7]}}[{{by_number.[8]}}]{{queue.[1]}}{{queue.length}}{{pair.[0]}}{{pair.[1]}}"
        ),
        "seven[]52p6"
    );
    assert_eq!(
        html!(
            "{{text.length}} {{j.length}} {{j.[0].length}} {{j.[1].length.unit}}",
            text = "é😀",
            j = json!(["abc", {"length": {"unit": "m"}}])
        ),
        "3 2 3 m"
    );
}

#[test]
fn numbers_print_as_in_javascript() {
    let floats = [
        0.1 + 0.2,
        -0.0,
        1e21,
        1e-7,
        123e18,
        f64::NAN,
        f64::NEG_INFINITY,
        -2.0,
        9_007_199_254_740_994.0,
    ];
    assert_eq!(
        html!("{{floats}}"),
        "0.30000000000000004,0,1e+21,1e-7,123000000000000000000,NaN,-Infinity,-2,9007199254740994"
    );
    assert_eq!(html!("{{#each floats}}{{this}},{{/each}}"), html!("{{floats}},"));
    assert_eq!(
        html!("{{a}} {{b}} {{c}} {{d}}", a = 0.1_f32, b = i64::MIN, c = u128::MAX, d = 'x'),
        format!("0.1 {} {} x", i64::MIN, u128::MAX)
    );
    for n in (0..64)
        .flat_map(|bit| [1_u64 << bit, u64::MAX >> bit])
        .chain((0..20).flat_map(|p| [10_u64.pow(p), 10_u64.pow(p) - 1]))
        .chain(0..2100)
    {
        assert_eq!(
            html!("{{n}} {{m}}", m = (n as i64).wrapping_neg()),
            format!("{n} {}", (n as i64).wrapping_neg())
        );
    }
}

struct Stars(usize);

impl Display for Stars {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", "*".repeat(self.0))
    }
}

#[test]
fn any_display_type_prints_escaped() {
    assert_eq!(
        html!(
            "{{a}} {{b}} {{c}} {{{a}}}",
            a = Stars(1),
            b = Some(Stars(2)),
            c = vec![Stars(0), Stars(1)]
        ),
        "&lt;*&gt; &lt;**&gt; &lt;&gt;,&lt;*&gt; <*>"
    );
}

#[test]
fn anything_that_iterates_by_reference_loops() {
    struct Own(Vec<u8>);
    impl<'a> IntoIterator for &'a Own {
        type Item = &'a u8;
        type IntoIter = std::slice::Iter<'a, u8>;
        fn into_iter(self) -> Self::IntoIter {
            self.0.iter()
        }
    }
    let (own, set, range) = (Own(vec![1]), BTreeSet::from([3, 2]), 4..6);
    assert_eq!(
        html!(
            "{{#each own}}{{this}}{{/each}}{{#each set}}{{this}}{{/each}}{{#each range}}{{this}}{{/each}}"
        ),
        "12345"
    );
    assert_eq!(
        html!("{{#each all}}[{{firstName}}]{{/each}}", all = [None, Some(User::new("A", None))]),
        "[][A]"
    );
    assert_eq!(
        html!("{{#each text.chars}}{{this}}.{{/each}}{{text.chars.length}}", text = "ab"),
        "a.b.2"
    );
}

#[test]
fn the_core_traits_say_otherwise() {
    struct Basket(usize);
    impl Truthy for Basket {
        fn is_truthy(&self) -> bool {
            self.0 > 0
        }
    }
    struct Id(u32);
    impl AsValue for Id {
        fn as_value(&self) -> Value<'_> {
            self.0.as_value()
        }
    }
    struct Echo;
    impl Lookup for Echo {
        type Item = str;
        fn lookup(&self, key: &str) -> Option<&str> {
            (key == "anyThing").then_some("found")
        }
    }
    let page = html!(
        "{{#if a}}a{{/if}}{{#with b}}b{{/with}}{{#if c}}c{{/if}}{{id}}{{eq id 4}} {{echo.anyThing}}[{{echo.other}}]",
        a = Some(Basket(0)),
        b = Basket(1),
        c = Stars(0),
        id = Id(4),
        echo = Echo
    );
    assert_eq!(page, "bc4true found[]");
}

#[test]
fn generic_borrowed_tuple_and_enum_templates() {
    #[derive(Template)]
    #[template(source = "{{title}}:{{#each items}}{{this}}{{/each}}{{total}}{{N}}")]
    struct Generic<'a, T: Display, const N: usize>
    where
        T: Clone,
    {
        title: &'a T,
        items: [T; N],
    }
    impl<T: Display + Clone, const N: usize> Generic<'_, T, N> {
        fn total(&self) -> usize {
            N
        }
        fn n(&self) -> char {
            '!'
        }
    }
    #[derive(Template)]
    #[template(source = "{{[0]}}{{[1]}}")]
    struct Pair(u8, &'static str);
    #[derive(Template)]
    #[template(source = "{{firstName}}")]
    struct Newtype<'a>(&'a User);
    #[derive(Template)]
    #[template(
        source = "{{#match this}}{{when Self::Dot}}.{{when Shape::Square side}}{{side}}{{/match}}"
    )]
    enum Shape {
        Dot,
        Square(u8),
    }
    assert_eq!(Generic { title: &'t', items: ['a', 'b'] }.to_string(), "t:ab2!");
    assert_eq!(
        format!(
            "{}{}{}{}",
            Pair(1, "x"),
            Newtype(&User::new("A", None)),
            Shape::Dot,
            Shape::Square(3)
        ),
        "1xA.3"
    );
}

#[test]
fn json_anywhere_and_any_serialize_value() {
    #[derive(serde::Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Wire {
        unit_price: u8,
    }
    struct Row {
        extra: Option<serde_json::Value>,
    }
    let rows = [Row { extra: Some(json!({"tags": ["a", null, [1, 2]]})) }, Row { extra: None }];
    assert_eq!(
        html!("{{#each rows}}[{{extra.tags}}|{{extra}}]{{/each}}"),
        "[a,,1,2|[object Object]][|]"
    );
    assert_eq!(
        html!("{{unitPrice}}", spacebars::to_context(&Wire { unit_price: 3 }).unwrap()),
        "3"
    );
    assert!(
        spacebars::to_context(&HashMap::from([((1, 2), 3)]))
            .unwrap_err()
            .to_string()
            .contains("cannot be written as JSON")
    );
}

#[test]
fn template_macro_borrows_variables_and_can_be_returned() {
    fn greet(name: &str) -> impl Template + '_ {
        template!("<b>{{name}}</b>{{n}}", n = HashMap::<u8, u8>::new().len())
    }
    const LIMIT: u8 = 3;
    let (page_title, user) = (String::from("T"), User::new("A", None));
    let kept = template!(
        "{{pageTitle}}{{name}}{{LIMIT}}{{#with user}}{{initial}}{{../pageTitle}}{{/with}}",
        name = user.first_name
    );
    assert_eq!(kept.to_string(), "TA3AT");
    assert_eq!(
        html!("{{firstName}}{{extra}}", user, extra = page_title.to_lowercase().as_str()),
        "At"
    );
    assert_eq!(greet("x").render().unwrap(), "<b>x</b>0");
}

#[test]
fn a_condition_gives_up_its_lock_before_the_branch() {
    use std::sync::{Mutex, MutexGuard};
    struct Counts {
        open: u8,
    }
    struct Desk(Mutex<Counts>);
    impl Desk {
        fn counts(&self) -> Result<MutexGuard<'_, Counts>, &'static str> {
            self.0.try_lock().map_err(|_| "still locked")
        }
    }
    let desk = Desk(Mutex::new(Counts { open: 2 }));
    assert_eq!(
        html!(
            "{{#if desk.counts.open}}{{desk.counts.open}}{{/if}}{{#if gt desk.counts.open 1}}<b id={{desk.counts.open}}>{{desk.counts.open}}</b>{{/if}}"
        ),
        "2<b id=\"2\">2</b>"
    );
}
