//! What the files around a template say of it, also when they are broken.

use std::fs;

use crate::project::Project;
use crate::{assert_formats, assert_formats_in, fmt, package};

const UNTIDY: &str = "<div>\n<b>a</b>\n</div>\n";
const TIDY: Option<&str> = Some("<div>\n  <b>a</b>\n</div>\n");

fn stored(project: &Project, name: &str) -> String {
    fs::read_to_string(project.0.join("templates").join(name)).unwrap()
}

#[test]
fn what_a_broken_template_may_show_as_text_is_kept() {
    let pages: [&[u8]; 5] = [
        b"<pre>{{> row}}</pre>{{",
        b"<pre>{{> row a=}}</pre>",
        b"<pre>{{>row</pre>",
        b"{{!-- <pre>{{> \"row\"}}</pre>",
        b"Bod\xF8<pre>{{> row}}</pre>",
    ];
    let project = package("fmt_broken_neighbour");
    let passed = format!("{{{{#frame}}}}\n{UNTIDY}{{{{/frame}}}}");
    project.write("templates/frame.html", "<pre>{{> Template.contentBlock}}</pre>{{");
    for page in pages {
        project.write("templates/page.html", page);
        project.write("templates/passed.html", &passed);
        project.write("templates/row.html", UNTIDY);
        project.write("templates/other.html", UNTIDY);
        assert!(!fmt(&project, &["templates"]).0);
        assert_eq!(stored(&project, "row.html"), UNTIDY, "{}", page.escape_ascii());
        assert_eq!(stored(&project, "passed.html"), passed);
        assert_eq!(Some(&*stored(&project, "other.html")), TIDY);
    }
}

#[test]
fn nothing_is_formatted_while_options_cannot_be_read() {
    let derive = "#[template(path = \"mail.html\", escape = \"none\")] struct Mail;\nfn f() {";
    for (file, text) in [("src/lib.rs", derive), ("Cargo.toml", "[package")] {
        let project = package("fmt_broken_rust");
        project.write(file, text);
        project.write("templates/mail.html", UNTIDY);
        let (succeeded, said) = fmt(&project, &["templates"]);
        let named = format!("{file} cannot be read");
        assert!(!succeeded && said.replace('\\', "/").contains(&named), "{said}");
        assert_eq!(stored(&project, "mail.html"), UNTIDY);
    }
    assert_formats("fmt_broken_rust", "fn f() {", &[("page.html", UNTIDY, TIDY)]);
}

#[test]
fn options_are_found_however_they_are_written() {
    let rust = r#"
        #[template(path = concat!(env!("CARGO_MANIFEST_DIR"), "/templates/m.html"))]
        #[template(escape = "none")]
        struct Joined;
        #[template(path = "mails", name = "a", escape = "none")] struct OfFolder;
        #[cfg_attr(unix, template(path = "unix.html"))]
        #[cfg_attr(windows, template(path = "windows.html"))]
        #[template(escape = "none")]
        struct Either;
        #[template(path = "comma.html" escape = "none")] struct Typing;
        #[template(path = "note.txt", escape = "none")] struct Note;
        fn f() { template!("<pre>{{> row}}</pre>", path = p); }
    "#;
    let [a, b] = ["a", "b"].map(|name| format!("<template name=\"{name}\">\n<hr>\n</template>"));
    let mut cases = vec![
        ("mails/one.html", &*a, None),
        ("mails/two.html", &*b, Some("<template name=\"b\">\n  <hr>\n</template>")),
        ("note.txt", "{{> end}}", None),
        ("end.txt", "{{> signed}}", None),
        ("other.html", UNTIDY, TIDY),
    ];
    let texts = ["m.html", "unix.html", "windows.html", "comma.html", "row.html", "signed.html"];
    cases.extend(texts.map(|name| (name, UNTIDY, None)));
    assert_formats("fmt_spellings", rust, &cases);
}

