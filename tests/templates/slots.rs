//! A layout's named slots.

#[test]
fn a_slot_has_its_fill_or_else_its_default() {
    let who = "<&>";
    assert_eq!(
        html!(
            r#"<template name="page">{{#frame}}{{#*fill "title"}}{{who}}{{/fill}}one{{/frame}}|{{#frame}}two{{#*fill "foot"}}<b>{{who}}</b>{{/fill}}{{/frame}}</template>
               <template name="frame"><title>{{#*slot "title"}}Shop{{/slot}}</title>{{> Template.contentBlock}}{{#*slot "foot"}}{{/slot}}</template>"#,
            name = "page"
        ),
        "<title>&lt;&amp;&gt;</title>one|<title>Shop</title>two<b>&lt;&amp;&gt;</b>"
    );
}

#[test]
fn a_fill_reads_its_callers_data_and_a_default_the_layouts() {
    let who = "page";
    assert_eq!(
        html!(
            r#"<template name="page">{{#frame who="frame"}}{{#*fill "a"}}{{who}}{{/fill}}{{/frame}}</template>
               <template name="frame">{{#*slot "a"}}{{/slot}} {{#*slot "b"}}{{who}}{{/slot}} {{#*slot "a"}}{{/slot}}</template>"#,
            name = "page"
        ),
        "page frame page"
    );
}

#[test]
fn a_layout_passes_a_slot_on_to_its_own_layout() {
    assert_eq!(
        html!(
            r#"<template name="page">{{#admin}}{{#*fill "title"}}Users{{/fill}}x{{/admin}} {{#admin}}y{{/admin}}</template>
               <template name="admin">{{#base}}{{#*fill "title"}}{{#*slot "title"}}Home{{/slot}}, admin{{/fill}}[{{> Template.contentBlock}}]{{/base}}</template>
               <template name="base">{{#*slot "title"}}{{/slot}}:{{> Template.contentBlock}}</template>"#,
            name = "page"
        ),
        "Users, admin:[x] Home, admin:[y]"
    );
}

#[test]
fn a_fill_is_escaped_for_the_place_of_its_slot() {
    let url = "javascript:alert(1)";
    assert_eq!(
        html!(
            r#"<template name="page">{{#frame}}{{#*fill "home"}}{{url}}{{/fill}}{{/frame}}</template>
               <template name="frame"><a href="{{#*slot "home"}}/{{/slot}}"></a></template>"#,
            name = "page"
        ),
        r#"<a href="about:invalid"></a>"#
    );
}

#[cfg(feature = "registry")]
#[test]
fn a_loaded_layout_has_slots_too() {
    let mut registry = spacebars::Registry::new();
    registry.add("frame", r#"{{#*slot "a"}}A{{/slot}}{{#*slot "b"}}B{{/slot}}"#).unwrap();
    let page = r#"{{#frame}}{{#*fill "b"}}{{n}}{{/fill}}{{/frame}}"#;
    assert_eq!(registry.render_source(page, &serde_json::json!({"n": 1})).unwrap(), "A1");
}

#[cfg(feature = "registry")]
const GRID: &str = r#"{{#each column in Template.slots.column}}<b title={{column.width}}>{{column.label}}</b>{{else}}none{{/each}}
    {{~#each row in rows}}<p>{{#each Template.slots.column}}{{@index}}{{> this row}}{{#unless @last}},{{/unless}}{{/each}}</p>{{/each}}"#;

#[test]
fn a_slot_that_is_looped_over_takes_several_fills_with_arguments() {
    let data = serde_json::json!({"ships": [{"name": "<a>"}, {"name": "b"}], "unit": "t"});
    assert_eq!(
        compiled!(
            r#"<template name="page">{{#grid rows=ships}}{{#*fill "column" label="Name" as |ship|}}{{ship.name}}{{/fill}}{{#*fill "column" width=3 label=unit}}{{unit}}{{/fill}}{{/grid}}|{{> grid rows=null}}</template>
               <template name="grid">{{#each column in Template.slots.column}}<b title={{column.width}}>{{column.label}}</b>{{else}}none{{/each}}
                 {{~#each row in rows}}<p>{{#each Template.slots.column}}{{@index}}{{> this row}}{{#unless @last}},{{/unless}}{{/each}}</p>{{/each}}</template>"#,
            data,
            name = "page"
        ),
        r#"<b>Name</b><b title="3">t</b><p>0&lt;a&gt;,1t</p><p>0b,1t</p>|none"#
    );
}

#[test]
fn a_layout_can_ask_whether_a_slot_is_filled_and_hand_it_a_value() {
    assert_eq!(
        html!(
            r#"<template name="page">{{#frame}}{{/frame}}|{{#frame}}{{#*fill "a" as |n word|}}{{word}}{{n}}{{/fill}}{{/frame}}</template>
               <template name="frame">{{Template.slots.a.length}}{{#if Template.slots.a}}[{{#*slot "a" (add 1 2) "x"}}{{/slot}}]{{/if}}</template>"#,
            name = "page"
        ),
        "0|1[x3]"
    );
}

#[cfg(feature = "registry")]
#[test]
fn a_loaded_layout_takes_several_fills_and_refuses_wrong_ones() {
    let mut registry = spacebars::Registry::new();
    registry.add("grid", GRID).unwrap();
    registry.add("box", r#"{{#*slot "head" required=true}}{{/slot}}"#).unwrap();
    let render = |page| registry.render_source(page, &serde_json::json!({"all": [1, 2]}));
    let page = r#"{{#grid rows=all}}{{#*fill "column" label="a" as |n|}}{{n}}{{/fill}}{{#*fill "column"}}-{{/fill}}{{/grid}}"#;
    assert_eq!(render(page).unwrap(), "<b>a</b><b></b><p>01,1-</p><p>02,1-</p>");
    for (page, mistake) in [
        (r#"{{#grid}}{{#*fill "column" lable="a"}}{{/fill}}{{/grid}}"#, "no argument `lable`"),
        (r#"{{#grid}}{{#*fill "column" as |a b|}}{{/fill}}{{/grid}}"#, "nothing for `b`"),
        (r#"{{#box}}{{#*fill "head"}}{{/fill}}{{#*fill "head"}}{{/fill}}{{/box}}"#, "twice"),
        (r#"{{#bx}}{{#*fill "head"}}{{/fill}}{{/bx}}"#, "another loaded template"),
        ("{{#box}}{{/box}}", "the slot `head` needs a fill"),
        ("{{> box}}", "the slot `head` needs a fill"),
        (
            r#"{{#grid}}{{#if all}}{{#*fill "column"}}{{/fill}}{{/if}}{{/grid}}"#,
            "`#if` has no slots",
        ),
    ] {
        let error = format!("{:#}", render(page).unwrap_err());
        assert!(error.contains(mistake), "{page}: {error}");
    }
}
