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
mod waiting;

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Value, from_value, json};
use spacebars::{Error, Later, Template};
use waiting::{after, waited};

macro_rules! person {
    ($(#[$attribute:meta])* $name:ident) => {
        #[derive(serde::Deserialize, serde::Serialize)]
        $(#[$attribute])*
        struct $name {
            name: String, nick: Option<String>, motto: String, age: u8, busy: bool,
            tags: Vec<String>, crew: Vec<Person>, boss: Option<Box<Person>>,
            #[serde(deserialize_with = "read", serialize_with = "write")]
            slow: Later<String>,
            #[serde(deserialize_with = "read", serialize_with = "write")]
            mate: Later<Option<Box<Person>>>,
            #[serde(deserialize_with = "read_risky", serialize_with = "write_risky")]
            risky: Later<Result<String, &'static str>>,
        }
    };
}
person!(Person);

#[spacebars::helper] fn loud(text: Option<&str>) -> String { text.unwrap_or("").to_uppercase() }
#[spacebars::helper] fn twice(block: &mut spacebars::Block<'_>) { block.render(&()); block.render(&()) }
mod global { #[spacebars::helper(global)] pub fn motto() -> &'static str { "helped" } }

/// Whether the next `Later`s have to be waited for, and what decides for how long.
static IS_SLOW: AtomicBool = AtomicBool::new(false);
static LUCK: AtomicU32 = AtomicU32::new(1);

fn later<T: Send + Sync + 'static>(value: T) -> Later<T> {
    let luck = LUCK.load(Relaxed).wrapping_mul(1664525).wrapping_add(1013904223);
    LUCK.store(luck, Relaxed);
    match luck >> 29 {
        polls @ 1.. if IS_SLOW.load(Relaxed) => Later::new(async move { after(polls - 1).await; value }),
        _ => Later::ready(value),
    }
}
fn read<'a, T: Deserialize<'a> + Send + Sync + 'static, D: Deserializer<'a>>(from: D) -> Result<Later<T>, D::Error> {
    T::deserialize(from).map(later)
}
fn read_risky<'a, D: Deserializer<'a>>(from: D) -> Result<Later<Result<String, &'static str>>, D::Error> {
    String::deserialize(from).map(|text| later(if text.is_empty() { Err("lost") } else { Ok(text) }))
}
fn write<T: Serialize, S: Serializer>(value: &Later<T>, to: S) -> Result<S::Ok, S::Error> {
    value.get().unwrap().serialize(to)
}
fn write_risky<S: Serializer>(value: &Later<Result<String, &'static str>>, to: S) -> Result<S::Ok, S::Error> {
    value.get().unwrap().as_deref().unwrap_or("").serialize(to)
}

/// The items whose bits are set in `choice`.
fn chosen<T>(all: impl IntoIterator<Item = T>, choice: usize) -> Vec<T> {
    all.into_iter().enumerate().filter(|(at, _)| choice >> at & 1 == 1).map(|(_, own)| own).collect()
}

/// A page of the data, or a choice of its fragments.
type Make = fn(&Value, usize) -> Box<dyn Template>;

fn run(case: usize, extension: &str, data: &Value, sources: &[Value], names: &[&str], typed: Make, plain: Make) {
    let folder = format!("templates/c{case}");
    let reloads = cfg!(feature = "reload");
    let mut registry = spacebars::Registry::new();
    registry.helper::<loud>().helper::<twice>().helper::<global::motto>().add_folder(&folder).unwrap();
    let name = format!("main.{extension}");
    for (version, source) in sources.iter().enumerate().take(if reloads { usize::MAX } else { 1 }) {
        if reloads {
            std::fs::write(format!("{folder}/{name}"), source.as_str().unwrap()).unwrap();
        }
        for choice in 0..1 << names.len() {
            let only = chosen(names.iter().copied(), choice);
            let show = |way: &str, awaits: bool, page: Result<String, Error>| {
                let way = format!("{way}{}", if reloads { " with reload" } else { "" });
                println!("{}", json!([case, version, way, awaits, only, page.map_err(|error| error.to_string())]));
            };
            IS_SLOW.store(true, Relaxed);
            show("on slow structs", true, waited(&*typed(data, choice)));
            IS_SLOW.store(false, Relaxed);
            show("on structs", true, typed(data, choice).render());
            show("on JSON", false, plain(data, choice).render());
            if reloads {
                continue;
            }
            let person = from_value::<Person>(data.clone()).unwrap();
            let [on_json, on_structs] = match choice {
                0 => [registry.render(&name, data), registry.render(&name, &person)],
                _ => [registry.render_only(&name, only.clone(), data), registry.render_only(&name, only.clone(), &person)],
            };
            show("loaded, on JSON", false, on_json);
            show("loaded, on structs", false, on_structs);
        }
    }
}
"#;

/// One render.
pub struct Page {
    pub case: usize,
    pub version: usize,
    pub way: String,
    /// Whether its data had `Later`s.
    pub awaits: bool,
    /// The fragments that were asked for. None stand for the whole page.
    pub only: Vec<char>,
    pub result: Result<String, String>,
}

/// The code of a `Make` for the type `name`, whose `value` is made of `data`.
fn maker(name: &str, value: &str, fragments: &[char]) -> String {
    let constants: String =
        fragments.iter().map(|own| format!("{name}::{},", own.to_ascii_uppercase())).collect();
    let part = match fragments {
        [] => String::new(),
        _ => {
            format!("if choice > 0 {{ return Box::new(page.only(chosen([{constants}], choice))) }}")
        }
    };
    format!("|data, choice| {{ let page: {name} = {value}; {part} Box::new(page) }}")
}

fn main_file(cases: &[Case]) -> String {
    let (mut items, mut calls) = (String::new(), String::new());
    for (at, Case { extension, versions }) in cases.iter().enumerate() {
        let derive = format!("#[derive(Template)] #[template(path = \"c{at}/main.{extension}\")]");
        items += &format!("person!({derive} Typed{at});\n{derive} struct Json{at}(Value);\n");
        let fragments = &versions[0].fragments;
        let names: Vec<String> = fragments.iter().map(char::to_string).collect();
        let typed = maker(&format!("Typed{at}"), "from_value(data.clone()).unwrap()", fragments);
        let plain = maker(&format!("Json{at}"), &format!("Json{at}(data.clone())"), fragments);
        let sources = format!("input[1][{at}].as_array().unwrap()");
        calls +=
            &format!("run({at}, {extension:?}, data, {sources}, &{names:?}, {typed}, {plain});\n");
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
    scratch.write("src/waiting.rs", include_str!("../support/waiting.rs"));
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
            let (case, version, way, awaits, only, result) = serde_json::from_str(line).unwrap();
            pages.push(Page { case, version, way, awaits, only, result });
        }
    }
    pages
}
