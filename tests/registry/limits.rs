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

/// Runs `check` on a thread with a small stack.
fn on_a_small_stack(check: impl FnOnce() + Send) {
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    std::thread::scope(|scope| thread.spawn_scoped(scope, check).unwrap().join().unwrap());
}

/// `{"name": "x", "children": [{…}]}`, so many levels deep. It holds nothing, so it can be dropped anywhere.
#[derive(Clone, Copy)]
struct Tree(usize);

impl serde::Serialize for Tree {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry("name", "x")?;
        map.serialize_entry(
            "children",
            Some(Tree(self.0 - 1)).filter(|tree| tree.0 > 0).as_slice(),
        )?;
        map.end()
    }
}

#[spacebars::helper]
fn title_of(data: &serde_json::Value) -> String {
    data["title"].as_str().unwrap_or("-").to_owned()
}

#[spacebars::helper]
fn kind_of(data: serde_json::Value) -> bool {
    data.is_object()
}

#[spacebars::helper]
fn yes(flag: &bool) -> bool {
    *flag
}

/// Newtypes inside each other, with no list or object between them.
struct Links(usize);

impl serde::Serialize for Links {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            0 => serializer.serialize_str("end"),
            left => serializer.serialize_newtype_struct("Link", &Links(left - 1)),
        }
    }
}

#[test]
fn data_may_nest_as_deep_as_the_limit_says() {
    on_a_small_stack(|| {
        let mut registry = Registry::new();
        registry.helper::<title_of>();
        let tree = "{{name}}{{#each children}}{{> page}}{{/each}}";
        assert_eq!(shown(&registry, tree, &Tree(500)), "x".repeat(500));
        assert_eq!(shown(&registry, "{{eq this @root}}{{title_of this}}", &Tree(1000)), "true-");
        assert_eq!(shown(&registry, "{{{json this}}}", &Tree(1000)).matches("name").count(), 1000);
        registry.helper::<kind_of>();
        assert_eq!(shown(&registry, "{{kind_of this}}", &Tree(1000)), "true");
        assert_eq!(shown(&registry, "{{this}}", &Links(100_000)), "end");
        for levels in [1001, 1_000_000] {
            let error = shown(&registry, "{{json this}}", &Tree(levels));
            assert!(error.contains("limit of 2000 lists and objects"), "{error}");
        }
    });
}

#[test]
fn a_text_may_nest_as_deep_as_the_limits_say() {
    let nested = |count, open: &str, inner: &str, close: &str| {
        open.repeat(count) + inner + &close.repeat(count)
    };
    let values = [
        nested(127, "(not ", "a", ")"),
        nested(127, "[", "a", ",]"),
        format!("a{}", ".a".repeat(127)),
    ];
    on_a_small_stack(|| {
        for value in values {
            for (open, close) in
                [("{{#if @root}}<i><b>", "</b></i>{{/if}}"), ("{{#with @root}}", "{{/with}}")]
            {
                let source =
                    nested(199, open, &format!("{{{{#if {value}}}}}{{{{/if}}}}here"), close);
                let page = shown(&Registry::new(), &source, &json!({"b": 1}));
                assert!(page.contains("here") && !page.contains("limit"), "{page:.200}");
            }
        }
    });
}

