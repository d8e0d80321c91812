//! A helper takes the same values, and refuses the same ones in the same words, compiled and
//! loaded.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::num::NonZero;

use serde::Deserialize;
use serde_json::{Value as Json, json};
use spacebars::{
    Block, Error, Registry, SafeString, TrustedScript, TrustedStyle, TrustedUrl, Value, helper,
    template,
};

/// The page, or the error without its position.
fn outcome(rendered: Result<String, Error>) -> Result<String, String> {
    rendered.map_err(|error| error.to_string().split_once(": ").unwrap().1.to_owned())
}

#[track_caller]
fn assert_alike(compiled: Result<String, Error>, loaded: Result<String, Error>, case: &str) {
    match (outcome(compiled), outcome(loaded)) {
        // A registry may add what serde has said.
        (Err(compiled), Err(loaded)) => {
            assert!(loaded.starts_with(&compiled), "{case}: {compiled}, but {loaded}");
        }
        (compiled, loaded) => assert_eq!(compiled, loaded, "{case}"),
    }
}

fn samples() -> Vec<Json> {
    let values = json!([
        null, true, false, 0, 7, -7, 2.0, 0.1, 300, u64::MAX, 1e30, "", "a", "ab", "7", [], [1],
        {"a": 1}
    ]);
    let given = values.as_array().unwrap().iter().map(|value| json!({"v": value}));
    given.chain([json!({})]).collect()
}

macro_rules! each_type {
    ($($type:ty),*) => {$({
        #[helper]
        fn show(value: $type) -> String {
            format!("{value:?}")
        }
        let mut registry = Registry::new();
        registry.helper::<show>();
        for data in samples() {
            assert_alike(
                template!("{{show v}}", data).render(),
                registry.render_source("{{show v}}", &data),
                &format!("{} of {data}", stringify!($type)),
            );
        }
    })*};
}

