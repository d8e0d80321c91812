//! The mistakes that are underlined, and what needs rustc.

use std::fs;

use serde_json::{Value, json};

use crate::editor::{Editor, covered, port};
use crate::project::Project;

const PAGE: &str = "templates/port.html";

/// Each mistake in `text`, as what it underlines and its first line.
fn shown(text: &str, mistakes: &[Value]) -> Vec<String> {
    let line = |own: &Value| {
        let message = own["message"].as_str().unwrap().lines().next().unwrap();
        format!("{}: {message}", covered(text, &own["range"]))
    };
    mistakes.iter().map(line).collect()
}

#[test]
fn mistakes_in_tags_and_markup_show_while_typing() {
    let mut editor = Editor::new(port("typed"));
    for (file, text, expected) in [
        (PAGE, "🚢\r\n🚢 {{#if a}}", "{{#if a}}: the block `if` is never closed"),
        (PAGE, "<p>🚢<b></p>", "</p>: expected `</b>`, found `</p>`"),
        (PAGE, "<script>/{{title}}/</script>", "{{title}}: a value cannot be made safe"),
        (
            PAGE,
            "{{#layout}}{{#*fill \"fot\"}}{{/fill}}{{/layout}}",
            "\"fot\": `layout` has no slot",
        ),
        (PAGE, "{{> parts/rows}}", "parts/rows: there is no template named"),
        (PAGE, "<p>{{no_such_field}}</p>", ""),
        ("templates/unused.html", "<div>", "<div: `<div>` is never closed"),
        ("templates/partials/line.hbs", "{{name", "{{: this tag is never closed"),
        (
            "kit/templates/table.html",
            "{{#each column in Template.slots.column}}\
             <a {{on \"click\" column.sort}}>{{> column rows}}</a>{{/each}}",
            "",
        ),
        (
            "templates/mail.hbs",
            "{{#table rows=ships}}{{#*fill \"column\" label=\"a\" as |row|}}\
             {{row.name}}{{/fill}}{{/table}}",
            "",
        ),
        (
            "templates/unused.hbs",
            "{{#table rows=ships}}{{#*fill \"caption\"}}a{{/fill}}{{/table}}",
            "",
        ),
        ("static/index.html", "<p>This is no template", ""),
    ] {
        let found = shown(text, &editor.mistakes(file, text));
        assert_eq!(found.len(), usize::from(!expected.is_empty()), "{text}: {found:?}");
        assert!(found.concat().starts_with(expected), "{text}: {found:?}");
        editor.close(file);
    }
    editor.quit();
}

#[test]
fn the_templates_of_another_engine_are_left_alone() {
    let project = Project::new("other_engine");
    project.write("Cargo.toml", "[package]\nname = \"other\"\nedition = \"2024\"\n[workspace]\n");
    project.write("src/lib.rs", "");
    let mut editor = Editor::new(project);
    assert_eq!(editor.mistakes(PAGE, "{{ a|upper }}").len(), 0);
    assert_eq!(editor.ask("completion", PAGE, "{{‸"), Value::Null);
    editor.quit();
}

#[test]
fn rustc_is_asked_after_a_save_and_for_what_a_macro_made() {
    let mut editor = Editor::with(port("saved"), json!({"cargoArguments": ["--all-targets"]}));
    let has_any = |list: &Value| list["diagnostics"] != json!([]);

    let text = "🚢\r\n🚢 {{flagship.nmae}} {{model.hul}}";
    editor.save(PAGE, text);
    let mistakes = editor.mistakes_where(PAGE, has_any);
    assert_eq!(
        shown(text, &mistakes),
        [
            "nmae: `ship::Ship` has no field or method `nmae`",
            "hul: `kit::Ship` has no field or method `hul`"
        ]
    );
    assert!(mistakes[0]["message"].as_str().unwrap().ends_with("did you mean `name`?"));
    assert!(mistakes[1]["message"].as_str().unwrap().ends_with("did you mean `hull`?"));
    // With a target folder of its own, it takes no lock that the user's builds wait for.
    assert!(
        fs::exists(concat!(env!("CARGO_TARGET_TMPDIR"), "/target/spacebars-lsp/debug")).unwrap()
    );

    // A mistake moves with its word, and goes when that is edited.
    let text = "<br>\r\n🚢\r\n🚢 {{flagship.nmae}} {{model.hul}}";
    assert_eq!(shown(text, &editor.mistakes(PAGE, text)).len(), 2);
    let text = text.replace("nmae", "name");
    let mistakes = editor.mistakes(PAGE, &text);
    assert_eq!(shown(&text, &mistakes), ["hul: `kit::Ship` has no field or method `hul`"]);

    // It is also mended by a change to the Rust source.
    editor.save(PAGE, &text);
    let kit = editor.read("kit/src/lib.rs");
    editor.project.write("kit/src/lib.rs", kit.replace("hull", "hul"));
    editor.mistakes_where(PAGE, |list| !has_any(list));

    // The reply is empty if rustc takes too long, so it is asked for again.
    let mut told = |ask: fn(&mut Editor, &str, &str) -> String, text: &str| {
        (0..60).map(|_| ask(&mut editor, PAGE, text)).find(|said| !said.is_empty()).unwrap()
    };
    assert_eq!(told(Editor::offers, "<p>{{deed.owner.‸"), "[homePort] greeting name type");
    assert_eq!(told(Editor::hover, "{{not deed.ow‸ner}}"), "owner: Person");
    let in_loop = "{{#each deed.others}}{{#with captain}}{{not na‸me}}";
    assert_eq!(told(Editor::hover, in_loop), "name: String");
    editor.quit();
}

