//! Reads the data of `cargo spacebars render`: JSON, TOML or YAML.

mod fault;
mod number;
mod toml;
mod yaml;

use std::io::Read;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value};
use spacebars_syntax::decode_any_size;

use self::fault::{Fault, LONE_SURROGATE, too_deep};

/// The depth that the parser of JSON takes.
const JSON_LEVELS: usize = 127;

fn json(text: &str) -> Result<Value, Fault> {
    serde_json::from_str(&number::with_wide_ones_quoted(text)).map_err(|error| {
        let said = error.to_string();
        // Only its text tells the kinds of mistake apart.
        let message = match said.rsplit_once(" at line ").map_or(&*said, |(cause, _)| cause) {
            cause if cause.contains("recursion") => too_deep(JSON_LEVELS),
            cause if cause.ends_with("hex escape") => LONE_SURROGATE.to_owned(),
            cause => format!("this is not JSON: {cause}"),
        };
        ((error.line(), error.column().max(1)), message)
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
        // No input at all most likely comes from a command that failed.
        _ if text.trim().is_empty() => Err(as_json),
        Some('{') => Err(as_json),
        Some('[') => toml::read(text)
            .map_err(|as_toml| if as_toml.0 > as_json.0 { as_toml } else { as_json }),
        _ if has_assignment => toml::read(text),
        _ => yaml::read(text),
    })
}

fn read(file: &str) -> Result<Value, String> {
    let name = if file == "-" { "<stdin>" } else { file };
    let mut bytes = Vec::new();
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
        Some("toml") => toml::read,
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

/// The name that the `word` after a `--data` gives its data, if any, and its file.
fn name_and_file(word: &str) -> (Option<&str>, &str) {
    let parts = word.split_once('=').filter(|_| !Path::new(word).exists());
    parts.map_or((None, word), |(name, file)| (Some(name), file))
}

/// The file that is read for the `word` after a `--data`.
pub fn path_of(word: &str) -> PathBuf {
    match name_and_file(word).1 {
        "-" => "/dev/stdin".into(),
        file => file.into(),
    }
}

/// The data of each `--data` in `given`, merged in order.
pub fn of_all(given: &[String]) -> Result<Value, String> {
    if given.iter().filter(|word| *word == "-" || word.ends_with("=-")).count() > 1 {
        return Err("standard input can be read only once".to_owned());
    }
    let mut all: Value = Map::new().into();
    for word in given {
        let data = match name_and_file(word) {
            (Some(""), _) | (Some(_), "") => {
                return Err(format!("`--data {word}` needs both a name and a file"));
            }
            (Some(_), file) if file != "-" && !Path::new(file).exists() => {
                return Err(format!(
                    "there is no file {file}; `--data NAME=FILE` takes a file, so put a value in \
                     one, or pass it on standard input with `--data -`"
                ));
            }
            (Some(name), file) => match read(file)? {
                // An empty file changes nothing.
                Value::Object(entries) if entries.is_empty() && all.get(name).is_some() => continue,
                data => Value::from_iter([(name, data)]),
            },
            (None, file) => read(file)?,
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
