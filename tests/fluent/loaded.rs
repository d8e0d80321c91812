//! Messages in a registry, and the mistakes that it shares with a build.

use serde_json::{Value, json};
use spacebars::{Language, ProvidedValues, Registry};

/// A registry with the template `page`, and a file of messages for each of `files`.
pub fn registry(page: &str, files: &[(&str, &str)]) -> Result<Registry, spacebars::Error> {
    let mut registry = Registry::new();
    registry.add("page", page)?;
    for (at, (language, text)) in files.iter().enumerate() {
        registry.add(format!("locales/{language}/{at}.ftl"), text)?;
    }
    Ok(registry)
}

pub fn shown(registry: &Registry, language: &str, data: &Value) -> String {
    let values = ProvidedValues::new().with(Language::new(language));
    values.during(|| registry.render("page", data)).unwrap()
}

fn mistakes(page: &str, files: &[(&str, &str)]) -> String {
    match registry(page, files) {
        Ok(registry) => registry.check().iter().map(|error| format!("{error}\n")).collect(),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
fn require(found: &str, position: &str, words: &str) {
    assert!(found.starts_with(position) && found.contains(words), "{position} {words}\n{found}");
}

#[test]
fn a_folder_gives_its_messages() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("fluent-folder");
    std::fs::remove_dir_all(&folder).ok();
    let write = |name: &str, text: &str| {
        std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.join(name), text).unwrap();
    };
    write("page.html", r#"{{t "a"}}"#);
    write("locales/en/a.ftl", "\u{feff}a =\r\n  One\r\n  Two\r\n");
    let mut registry = Registry::new();
    registry.add_folder(&folder).unwrap();
    assert!(registry.check().is_empty());
    let _ = registry.render("page.html", &()).unwrap();
    write("locales/nb/a.ftl", "a = En");
    registry.reload().unwrap();
    let in_norwegian = |registry: &Registry| {
        let values = ProvidedValues::new().with(Language::new("nb"));
        values.during(|| registry.render("page.html", &())).unwrap()
    };
    assert_eq!(registry.render("page.html", &()).unwrap(), "One\nTwo");
    assert_eq!(in_norwegian(&registry), "En");
    write("locales/nb/a.ftl", "a = {");
    assert!(registry.reload().is_err());
    assert_eq!(in_norwegian(&registry), "En");
}

#[test]
fn each_message_falls_back_by_itself_with_its_own_plural_rules() {
    let files = [
        ("nb", "-x = X\na = nb\nb = nb\nc = { $n ->\n[one] one\n*[other] other\n}"),
        ("fr", "a = fr\nb = fr"),
        ("fr_ca", "a = { b }-CA"),
        ("az", "a = az"),
    ];
    let page = r#"{{t "@lang"}} {{t "@dir"}} {{t "a"}} {{t "b"}} {{t "c" n=0}}"#;
    let mut registry = registry(page, &files).unwrap();
    require(&registry.check()[0].to_string(), "locales/", "in the source language, `en`");
    registry.set_source_language("nb");
    assert_eq!(shown(&registry, "fr-CA", &Value::Null), "fr-CA ltr fr-CA fr other");
    assert_eq!(shown(&registry, "az", &Value::Null), "az ltr az nb other");
    assert_eq!(shown(&registry, "en", &Value::Null), "nb ltr nb nb other");
}

#[test]
fn a_registered_t_keeps_working() {
    for files in [&[][..], &[("en", "a = A")]] {
        let mut registry = registry(r#"{{t "other"}}"#, files).unwrap();
        registry.helper_as::<t>("t");
        assert_eq!(shown(&registry, "en", &Value::Null), "own other");
    }
}

#[spacebars::helper]
fn t(key: &str) -> String {
    format!("own {key}")
}

#[test]
fn a_call_must_fit_its_message() {
    let files = [
        ("en", "ships = { $count } ships\nhello = Hello\nfield =\n  .label = Name"),
        ("nb", "hello = Hei, { $name }\nonly = Bare"),
    ];
    for (page, position, words) in [
        (r#"{{t "shps" count=1}}"#, "page:1:5", "did you mean `ships`?"),
        (r#"{{t "only"}}"#, "page:1:5", "`en` has no message `only`"),
        (r#"{{t "field"}}"#, "page:1:5", "did you mean `field.label`?"),
        (r#"{{t "ships"}}"#, "page:1:5", "needs the argument `count`"),
        (r#"{{t "ships" cuont=1}}"#, "page:1:13", "did you mean `count`?"),
        (r#"{{t "ships" count=1 port=2}}"#, "page:1:21", "no language uses `$port`"),
        (r#"{{t "hello"}}"#, "page:1:5", "locales/nb/1.ftl:1:17"),
        (r#"{{t "ships" 1}}"#, "page:1:13", "have names"),
        ("{{t key}}", "page:1:3", "a key in quotes"),
        (r#"{{{t "field.label"}}}"#, "page:1:1", "cannot be printed raw"),
        (r#"{{{if a (t "field.label")}}}"#, "page:1:1", "cannot be printed raw"),
        (r#"{{#each [(t "field.label"),]}}{{{this}}}{{/each}}"#, "page:1:31", "printed raw"),
        (
            r#"{{#match (t "field.label")}}{{when Some x}}{{{x}}}{{else}}{{/match}}"#,
            "page:1:44",
            "printed raw",
        ),
        (r#"{{#let m=(t "field.label")}}{{{m}}}{{/let}}"#, "page:1:29", "printed raw"),
        (r#"{{#with concat a (t "field.label")}}{{{this}}}{{/with}}"#, "page:1:37", "printed raw"),
    ] {
        require(&mistakes(page, &files), position, words);
    }
}

#[test]
fn a_mistake_in_a_file_has_its_position() {
    let deep = format!("a = {}", "{".repeat(100_000));
    let nested = format!("a = {}1{}", "{".repeat(200), "}".repeat(200));
    let doubling: String = (0..30).map(|n| format!("m{n} = {{m{0}}}{{m{0}}}\n", n + 1)).collect();
    let bomb = doubling + "m30 = x";
    let variables: String = (0..100).map(|n| format!("{{$v{n}}}")).collect();
    let wide = format!("a = {{$last}}\nb = {variables}{{a}}");
    for (text, position, words) in [
        ("a = A\nb = { $x\nc = C", "2:9", "expected"),
        ("a = A\n\nwords", "3:6", "expected"),
        ("a = { $n ->\n  [one] x\n}", "3:1", "`*[other]`"),
        ("a = }", "1:5", "unbalanced"),
        ("a =\n\tb", "1:", "indent with spaces"),
        ("a = A\n  * b", "2:", r#"`{ "*" }`"#),
        ("a = A\n  [b]", "2:", r#"`{ "[" }`"#),
        ("a = A\n  ...", "2:", r#"`{ "." }`"#),
        ("a = { $n ->\n[1.1] a\n*[1.10] b\n}", "3:3", "is there twice"),
        ("a = { $n -> [one] a *[other] b }", "1:", "a line of its own"),
        ("a = { $n ->\n*[other] b }", "2:", "a line of its own"),
        ("a = { $n ->\n*[č] b\n}", "2:", "in ASCII"),
        ("a = { -t(b: $n) }", "1:", "no variable"),
        ("a = { b }\nb =\n  .c = C", "1:7", "only attributes"),
        ("#a", "1:", "a space after"),
        ("a = A\n\u{feff}b = B", "2:", "byte order mark"),
        ("-t = { $case ->\n*[a] A\n}\na = { -t(cas: \"b\") }", "4:8", "did you mean `case`?"),
        ("spacebars-time-past = { $unit ->\n[years] y\n*[a] b\n}", "1:1", "did you mean `year`?"),
        ("a = { \"\\u00é\" }", "1:9", "hexadecimal"),
        ("a = { \"\\uD800\" }", "1:8", "no character"),
        ("a = { \"\\é\" }", "1:", "escape"),
        ("a = { b }\nb = { a }", "2:7", "a -> b -> a"),
        ("-t = { -t }\na = { -t }", "1:9", "refers to itself"),
        ("a = { -brnd }\n-brand = B", "1:8", "did you mean `-brand`?"),
        ("a = { b.c }\nb = B", "1:7", "has no `b.c`"),
        ("-t = { $x }\na = { -t }", "2:8", "which it is not given"),
        ("-t = T\na = { -t(1) }", "2:8", "only named arguments"),
        ("a = A\na = B", "2:1", "`a` twice"),
        ("a = { $n ->\n [x] 1\n*[x] 2\n}", "3:3", "is there twice"),
        ("a = { DATETIME($d) }", "1:7", "with a helper"),
        ("a = { NUMBER($n, style: \"percent\") }", "1:18", "no option `style`"),
        ("a = { NUMBER($n, minimumFractionDigits: 99) }", "1:18", "from 0 to 20"),
        ("a = { NUMBER() }", "1:7", "one variable"),
        ("spacebars-form-requird = x", "1:1", "did you mean `spacebars-form-required`?"),
        ("spacebars-time-past = { $units }", "1:26", "did you mean `unit`?"),
        (&deep, "1:205", "limit"),
        (&nested, "1:1", "limit"),
        (&bomb, "1:1", "limit"),
        (&wide, "1:7", "100 variables"),
    ] {
        let found = mistakes("", &[("en", text)]);
        require(&found, &format!("locales/en/0.ftl:{position}"), words);
    }
    let twice = mistakes("", &[("en", "a = A"), ("en", "a = B")]);
    require(&twice, "locales/en/1.ftl:1:1", "locales/en/0.ftl:1:1");
    require(&mistakes("", &[("no language", "a = A")]), "locales/no", "folder of a language");
    let typo = [
        ("en", "a = { $n ->\n[one] x\n*[other] y\n}"),
        ("pl", "a = { $n ->\n[fwe] x\n*[other] y\n}"),
    ];
    require(&mistakes("", &typo), "locales/pl/1.ftl:1:1", "`$n` is never `[fwe]`");
    let typo =
        [("en", "a = { $n }"), ("ru", "a = { $n ->\n[one] x\n[fwe] x\n[many] x\n*[other] y\n}")];
    require(&mistakes("", &typo), "locales/ru/1.ftl:1:1", "`$n` is never `[fwe]`");
    require(&mistakes("", &[("polish", "a = A")]), "locales/polish", "folder of a language");
    let misplaced =
        Registry::new().add("templates/locales/en/a.ftl", "a = A").map(drop).unwrap_err();
    require(&misplaced.to_string(), "templates/", "folder of a language");
    let unknown = [("en", "a = A"), ("tlh", "a = { $n ->\n[one] x\n*[other] y\n}")];
    require(&mistakes("", &unknown), "locales/tlh/1.ftl:2:2", "are not known");
}

#[test]
fn a_message_counts_against_the_limits() {
    let text = format!("a = {}\nb = {}", "{$x}".repeat(100), "{a}".repeat(50));
    let registry = registry(r#"{{t "b" x=(t "b" x=(t "b" x=x))}}"#, &[("en", &text)]).unwrap();
    let error = registry.render("page", &json!({ "x": "some words" })).unwrap_err();
    assert_eq!(error.kind(), spacebars::ErrorKind::Limit);
}

#[test]
fn the_nearest_language_in_the_same_script_serves() {
    for (folders, wanted, expected) in [
        ("zh-CN zh-TW", "zh-HK", "zh-TW"),
        ("zh-CN zh-TW", "zh", "zh-CN"),
        ("zh-CN zh-TW", "zh-Hans-SG", "zh-CN"),
        ("zh zh-Hant", "zh-TW", "zh-Hant"),
        ("zh-Hans zh-Hant", "zh-CN", "zh-Hans"),
        ("zh zh-SG", "zh-Hans-SG", "zh-SG"),
        ("zh", "zh-TW", "zh"),
        ("zh-CN", "zh-TW", "en"),
        ("sr sr-Latn", "sr-RS", "sr"),
        ("de-AT de-DE", "de", "de-DE"),
        ("de de-AT de-DE", "de-CH", "de"),
        ("de-CH de-CH-1901", "de-CH-1996", "de-CH"),
        ("pt-BR", "pt-PT", "pt-BR"),
        ("en-GB", "en-AU", "en"),
        ("nb nn", "no-NO", "nb"),
        ("no", "nb-NO", "no"),
        ("nb", "nn", "nb"),
        ("nb nn", "nn-NO", "nn"),
        ("he", "iw-IL", "he"),
    ] {
        let files: Vec<_> = folders.split(' ').chain(["en"]).map(|tag| (tag, "a = A")).collect();
        let registry = registry(r#"{{t "@lang"}}"#, &files).unwrap();
        assert_eq!(shown(&registry, wanted, &Value::Null), expected, "{wanted} in {folders}");
    }
}

#[test]
fn a_partial_cannot_print_a_message_raw() {
    let mut registry = registry(r#"{{> row label=(t "a")}}"#, &[("en", "a = <b>")]).unwrap();
    registry.add("row.html", "{{{label}}}").unwrap();
    require(&registry.render("page", &()).unwrap_err().to_string(), "row.html:1:1", "printed raw");
}

#[test]
fn a_mistake_in_one_message_spoils_no_other() {
    let files = [("en", "a = A\nb = B\nc = C"), ("nb", "b = { -nobody }\nc = C\nc = D")];
    let mut registry = registry(r#"{{t "a"}}"#, &files).unwrap();
    assert_eq!(shown(&registry, "nb", &Value::Null), "A");
    assert_eq!(registry.check().len(), 2);
    for (key, words) in [("b", "has no `-nobody`"), ("c", "twice")] {
        registry.add("page", format!("{{{{t '{key}'}}}}")).unwrap();
        require(&registry.render("page", &()).unwrap_err().to_string(), "locales/nb/", words);
    }
}

#[test]
fn a_strict_registry_needs_each_argument() {
    let mut registry = registry(r#"{{t "a" x=nmae}}"#, &[("en", "a = { $x }")]).unwrap();
    let mut options = spacebars::registry::Options::default();
    options.strict = true;
    let error = registry.set_options(options).render("page", &json!({"name": 1})).unwrap_err();
    require(&error.to_string(), "page:1:3", "did you mean `name`?");
}

#[test]
fn only_a_plain_number_counts_as_one() {
    let text = "a = { $n ->\n[1] exact\n[one] one\n[7] seven\n*[other] other\n}
b = { NUMBER($n, minimumFractionDigits: 1) }";
    let page =
        r#"{{#each texts}}{{t "a" n=this}} {{/each}}{{#each floats}}{{t "b" n=this}} {{/each}}"#;
    let registry = registry(page, &[("en", text), ("da", text)]).unwrap();
    let data = json!({"texts": ["1", "1.5", "1.000", "1.234", "007", 1.234], "floats": [-5.5e-17, 1e21, 1.1 * 3.0, "12.500", "0.500", "1234.500"]});
    let expected =
        "exact one other other other one 0.0 1000000000000000000000.0 3.3 12.500 0.5 1234.5 ";
    assert_eq!(shown(&registry, "da", &data), expected);
}

#[test]
fn a_loaded_page_has_no_marks_in_a_field() {
    let registry = registry(r#"{{t "a" x=this}}"#, &[("en", "a = <{ $x }>")]).unwrap();
    let page = registry.page("page", &"שרה");
    let outer = spacebars::template!("{{page}}<option>{{page}}</option>").render().unwrap();
    assert_eq!(outer, "&lt;\u{2068}שרה\u{2069}&gt;<option>&lt;שרה&gt;</option>");
}

#[test]
fn lines_keep_the_indentation_that_they_do_not_share() {
    for (text, expected) in [
        ("\n    Order:\n      { 1 }\n     \n    End", "Order:\n  1\n\nEnd"),
        ("\n  { 1 } a\n    b", "1 a\n  b"),
        (" a\n    { 1 }\n  { 2 }", "a\n  1\n2"),
        ("\n\n    { 1 }\n  b", "  1\nb"),
        (" { 1 ->\n *[x]\n   a\n    { 2 }\n }", "a\n 2"),
    ] {
        let registry = registry(r#"{{t "a"}}"#, &[("en", &format!("a ={text}\n"))]).unwrap();
        assert_eq!(shown(&registry, "en", &Value::Null), expected, "{text}");
    }
}

#[test]
fn a_region_inherits_words_in_its_script_and_counts_in_its_own_way() {
    let counted = "a = { $n ->\n[one] one\n[1] exact\n*[other] other\n}";
    let files = [
        ("en", "a = { $n }"),
        ("pt", counted),
        ("pt-PT", "b = B"),
        ("zh", counted),
        ("zh-TW", "b = B"),
        ("ars", "b = B"),
    ];
    let registry = registry(r#"{{t "a" n=0}} {{t "a" n=1}} {{t "@dir"}}"#, &files).unwrap();
    for (language, expected) in [
        ("pt", "one exact ltr"),
        ("pt-PT", "other exact ltr"),
        ("zh-TW", "0 1 ltr"),
        ("ars", "0 1 rtl"),
    ] {
        assert_eq!(shown(&registry, language, &Value::Null), expected);
    }
}

#[cfg(feature = "dates")]
#[test]
fn a_registry_translates_friendly_times_with_its_own_files() {
    let files = [("nb", "spacebars-time-past = { $unit } siden"), ("de", "a = A"), ("en", "a = A")];
    let mut registry = registry(r#"{{formatdate "2020-01-01" "friendly"}}"#, &files).unwrap();
    registry.set_source_language("nb");
    assert_eq!(shown(&registry, "de", &Value::Null), "year siden");
    assert!(shown(&registry, "en-GB", &Value::Null).ends_with(" years ago"));
}
