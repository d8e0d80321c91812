//! Compiles templates as a user would, and renders those that are accepted.

use std::collections::BTreeSet;

use crate::compose::Case;
use crate::scratch::Scratch;

/// Everything but the templates, on one line. It prints the pages of each as Rust spells them.
/// A registry must give the same pages, unless the template prints another from its data.
/// Nor need it fail where a `#let` cannot wait, since its data is never late.
/// Where data chooses a script's type, only a registry knows that the script runs, and refuses a string as all of it.
const PROGRAM: &str = r#"#![allow(warnings)] use spacebars::{Block, Later, Registry, SafeString, Template};
    mod waiting; use waiting::waited;
    fn late(u: &str) -> Later<String> { let u = u.to_owned(); Later::new(async { waiting::after(1).await; u }) }
    #[spacebars::helper] fn peek(block: &mut Block<'_>) { let _ = block.capture(&()); block.render_else() }
    #[spacebars::helper] fn again(block: &mut Block<'_>) { let text = block.capture(&()); block.write(text) }
    #[derive(Template)] #[template(component, source = "<b class=a style='top: 0' {{rest}}>{{> Template.contentBlock}}</b>")]
    struct Anchor<'a> { #[keywords] rest: spacebars::Attributes<'a> }
    #[derive(Template)] #[template(component, source = "<img src=a {{rest}}><a class='' {{rest}}></a>")]
    struct Picture<'a> { #[keywords] rest: spacebars::Attributes<'a> }
    fn loaded(texts: [&str; 3]) -> Result<Registry, spacebars::Error> {
        let (mut registry, mut options) = (Registry::new(), spacebars::registry::Options::default());
        options.handlebars = texts[2] == "handlebars";
        registry.set_options(options).helper::<peek>().helper::<again>().helper::<anchor>().helper::<picture>().add("main", texts[0])?;
        if texts[0].contains("{{t ") { registry.add_folder("templates")? }
        Ok(registry)
    }
    fn show(at: usize, texts: [&str; 3], render: fn(&str, bool, bool) -> Result<String, spacebars::Error>) {
        let (values, registry): (Vec<String>, _) = (std::env::args().skip(1).collect(), loaded(texts));
        let ways = [(true, false), (false, false), (true, true), (false, true)];
        let ways = &ways[..if texts[0].contains("fragment") { 4 } else { 2 }];
        let pages = ways.iter().map(|&(z, is_part)| values.iter().enumerate().map(|(at, u)| spacebars::ProvidedValues::new().with(spacebars::Language::new(format!("en-value{at:03}"))).during(|| {
            let page = render(u, z, is_part);
            let is_captured = page.as_ref().is_err_and(|error| error.to_string().contains("cannot wait in a block"));
            let page = page.ok();
            if !texts[0].contains("child") && !is_captured {
                let data = serde_json::json!({"u": u, "late": u, "z": z, "all": [1, 2], "choice": if z { "yes" } else { "no" }});
                let registry = registry.as_ref().expect(texts[0]);
                let other = if is_part { registry.render_only("main", ["part"], &data) } else { registry.render("main", &data) };
                let knows_type = texts[0].contains("lookup") && other.as_ref().is_err_and(|error| error.to_string().contains("in place of code"));
                assert!(knows_type || other.as_ref().ok() == page.as_ref(), "{texts:?} gives {page:?}, but loaded {other:?}");
            }
            page
        })).collect::<Vec<_>>()).collect::<Vec<_>>();
        println!("{}", serde_json::json!([at, pages]));
    }"#;

fn module(at: usize, case: &Case) -> String {
    let Case { main, child, dialect } = case;
    let part = match main.contains("fragment") {
        true => "if is_part { return waited(&(&page).only([Main::PART])) }",
        false => "",
    };
    format!(
        r#"mod case{at} {{ use super::*;
        #[derive(Template)] #[template(source = {child:?}, dialect = {dialect:?})]
        struct Child<'a> {{ u: &'a str, z: bool }}
        #[derive(Template)] #[template(source = {main:?}, dialect = {dialect:?}, helpers(peek, again), dynamic(yes, no))]
        struct Main<'a> {{ u: &'a str, late: Later<String>, z: bool, all: [u8; 2], choice: &'a str, child: Child<'a> }}
        pub fn run() {{ show({at}, [{main:?}, {child:?}, {dialect:?}], |u, z, is_part| {{
            let page = Main {{ u, late: late(u), z, all: [1, 2], choice: if z {{ "yes" }} else {{ "no" }}, child: Child {{ u, z }} }};
            {part} waited(&page)
        }}) }} }}"#
    )
    .replace('\n', " ")
}

/// Gives each value a language of its own, whose translator has written it as the message `said`.
fn write_messages(scratch: &Scratch, values: &[String]) {
    std::fs::remove_dir_all(scratch.folder.join("templates")).ok();
    scratch.write("templates/locales/en/main.ftl", "said = word\nquoted = { $u }\n");
    for (at, value) in values.iter().enumerate() {
        let letters = value.chars().filter(|c| *c != '\0');
        let escaped: String = letters.map(|c| format!("\\U{:06X}", u32::from(c))).collect();
        let message = format!("said = {{ \"{escaped}\" }}\n");
        scratch.write(&format!("templates/locales/en-value{at:03}/main.ftl"), &message);
    }
}

/// For each accepted case: its number, and for both branches the page of each value. Then the same
/// for its fragment alone, if it has one.
pub fn render(
    name: &str,
    cases: &[Case],
    values: &[String],
) -> Vec<(usize, Vec<Vec<Option<String>>>)> {
    let scratch = Scratch::new(name, &["fluent", "registry"], "[dependencies]\nserde_json = \"1\"");
    scratch.write("src/waiting.rs", include_str!("../support/waiting.rs"));
    write_messages(&scratch, values);
    let mut accepted: Vec<usize> = (0..cases.len()).collect();
    loop {
        let modules = accepted.iter().map(|at| module(*at, &cases[*at]) + "\n");
        let calls: String = accepted.iter().map(|at| format!("case{at}::run();")).collect();
        let program = PROGRAM.replace('\n', " ");
        let source = format!("{program}\n{}fn main() {{ {calls} }}", modules.collect::<String>());
        scratch.write("src/main.rs", &source);
        let built = scratch.cargo(&["build", "--message-format=short"]).output().unwrap();
        if built.status.success() {
            break;
        }
        let errors = String::from_utf8_lossy(&built.stderr);
        assert!(!errors.contains("panicked"), "{errors}");
        let line = |error: &str| {
            error.strip_prefix("src/main.rs:")?.split(':').next()?.parse::<usize>().ok()
        };
        let refused: BTreeSet<usize> = errors
            .lines()
            .filter_map(line)
            .filter_map(|line| accepted.get(line.checked_sub(2)?).copied())
            .collect();
        assert!(!refused.is_empty(), "{errors}");
        accepted.retain(|at| !refused.contains(at));
    }
    let ran = scratch.cargo(&["run", "--quiet", "--"]).args(values).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    let lines = String::from_utf8(ran.stdout).unwrap();
    lines.split_terminator('\n').map(|line| serde_json::from_str(line).unwrap()).collect()
}
