//! Templates from strangers.

use serde_json::json;
use spacebars::registry::Limits;
use spacebars::{ErrorKind, Registry};

use crate::{shown, with};

#[test]
fn each_way_to_run_away_meets_a_limit_on_a_small_stack() {
    let mut limits = Limits::default();
    (limits.steps, limits.output, limits.values) = (1_000_000, 1 << 20, 1 << 20);
    let data = json!({"all": vec![0; 1000], "text": "x".repeat(1000), "refused": "javascript:".repeat(10_000)});
    let nested =
        |open: &str, inner: &str, close: &str| open.repeat(150) + inner + &close.repeat(150);
    let in_loops = |inner: &str| {
        format!("{{{{#each all}}}}{{{{#each @root.all}}}}{inner}{{{{/each}}}}{{{{/each}}}}")
    };
    let cases = [
        ("{{> a}}".to_owned(), "`depth`"),
        (nested("{{#if all}}", "{{> a}}", "{{/if}}"), "`depth`"),
        ("{{> a}}{{> a}}".to_owned(), "`depth`"),
        (in_loops("{{#each @root.all}}{{/each}}"), "`steps`"),
        (in_loops("{{#if (contains @root.all 1)}}{{/if}}"), "`steps`"),
        (in_loops("<a href=\"{{@root.refused}}\"></a>"), "`steps`"),
        (in_loops("{{@root.text}}"), "`output`"),
        ("{{#each (range 1000000000000)}}{{/each}}".to_owned(), "`values`"),
        ("{{> a text=(concat text text)}}".to_owned(), "`values`"),
        ("{{join (range 30000) text}}".to_owned(), "`values`"),
    ];
    let check = move || {
        for (source, limit) in cases {
            let mut registry = with(&[("a.hbs", &source)]);
            registry.set_limits(limits);
            let errors = [
                registry.render("a.hbs", &data).unwrap_err(),
                registry.write_to("a.hbs", &data, &mut Vec::new()).unwrap_err(),
            ];
            for error in errors {
                assert!(
                    error.kind() == ErrorKind::Limit && error.to_string().contains(limit),
                    "{source}: {error}"
                );
            }
        }
        // Each level holds the one before it twice.
        let doubling = "{{#let b=this}}{{> a left=b right=b}}{{/let}}";
        let error = with(&[("a.html", doubling)]).render("a.html", &data).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        let deep = nested("(not ", "all", ")");
        assert!(shown(&Registry::new(), &format!("{{{{not {deep}}}}}"), &data).contains("limit"));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn no_name_leads_to_a_file() {
    let real = concat!(env!("CARGO_MANIFEST_DIR"), "/templates/tests/contexts");
    assert!(std::path::Path::new(real).with_extension("html").exists());
    for name in [
        real,
        "templates/tests/contexts",
        "./templates/tests/contexts",
        "../x/../templates/tests/contexts",
    ] {
        let error = shown(&Registry::new(), &format!("{{{{> \"{name}\"}}}}"), &());
        assert!(error.contains("there is no template named"), "{error}");
        assert!(
            shown(&Registry::new(), "{{> (concat this)}}", &name).contains("names no template")
        );
    }
    assert!(Registry::new().add("../up.hbs", "").is_err());
}

#[test]
fn starting_again_for_new_partials_ends() {
    let step = |n: usize| {
        format!("{{{{#*inline 'p{n}'}}}}{{{{> (concat 'p' {})}}}}{{{{/inline}}}}", n + 1)
    };
    let source = (0..100).map(step).collect::<String>() + "{{> p0}}";
    assert!(shown(&Registry::new(), &source, &()).contains("limit of 32 new names"));
}
