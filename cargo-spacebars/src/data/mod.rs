//! Reads the data of `cargo spacebars render`: JSON, TOML or YAML.

mod fault;
mod number;
mod yaml;

use std::io::Read;
use std::path::Path;

use serde_json::{Map, Value};
use spacebars_syntax::decode_any_size;

use self::fault::{Fault, too_deep};

/// The depths that the parsers of JSON and TOML take.
const JSON_LEVELS: usize = 127;
const TOML_LEVELS: usize = 80;

/// Words what the parser of `format` gave as the `cause`. Only its text tells a limit from a mistake.
fn refusal(format: &str, levels: usize, cause: &str) -> String {
    if cause.contains("recursion") {
        too_deep(levels)
    } else {
        format!("this is not {format}: {cause}")
    }
}

fn json(text: &str) -> Result<Value, Fault> {
    serde_json::from_str(&number::with_wide_ones_quoted(text)).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        ((error.line(), error.column().max(1)), refusal("JSON", JSON_LEVELS, cause))
    })
}

/// Dates become their text, which `formatdate` reads. So do `inf` and `nan`, which JSON lacks.
fn of_toml(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Float(number) if number.is_finite() => number.into(),
        toml::Value::Float(number) => number.to_string().to_lowercase().into(),
        toml::Value::Boolean(value) => value.into(),
        toml::Value::Datetime(date) => date.to_string().into(),
        toml::Value::Array(items) => items.into_iter().map(of_toml).collect(),
        toml::Value::Table(table) => {
            table.into_iter().map(|(key, value)| (key, of_toml(value))).collect()
        }
    }
}

fn toml(text: &str) -> Result<Value, Fault> {
    text.parse().map(|table| of_toml(toml::Value::Table(table))).map_err(
        |error: toml::de::Error| {
            let before = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
            let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
            ((before.split('\n').count(), column), refusal("TOML", TOML_LEVELS, error.message()))
        },
    )
}

/// Reads `text`, whose name does not say what it is.
fn any(text: &str) -> Result<Value, Fault> {
    let first_line =
        text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    let first_line = first_line.unwrap_or_default();
    let has_assignment =
        first_line.split_once('=').is_some_and(|(key, _)| !key.contains([':', '{']));
    json(text).or_else(|as_json| match first_line.chars().next() {
        // No input at all most likely comes from a command that failed.
        _ if text.trim().is_empty() => Err(as_json),
        Some('{') => Err(as_json),
        Some('[') => {
            toml(text).map_err(|as_toml| if as_toml.0 > as_json.0 { as_toml } else { as_json })
        }
        _ if has_assignment => toml(text),
        _ => yaml::read(text),
    })
}

fn read(file: &str) -> Result<Value, String> {
    let (name, mut bytes) = (if file == "-" { "<stdin>" } else { file }, Vec::new());
    let read = match file {
        "-" => std::io::stdin().read_to_end(&mut bytes),
        path => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    };
    read.map_err(|cause| format!("{name} cannot be read: {cause}"))?;
    let text = decode_any_size(name, &bytes)?.replace("\r\n", "\n");
    let extension =
        Path::new(file).extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let parse = match extension.as_deref() {
        Some("json") => json,
        Some("toml") => toml,
        Some("yaml" | "yml") => yaml::read,
        _ => any,
    };
    parse(&text).map_err(|((line, column), message)| format!("{name}:{line}:{column}: {message}"))
}

/// Merges maps at every depth. Any other value replaces the earlier one.
fn merge(earlier: &mut Value, later: Value) {
    match (earlier, later) {
        (Value::Object(entries), Value::Object(later)) => {
            for (key, value) in later {
                merge(entries.entry(key).or_insert(Value::Null), value);
            }
        }
        (earlier, later) => *earlier = later,
    }
}

/// The data of each `--data` in `given`, merged in order.
pub fn of_all(given: &[String]) -> Result<Value, String> {
    if given.iter().filter(|word| *word == "-" || word.ends_with("=-")).count() > 1 {
        return Err("standard input can be read only once".to_owned());
    }
    let mut all: Value = Map::new().into();
    for word in given {
        let data = match word.split_once('=').filter(|_| !Path::new(word).exists()) {
            Some(("", _) | (_, "")) => {
                return Err(format!("`--data {word}` needs both a name and a file"));
            }
            Some((name, file)) => match read(file)? {
                // An empty file changes nothing.
                Value::Object(entries) if entries.is_empty() && all.get(name).is_some() => continue,
                data => Value::from_iter([(name, data)]),
            },
            None => read(word)?,
        };
        if !data.is_object() && given.len() > 1 {
            return Err(format!(
                "{word} is no object, so beside other data it needs a name: `--data name={word}`"
            ));
        }
        merge(&mut all, data);
    }
    Ok(all)
}