#[test]
fn a_question_that_failed_is_told_of_and_asked_again() {
    let project = port("failed");
    project.write("kit/build.rs", r#"fn main() { std::fs::read("../ready").unwrap(); }"#);
    let mut editor = Editor::with(project, json!({"cargoArguments": ["--release"]}));
    let text = "<p>{{deed.owner.‸";
    let warning = (0..180).find_map(|_| {
        assert_eq!(editor.offers(PAGE, text), "");
        editor.warnings().pop()
    });
    assert!(warning.unwrap().contains("failed to run custom build command for `kit"));
    editor.project.write("ready", "");
    let offers = (0..180).map(|_| editor.offers(PAGE, text)).find(|said| !said.is_empty());
    assert_eq!(offers.unwrap(), "[homePort] greeting name type");
    editor.quit();
}

#[test]
fn a_page_that_a_macro_makes_is_checked() {
    let project = Project::new("made");
    let derive = r#"#[derive(spacebars::Template)] #[template(path = "port.html")]"#;
    let page = format!("() => {{ {derive} pub struct Page {{ name: u8 }} }}");
    project.write("src/lib.rs", format!("macro_rules! page {{ {page} }}\npage!();"));
    let mut editor = Editor::with(project, json!({"cargoArguments": ["--lib"]}));
    editor.save(PAGE, "{{nmae}}");
    let mistakes = editor.mistakes_where(PAGE, |list| list["diagnostics"] != json!([]));
    assert_eq!(shown("{{nmae}}", &mistakes), ["nmae: `Page` has no field or method `nmae`"]);
    editor.quit();
}

#[test]
fn a_rust_file_that_does_not_parse_keeps_its_pages() {
    let project = Project::new("half_written");
    let derive =
        r#"#[derive(spacebars::Template)] #[template(path = "port.html", escape = "none")]"#;
    project.write("src/lib.rs", "mod page;");
    project.write("src/page.rs", format!("{derive} struct Page {{ name: u8 }}"));
    project.write(PAGE, "");
    let mut editor = Editor::new(project);
    assert_eq!(editor.offers(PAGE, "{{this.‸"), "name");
    editor.project.write("src/lib.rs", "mod page; fn half(");
    editor.save(PAGE, "");
    assert_eq!(editor.offers(PAGE, "{{this.‸"), "name");
    assert_eq!(editor.mistakes(PAGE, "<div>{{name}}").len(), 0);
    editor.project.write("src/page.rs", format!("{derive} struct Page {{ title: u8 }}"));
    editor.save(PAGE, "");
    assert_eq!(editor.offers(PAGE, "{{this.‸"), "title");
    editor.quit();
}

#[test]
fn opening_a_file_shows_its_type_errors_with_only_the_causes_that_are_sure() {
    let project = Project::new("opened");
    let source = r#"
        pub struct Item;
        pub struct Pair<T>(T);
        impl<T: Copy> Pair<T> { pub fn copied(&self) -> T { self.0 } }
        pub trait Total { fn total(&self) -> u8 { 1 } }
        impl Total for Vec<Item> {}
        pub trait Shown { fn shown(&self) -> u8 { 1 } }
        impl<T: std::fmt::Display> Shown for T {}
        pub mod far {
            pub trait Loud { fn loud(&self) -> u8 { 1 } }
            impl Loud for str {}
            pub trait Quiet { fn quiet(&self) -> u8 { 1 } }
            impl<T: Copy> Quiet for T {}
        }
        #[derive(spacebars::Template)]
        #[template(path = "port.html")]
        pub struct Page { item: Item, items: Vec<Item>, pair: Pair<Item>, name: String }"#;
    project.write("src/lib.rs", source);
    let text = "{{items.total}} {{item.shown}} {{pair.copied}} {{name.loud}} {{item.quiet}}";
    project.write(PAGE, text);
    let mut editor = Editor::with(project, json!({}));
    editor.open(PAGE);
    let mistakes = editor.mistakes_where(PAGE, |list| list["diagnostics"] != json!([]));
    assert_eq!(
        shown(text, &mistakes),
        [
            "total: `Vec<Item>` has no field or method `total`",
            "shown: `Item` has no field or method `shown`",
            "copied: `Pair<Item>` has no field or method `copied`",
            "loud: `loud` is a method of the trait `Loud`, which is not imported",
            "quiet: `Item` has no field or method `quiet`",
        ]
    );
    let says = |words| mistakes.iter().map(move |own| own["message"].to_string().contains(words));
    assert!(says("add `use").eq([false, false, false, true, true]));
    assert!(says("check its bounds").eq([false, false, true, false, false]));
    assert_eq!(editor.progress, ["begin", "end"]);
    editor.quit();
}
