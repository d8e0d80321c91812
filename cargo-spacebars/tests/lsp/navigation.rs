//! Hover, definition and references.

use crate::editor::{Editor, covered, port};

const PAGE: &str = "templates/port.html";
const AS_TEXT: &str = "Escaped as HTML text. A `SafeString` or a template is kept as it is.";

const WORDS: &[(&str, &str, &str)] = &[
    (
        "{{not flagship.na‸me}}",
        "name: String\n\nWhat is painted on the bow.",
        "src/model/ship.rs:7 name",
    ),
    ("🚢\r\n🚢{{not flagship.‸id", "id: u32", "src/model/ship.rs:5 id"),
    (
        "{{not flagship.isLate‸}}",
        "fn is_late(&self) -> bool\n\nWhether it is behind time.",
        "src/model/ship.rs:40 is_late",
    ),
    (
        "{{#if flagship.car‸ries \"salt\"}}",
        "fn carries(&self, goods: &str) -> bool",
        "src/model/ship.rs:48 carries",
    ),
    ("{{not model.h‸ull}}", "hull: u32", "kit/src/lib.rs:16 hull"),
    ("{{not page.fi‸rst}}", "first: Option<T> // Option<Ship>", "src/model/mod.rs:21 first"),
    ("{{not pair.[0].gre‸eting}}", "fn greeting(&self) -> String", "src/model/mod.rs:41 greeting"),
    (
        "{{#each one in berths}}\n{{o‸ne.id}}",
        "one: Box<Ship>\n\nA vessel.",
        "templates/port.html:1 one",
    ),
    ("{{#each berths as |_ ke‸y|}}", "key: u8", "templates/port.html:1 key"),
    ("{{not (shorten title le‸ngth=2)}}", "length: usize", "src/main.rs:47 length"),
    ("{{not ye‸ar}}", "fn year() -> u32", "src/main.rs:52 year"),
    ("{{not Role::Co‸ok}}", "Role::Cook", "src/model/ship.rs:16 Cook"),
    (
        "{{#match flagship.status}}{{when Status::La‸te n}}",
        "Status::Late(u32)\n\nBy so many hours.",
        "src/model/ship.rs:30 Late",
    ),
    (
        "<a {{on \"click\" ad‸mit 1}}>",
        "fn admit(&mut self, _ship: u32) -> Result<(), Invalid>",
        "src/main.rs:26 admit",
    ),
    ("{{#table ro‸ws=fleet}}", "rows: &'a [T]\n\nOne for each line.", "kit/src/lib.rs:8 rows"),
    (
        "{{> parts/r‸ow flagship}}",
        "A template in `templates/parts/row.html`",
        "templates/parts/row.html:1",
    ),
    ("{{> bad‸ge}}", "A template in `templates/small.html`", "templates/small.html:2"),
    ("{{#layout}}{{#*fill \"fo‸ot\"}}", "A slot of `layout`", "templates/layout.html:3 \"foot\""),
    (
        "{{#table rows=fleet}}{{#*fill \"cap‸tion\"}}",
        "A slot of `table`",
        "kit/templates/table.html:2 \"caption\"",
    ),
    (
        "{{#table rows=fleet}}{{#*fill \"col‸umn\"}}",
        "column(label: &str, class: Option<&str>) as |&T|\n\nA slot of `table`",
        "kit/templates/table.html:5 column",
    ),
    (
        "{{#table rows=fleet}}{{#*fill \"column\" la‸bel=\"\"}}",
        "label: &str",
        "kit/src/lib.rs:5 label",
    ),
    (
        "{{#table rows=fleet}}{{#*fill \"column\" as |row|}}{{not ro‸w}}",
        "row: &Arc<Ship>\n\nA vessel.",
        "templates/port.html:1 row",
    ),
    ("{{#if g‸t 1 2}}", "`gt a b`\n\nA built-in helper.", ""),
    (
        "<a {{o‸n \"click\" admit 1}}>",
        "`on \"click\" method arguments ...`\n\n\
         Calls a method of the live view when the element has that event.",
        "",
    ),
    (
        "{{> badge go=(act‸ion admit 1)}}",
        "`action method arguments ...`\n\n\
         A method of the live view as a value, which `on` can bind elsewhere.",
        "",
    ),
    // None of these can be read, or is known.
    ("{{not flagship.sec‸ret}}", "", ""),
    ("{{not model.ya‸rd}}", "", ""),
    ("{{not model.na‸me}}", "", ""),
    ("{{not pilot.hid‸den}}", "", ""),
    ("{{not (not_imp‸orted 1)}}", "", ""),
    ("{{not deed.ow‸ner}}", "", ""),
];

