//! Compiles the cases as a user's crate, one on each line, and renders those that are accepted.

use serde_json::Value;

use crate::case::Case;
use crate::scratch::Scratch;

/// What every case can use.
const SHARED: &str = r#"#![allow(unused, nonstandard_style)]
    use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque}; use std::{rc::Rc, sync::Arc};
    #[spacebars::helper] fn text(text: &str) -> String { format!("({text})") }
    #[spacebars::helper] fn whole(number: i128) -> String { format!("({number})") }
    #[spacebars::helper] fn huge(number: u128) -> String { format!("({number})") }
    #[spacebars::helper] fn single(number: f32) -> String { format!("({number})") }
    #[spacebars::helper] fn wrap(block: &mut spacebars::Block<'_>) { block.render(&()) }
    #[derive(spacebars::Template)] #[template(source = "({{> Template.contentBlock}})")] struct Card;
    fn leak<T>(value: T) -> &'static T { Box::leak(Box::new(value)) }
    fn show(at: usize, page: Result<String, spacebars::Error>) {
        println!("{}", serde_json::json!([at, page.unwrap_or_else(|error| error.to_string())]));
    }"#;

const MANIFEST: &str = r#"
    [features]
    live = ["spacebars/live"]
    [dependencies]
    chrono = { version = "0.4", default-features = false, features = ["std"] }
    jiff = { version = "1", default-features = false, features = ["std"] }
    serde = { version = "1", features = ["derive", "rc"] }
    serde_json = "1"
"#;

#[derive(Default)]
pub struct Outcome {
    pub errors: Vec<String>,
    pub warnings: Vec<String>,
    /// Or the error of rendering it.
    pub page: Option<String>,
}

/// The line of our own file that a span comes from.
fn line(span: &Value) -> Option<usize> {
    match span["file_name"] == "src/main.rs" {
        true => Some(span["line_start"].as_u64()? as usize),
        false => line(span.get("expansion")?.get("span")?),
    }
}

pub fn run(cases: &[Case], live: bool) -> Vec<Outcome> {
    let scratch = Scratch::new("types", &["dates"], MANIFEST);
    let cargo = |arguments: [&str; 2]| {
        scratch.cargo(&arguments).args(live.then_some("--features=live")).output().unwrap()
    };

    let mut outcomes: Vec<Outcome> = cases.iter().map(|_| Outcome::default()).collect();
    loop {
        let accepted: Vec<usize> =
            (0..cases.len()).filter(|at| outcomes[*at].errors.is_empty()).collect();
        let modules =
            accepted.iter().map(|at| format!("mod case{at} {{ {} }}\n", cases[*at].code()));
        let calls: String =
            accepted.iter().map(|at| format!("show({at}, case{at}::page());")).collect();
        let (shared, modules) = (SHARED.replace('\n', " "), modules.collect::<String>());
        scratch.write("src/main.rs", &format!("{shared}\n{modules}fn main() {{ {calls} }}"));
        let built = cargo(["build", "--message-format=json"]);
        for report in String::from_utf8(built.stdout).unwrap().lines() {
            let message = &serde_json::from_str::<Value>(report).unwrap()["message"];
            let mut spans = message["spans"].as_array().into_iter().flatten();
            let line = spans.find(|span| span["is_primary"] == true).and_then(line);
            if let Some(at) = line.and_then(|line| accepted.get(line.checked_sub(2)?)) {
                let Outcome { errors, warnings, .. } = &mut outcomes[*at];
                let list = if message["level"] == "error" { errors } else { warnings };
                list.push(message["message"].as_str().unwrap().to_owned());
            }
        }
        if built.status.success() {
            break;
        }
        let has_refused_more = accepted.iter().any(|at| !outcomes[*at].errors.is_empty());
        assert!(has_refused_more, "{}", String::from_utf8_lossy(&built.stderr));
    }
    let ran = cargo(["run", "--quiet"]);
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    for line in String::from_utf8(ran.stdout).unwrap().lines() {
        let (at, page): (usize, String) = serde_json::from_str(line).unwrap();
        outcomes[at].page = Some(page);
    }
    outcomes
}
