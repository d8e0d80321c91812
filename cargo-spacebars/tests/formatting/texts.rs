//! What is text rather than markup stays as it is.

use crate::{assert_formats, fmt, package};

const UNTIDY: &str = "<div>\n<b>{{ a }}</b>\n</div>\n";
const TIDY: Option<&str> = Some("<div>\n  <b>{{a}}</b>\n</div>\n");

#[test]
fn parts_of_a_file() {
    let kept = [
        "<pre>\n<b>\n {{ a }}</b></pre>",
        "<textarea>\n{{ a }}\n </textarea>",
        "<script>\nf({{ a }})\n </script>",
        "<p style=\"white-space: pre-wrap\">\n{{ a }}</p>",
        "<p style=\"white-space:{{#if t}}pre{{else}}normal{{/if}}\">\n{{ a }}</p>",
        "<p style=\"white-space:/* k */pre\">\n{{ a }}</p>",
        "<p class=\"whitespace-{{#if t}}pre{{/if}}\">\n{{ a }}</p>",
        "<!--[if mso]>\n<p>\n{{ a }}<![endif]-->",
        "{{#markdown}}\n# A\n\n\n    b\n{{/markdown}}",
        "{{#helper}}\nA\n    b\n{{/helper}}",
        "{{{{raw}}}}\n{{ a }}\n{{{{/raw}}}}",
        "{{! fmt: off }}\n<p>\n{{ a }}</p>\n{{! fmt: on }}",
    ];
    let texts =
        kept.map(|part| [format!("<div>\n{part}\n</div>"), format!("<div>\n  {part}\n</div>")]);
    for extension in ["html", "hbs"] {
        let names: Vec<_> = (0..kept.len()).map(|number| format!("{number}.{extension}")).collect();
        let cases =
            names.iter().zip(&texts).map(|(name, [old, new])| (&**name, &**old, Some(&**new)));
        assert_formats("fmt_parts", "", &cases.collect::<Vec<_>>());
    }
}

#[test]
fn plain_text_and_xml() {
    let rust = r#"
        #[derive(Template)]
        #[template(path = "mail.hbs")]
        #[template(escape = "none")]
        struct Mail;
        fn f() {
            dbg!(template!(path = "code.html", dialect = "handlebars", check_html = false));
        }
    "#;
    let cases = [
        ("mail.hbs", "<b>\n{{> signature}} <{{address}}>", None),
        ("signature.hbs", UNTIDY, None),
        ("code.html", UNTIDY, None),
        ("note.txt.hbs", "<b>\n{{> footer}}</b>", None),
        ("footer.txt.hbs", UNTIDY, None),
        ("footer.html.hbs", UNTIDY, TIDY),
        ("mails/plain.txt.hbs", "{{> end}}", None),
        ("mails/end.hbs", UNTIDY, None),
        ("pages/end.hbs", UNTIDY, TIDY),
        ("letter.hbs", "{{#if a}}\nDear {{ a }},\n    Vec<String>\n{{/if}}\n", None),
        ("mention.hbs", "{{#each l}}\n- {{this}}\n{{/each}}\n\n\nType <code> here\n  bye", None),
        ("exempt.hbs", "{{! fmt: off }}\n<b>\n<{{ a }}", None),
        ("feed.html", "<?xml version=\"1.0\"?>\n<a>\n{{> entry}}\n</a>", None),
        ("entry.html", UNTIDY, None),
    ];
    assert_formats("fmt_plain", rust, &cases);
}

