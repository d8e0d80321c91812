//! Compiles the cases as a user's crate, without `reload` and with it, and renders each in every way.

use std::fs;

use serde_json::{Value, json};

use crate::compose::Case;
use crate::scratch::Scratch;

const MANIFEST: &str = r#"
    [features]
    reload = ["spacebars/reload"]
    [dependencies]
    serde = { version = "1", features = ["derive"] }
    serde_json = "1"
"#;

const SHARED: &str = r#"#![allow(unused)]
use serde_json::{Value, from_value, json};
use spacebars::{Error, Template};

macro_rules! person {
    ($(#[$attribute:meta])* $name:ident) => {
        #[derive(serde::Deserialize, serde::Serialize)]
        $(#[$attribute])*
        struct $name {
            name: String, nick: Option<String>, motto: String, age: u8, busy: bool,
            tags: Vec<String>, crew: Vec<Person>, boss: Option<Box<Person>>,
        }
    };
}
person!(Person);

#[spacebars::helper] fn loud(text: Option<&str>) -> String { text.unwrap_or("").to_uppercase() }
#[spacebars::helper] fn twice(block: &mut spacebars::Block<'_>) { block.render(&()); block.render(&()) }
mod global { #[spacebars::helper(global)] pub fn motto() -> &'static str { "helped" } }

fn show(case: usize, version: usize, way: &str, page: Result<String, Error>) {
    println!("{}", json!([case, version, way, page.map_err(|error| error.to_string())]));
}

fn run(case: usize, extension: &str, data: &Value, sources: &[Value], pages: [(&str, &dyn Template); 2]) {
    let folder = format!("templates/c{case}");
    if cfg!(feature = "reload") {
        for (version, source) in sources.iter().enumerate() {
            std::fs::write(format!("{folder}/main.{extension}"), source.as_str().unwrap()).unwrap();
            pages.map(|(way, page)| show(case, version, &format!("{way} with reload"), page.render()));
        }
        return;
    }
    pages.map(|(way, page)| show(case, 0, way, page.render()));
    let mut registry = spacebars::Registry::new();
    registry.helper::<loud>().helper::<twice>().helper::<global::motto>().add_folder(&folder).unwrap();
    let (name, person) = (format!("main.{extension}"), from_value::<Person>(data.clone()).unwrap());
    show(case, 0, "loaded, on JSON", registry.render(&name, data));
    show(case, 0, "loaded, on structs", registry.render(&name, &person));
}
"#;

/// One render.
pub struct Page {
    pub case: usize,
    pub version: usize,
    pub way: String,
    pub result: Result<String, String>,
}

fn main_file(cases: &[Case]) -> String {
    let (mut items, mut calls) = (String::new(), String::new());
    for (at, Case { extension, .. }) in cases.iter().enumerate() {
        let derive = format!("#[derive(Template)] #[template(path = \"c{at}/main.{extension}\")]");
        items += &format!("person!({derive} Typed{at});\n{derive} struct Json{at}(Value);\n");
        calls += &format!(
            "run({at}, {extension:?}, data, input[1][{at}].as_array().unwrap(), [
                (\"on structs\", &from_value::<Typed{at}>(data.clone()).unwrap()),
                (\"on JSON\", &Json{at}(data.clone())),
            ]);\n"
        );
    }
    format!(
        "{SHARED}{items}fn main() {{
            let input: Value = serde_json::from_slice(&std::fs::read(\"input.json\").unwrap()).unwrap();
            let data = &input[0];
            {calls}
        }}"
    )
}

pub fn run(cases: &[Case], data: &Value) -> Vec<Page> {
    let scratch = Scratch::new("language", &["registry"], MANIFEST);
    scratch.write("src/main.rs", &main_file(cases));
    let pages = |case: &Case| case.versions.iter().map(|own| own.files[0].1.clone()).collect();
    scratch.write(
        "input.json",
        &json!([data, cases.iter().map(pages).collect::<Vec<Vec<_>>>()]).to_string(),
    );
    fs::remove_dir_all(scratch.folder.join("templates")).ok();
    for (at, case) in cases.iter().enumerate() {
        for (name, text) in &case.versions[0].files {
            scratch.write(&format!("templates/c{at}/{name}.{}", case.extension), text);
        }
    }

    let mut pages = Vec::new();
    for features in ["--features=", "--features=reload"] {
        let ran = scratch.cargo(&["run", "--quiet", features]).output().unwrap();
        assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
        for line in String::from_utf8(ran.stdout).unwrap().lines() {
            let (case, version, way, result) = serde_json::from_str(line).unwrap();
            pages.push(Page { case, version, way, result });
        }
    }
    pages
}
