//! Generated messages must read as fluent-bundle has them, and no damage to a file may panic.

use fluent_bundle::{FluentArgs, FluentBundle, FluentResource};
use serde_json::json;

use crate::loaded::{registry, shown};
use crate::random::Random;

/// Those in which fluent-bundle has the right plural forms for the numbers below.
const LANGUAGES: [&str; 8] = ["en", "fr", "pl", "ru", "cs", "cy", "ja", "sl"];
const WORDS: [&str; 8] = ["a", "b c", "ø", "<&>", "\"", "x.", "שלום", "1"];
const FORMS: [&str; 5] = ["zero", "one", "two", "few", "many"];

fn pick<'a>(random: &mut Random, all: &[&'a str]) -> &'a str {
    all[random.below(all.len())]
}

/// A pattern for the message `m{number}`, which may refer to those before it.
fn pattern(random: &mut Random, number: usize, depth: usize) -> String {
    let mut text = pick(random, &WORDS).to_owned();
    for _ in 0..random.below(3) {
        text += &match random.below(if depth < 2 { 11 } else { 8 }) {
            0 => format!(" {}", pick(random, &WORDS)),
            1 => format!("\n    {}", pick(random, &WORDS)),
            2 => pick(random, &["{ $n }", "{ $s }", "{{ $n }}"]).to_owned(),
            3 => pick(random, &[r#"{ "\u00e5{\"" }"#, "{ 1.50 }", "{ -3 }"]).to_owned(),
            4 => pick(random, &["{ -t }", r#"{ -t(c: "x") }"#, "{ -t(c: 1) }"]).to_owned(),
            5 => "{ NUMBER($n, minimumFractionDigits: 2) }".to_owned(),
            6 | 7 if number == 0 => String::new(),
            6 => format!("{{ m{} }}", random.below(number)),
            7 => format!("{{ m{}.label }}", random.below(number)),
            _ => select(random, number, depth),
        };
    }
    text
}

fn select(random: &mut Random, number: usize, depth: usize) -> String {
    // fluent-bundle finds no exact number for a selector that has options, unlike Fluent's guide.
    let (selector, keys) = match random.below(5) {
        0 => ("$s", vec!["a", "b", "d"]),
        1 => ("-t.kind", vec!["a", "k"]),
        2 => (r#"NUMBER($n, type: "ordinal")"#, FORMS.to_vec()),
        3 => ("NUMBER($n, minimumFractionDigits: 1)", FORMS.to_vec()),
        _ => ("$n", [&["0", "1", "2", "-1"], &FORMS[..]].concat()),
    };
    let mut text = format!("{{ {selector} ->");
    for key in keys {
        if random.below(2) == 0 {
            text += &format!("\n    [{key}] {}", pattern(random, number, depth + 1));
        }
    }
    text + &format!("\n   *[other] {}\n    }}", pattern(random, number, depth + 1))
}

fn file(random: &mut Random) -> String {
    let mut text = "-t = { $c ->\n [x] X\n [one] 1\n*[other] T\n}\n  .kind = k\n".to_owned();
    for number in 0..3 {
        let value = pattern(random, number, 0);
        text += &format!("m{number} = {value}\n  .label = {}\n", pattern(random, number, 1));
    }
    text + "all = { m2 }|{ $n }|{ $s }\n"
}

#[test]
fn messages_read_as_in_fluent_bundle() {
    let random = &mut Random(44);
    for _ in 0..150 {
        let text = file(random);
        let language = pick(random, &LANGUAGES);
        let mut ours = registry(r#"{{t "all" n=n s=s}}"#, &[(language, &text)]).unwrap();
        let mut options = spacebars::registry::Options::default();
        options.handlebars = true;
        options.escape = false;
        ours.set_source_language(language).set_options(options);
        let mut judge = FluentBundle::new(vec![language.parse().unwrap()]);
        judge.set_use_isolating(false);
        judge.add_builtins().unwrap();
        judge.add_resource(FluentResource::try_new(text.clone()).unwrap()).unwrap();
        let all = judge.get_message("all").unwrap().value().unwrap();
        for n in [0.0_f64, 1.0, 2.0, 3.0, 5.0, 11.0, 21.0, 22.0, 101.0, -1.0, 1.5, 0.25] {
            let s = pick(random, &["a", "b", "c", "d"]);
            let mut arguments = FluentArgs::new();
            arguments.set("n", n);
            arguments.set("s", s);
            let mut errors = Vec::new();
            let expected = judge.format_pattern(all, Some(&arguments), &mut errors);
            assert_eq!(errors, [], "{text}");
            let number = if n.fract() == 0.0 { json!(n as i64) } else { json!(n) };
            let found = shown(&ours, language, &json!({ "n": number, "s": s }));
            assert_eq!(found, expected, "{language} {n} {s}\n{text}");
        }
    }
}

#[test]
fn a_damaged_file_is_read_or_refused_with_a_position() {
    let random = &mut Random(45);
    let damage = ["{", "}", "é", "\\", "\\u", "\"", "(", "\n", "\r", " ", "*", "[", "-", ".", "#"];
    for _ in 0..1500 {
        let mut text = file(random);
        for _ in 0..=random.below(3) {
            let start = text.floor_char_boundary(random.below(text.len()));
            let end = text.floor_char_boundary(start + random.below(3));
            text.replace_range(start..end, pick(random, &damage));
        }
        let read = registry(r#"{{t "all" n=1 s="a"}}"#, &[("en", &text)]);
        if let Err(error) = read.and_then(|registry| registry.render("page", &())) {
            assert!(error.line().is_some(), "{error}\n{text}");
        }
    }
}
