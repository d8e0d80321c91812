//! Renders the page, and checks that a test finds templates too.

use app::{Page, Part, State};

#[test]
fn the_page_renders() {
    let part = |name, state, parts| Part { name, state, parts };
    let root = part("a", State::Whole, vec![part("b", State::Faulty(2), vec![])]);
    let whole = Page { title: "x".into(), root };
    let expected = r#"<div style="width: 40px"><h2>X</h2> <a href="x" onclick="f(0)" x="">x</a> 1! <p>a</p><p>b2</p> </div><i>note</i>"#;
    assert_eq!(renamed::template!("{{> whole}}{{> note}}", crate = renamed).to_string(), expected);
}

#[test]
fn a_build_scripts_template_includes_ours() {
    let page =
        renamed::template!(path = concat!(env!("OUT_DIR"), "/built.html"), n = 1, crate = renamed);
    assert_eq!(page.to_string(), "<i>1</i><i>note</i>");
}
