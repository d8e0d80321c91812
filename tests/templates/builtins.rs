//! The built-in helpers.

use std::collections::{BTreeMap, HashMap};

use serde_json::json;
use spacebars::helper;

#[test]
fn comparisons_cross_types() {
    let (byte, float, text, none) = (3_u8, 0.1_f32, String::from("a"), None::<i32>);
    let j = json!({"n": 3.0, "s": "a", "list": [1]});
    assert_eq!(
        html!(
            "{{eq byte 3}} {{eq byte j.n}} {{eq float 0.1}} {{eq text j.s}} {{eq none null}} {{eq j.nope none}} {{eq j.list list}}",
            list = [1]
        ),
        "true ".repeat(7).trim()
    );
    assert_eq!(
        hbs!(
            "{{eq byte '3'}} {{ne text 'a'}} {{eq none 0}} {{lt none 1}} {{gte none 1}} {{lt big -1}}",
            big = u64::MAX
        ),
        "false ".repeat(6).trim()
    );
    assert_eq!(
        hbs!("{{lt byte 3.5}} {{lte byte 3}} {{gt text 'B'}} {{gte 2 byte}}"),
        "true true true false"
    );
    assert!(
        failure!("{{lt j.s 1}}").ends_with("cannot compare the string \"a\" with the number 1")
    );
}

#[test]
fn comparisons_use_a_types_own_traits() {
    #[derive(PartialEq, PartialOrd)]
    enum Size {
        Small,
        Large,
    }
    let (small, large, none) = (Size::Small, Some(Size::Large), None::<Size>);
    assert_eq!(
        hbs!(
            "{{eq small large}} {{lt small large}} {{eq none null}} {{ne small null}} {{eq ip '::1'}}",
            ip = std::net::Ipv6Addr::LOCALHOST
        ),
        "false true true true true"
    );
}

#[test]
fn and_and_or_give_an_operand_and_stop_early() {
    struct Thing;
    #[helper]
    fn length_of(text: &str) -> usize {
        text.len()
    }
    let (nick, name, things) = (None::<String>, "Ada", Vec::<Thing>::new());
    assert_eq!(
        html!(
            "{{or nick '' name}} {{and name 2}} [{{and nick (lengthOf nick)}}] {{or name (lengthOf nick)}} {{not nick}}"
        ),
        "Ada 2 [] Ada true"
    );
    assert_eq!(
        html!(
            "{{#if or 0 things}}a{{/if}}{{#if and thing 1}}b{{/if}}{{#if (or 0 thing)}}c{{/if}}",
            thing = Thing
        ),
        "bc"
    );
}

#[test]
fn inline_if_keeps_types_that_agree() {
    struct Port {
        name: &'static str,
    }
    let (a, b, list, array) = (Port { name: "a" }, Port { name: "b" }, vec![1], [2, 3]);
    assert_eq!(
        html!(
            "{{#with (if false a b)}}{{name}}{{/with}}{{#each (if 0 list array)}}{{this}}{{/each}}{{if true 'x' 1}}{{if false 'x' 1}}[{{if false 'x'}}]"
        ),
        "b23x1[]"
    );
    assert_eq!(html!("<i class={{if on 'on'}}></i>", on = false), "<i></i>");
}

#[test]
fn concat_and_json() {
    #[derive(serde::Serialize)]
    struct Point {
        x: f64,
        label: &'static str,
    }
    let point = Point { x: 2.0, label: "</b>" };
    assert_eq!(html!("{{concat '<' 1 null point.label}}"), "&lt;1&lt;/b&gt;");
    assert_eq!(
        html!("<i data-p={{json point}}></i>"),
        "<i data-p=\"{&quot;x&quot;:2,&quot;label&quot;:&quot;&lt;/b&gt;&quot;}\"></i>"
    );
    let literal = r#"{"x":2,"label":"\u003c/b\u003e"}"#;
    assert_eq!(
        html!("<script>f({{json point}}, {{{json point}}}, {{point}})</script>"),
        format!("<script>f({literal}, {literal}, {literal})</script>")
    );
}