#[test]
fn passing_all_the_data_for_each_row_costs_nothing() {
    let rows: Vec<_> =
        (0..5000).map(|id| json!({"id": id, "text": "A short description."})).collect();
    let by_id: serde_json::Map<_, _> = (0..5000).map(|id| (id.to_string(), json!("x"))).collect();
    let mut data =
        json!({"title": "x", "rows": rows, "by_id": by_id, "copy": by_id, "other": by_id});
    data["other"]["4999"] = json!("y");
    data["long"] = json!("x".repeat(100_000));
    let (mut registry, mut limits) = (with(&[("row.hbs", "{{all.title}}")]), Limits::default());
    limits.steps = 200_000;
    registry.set_limits(limits).helper::<title_of>();
    registry.closure("title", |call| Ok(if call.argument(0).is_nothing() { "-" } else { "x" }));
    for row in [
        "{{#with @root}}{{this.title}}{{/with}}",
        "{{title_of @root}}",
        "{{title @root}}",
        "{{#if (ne ../rows null)}}x{{/if}}",
        "{{#if (ne this @root)}}x{{/if}}",
        "{{#if (eq ../rows ../rows)}}x{{/if}}",
        "{{#if (eq ../by_id ../copy)}}x{{/if}}",
        "{{#if (ne ../by_id ../other)}}x{{/if}}",
        "{{#if (eq ../long ../long)}}x{{/if}}",
        "{{#if (contains ../by_id id)}}x{{/if}}",
        "{{lookup ../by_id id}}",
        "{{> row all=@root}}",
        "{{#each [@root,]}}{{this.title}}{{/each}}",
    ] {
        let page = shown(&registry, &format!("{{{{#each rows}}}}{row}{{{{/each}}}}"), &data);
        assert!(page == "x".repeat(5000), "{row}: {page:.200}");
    }
    registry.helper::<yes>();
    assert_eq!(shown(&registry, "{{yes (or missing rows)}}", &data), "true");
    let error = shown(&registry, "{{#each rows}}{{#> (or ../rows)}}{{/undefined}}{{/each}}", &data);
    assert!(error.contains("`steps`"), "{error:.200}");
    // Each of these lists is a new value, which has to be converted.
    let error = shown(&registry, "{{#each rows}}{{title_of [@root,]}}{{/each}}", &data);
    assert!(error.contains("`steps`"), "{error:.200}");
}

#[test]
fn each_name_that_data_chooses_counts_once() {
    let mut registry = with(&[(
        "page.hbs",
        "{{#each this}}{{> (concat this)}}{{> (concat this)}}{{> (concat this)}}{{/each}}",
    )]);
    (0..300).for_each(|n| registry.add(format!("p{n}.hbs"), format!("{n},")).unwrap());
    let page = |numbers: std::ops::Range<usize>| {
        let names: Vec<_> = numbers.clone().map(|n| format!("p{n}")).collect();
        let expected: String = numbers.map(|n| format!("{n},").repeat(3)).collect();
        registry.render("page.hbs", &names).map(|page| assert_eq!(page, expected))
    };
    assert!(page(0..257).unwrap_err().to_string().contains("limit of 256"));
    page(0..256).unwrap();
    (0..900).for_each(|n| page(n * 7 % 298..n * 7 % 298 + n % 3).unwrap());
}

#[test]
fn a_chosen_partial_is_escaped_whatever_was_chosen_before() {
    let registry = with(&[
        ("page.hbs", "<script>{{> (concat k)}}</script>"),
        ("a.hbs", "x = {{v}}"),
        ("b.hbs", "go()"),
    ]);
    for _ in 0..50 {
        let page = |k| registry.render("page.hbs", &json!({"k": k, "v": "s"})).unwrap();
        assert_eq!(
            [page("a"), page("b")],
            [r#"<script>x = "s"</script>"#, "<script>go()</script>"]
        );
    }
}

#[test]
fn a_partial_with_a_fallback_may_include_itself() {
    let data = json!({"k": "a", "c": [{"k": "a", "c": [{"k": "a", "c": [{"k": "none"}]}]}]});
    let fixed = with(&[("a.hbs", "a{{#each c}}{{#> a}}?{{/a}}{{/each}}")]);
    assert_eq!(shown(&fixed, "{{> a}}", &data), "aaaa");
    let chosen = with(&[("a.hbs", "a{{#each c}}{{#> (concat k)}}?{{/undefined}}{{/each}}")]);
    assert_eq!(shown(&chosen, "{{> a}}", &data), "aaa?");
}

#[test]
fn many_partials_can_choose_each_other_through_one() {
    let mut registry = with(&[("blocks.hbs", "{{#each c}}{{> (concat k)}}{{/each}}")]);
    (0..200).for_each(|n| registry.add(format!("k{n}.hbs"), "x{{> blocks}}").unwrap());
    let block =
        |n: usize| json!({"k": format!("k{n}"), "c": [{"k": format!("k{}", (n + 1) % 200)}]});
    let data = json!({"c": (0..200).map(block).collect::<Vec<_>>()});
    assert_eq!(shown(&registry, "{{> blocks}}", &data), "x".repeat(400));
}
