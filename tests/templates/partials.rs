//! Handlebars partials.

use serde_json::json;

#[test]
fn names_contexts_and_hashes() {
    let data = json!({"name": "outer", "who": {"name": "inner"}, "which": "name-tag"});
    assert_eq!(
        hbs!(
            "{{> tests/hbs/name-tag}}{{> 'tests/hbs/name-tag' who}}{{> tests/hbs/name-tag who mark='!'}}{{> tests/hbs/icons/dot}}",
            data
        ),
        "<b>outer</b><b>inner</b><b>inner!</b>·"
    );
    assert_eq!(
        html!(path = "tests/hbs/dynamic.hbs", data, dynamic("name-tag", "icons/dot")),
        "<b>inner</b>"
    );
}

#[test]
fn layouts_with_slots() {
    let data = json!({"n": 1});
    assert_eq!(
        html!(path = "tests/hbs/page.hbs", data),
        "<nav>side 1</nav>\n<footer>default</footer>\n<main>\n  <p>1</p>\n</main>\n"
    );
    assert_eq!(html!(path = "tests/hbs/page.hbs", name = "side", data), "side 1");
}

#[test]
fn indentation_spares_values_and_ends_with_the_partial() {
    let lines = |data: serde_json::Value| {
        hbs!(
            "{{#*inline 'p'}}\na\n{{#each this}}\n{{this}}\n{{/each}}\n{{/inline}}\n  {{> p}}\nz",
            data
        )
    };
    assert_eq!(lines(json!([])), "  a\nz");
    assert_eq!(lines(json!(["x\ny"])), "  a\n  x\ny\nz");
}

#[test]
fn a_recursive_partial_indents_each_level() {
    let leaf = |name: &str| json!({"name": name});
    let tree = json!({"name": "a", "kids": [{"name": "b", "kids": [{"name": "c", "kids": [leaf("d"), leaf("e")]}]}, leaf("f")]});
    assert_eq!(
        html!(path = "tests/hbs/tree.hbs", tree),
        "a\n  b0\n    c0\n      d0\n      e1\n  f1\n"
    );
}

#[test]
fn a_partial_is_escaped_for_where_it_is_included() {
    let page = hbs!(
        "{{#*inline 'v'}}{{v}}{{/inline}}<a href='{{> v}}' onclick='f({{> v}})'>{{> v}}</a>",
        v = "javascript:'"
    );
    assert_eq!(
        page,
        "<a href='about:invalid' onclick='f(&quot;javascript:\\u0027&quot;)'>javascript:&#x27;</a>"
    );
}

#[test]
fn a_null_context_stays_nothing_inside_a_block() {
    let page = hbs!(
        "{{#*inline 'p'}}{{#if true}}[{{this}}{{#if this}}set{{else}}unset{{/if}}]{{/if}}{{/inline}}{{> p nobody}}",
        serde_json::json!({"nobody": null})
    );
    assert_eq!(page, "[unset]");
}
