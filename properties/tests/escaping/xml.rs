//! With any data, an XML template gives a well-formed document from which a parser reads that data.

use roxmltree::{Document, Node, ParsingOptions};

use crate::compose::Case;
use crate::random::Random;
use crate::{program, scratch};

const BATCH: usize = 120;
const HARMLESS: &str = "w0rd";

/// In these, `$` is data and `%` is more content.
const ELEMENTS: &[&str] = &[
    "<Товар _id=\"$\">%</Товар>",
    "<Style>$</Style>",
    "<w:style xmlns:w='urn:w' w:val='a$b' OnDate=\"$\">%</w:style>",
    "<script style={{u}} onclick=\"$\">$</script>",
    "<title><![CDATA[$]]></title>",
    "<note><![CDATA[a]$]]>]]>$</note>",
    "<link a={{u}}/>",
    "<br/>%",
    "<textarea>$&nbsp;&$></textarea>",
    "<p {{#if z}}a=\"$\"{{else}}b='$'{{/if}}>%</p>",
    "<?app $?>",
    "<!-- $-$ -->",
    "{{#if z}}%{{else}}%{{/if}}",
    "{{#again}}<i>%</i>{{/again}}",
    "$%",
];
const DATA: &[&str] = &[
    "{{u}}",
    "{{u}}{{u}}",
    "{{#if z}}{{u}}{{/if}}",
    "{{#each all}}{{../u}}{{/each}}",
    "{{concat u u}}",
];
const VALUES: &[&str] = &[
    "]]>",
    "]",
    ">",
    "]>",
    "--",
    "-",
    "?>",
    "?",
    "a\u{b}b\u{1}",
    "\u{ffff}",
    "\r\n\t",
    "&amp;",
    "<![CDATA[",
];

fn content(random: &mut Random, depth: usize) -> String {
    let element = if depth == 0 { "$" } else { ELEMENTS[random.below(ELEMENTS.len())] };
    let fill = |c| match c {
        '$' => DATA[random.below(DATA.len())].to_owned(),
        '%' => content(random, depth - 1) + &content(random, depth - 1),
        _ => c.to_string(),
    };
    element.chars().map(fill).collect()
}

/// All that a reader sees, apart from what comments and instructions hold.
fn outline(node: Node<'_, '_>) -> String {
    let attributes: String =
        node.attributes().map(|own| format!("\u{1}{}\u{1}{}", own.name(), own.value())).collect();
    let inside: String = node.children().map(outline).collect();
    match node.text() {
        Some(text) if node.is_text() => text.to_owned(),
        _ => format!(
            "\u{2}{:?}{}{attributes}\u{2}{inside}\u{3}",
            node.node_type(),
            node.tag_name().name()
        ),
    }
}

fn read(page: &str) -> Result<String, String> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(page, options)
        .map(|document| outline(document.root()))
        .map_err(|error| error.to_string())
}

#[test]
fn documents_are_well_formed_and_read_back_as_their_data() {
    let mut faults = Vec::new();
    for seed in scratch::seeds(1) {
        let mut random = Random(seed);
        let case = |_| Case {
            main: format!(
                "<?xml version=\"1.0\"?><!DOCTYPE r [<!ENTITY e \"e\">]><r>&e;{}</r>",
                content(&mut random, 3)
            ),
            child: String::new(),
            dialect: ["spacebars", "handlebars"][random.below(2)],
        };
        let cases: Vec<Case> = (0..BATCH).map(case).collect();
        let mut values: Vec<String> =
            [HARMLESS].iter().chain(VALUES).map(|value| value.to_string()).collect();
        values.extend((0..12).map(|_| random.hostile().replace('\0', "")));
        let rendered = program::render("xml", &cases, &values);
        assert!(rendered.len() > BATCH * 3 / 4, "only {} templates were accepted", rendered.len());
        for (at, pages) in
            rendered.iter().flat_map(|(at, branches)| branches.iter().map(move |pages| (at, pages)))
        {
            let read = |page: &Option<String>| read(page.as_deref().unwrap_or("not rendered"));
            let harmless = read(&pages[0]);
            let wrong = values.iter().zip(pages).find(|(value, page)| {
                let is_forbidden = |c| c < ' ' && !"\t\n\r".contains(c) || c == '\u{ffff}';
                let wanted = harmless
                    .as_ref()
                    .map(|text| text.replace(HARMLESS, &value.replace(is_forbidden, "\u{fffd}")));
                wanted.is_err() || read(page).ok() != wanted.ok()
            });
            faults.extend(wrong.map(|(value, page)| {
                format!(
                    "seed {seed}, {:?}\n  {value:?} gave {page:?}: {:?}",
                    cases[*at],
                    read(page).err()
                )
            }));
        }
    }
    assert!(
        faults.is_empty(),
        "{} faults\n{}",
        faults.len(),
        faults[..faults.len().min(5)].join("\n")
    );
}