#[test]
fn lookup_in_lists_maps_json_and_structs() {
    #[derive(PartialEq, Eq, Hash)]
    struct Code(u8);
    struct Port {
        home_name: &'static str,
    }
    let (list, names, numbers) =
        (["a", "b"], HashMap::from([("k", 1)]), BTreeMap::from([(7_u16, 2)]));
    let (codes, port, j) =
        (HashMap::from([(Code(1), 3)]), Port { home_name: "p" }, json!({"list": [4], "5": 5}));
    let page = html!(
        "{{lookup list 1}}[{{lookup list -1}}]{{lookup names key}}{{lookup numbers 7}}{{lookup codes code}}{{lookup j.list 0}}{{lookup j 5}}{{lookup port 'homeName'}}",
        key = String::from("k"),
        code = Code(1)
    );
    assert_eq!(page, "b[]12345p");
}

#[test]
fn a_users_helper_wins_and_a_field_is_still_data() {
    struct Odd;
    #[helper]
    fn eq(_a: &Odd, _b: i8, _c: Option<i8>) -> &'static str {
        "mine"
    }
    #[helper]
    fn and(a: i8, b: i8) -> i8 {
        a & b
    }
    assert_eq!(
        html!(
            "{{eq odd 1}} {{eq odd 1 2}} {{and 0 1}}{{and 6 3}} {{not}}",
            odd = Odd,
            not = "data"
        ),
        "mine mine 02 data"
    );
    let failure = failure!("{{and 1 n}}", n = 300);
    assert!(
        failure.contains("1:3") && failure.contains("argument 2 of `and` must be `i8`"),
        "{failure}"
    );
}

#[test]
fn a_join_or_concat_prints_the_same_whether_or_not_it_is_put_together_first() {
    let (safe, tags) =
        (spacebars::SafeString::new("<b>"), vec!["a&b".to_owned(), "c d".to_owned()]);
    let (flags, none) = (vec![Some(true), None, Some(false)], None::<u8>);
    let addresses = [std::net::Ipv4Addr::LOCALHOST; 2];
    macro_rules! both {
        ($printed:literal, $passed:literal, $expected:literal) => {
            assert_eq!([html!($printed), html!($passed)], [$expected; 2]);
        };
    }
    both!(
        "{{concat safe none false true -1 0.5 tags}}",
        "{{#let t=(concat safe none false true -1 0.5 tags)}}{{t}}{{/let}}",
        "&lt;b&gt;true-10.5a&amp;b,c d"
    );
    both!(
        "{{join flags '<'}} {{join addresses}}",
        "{{#let a=(join flags '<') b=(join addresses)}}{{a}} {{b}}{{/let}}",
        "true&lt;&lt;false 127.0.0.1, 127.0.0.1"
    );
    both!(
        "<a href=\"/?q={{join tags '&'}}\" title={{concat none}}></a>",
        "{{#let a=(join tags '&') b=(concat none)}}<a href=\"/?q={{a}}\" title={{b}}></a>{{/let}}",
        "<a href=\"/?q=a%26b%26c%20d\" title=\"\"></a>"
    );
    both!(
        "<a href={{concat 'java' 'script:' 1}}></a>",
        "{{#let a=(concat 'java' 'script:' 1)}}<a href={{a}}></a>{{/let}}",
        "<a href=\"about:invalid\"></a>"
    );
    assert!(failure!("{{join n}}", json!({"n": 1})).contains("`join` needs a list"));
}

#[test]
fn arithmetic_and_order_are_exact_at_the_ends_of_their_types() {
    let (least, most, half) = (i64::MIN, u64::MAX, 0.5);
    assert_eq!(
        html!("{{mod least -1}} {{div least -1}} {{mod most 10}} {{add least most}} {{div 7 -2}}"),
        "0 9223372036854775808 5 9223372036854775807 -3.5"
    );
    assert_eq!(
        html!("{{lt least most}} {{gt most -1}} {{lt half 1}} {{eq half 0.5}}"),
        "true true true true"
    );
    assert!(failure!("{{mul most most}}").contains("overflows"));
    assert!(failure!("{{mod half -0.0}}").contains("by zero"));
}
