//! Any `Serialize` value reads as its JSON does, though only a part of it is copied.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::json;
use spacebars::Registry;
use spacebars::registry::Options;

use crate::{shown, with};

#[derive(Serialize)]
enum Cargo {
    Empty,
    Salt(f32),
    Pair(u8, char),
    Fish { kind: &'static str },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Ship {
    home_port: Option<&'static str>,
    holds: Vec<Cargo>,
    berths: BTreeMap<u8, (bool, u64)>,
}

#[test]
fn a_template_reads_the_same_whether_the_data_is_copied_whole_or_in_part() {
    let holds =
        vec![Cargo::Empty, Cargo::Salt(0.1), Cargo::Pair(1, 'x'), Cargo::Fish { kind: "cod" }];
    let ship = Ship { home_port: Some("Bodø"), holds, berths: [(7, (true, u64::MAX))].into() };
    let registry = with(&[("hold.hbs", "{{Fish.kind}}{{n}}")]);
    for (source, expected) in [
        ("{{homePort}} {{home_port}}{{homePort.length}} {{holds.length}}", "Bodø 4 4"),
        ("{{#each holds}}{{Salt}}{{Pair.[1]}}{{Fish.kind}};{{/each}}", ";0.1;x;cod;"),
        ("{{holds.[0]}} {{holds.[3].Fish.kind}} {{len berths}}", "Empty cod 1"),
        ("{{#each berths}}{{@key}}{{[1]}}{{/each}}{{berths.[7].[0]}}", "718446744073709551615true"),
        ("{{#holds}}{{#Fish}}{{kind}}{{../../homePort}}{{/Fish}}{{/holds}}", "codBodø"),
        ("{{#each holds}}{{> hold n=@index}}{{/each}}", "012cod3"),
        ("{{#with (or missing berths)}}{{#each this}}{{[0]}}{{/each}}{{/with}}", "true"),
        (
            "<script>f({{holds}})</script>",
            r#"<script>f(["Empty",{"Salt":0.1},{"Pair":[1,"x"]},{"Fish":{"kind":"cod"}}])</script>"#,
        ),
        (
            "{{#each this}}{{#if Fish}}no{{/if}}{{@key}} {{/each}}{{homePort}}",
            "homePort holds berths Bodø",
        ),
    ] {
        assert_eq!(shown(&registry, source, &ship), expected, "{source}");
        let whole = format!("{{{{#if (json this)}}}}{{{{/if}}}}{source}");
        assert_eq!(shown(&registry, &whole, &ship), expected, "{whole}");
    }
}

#[test]
fn a_field_that_no_template_reads_is_not_serialised() {
    #[derive(Serialize)]
    struct Data {
        name: &'static str,
        unwritable: BTreeMap<(u8, u8), u8>,
    }
    let data = Data { name: "Tern", unwritable: [((1, 2), 3)].into() };
    assert_eq!(shown(&Registry::new(), "{{name}}", &data), "Tern");
    assert!(shown(&Registry::new(), "{{unwritable}}", &data).contains("a key must be a string"));
}

#[test]
fn a_large_object_is_searched_by_its_keys() {
    let names: BTreeMap<String, usize> = (0..100).map(|n| (format!("k{n}"), n)).collect();
    let data = json!({"names": names, "keys": ["k99", "k", "k3"]});
    assert_eq!(
        shown(&Registry::new(), "{{#each keys}}{{lookup ../names this}},{{/each}}", &data),
        "99,,3,"
    );
}

#[test]
fn strict_mode_refuses_to_print_what_is_missing() {
    let (mut registry, mut options) = (Registry::new(), Options::default());
    options.strict = true;
    registry.set_options(options);
    let data = json!({"user": {"name": "Ines", "phone": null}});
    let fine = "{{#if missing}}{{missing}}{{/if}}{{user.phone}}{{default user.fax '-'}}{{#user}}{{name}}{{/user}}";
    assert_eq!(shown(&registry, fine, &data), "-Ines");
    for source in
        ["{{user.nmae}}", "{{#user}}{{nmae}}{{/user}}", "<a href={{user.nmae.first}}></a>"]
    {
        let error = shown(&registry, source, &data);
        assert!(
            error.starts_with("page.hbs:1:")
                && error.ends_with("no \"nmae\" here; did you mean `name`?"),
            "{error}"
        );
    }
}

#[test]
fn one_template_can_have_options_of_its_own() {
    let (mut registry, mut plain) = (Registry::new(), Options::default());
    plain.escape = false;
    registry.set_options_of("mail.txt.hbs", plain).set_options_of("mail.html", plain);
    for name in ["mail.txt.hbs", "mail.hbs", "mail.html"] {
        registry.add(name, "{{this}}").unwrap();
    }
    assert_eq!(registry.render("mail.txt.hbs", "<").unwrap(), "<");
    assert_eq!(registry.render("mail.hbs", "<").unwrap(), "&lt;");
    assert!(
        registry
            .render("mail.html", "<")
            .unwrap_err()
            .to_string()
            .contains("only be off for Handlebars")
    );
}

#[test]
fn strict_mode_refuses_to_open_a_block_on_what_is_missing() {
    let (mut registry, mut options) = (Registry::new(), Options::default());
    options.strict = true;
    registry.set_options(options);
    let data = json!({"crew": [], "port": null});
    assert_eq!(
        shown(&registry, "{{#each crew}}{{else}}a{{/each}}{{#with port}}{{else}}b{{/with}}", &data),
        "ab"
    );
    for source in ["{{#each cerw}}{{else}}{{/each}}", "{{#with cerw}}{{/with}}", "<b {{cerw}}></b>"]
    {
        assert!(shown(&registry, source, &data).ends_with("did you mean `crew`?"), "{source}");
    }
}

#[test]
fn a_field_overrides_a_flattened_one() {
    #[derive(Serialize)]
    struct Data {
        #[serde(flatten)]
        defaults: serde_json::Value,
        title: &'static str,
    }
    let data = Data { defaults: json!({"title": "Home", "lang": "nb"}), title: "Fleet" };
    assert_eq!(shown(&Registry::new(), "{{title}}", &data), "Fleet");
    assert_eq!(
        shown(&Registry::new(), "{{#each this}}{{@key}}={{this}} {{/each}}", &data),
        "title=Fleet lang=nb "
    );
}

#[test]
fn decimals_are_ordered_as_numbers() {
    let prices = [10000, 2000].map(|cents| rust_decimal::Decimal::new(cents, 2));
    assert_eq!(shown(&Registry::new(), "{{gt [0] [1]}} {{eq [1] '20'}}", &prices), "true false");
}

#[cfg(feature = "dates")]
#[test]
fn times_are_read_as_serde_writes_them() {
    let system = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_709_294_400);
    let times = (system, time::macros::datetime!(2024-03-01 12:00 UTC));
    let source = "{{#each this}}{{formatdate this 'yyyy-MM-dd HH:mm'}};{{/each}}";
    assert_eq!(shown(&Registry::new(), source, &times), "2024-03-01 12:00;".repeat(2));
}

#[test]
fn datastars_plain_names_are_text_unless_the_options_say_so() {
    let (mut registry, mut options) = (Registry::new(), Options::default());
    let source = "<p data-text=\"'{{this}}'\"></p>";
    assert_eq!(shown(&registry, source, &"it's"), "<p data-text=\"'it&#x27;s'\"></p>");
    let shown_to_be_in_use = format!("{source}<p data-on:click=f()></p>");
    assert!(shown(&registry, &shown_to_be_in_use, &1).contains("set `datastar = true`"));
    options.datastar = true;
    registry.set_options(options);
    assert_eq!(shown(&registry, source, &"it's"), "<p data-text=\"'it\\u0027s'\"></p>");
    let dormant = format!("<script type=text/template>{source}</script>");
    assert!(shown(&registry, &dormant, &1).contains("cannot be made safe"));
}
