//! Reads the data of `cargo spacebars render`: JSON, TOML or YAML.

use std::io::Read;
use std::path::Path;

use serde_json::{Map, Value};
use spacebars_syntax::decode_any_size;

/// A mistake in the data: its line and column, and what is wrong.
type Fault = ((usize, usize), String);

fn json(text: &str) -> Result<Value, Fault> {
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        ((error.line(), error.column().max(1)), format!("this is not JSON: {cause}"))
    })
}

/// Dates become their text, which `formatdate` reads.
fn of_toml(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Float(number) => number.into(),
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
            ((before.split('\n').count(), column), format!("this is not TOML: {}", error.message()))
        },
    )
}

fn yaml(text: &str) -> Result<Value, Fault> {
    // As in YAML 1.2, `no` and `on` are strings.
    let options = serde_saphyr::options! { strict_booleans: true, with_snippet: false };
    serde_saphyr::from_str_with_options(text, options).map_err(|error| {
        let place =
            error.location().map_or((1, 1), |at| (at.line() as usize, at.column() as usize));
        (place, format!("this is not YAML: {error}"))
    })
}

/// Reads `text`, whose name does not say what it is.
fn any(text: &str) -> Result<Value, Fault> {
    let first_line =
        text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    let first_line = first_line.unwrap_or_default();
    let has_assignment =
        first_line.split_once('=').is_some_and(|(key, _)| !key.contains([':', '{']));
    json(text).or_else(|as_json| match first_line.chars().next() {
        Some('{') | None => Err(as_json),
        Some('[') => {
            toml(text).map_err(|as_toml| if as_toml.0 > as_json.0 { as_toml } else { as_json })
        }
        _ if has_assignment => toml(text),
        _ => yaml(text),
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
        Some("yaml" | "yml") => yaml,
        _ => any,
    };
    parse(&text).map_err(|((line, column), message)| format!("{name}:{line}:{column}: {message}"))
}

/// The data that each `--data` in `given` adds to. Later names replace earlier ones.
pub fn of_all(given: &[String]) -> Result<Value, String> {
    let mut all = Map::new();
    for word in given {
        match word.split_once('=').filter(|_| !Path::new(word).exists()) {
            Some((name, file)) => all.extend([(name.to_owned(), read(file)?)]),
            None => match read(word)? {
                Value::Object(entries) => all.extend(entries),
                only if given.len() == 1 => return Ok(only),
                _ => {
                    return Err(format!(
                        "{word} is no object, so beside other data it needs a name: `--data name={word}`"
                    ));
                }
            },
        }
    }
    Ok(all.into())
}
