//! The keywords that a component passes on as attributes.

use spacebars::{Attributes, Template, TrustedScript};

#[derive(Template)]
#[template(
    component,
    source = r#"<button class="btn" type="button" style="margin: 0" {{rest}}>{{label}}</button>"#
)]
struct Button<'a> {
    label: Option<&'a str>,
    #[keywords]
    rest: Attributes<'a>,
}

#[derive(Template)]
#[template(component, source = "<a {{more}}></a>")]
struct Link<'a> {
    #[keywords]
    more: Attributes<'a>,
}

#[derive(Template)]
#[template(component, source = r#"{{> button "Delete" class="danger" title="No" rest=rest}}"#)]
struct Danger<'a> {
    #[keywords]
    rest: Attributes<'a>,
}

const OWN: &str = r#"<button class="btn" type="button" style="margin: 0""#;

#[test]
fn keywords_that_name_no_field_are_written_in_order() {
    register!(button);
    let data = serde_json::json!({"name": "<\"&>", "busy": true, "idle": false});
    assert_eq!(
        html!(
            r#"{{> button id=7 label="Go" aria-label=name disabled=busy hidden=idle title=no}}"#,
            data
        ),
        format!(r#"{OWN} id="7" aria-label="&lt;&quot;&amp;&gt;" disabled="true">Go</button>"#)
    );
    assert_eq!(html!("{{> button}}", data), format!("{OWN}></button>"));
}

#[test]
fn class_and_style_are_added_and_others_replace() {
    register!(button);
    let data = serde_json::json!({"no": false, "empty": "", "color": "color: red"});
    assert_eq!(
        html!(r#"{{> button style=color type="submit" CLASS="wide"}}"#, data),
        r#"<button class="btn wide" type="submit" style="margin: 0; color: red"></button>"#
    );
    assert_eq!(html!("{{> button class=no style=empty}}", data), format!("{OWN}></button>"));
    assert_eq!(
        html!("{{> button type=no class=missing}}", data),
        r#"<button class="btn" style="margin: 0"></button>"#
    );
}

#[test]
fn a_style_that_ends_with_a_reference_is_still_ended() {
    #[derive(Template)]
    #[template(
        component,
        source = r#"<q style='quotes: "a"' {{rest}}></q><i style="top: 0;" {{rest}}></i>"#
    )]
    struct Quote<'a> {
        #[keywords]
        rest: Attributes<'a>,
    }
    assert_eq!(
        compiled!(r#"{{> quote style="left: 0"}}"#),
        r#"<q style="quotes: &quot;a&quot;; left: 0"></q><i style="top: 0; left: 0"></i>"#
    );
}

#[test]
fn many_attributes_merge_as_few_do() {
    let names: Vec<String> = (0..100).map(|n| format!("c{n}")).collect();
    let rest = names.iter().fold(Attributes::default(), |rest, name| rest.with("class", name));
    let page = Button { label: None, rest }.render().unwrap();
    assert_eq!(
        page,
        format!("{OWN}></button>").replace("btn", &format!("btn {}", names.join(" ")))
    );
}