#[test]
fn each_type_of_parameter_takes_the_same_json() {
    each_type!(&str, String, Cow<'_, str>, char, bool, u8, i64, u128, f32, f64, NonZero<u8>);
    each_type!(Option<&str>, Option<u8>, Option<bool>, Option<NonZero<u8>>);
}

/// Renders `$source` on `$data`, compiled and with these helpers in a registry.
macro_rules! both {
    ($source:literal, $data:expr, $($helper:ident),*) => {{
        let data = $data;
        let mut registry = Registry::new();
        $(registry.helper::<$helper>();)*
        let compiled = template!($source, data).render().unwrap();
        assert_eq!(registry.render_source($source, &data).unwrap(), compiled, "loaded");
        compiled
    }};
}

#[test]
fn a_keyword_names_the_same_parameter() {
    #[helper]
    fn icon(_size: u8, r#type: Option<&str>, _max_width: Option<u8>) -> String {
        format!("{_size}{}{}", r#type.unwrap_or("-"), _max_width.unwrap_or(0))
    }
    let page = both!("{{icon size=1}} {{icon _size=2 type='a' maxWidth=3}}", json!({}), icon);
    assert_eq!(page, "1-0 2a3");
}

#[helper]
fn vouch_url(text: &str) -> TrustedUrl {
    TrustedUrl::new(text)
}

#[helper]
fn link(url: &TrustedUrl, other: Option<TrustedUrl>) -> TrustedUrl {
    other.unwrap_or_else(|| url.clone())
}

#[test]
fn a_trusted_value_passes_from_one_helper_to_the_next() {
    #[helper]
    fn vouch_script(text: &str) -> TrustedScript {
        TrustedScript::new(text)
    }
    #[helper]
    fn vouch_style(text: &str) -> TrustedStyle {
        TrustedStyle::new(text)
    }
    #[helper]
    fn bold(script: TrustedScript, style: &TrustedStyle) -> SafeString {
        SafeString::new(format!("<b>{script}{style}</b>"))
    }
    let page = both!(
        r#"<a href="{{link (vouchUrl v)}}">{{bold (vouchScript 'a') (vouchStyle 'b')}}</a>"#,
        json!({"v": "app:go"}),
        vouch_url,
        link,
        vouch_script,
        vouch_style,
        bold
    );
    assert_eq!(page, r#"<a href="app:go"><b>ab</b></a>"#);

    let mut registry = Registry::new();
    registry.helper::<link>().helper::<vouch_script>();
    for source in ["{{link 'javascript:go()'}}", "{{link (vouchScript 'go()')}}"] {
        let error = outcome(registry.render_source(source, &())).unwrap_err();
        assert!(error.starts_with("argument 1 of `link` must be `&TrustedUrl`"), "{error}");
    }
}

#[test]
fn generic_helpers_take_loaded_values() {
    #[helper]
    fn dashed<T>(items: &[T], first: impl AsRef<str>) -> String
    where
        T: Display,
    {
        items.iter().fold(first.as_ref().to_owned(), |text, item| format!("{text}-{item}"))
    }
    #[helper]
    fn text(value: &dyn Display) -> String {
        value.to_string()
    }
    #[helper]
    fn rows<T>(items: &[T], width: usize, block: &mut Block<'_, [T]>) {
        items.chunks(width).for_each(|row| block.render(row));
    }
    #[helper]
    fn backwards<T>(items: &[T], block: &mut Block<'_, T>) {
        items.iter().rev().for_each(|item| block.render(item));
    }
    #[helper]
    fn last<T>(items: &[T]) -> Option<&T> {
        items.last()
    }
    let page = both!(
        "{{dashed n 'a'}} {{dashed flags (text false)}} \
         {{#rows n 2}}<p>{{#each this}}{{this}}{{/each}}</p>{{/rows}} \
         {{#backwards all}}{{name}}{{/backwards}} {{#with (last all)}}{{name}}{{/with}}",
        json!({"n": [1, 2, 3], "flags": [false], "all": [{"name": "x"}, {"name": "y"}]}),
        dashed,
        text,
        rows,
        backwards,
        last
    );
    assert_eq!(page, "a-1-2-3 false-false <p>12</p><p>3</p> yx y");
}

#[test]
fn a_number_takes_a_width_and_a_precision() {
    #[helper]
    fn forms(x: impl Display) -> String {
        format!("{x:.2}|{x:07}|{x:7}|{x:<+8.1}|")
    }
    #[helper]
    fn cents(x: Value<'_>) -> String {
        format!("{x:.2}|{x:06}|{x:.0}")
    }
    #[derive(serde::Serialize)]
    struct Numbers {
        a: f64,
        b: i32,
    }
    let page = both!("{{forms a}}{{forms b}}", Numbers { a: 1234.5, b: -123 }, forms);
    assert_eq!(page, "1234.50|01234.5| 1234.5|+1234.5 |-123|-000123|   -123|-123    |");
    for (value, expected) in [
        (json!(19.99), "19.99|019.99|20"),
        (json!(-2.0), "-2.00|-00002|-2"),
        (json!("10.50"), "10.50|010.50|11"),
        (json!("-99.995"), "-100.00|-99.995|-100"),
        (json!("0.996"), "1.00|00.996|1"),
        (json!("0.004"), "0.00|00.004|0"),
        (
            json!("12345678901234567890.1"),
            "12345678901234567890.10|12345678901234567890.1|12345678901234567890",
        ),
        (json!("1.5e3"), "1500.00|001500|1500"),
        (json!("salt"), "sa|salt  |"),
    ] {
        assert_eq!(both!("{{cents v}}", json!({"v": value}), cents), expected);
    }
}

#[test]
fn a_value_is_debugged_as_its_rust_value() {
    #[helper]
    fn debug(value: impl std::fmt::Debug) -> SafeString {
        SafeString::new(format!("{value:?}"))
    }
    #[derive(serde::Serialize)]
    struct Data {
        text: String,
        list: Vec<f64>,
        map: BTreeMap<&'static str, bool>,
    }
    let data = Data { text: "abc".into(), list: vec![1.0, 2.5], map: [("a", false)].into() };
    let page = both!("{{debug text}} {{debug list}} {{debug map}}", data, debug);
    assert_eq!(page, r#""abc" [1.0, 2.5] {"a": false}"#);
}

#[test]
fn serde_reads_an_argument_and_writes_a_result_in_order() {
    #[derive(Debug, Deserialize, serde::Serialize)]
    enum Cargo {
        Empty,
        Salt(Option<f64>),
        Fish { count: u128 },
    }
    #[derive(Debug, Deserialize, serde::Serialize)]
    struct Ship<'a> {
        name: &'a str,
        holds: BTreeMap<u8, Cargo>,
    }
    #[helper]
    fn read(ship: &Ship<'_>) -> SafeString {
        SafeString::new(format!("{ship:?}"))
    }
    #[helper]
    fn written(value: impl serde::Serialize) -> SafeString {
        SafeString::new(serde_json::to_string(&value).unwrap())
    }
    #[helper]
    fn spare() -> Ship<'static> {
        Ship { name: "Tern", holds: [(9, Cargo::Empty), (10, Cargo::Empty)].into() }
    }
    let fish = Cargo::Fish { count: u128::MAX };
    let holds = [(9, Cargo::Empty), (10, Cargo::Salt(Some(f64::NAN))), (11, fish)].into();
    let ship = Ship { name: "\"Tern\"", holds };
    let expected = format!("{ship:?}");
    assert_eq!(both!("{{read this}}", ship, read), expected);
    let page = both!("{{written this}}", spare(), written);
    assert_eq!(page, r#"{"name":"Tern","holds":{"9":"Empty","10":"Empty"}}"#);
    let mut registry = Registry::new();
    registry.helper::<spare>();
    let source = "{{#with (spare)}}{{#each holds}}{{@key}} {{/each}}{{/with}}";
    assert_eq!(crate::shown(&registry, source, &()), "9 10 ");
}

#[test]
fn a_number_of_any_type_stays_a_number() {
    #[helper]
    fn price(cents: i64) -> rust_decimal::Decimal {
        rust_decimal::Decimal::new(cents, 2)
    }
    #[helper]
    fn most(less: u8) -> u128 {
        u128::MAX - u128::from(less)
    }
    #[helper]
    fn half(x: f64) -> f64 {
        x / 2.0
    }
    let page = both!(
        "{{#if price 0}}a{{else}}b{{/if}} {{#if price 1}}c{{/if}} {{#if not (price 0)}}d{{/if}} \
         {{#with price 0}}e{{else}}f{{/with}} {{#with price 150}}{{this}}{{/with}} \
         {{gt (price 150) 1}} {{eq (price 100) 1}} {{gt (most 0) 1}} {{lt (most 1) (most 0)}}",
        json!({}),
        price,
        most
    );
    assert_eq!(page, "b c d f 1.50 true true true true");
    assert_eq!(both!("{{half this}} {{this}}", f64::NAN, half), "NaN NaN");
}

#[test]
fn a_failure_is_blamed_on_the_name_of_its_helper() {
    #[helper]
    fn fail(_: u8) -> Result<u8, std::fmt::Error> {
        Err(std::fmt::Error)
    }
    let mut registry = Registry::new();
    registry.helper::<fail>();
    macro_rules! columns {
        ($($source:literal => $column:literal),*) => {$(
            assert_eq!(template!($source).render().unwrap_err().column(), Some($column));
            assert_eq!(registry.render_source($source, &()).unwrap_err().column(), Some($column));
        )*};
    }
    columns!(" {{fail 1}}" => 4, "{{#if fail 1}}{{/if}}" => 7, "{{concat (fail 1)}}" => 11);
}

/// None of these could be given loaded data. With `registry` they must compile all the same.
#[test]
fn a_helper_that_a_registry_cannot_call_still_compiles() {
    type Word = &'static str;
    type Label = Cow<'static, str>;
    #[derive(Deserialize)]
    struct Flag {
        code: &'static str,
    }
    trait Debug {
        fn shown(&self) -> &'static str;
    }
    impl Debug for u8 {
        fn shown(&self) -> &'static str {
            "byte"
        }
    }
    #[helper]
    fn word(word: Word, _: Option<&Word>, _: Option<&[Word]>, _: Option<&Option<Word>>) -> Word {
        word
    }
    #[helper]
    fn label(label: Label, _: Option<Value>) -> Label {
        label
    }
    #[helper]
    fn code(flag: &Flag) -> &'static str {
        flag.code
    }
    #[helper]
    fn kind(value: impl Debug) -> &'static str {
        value.shown()
    }
    let page = template!("{{code flag}} {{kind n}}", flag = Flag { code: "NO" }, n = 1_u8);
    assert_eq!(page.render().unwrap(), "NO byte");

    let mut registry = Registry::new();
    registry.helper::<word>().helper::<label>().helper::<code>();
    assert_eq!(registry.render_source("{{label 'a'}}", &()).unwrap(), "a");
    for source in ["{{word 'a'}}", "{{code this}}"] {
        let error = outcome(registry.render_source(source, &json!({"code": "NO"}))).unwrap_err();
        assert!(error.ends_with("it holds no `'static` reference"), "{error}");
    }
}
