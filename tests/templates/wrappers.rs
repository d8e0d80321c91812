//! What comes first on a type that dereferences, holds an error, or has a trait's methods.

use std::collections::HashMap;
use std::fmt::{self, Display};
use std::ops::Deref;

use spacebars::{ErrorKind, Template, Truthy, helper, template};

macro_rules! derefs {
    ($type:ty => $target:ty, $field:tt) => {
        impl Deref for $type {
            type Target = $target;

            fn deref(&self) -> &$target {
                &self.$field
            }
        }
    };
}

#[test]
fn a_wrappers_own_members_and_traits_come_first() {
    struct Paged {
        items: Vec<u8>,
        first: &'static str,
    }
    derefs!(Paged => Vec<u8>, items);
    impl Paged {
        fn length(&self) -> &str {
            "long"
        }
    }
    impl Truthy for Paged {
        fn is_truthy(&self) -> bool {
            true
        }
    }
    struct Settings {
        name: &'static str,
        rest: HashMap<String, u8>,
    }
    derefs!(Settings => HashMap<String, u8>, rest);
    let paged = Paged { items: vec![], first: "own" };
    let settings = Settings { name: "own", rest: HashMap::from([("name".into(), 1)]) };
    assert_eq!(html!("{{#if paged}}T{{/if}} {{paged.first}} {{paged.length}}"), "T own long");
    assert_eq!(html!(r#"{{settings.name}} {{lookup settings "name"}}"#), "own 1");
}

#[test]
fn brackets_reach_a_field_that_the_target_would_hide() {
    struct Route {
        length: f64,
        stops: Vec<u8>,
    }
    derefs!(Route => Vec<u8>, stops);
    let (route, sizes) = (Route { length: 2.5, stops: vec![1] }, HashMap::from([("length", 7)]));
    assert_eq!(html!("{{route.length}} {{route.[length]}} {{route.stops.[length]}}"), "1 2.5 1");
    assert_eq!(html!("{{sizes.length}} {{sizes.len}} [{{sizes.[len]}}]"), "7 1 []");
}

#[test]
fn a_newtype_keeps_its_own_text_and_equality() {
    struct Price(u32);
    derefs!(Price => u32, 0);
    impl Display for Price {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "${}", self.0)
        }
    }
    struct Caseless(String);
    derefs!(Caseless => String, 0);
    impl PartialEq for Caseless {
        fn eq(&self, other: &Self) -> bool {
            self.0.eq_ignore_ascii_case(&other.0)
        }
    }
    #[helper]
    fn cents(amount: u32) -> u32 {
        amount * 100
    }
    let (price, a, b) = (Price(5), Caseless("a".into()), Caseless("A".into()));
    assert_eq!(
        html!(
            r#"{{price}} {{eq price "$5"}} {{lt price 10}} {{cents price}} {{price.[0]}} {{eq a b}}"#
        ),
        "$5 true true 500 5 true"
    );
}

#[test]
fn a_guard_gives_a_maps_entries_and_a_templates_markup() {
    let map = tokio::sync::Mutex::new(HashMap::from([("a".to_owned(), vec![1])]));
    let inner = tokio::sync::Mutex::new(template!("<b>x</b>"));
    let (map, inner) = (map.try_lock().unwrap(), inner.try_lock().unwrap());
    assert_eq!(html!("{{map.a.[0]}}[{{map.b}}]{{inner}}{{> inner}}"), "1[]<b>x</b><b>x</b>");
}

#[test]
fn a_section_looks_behind_a_wrapper() {
    let (flag, list) = (axum::Extension(false), axum::Extension(vec![1, 2]));
    assert_eq!(hbs!("{{#flag}}T{{else}}F{{/flag}}{{#list}}{{this}}{{/list}}"), "F12");
}

#[test]
fn an_error_in_the_data_fails_the_render_in_every_use() {
    #[helper]
    fn shout(text: &str) -> String {
        text.to_uppercase()
    }
    let (text, rows) = (Err::<String, _>("no database"), Err::<Vec<u8>, _>("no database"));
    for message in [
        failure!("{{text}}"),
        failure!("<i id={{text}}></i>"),
        failure!("{{#if text}}{{/if}}"),
        failure!("{{#each rows}}{{/each}}"),
        failure!("{{rows.length}}"),
        failure!("{{eq text 'a'}}"),
        failure!("{{rows.contains 1}}"),
        failure!("<script>f({{rows}})</script>"),
    ] {
        assert!(
            message.starts_with("<template!>:1:") && message.ends_with("no database"),
            "{message}"
        );
    }
    assert!(failure!("{{shout text}}").contains("`Result::Err`"));
    assert_eq!(template!("{{text}}").render().unwrap_err().kind(), ErrorKind::Helper);
    assert_eq!(
        html!("{{text.isErr}} {{#match text}}{{when Ok a}}{{a}}{{when Err e}}{{e}}{{/match}}"),
        "true no database"
    );
}