#[test]
fn another_package_can_make_a_file_text() {
    let workspace = Project::new("fmt_workspace");
    workspace.write("Cargo.toml", "workspace.members = [\"a\", \"b\", \"unrelated\"]");
    workspace.write("unrelated/Cargo.toml", "[package]\nname = \"unrelated\"");
    workspace.write("unrelated/src/lib.rs", "#[helper] fn card() {}");
    let manifest = "# no [workspace]\npackage.name = \"a\"\ndependencies.b.path = \"../b\"";
    workspace.write("a/Cargo.toml", manifest);
    workspace.write("a/src/lib.rs", "");
    workspace.write("b/Cargo.toml", "[package]\nname = \"b\"");
    let rust = r#"
        #[template(path = "../../a/templates/m.html", escape = "none")] struct Mail;
        #[template(path = "page.html", escape = "none")] struct Own;
        #[template(component, path = "card.html")] struct Card;
        #[template(component, path = "code.html")] struct Code;
    "#;
    workspace.write("b/src/lib.rs", rust);
    workspace.write("b/templates/page.html", "");
    workspace.write("b/templates/card.html", "<div>{{> Template.contentBlock}}</div>");
    workspace.write("b/templates/code.html", "{{#frame}}{{> Template.contentBlock}}{{/frame}}");
    workspace.write("b/templates/frame.html", "<pre>{{> Template.contentBlock}}</pre>");
    let cases = [
        ("m.html", UNTIDY, None),
        ("page.html", UNTIDY, TIDY),
        ("frame.html", "{{> Template.contentBlock}}", None),
        ("one.html", "{{#card}}\n<hr>\n{{/card}}", Some("{{#card}}\n  <hr>\n{{/card}}")),
        ("two.html", "{{#code}}\n<hr>\n{{/code}}", None),
    ];
    assert_formats_in(&Project(workspace.0.join("a")), &cases);
}

#[test]
fn a_block_is_formatted_only_if_its_use_is_known() {
    let rust = r#"
        use highlighter::sample;
        #[template(source = "", helpers("code" = highlight))]
        struct Page { code: u8, listing: u8, sample: u8, pub ships: Vec<Ship> }
        #[helper(global = "listing")] fn numbered(block: &mut Block<'_>) { inner(block) }
    "#;
    let blocks = [
        ("html", "#", "foreign", false),
        ("html", "#", "code", false),
        ("html", "#", "frame", true),
        ("hbs", "#", "foreign", false),
        ("hbs", "#", "code", false),
        ("hbs", "#", "listing", false),
        ("hbs", "#", "sample", false),
        ("hbs", "#", "frame", false),
        ("hbs", "#> ", "frame", true),
        ("hbs", "#", "ships", true),
        ("hbs", "^", "ships", true),
        ("hbs", "#", "port.cranes", true),
    ];
    let mut files = Vec::new();
    for (number, (extension, sign, name, is_formatted)) in blocks.into_iter().enumerate() {
        let text = |indent| format!("{{{{{sign}{name}}}}}\n{indent}<hr>\n{{{{/{name}}}}}\n");
        files.push((format!("p{number}.{extension}"), text(""), is_formatted.then(|| text("  "))));
    }
    let mut cases: Vec<_> =
        files.iter().map(|(name, old, new)| (&**name, &**old, new.as_deref())).collect();
    cases.extend([
        ("frame.html", "{{> Template.contentBlock}}", None),
        ("chain.html", "{{#if a}}\n<hr>\n{{else foreign}}\n<hr>\n{{/if}}", None),
        ("outer.html", "{{#foreign}}{{> inner}}{{/foreign}}", None),
        ("inner.html", UNTIDY, None),
    ]);
    assert_formats("fmt_blocks", rust, &cases);
}

#[test]
fn a_theme_has_the_markup_in_its_helpers_formatted() {
    // The folder for tests' files is inside our own package.
    let theme = Project(std::env::temp_dir().join(format!("fmt_theme_{}", std::process::id())));
    let posts = "{{#foreach posts}}\n<hr>\n{{/foreach}}\n";
    let cases = [
        ("index.hbs", posts, Some("{{#foreach posts}}\n  <hr>\n{{/foreach}}\n")),
        ("prose.hbs", "<hr>\n{{#wrap}}\nA\n    b\n{{/wrap}}\n", None),
    ];
    assert_formats_in(&theme, &cases);
    fs::remove_dir_all(&theme.0).unwrap();
}