#[test]
fn a_word_has_its_type_and_its_definition() {
    let mut editor = Editor::new(port("words"));
    let mut wrong = Vec::new();
    for (text, hover, definition) in WORDS {
        let found = [editor.hover(PAGE, text), editor.places("definition", PAGE, text).join(", ")];
        if found != [*hover, *definition] {
            wrong.push(format!("{text} gives {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    let text = "🚢\r\n🚢 {{flagship.na‸me}}";
    let hover = editor.ask("hover", PAGE, text);
    assert_eq!(covered(&text.replace('‸', ""), &hover["range"]), "name");
    editor.quit();
}

#[test]
fn a_variable_has_the_type_that_its_let_awaits() {
    const FILE: &str = "templates/arrivals.html";
    let mut editor = Editor::new(port("later"));
    let variable = "templates/arrivals.html:1 b";
    for (inside, hover, definition) in [
        ("{{not ‸b}}", "b: Vec<Ship>", variable),
        ("{{#if @pending}}{{else}}{{not ‸b}}{{/if}}", "b: Vec<Ship>", variable),
        ("{{#if @rejected \"‸b\"}}{{/if}}", "b: Vec<Ship>", variable),
        ("{{not a.hu‸ll}}", "hull: u32", "kit/src/lib.rs:16 hull"),
        ("{{#if @pen‸ding}}{{/if}}", "`@pending \"name\" ...`", ""),
    ] {
        let text = format!("{{{{#let a=last b=due}}}}\n{inside}{{{{/let}}}}");
        assert_eq!(editor.hover(FILE, &text).lines().next(), Some(hover), "{inside}");
        assert_eq!(editor.places("definition", FILE, &text).join(", "), definition, "{inside}");
    }
    editor.quit();
}

#[test]
fn hover_tells_how_a_value_is_escaped() {
    let mut editor = Editor::new(port("escapes"));
    for (text, words) in [
        ("<p>{{ti‸tle}}</p>", AS_TEXT),
        ("<p>{{{ti‸tle}}}</p>", "Not escaped."),
        ("<a href=\"/?q={{ti‸tle}}\"></a>", "Escaped for the query of a URL, by percent-encoding."),
        ("<a href={{ti‸tle}}></a>", "so that its scheme runs no script."),
        ("<script>f({{ti‸tle}})</script>", "Escaped as a JavaScript value, by writing it as JSON."),
        ("<p style=\"color: {{ti‸tle}}\"></p>", "Escaped as a part of one CSS value."),
        ("<p>{{ti‸tle}}<b", "title: &'a str"),
    ] {
        let hover = editor.hover(PAGE, text);
        assert!(hover.starts_with("title: &'a str") && hover.ends_with(words), "{text}: {hover}");
    }
    editor.quit();
}

#[test]
fn a_partial_leads_to_its_callers() {
    let mut editor = Editor::new(port("callers"));
    let layout = "templates/layout.html";
    let text = editor.read(layout).replace("title", "ti‸tle");
    assert_eq!(
        editor.hover(layout, &text),
        format!("title: &'a str\n\n---\n\ntitle: String\n\n---\n\n{AS_TEXT}")
    );
    assert_eq!(
        editor.places("definition", layout, &text),
        ["src/main.rs:14 title", "src/main.rs:34 title"]
    );
    assert_eq!(
        editor.places("references", layout, &text),
        ["templates/port.html:1 layout", "templates/quay.html:1 layout"]
    );

    let small = "templates/small.html";
    let text = editor.read(small);
    let callers = ["templates/port.html:4 badge", "templates/quay.html:1 badge"];
    assert_eq!(editor.places("references", small, &text.replace("<b>", "<b>‸")), callers);
    assert_eq!(editor.places("references", small, &text.replace("unused", "un‸used")), [""; 0]);
    let text = editor.read(PAGE);
    assert_eq!(editor.places("references", PAGE, &text.replace("badge", "ba‸dge")), callers);
    assert_eq!(editor.places("references", PAGE, &format!("{text}‸")), ["src/main.rs:12 Port"]);

    editor.project.write("templates/mail.hbs", "🚢\r\n🚢{{> line}}\r\n");
    editor.close("templates/mail.hbs");
    let line = "templates/partials/line.hbs";
    editor.save(line, "");
    assert_eq!(editor.places("references", line, "‸"), ["templates/mail.hbs:2 line"]);

    // A variable hides a template of its name, and a layout's content has callers too.
    let text = "{{> badge}}🚢{{> badge}}\r\n{{#let badge=1}}{{> badge}}{{/let}}\n\
                {{#layout}}{{#*fill \"foot\"}}{{> badge}}{{/fill}}\n\
                {{#ba‸dge}}{{/badge}}{{/layout}}";
    let lines = [1, 1, 3, 4].map(|line| format!("templates/port.html:{line} badge"));
    assert_eq!(editor.places("references", PAGE, text)[..4], lines);
    let many = format!("{}{{{{> ba‸dge}}}}", "{{> badge}}".repeat(20_000));
    assert_eq!(editor.ask("references", PAGE, &many).as_array().unwrap().len(), 20_002);
    editor.quit();
}

#[test]
fn an_included_fill_leads_to_its_loop() {
    let mut editor = Editor::new(port("fills"));
    let table = "kit/templates/table.html";
    let text = editor.read(table).replace("> column", "> col‸umn");
    assert_eq!(editor.hover(table, &text), "A fill of the slot `column`");
    assert_eq!(editor.places("definition", table, &text), ["kit/templates/table.html:5 column"]);
    assert_eq!(editor.hover(table, &text.replace("‸umn r", "umn r‸")).get(..4), Some("row:"));
    editor.quit();
}

#[test]
fn a_component_leads_to_its_callers() {
    let project = port("components");
    project.write("templates/parts/row.html", "{{> table rows=@root.fleet}}");
    let chip = "#[derive(Template)] #[template(component, path = \"chip.html\")] struct RedChip {}";
    let main = std::fs::read_to_string(project.0.join("src/main.rs")).unwrap();
    project.write("src/main.rs", format!("{chip}{main}").replacen("#![allow(dead_code)]", "", 1));
    project.write("templates/chip.html", "<b></b>");
    let mut editor = Editor::new(project);
    let text = "{{> parts/row}}{{> redChip}}\n{{#ta‸ble rows=fleet}}{{/table}}";
    assert_eq!(
        editor.places("references", PAGE, text),
        [
            "templates/parts/row.html:1 table",
            "templates/port.html:2 table",
            "kit/src/lib.rs:6 Table"
        ]
    );
    editor.save(PAGE, &text.replace('‸', ""));
    assert_eq!(
        editor.places("references", "templates/chip.html", "<b>‸</b>"),
        ["src/main.rs:1 RedChip", "templates/port.html:1 redChip"]
    );
    editor.quit();
}