#[test]
fn the_names_of_an_errors_methods_are_ordinary_without_that_trait() {
    struct Item {
        description: &'static str,
    }
    impl Item {
        fn source(&self) -> &str {
            "shop"
        }
    }
    let (item, json) = (Item { description: "tea" }, serde_json::json!({"cause": "rain"}));
    assert_eq!(html!("{{item.description}} {{item.source}} {{json.cause}}"), "tea shop rain");
}

#[test]
fn methods_of_traits_in_scope_hide_no_field() {
    use std::error::Error;

    #[derive(Debug)]
    struct Refusal {
        description: &'static str,
        source: &'static str,
    }
    impl Display for Refusal {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("refused")
        }
    }
    impl Error for Refusal {}
    #[derive(Clone, Copy)]
    struct Countdown {
        count: u8,
    }
    impl Iterator for Countdown {
        type Item = ();

        fn next(&mut self) -> Option<()> {
            None
        }
    }
    let (refusal, countdown) =
        (Refusal { description: "full", source: "port" }, Countdown { count: 3 });
    assert_eq!(
        html!("{{refusal.description}} {{refusal.source}} {{countdown.count}}"),
        "full port 3"
    );
}

#[test]
fn the_standard_types_meet_the_public_traits() {
    #[derive(Template)]
    #[template(source = "{{#if value}}T{{else}}F{{/if}}")]
    struct Flag<T: Truthy> {
        value: T,
    }
    #[derive(Template)]
    #[template(source = "{{table.a}}")]
    struct Entry<T: spacebars::Lookup<Item = u8>> {
        table: T,
    }
    let falses: [&dyn Truthy; 7] = [
        &false,
        &0_u8,
        &f64::NAN,
        &"",
        &Some(0),
        &Box::new(Vec::<u8>::new()),
        &serde_json::json!(null),
    ];
    assert_eq!(falses.map(|value| Flag { value }.to_string()).concat(), "FFFFFFF");
    assert_eq!(Flag { value: Some("a") }.to_string(), "T");
    assert_eq!(Entry { table: &HashMap::from([("a", 1)]) }.to_string(), "1");
}

#[test]
fn a_choice_keeps_the_names_items_and_truth_of_its_value() {
    struct User {
        name: &'static str,
    }
    struct Secret(String);
    impl std::ops::Deref for Secret {
        type Target = String;
        fn deref(&self) -> &String {
            &self.0
        }
    }
    impl std::fmt::Display for Secret {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("***")
        }
    }
    let (user, users, yes, no) = (User { name: "Ines" }, vec![User { name: "Omar" }], true, false);
    let secret = Some(Secret("hunter2".to_owned()));
    let page = spacebars::template!(
        r#"{{#with and yes yes user}}{{name}}{{/with}} {{#each and yes users}}{{name}}{{/each}} {{#each and no users}}{{name}}{{else}}none{{/each}} {{default secret "-"}} {{#let it=(or secret "-")}}{{it.length}}{{/let}}"#
    );
    assert_eq!(page.render().unwrap(), "Ines Omar none *** 7");
    let error =
        spacebars::template!("{{#each or yes users}}{{name}}{{/each}}").render().unwrap_err();
    assert!(error.to_string().contains("needs a list"), "{error}");
}

#[test]
fn a_number_meets_a_types_own_comparison() {
    let (status, code) = (axum::http::StatusCode::NOT_FOUND, 404_u64);
    let page = spacebars::template!("{{eq status 404}} {{eq code status}} {{ne status 70000}}");
    assert_eq!(page.render().unwrap(), "true true true");
}

#[test]
fn to_context_spells_an_f32_as_it_prints() {
    let data = spacebars::to_context(&(19.99_f32, [Some(0.1_f32)], 0.1_f64)).unwrap();
    assert_eq!(data.to_string(), "[19.99,[0.1],0.1]");
}
