//! Block helpers written in Rust, and derived templates as components.

use serde_json::json;
use spacebars::{Block, SafeString, Template, helper};

struct Page<'a, T> {
    number: usize,
    items: &'a [T],
}

#[helper]
fn paged<'a, T>(items: &'a [T], size: usize, block: &mut Block<'_, Page<'a, T>>) {
    for (number, items) in items.chunks(size).enumerate() {
        block.render(&Page { number, items });
    }
    if items.is_empty() {
        block.render_else();
    }
}

#[helper]
fn framed(block: &mut Block<'_>) {
    block.write(SafeString::new("<b>"));
    block.render(&());
    block.write("<");
    block.write(SafeString::new("</b>"));
}

#[helper]
fn same(a: i64, b: i64, block: &mut Block<'_>) -> Result<(), String> {
    match (a, b) {
        (..0, _) => return Err("negative".into()),
        _ if a == b => block.render(&()),
        _ => block.render_else(),
    }
    Ok(())
}

#[derive(Template)]
#[template(
    source = "{{#paged all 2}}{{number}}:{{#each items}}{{this}}{{/each}}{{../sep}}{{else}}none{{sep}}{{/paged}}{{#framed}}{{sep}}{{#each all}}{{#framed}}{{@index}}{{../sep}}{{/framed}}{{/each}}{{/framed}}"
)]
struct Listing {
    all: Vec<char>,
    sep: char,
}

#[test]
fn content_runs_any_number_of_times_with_a_typed_context() {
    assert_eq!(Listing { all: vec![], sep: ';' }.to_string(), "none;<b>;&lt;</b>");
    assert!(
        Listing { all: vec!['a', 'b', 'c'], sep: ';' }
            .to_string()
            .starts_with("0:ab;1:c;<b>;<b>0;&lt;</b>")
    );
    assert_eq!(
        html!(
            "{{#paged all 1 as |page|}}{{page.number}}{{sep}}{{/paged}}",
            all = [7, 8],
            sep = '.'
        ),
        "0.1."
    );
}

#[test]
fn content_can_be_captured() {
    #[helper]
    fn upper(block: &mut Block<'_>) {
        let content = block.capture(&());
        block.write(SafeString::new(content.as_str().to_uppercase()));
    }
    assert_eq!(html!("{{#upper}}<i>{{x}}</i>{{/upper}}", x = "a"), "<I>A</I>");
}

#[test]
fn handlebars_allows_them_anywhere_in_a_tag() {
    register!(same, framed);
    let data = json!({"n": 1, "url": "javascript:x", "framed": "shadowed"});
    assert_eq!(
        hbs!(
            r#"<a {{#same n 1}}hidden{{/same}} href="{{#same n 2}}/{{else}}{{url}}{{/same}}">{{#framed}}{{n}}{{/framed}}{{#eq n 1}}y{{else}}n{{/eq}}</a>"#,
            data
        ),
        r#"<a hidden href="about:invalid"><b>1&lt;</b>y</a>"#
    );
    assert!(
        failure!("<a {{#framed}}x{{/framed}}></a>", data, dialect = "handlebars")
            .contains("can only render its content")
    );
    assert!(failure!("{{#same -1 1}}{{/same}}").ends_with("the call failed: negative"));
}

#[test]
fn raw_and_markdown_blocks_pass_text() {
    #[helper]
    fn code(language: &str, text: &str) -> String {
        format!("{language}:{text}")
    }
    #[helper]
    fn markdown(text: &str) -> SafeString {
        SafeString::new(format!("<p>{}</p>", text.replace("1 <", "1 &lt;")))
    }
    assert_eq!(hbs!("{{{{code 'hbs'}}}}<{{x}}{{{{/code}}}}"), "hbs:&lt;{{x}}");
    assert_eq!(html!("{{#markdown}}1 < {{x}}{{/markdown}}", x = "<b>"), "<p>1 &lt; &lt;b&gt;</p>");
}

mod kit {
    #[derive(spacebars::Template)]
    #[template(
        component,
        source = "<section data-n={{count}}>{{title}}{{#if Template.contentBlock}}:{{> Template.contentBlock}}{{/if}}{{> Template.elseBlock}}</section>"
    )]
    pub struct InfoCard<'a> {
        title: &'a str,
        count: Option<u32>,
    }

    #[spacebars::helper]
    pub fn doubled(block: &mut spacebars::Block<'_>) {
        block.render(&());
        block.render(&());
    }
}

use kit::doubled;

/// Turning a feature on must not change this.
#[test]
fn handlebars_finds_variables_inside_a_block_helper_that_is_imported_by_name() {
    struct Kit {
        size: u8,
    }
    let function = "f";
    let kit = Kit { size: 3 };
    let source = spacebars::template!(
        dialect = "handlebars",
        "{{#doubled}}{{function}}{{#kit}}{{size}}{{/kit}}{{/doubled}}"
    );
    assert_eq!(source.render().unwrap(), "f3f3");
    #[cfg(feature = "registry")]
    {
        let mut registry = spacebars::Registry::new();
        registry.helper::<doubled>();
        assert_eq!(registry.render_source("{{#doubled}}a{{/doubled}}", &()).unwrap(), "aa");
    }
}

#[test]
fn a_component_takes_typed_arguments_and_content() {
    register!(kit::info_card);
    use kit::info_card;
    let data = json!({"name": "<", "n": 2});
    assert_eq!(
        html!(
            "{{#InfoCard title=name count=n}}<i>{{name}}</i>{{else}}!{{/InfoCard}}{{> infoCard 'T'}}",
            data
        ),
        "<section data-n=\"2\">&lt;:<i>&lt;</i>!</section><section>T</section>"
    );
    assert_eq!(
        html!("{{#card}}{{n}}{{/card}}", card = info_card("F", None), n = 1),
        "<section>F:1</section>"
    );
}

#[test]
fn handlebars_finds_variables_inside_a_block_helper_and_data_inside_a_section() {
    #[spacebars::helper]
    fn boxed(block: &mut spacebars::Block<'_>) {
        block.render(&());
    }
    // A module of the section's name must not get in the way.
    mod pilot {
        pub struct Pilot {
            pub rank: u8,
        }
    }
    let (name, pilot) = ("Ines", pilot::Pilot { rank: 2 });
    let page = spacebars::template!(
        dialect = "handlebars",
        "{{#boxed}}{{name}}{{#boxed}} {{name}}{{#pilot}} {{rank}}{{/pilot}}{{/boxed}}{{/boxed}}{{#pilot}} {{rank}}{{/pilot}}"
    );
    assert_eq!(page.render().unwrap(), "Ines Ines 2 2");
}
