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