#[test]
fn false_is_written_where_it_is_a_choice() {
    register!(link);
    let data = serde_json::json!({"open": false});
    assert_eq!(html!("{{> link aria-expanded=open}}", data), r#"<a aria-expanded="false"></a>"#);
}

#[test]
fn a_list_of_classes_is_joined_with_spaces() {
    register!(button);
    let data = serde_json::json!({"yes": true, "no": false});
    assert_eq!(
        html!(r#"{{> button class=["a", (if no "b"), (if yes "<c>")]}}"#, data),
        format!("{OWN}></button>").replace("btn", "btn a &lt;c&gt;")
    );
}

#[cfg(feature = "registry")]
#[test]
fn data_is_written_as_the_tags_own_attribute_writes_it() {
    use serde_json::json;

    #[derive(Template)]
    #[template(component, source = "<input {{rest}}>")]
    struct Input<'a> {
        #[keywords]
        rest: Attributes<'a>,
    }
    let mut registry = spacebars::Registry::new();
    registry.helper::<input>();
    let names = "title value checked aria-pressed src formaction srcset style onclick x-show x-data :class @click \
                 v-if hx-get hx-vals hx-trigger hx-confirm hx-boost";
    let values =
        json!([null, true, false, 0, -1.5, "a b", "<'\"&>", "javascript:a", [1, "b"], {"a": "<"}]);
    for name in names.split_whitespace() {
        for (kind, value) in ["radio", "text"]
            .iter()
            .flat_map(|kind| values.as_array().unwrap().iter().map(move |value| (kind, value)))
        {
            let [own, passed] = [
                format!("<input type='{kind}' {name}={{{{v}}}}>"),
                format!("{{{{> input type='{kind}' {name}=v}}}}"),
            ]
            .map(|page| registry.render_source(&page, &json!({"v": value})).ok());
            // A list is no value for a radio button, however it is spelled.
            assert!(
                passed == own || name == "value" && value.is_array(),
                "{name} = {value}: {passed:?}, {own:?}"
            );
        }
    }
    assert_eq!(
        compiled!(r#"{{> input value=false type="radio"}}"#),
        r#"<input type="radio" value="false">"#
    );
}

#[test]
fn a_literal_is_the_authors_own_and_data_is_not() {
    register!(link);
    let data = serde_json::json!({"url": "javascript:go()", "on": true, "vals": {"a": "<"}});
    assert_eq!(
        html!(
            r#"{{> link href="javascript:go()" hx-on:click="go('a')" @click.stop=(if on "a()" "b()")}}"#,
            data
        ),
        r#"<a href="javascript:go()" hx-on:click="go('a')" @click.stop="a()"></a>"#
    );
    assert_eq!(html!("{{> link href=url}}", data), r#"<a href="about:invalid"></a>"#);
    assert_eq!(html!(r#"{{> link href=(or url "/")}}"#, data), r#"<a href="about:invalid"></a>"#);
    assert_eq!(html!("{{> link hx-vals=vals}}", data), html!("<a hx-vals={{vals}}></a>", data));

    assert_eq!(
        html!("{{> link x-data=(json url)}}", data),
        html!("<a x-data={{json url}}></a>", data)
    );

    let code = "go()";
    assert!(failure!("{{> link onclick=code}}").contains("data cannot set `onclick`"));
    assert!(failure!(r#"{{> link hx-on:click=(concat "a" code)}}"#).contains("data cannot set"));
    let code = TrustedScript::new(code);
    assert_eq!(compiled!("{{> link onclick=code}}"), r#"<a onclick="go()"></a>"#);
}

#[test]
fn what_only_looks_like_a_built_in_on_literals_is_data() {
    #[spacebars::helper]
    fn or(_: &str, _: &str) -> &'static str {
        "javascript:go()"
    }
    let data = serde_json::json!({"concat": "javascript:go()"});
    let refused = r#"<a href="about:invalid"></a>"#;
    assert_eq!(compiled!("{{> link href=(concat)}}", data), refused);
    assert_eq!(compiled!(r#"{{> link href=(or "a" "b")}}"#), refused);
    assert!(failure!(r#"<a onclick="{{(concat)}}"></a>"#, data).contains("in place of code"));
}

#[test]
fn a_component_passes_its_attributes_on_to_another() {
    assert_eq!(
        compiled!(r#"{{> danger class="wide" title="Yes" onclick="go()"}}"#),
        OWN.replace("btn", "btn danger wide") + r#" title="Yes" onclick="go()">Delete</button>"#
    );
}

#[test]
fn a_component_can_read_its_attributes() {
    #[derive(Template)]
    #[template(component, source = r#"{{#if rest}}<label for={{rest.get "id"}}></label>{{/if}}"#)]
    struct Field<'a> {
        #[keywords]
        rest: Attributes<'a>,
    }
    assert_eq!(compiled!(r#"{{> field}}{{> field id="a"}}"#), r#"<label for="a"></label>"#);
}

#[cfg(feature = "registry")]
#[test]
fn a_loaded_template_refuses_what_a_component_cannot_take() {
    let mut registry = spacebars::Registry::new();
    registry.helper::<button>();
    let mut options = spacebars::registry::Options::default();
    options.handlebars = true;
    let error = registry
        .clone()
        .set_options(options)
        .render_source("{{#> button}}a{{/button}}", &())
        .unwrap_err();
    assert!(error.to_string().contains("is a component, and no partial"), "{error}");
    let error = registry.render_source(r#"{{> button lable="Go"}}"#, &()).unwrap_err();
    assert!(format!("{error:#}").contains("did you mean `label`?"), "{error:#}");
}

#[cfg(feature = "live")]
#[tokio::test]
async fn a_binding_is_passed_on() {
    #[derive(Template)]
    #[template(
        source = r#"{{#each n in steps}}{{> button (concat "+" n) on:click=(action add n)}}{{/each}}
        {{> danger on:click=(action add -1 confirm="Sure?")}}"#
    )]
    struct Counter {
        steps: [i64; 2],
        total: i64,
    }
    impl Counter {
        fn add(&mut self, step: i64) {
            self.total += step;
        }
    }
    let mut visitor = spacebars::live::Visitor::new(Counter { steps: [10, 100], total: 0 });

    for name in ["+100", "+10", "Delete"] {
        visitor.find(name).click().await.unwrap();
    }
    assert_eq!(visitor.view().total, 109);
    assert!(!visitor.view().render().unwrap().contains("on:"));
}