#[test]
fn what_another_template_puts_in_a_text() {
    let rust = r#"
        #[derive(Template)]
        #[template(component, source = "<pre>{{> Template.contentBlock}}</pre>")]
        struct CodeBlock;
        #[derive(Template)]
        #[template(source = "<pre>{{> Template.dynamic template=a}}</pre>", dynamic(chosen))]
        struct Chooser;
        #[helper]
        fn count(block: &mut Block<'_>) -> usize { block.capture().len() }
    "#;
    let blocks = ["code_block", "count", "listing"]
        .map(|name| format!("{{{{#{name}}}}}\n{UNTIDY}{{{{/{name}}}}}"));
    let cases = [
        ("page.html", "<pre>{{> outer}}</pre>\n<textarea>{{> typed}}</textarea>", None),
        ("outer.html", "<b>\n{{> parts/inner}}</b>", None),
        ("parts/inner.html", UNTIDY, None),
        ("typed.html", "{{#if a}}\nb\n{{/if}}", None),
        ("chosen.html", UNTIDY, None),
        ("other.html", UNTIDY, TIDY),
        ("component.html", &blocks[0], None),
        ("captured.html", &blocks[1], None),
        ("passed.html", &blocks[2], None),
        ("listing.html", "{{#code_block}}{{> Template.contentBlock}}{{/code_block}}", None),
        ("frame.html", "<title>{{#*slot \"t\"}}{{/slot}}</title>{{> Template.contentBlock}}", None),
        (
            "filled.html",
            "{{#frame}}\n{{#*fill \"t\"}}\nA\n{{/fill}}\n<hr>\n{{/frame}}",
            Some("{{#frame}}\n  {{#*fill \"t\"}}\nA\n{{/fill}}\n  <hr>\n{{/frame}}"),
        ),
        ("opens.hbs", "<pre>", None),
        ("between.hbs", "{{> opens}}<b>\n{{ a }}</b>{{> closes}}", None),
        ("closes.hbs", "<b>\na</b></pre>", None),
    ];
    assert_formats("fmt_included", rust, &cases);
}

#[test]
fn a_derive_chooses_the_dialect_and_the_balance() {
    let rust = r#"
        #[template(path = "page.html", dialect = "handlebars")] struct Page;
        #[template(path = "open.html", check_balance = false)] struct Open;
    "#;
    let cases = [
        ("page.html", "<b>{{ a-b }}{{> part}}</b>", Some("<b>{{a-b}}{{> part}}</b>")),
        (
            "part.html",
            "<b>\n{{#each a}}\n{{b}}{{/each}}</b>",
            Some("<b>\n  {{#each a}}\n{{b}}{{/each}}</b>"),
        ),
        ("open.html", "<div>\n<b>a</b>", Some("<div>\n  <b>a</b>")),
    ];
    assert_formats("fmt_options", rust, &cases);
}

#[test]
fn what_data_puts_in_a_text() {
    let rust = r#"
        use self::inl as verbatim;
        #[template(component, source = "<pre>{{> Template.contentBlock}}</pre>")] struct Inl;
        #[template(path = "page.html", helpers("shown" = inl))]
        struct Page { one: One, all: BTreeMap<u8, parts::Each>, printed: Printed, free: Free }
        #[template(path = "1.html")] struct One;
        #[template(path = "2.html")] struct Each;
        #[template(path = "3.html")] struct Printed;
        #[template(path = "4.html")] struct Free { free: String }
    "#;
    let page = "{{> free}}\n<pre>{{> one}}{{printed}}</pre>\n<hr title={{free}}>\n\
        {{#each a in all}}<pre>{{> a}}</pre>{{/each}}";
    let cases = [
        ("page.html", page, None),
        ("1.html", UNTIDY, None),
        ("2.html", UNTIDY, None),
        ("3.html", UNTIDY, None),
        ("4.html", UNTIDY, TIDY),
        ("imported.html", "{{#verbatim}}\n<hr>\n{{/verbatim}}", None),
        ("listed.html", "{{#shown}}\n<hr>\n{{/shown}}", None),
        ("rows.html", "{{#each q in Template.slots.x}}<pre>{{> q}}</pre>{{/each}}", None),
        ("filled.html", "{{#rows}}{{#*fill \"x\"}}<b>\na\n</b>{{/fill}}{{/rows}}", None),
    ];
    assert_formats("fmt_data", rust, &cases);
    for (name, chooser) in [
        ("page.html", "<pre>{{> Template.dynamic template=a}}</pre>"),
        ("page.hbs", "<pre>{{> (lookup . \"a\")}}</pre>"),
    ] {
        assert_formats("fmt_data", "", &[(name, chooser, None), ("any.html", UNTIDY, None)]);
    }
}

#[test]
fn each_text_is_named_with_its_reason() {
    let project = package("fmt_reasons");
    project.write("page.html", "<pre>{{> row}}</pre>");
    project.write("row.html", UNTIDY);
    project.write("mail.hbs", "Hello");
    let expected = "note: mail.hbs is left as text, since it shows no sign of HTML\n\
        note: row.html is left as text, since page.html may render it where white space counts\n\
        2 files: 0 changed, 2 left as text, 0 errors\n";
    assert_eq!(fmt(&project, &["mail.hbs", "row.html"]), (true, expected.to_owned()));
}
