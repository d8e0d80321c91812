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
