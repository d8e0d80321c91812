//! Inclusions, templates as blocks, and recursion.

use std::sync::Arc;

use serde_json::json;
use spacebars::{ErrorKind, Template, helper, template};

#[test]
fn a_name_is_looked_for_in_order() {
    assert_eq!(
        html!(path = "tests/site/parts/order.html", name = "order"),
        "own file, beside, anywhere, by path"
    );
}

#[test]
fn values_that_are_templates() {
    #[derive(Template)]
    #[template(source = "<i>{{n}}</i>")]
    struct Inner {
        n: &'static str,
    }
    #[derive(Template)]
    #[template(source = "{{> a}}{{> b}}{{> c}}{{> this.d}}{{a}}{{> text}}<p title={{a}}></p>")]
    struct Outer<T: Template> {
        a: T,
        b: Option<Inner>,
        c: Box<dyn Template>,
        d: Option<Arc<dyn Template + Send + Sync>>,
        text: Box<dyn Template>,
    }
    let text = Box::new(template!("<{{n}}>", dialect = "handlebars", escape = "none", n = 1));
    let outer = Outer {
        a: Inner { n: "&" },
        b: None,
        c: Box::new(Inner { n: "c" }),
        d: Some(Arc::new(Inner { n: "d" })),
        text,
    };
    assert_eq!(
        outer.to_string(),
        "<i>&amp;</i><i>c</i><i>d</i><i>&amp;</i>&lt;1&gt;<p title=\"&lt;i&gt;&amp;amp;&lt;/i&gt;\"></p>"
    );
}

#[test]
fn dynamic_inclusions() {
    let page = |name: Option<&str>| {
        template!(
            "<template name='page'>{{#Template.dynamic template=choice data=who}}!{{/Template.dynamic}}</template>
             <template name='a'>a{{this}}{{> Template.contentBlock}}</template><template name='b'>b{{length}}</template>",
            name = "page",
            dynamic(a, b),
            choice = name,
            who = "xy"
        )
        .render()
    };
    assert_eq!([Some("a"), Some("b"), None].map(|name| page(name).unwrap()), ["axy!", "b2", ""]);
    assert!(
        page(Some("c"))
            .unwrap_err()
            .to_string()
            .ends_with("the string \"c\" names none of the templates in `dynamic(...)`")
    );
}

struct Comment {
    text: &'static str,
    replies: Vec<Comment>,
    pinned: Option<Box<Comment>>,
}

fn comment(text: &'static str, replies: Vec<Comment>) -> Comment {
    Comment { text, replies, pinned: None }
}

fn thread() -> Comment {
    let deep = comment("b", vec![comment("c", vec![comment("d", vec![comment("e", vec![])])])]);
    Comment { pinned: Some(Box::new(comment("p", vec![]))), ..comment("a", vec![deep]) }
}

#[helper]
fn next(n: i64) -> i64 {
    n + 1
}

#[test]
fn typed_recursion() {
    let root = thread();
    assert_eq!(html!(path = "tests/trees.html", name = "plain", root), "a(p()b(c(d(e()))))");
    assert_eq!(html!(path = "tests/trees.html", name = "parents", root), "a>b b>c c>d d>e ");
    assert_eq!(html!(path = "tests/trees.html", name = "depths", root), "0a1b2c3d4e");
    assert_eq!(html!(path = "tests/trees.html", name = "even", root), "aBcDe");
    assert_eq!(html!(path = "tests/trees.html", name = "custom", root), "[b][c][d][e]");
}

#[test]
fn the_root_of_a_tree_may_have_another_type() {
    #[derive(Template)]
    #[template(path = "tests/trees.html", name = "plain")]
    struct Thread<'a> {
        text: u8,
        pinned: Option<&'a Comment>,
        replies: &'a [Comment],
    }
    assert_eq!(
        Thread { text: 1, pinned: None, replies: &thread().replies }.to_string(),
        "1(b(c(d(e()))))"
    );
}

#[test]
fn deep_json_recursion() {
    let tree = (0..150).fold(json!({"text": "z"}), |inner, _| json!({"replies": [inner]}));
    assert_eq!(
        html!(path = "tests/trees.html", name = "plain", tree),
        format!("{}z(){}", "(".repeat(150), ")".repeat(150))
    );
}

#[test]
fn runaway_recursion_is_an_error() {
    #[derive(Template)]
    #[template(source = "{{> this}}{{> this}}")]
    struct Itself;
    #[derive(Template)]
    #[template(source = "<p title={{this}}></p>")]
    struct InAttribute;
    let results = [
        template!(path = "tests/trees.html", name = "endless").render(),
        Itself.render(),
        InAttribute.render(),
    ];
    assert_eq!(results.map(|result| result.unwrap_err().kind()), [ErrorKind::Recursion; 3]);
}
