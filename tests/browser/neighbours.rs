//! Patches beside people who type, and beside other scripts. Each case is a function in neighbours.js.

use serde_json::{Value, json};
use spacebars::Template;
use spacebars::live::View;

use crate::patches::run;

/// Declares a test in which the page starts with the first data, and has a patch and a sync for each later one.
macro_rules! scenes {
    ($($name:ident $dialect:literal $source:literal $states:tt)*) => {$(
        #[test]
        #[ignore = "needs Chromium"]
        fn $name() {
            #[derive(Template)]
            #[template(source = $source, dialect = $dialect)]
            struct Case(Value);
            check(stringify!($name), json!($states), Case);
        }
    )*};
}

fn check<T: Template>(name: &str, states: Value, template: fn(Value) -> T) {
    let mut states = states.as_array().unwrap().iter().cloned().map(template);
    let mut view = View::new(&states.next().unwrap()).unwrap();
    let html = view.html(None);
    let steps: Vec<Value> = states
        .map(|state| json!({"patch": view.update(&state).unwrap(), "sync": view.clone().sync()}))
        .collect();
    let data = json!({"name": name, "html": html.as_str(), "steps": steps});
    assert_eq!(run(include_str!("neighbours.js"), data), "done");
}

scenes! {
    a_lost_place_affects_no_other "spacebars"
    "<div id=widget>{{a}}<b title={{a}}>{{#if a}}{{a}}{{/if}}</b></div><p id=kept class={{a}}>{{a}}</p>"
    [{"a": "1"}, {"a": "2"}, {"a": "3"}]

    a_copy_moves_no_place "spacebars"
    "<div id=first>{{a}}</div><ul>{{#each rows}}<li>{{this}}</li>{{/each}}</ul><p id=kept>{{b}}</p>"
    [{"a": 1, "b": 2, "rows": [1, 2]}, {"a": 3, "b": 4, "rows": [2, 5, 1]}]

    translated_text_is_replaced "spacebars"
    "<p id=text>{{a}}</p>"
    [{"a": "one"}, {"a": "two"}]

    names_hide_nothing "spacebars"
    "<img name=createElement><img name=body><img name=activeElement><img name=importNode><i id=spacebars></i>\
    {{#if a}}<form id=form title={{a}}><input name=remove><input name=parentNode><input name=setAttribute>\
    <input name=attributes><input name=childNodes><input name=nextSibling>{{a}}</form>{{/if}}"
    [{"a": "1"}, {"a": "2"}, {"a": ""}]

    a_select_shows_its_value "spacebars"
    "<form id=form><select id=select value={{a}}><optgroup>{{#each options}}<option>{{this}}</option>{{/each}}</optgroup></select></form>"
    [{"a": "y", "options": ["x", "y"]}, {"a": "z", "options": ["x", "y"]}, {"a": "z", "options": ["y", "z", "x"]},
        {"a": "z", "options": ["x", "w", "z"]}]

    a_late_echo_waits "spacebars"
    "<form id=form><input id=field value={{a}}></form><textarea id=area>{{a}}</textarea>"
    [{"a": ""}, {"a": "he"}, {"a": "HELLO"}, {"a": "last"}]

    editable_text_is_not_doubled "spacebars"
    "<div id=field contenteditable>{{a}}</div>"
    [{"a": ""}, {"a": "he"}, {"a": "other"}]

    only_our_classes_and_styles_change "spacebars"
    "<p id=text class='own {{a}}' style='top: {{n}}px; {{#if left}}left: 1px{{/if}}'></p>"
    [{"a": "one", "n": 1, "left": true}, {"a": "two", "n": 2}]

    a_modal_dialog_gives_the_page_back "spacebars"
    "<dialog id=modal open={{a}}></dialog><input id=field>"
    [{"a": true}, {"a": false}]

    a_pre_starts_as_its_string_output "handlebars"
    "<pre id=text>{{#if a}}{{a}}{{/if}}\nlast</pre>"
    [{"a": ""}, {"a": "\n\nfirst"}, {"a": "first"}]
}
