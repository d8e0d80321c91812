//! `textDocument/formatting`

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::document::Document;
use super::position::position_of;
use crate::fmt::{Project, Refusal, RustCache, ScanCache, format, root_of};
use crate::index::Packages;

/// What earlier requests have read.
#[derive(Default)]
pub struct FormattingCache {
    rust: RustCache,
    /// By the root of the project.
    scans: BTreeMap<PathBuf, ScanCache>,
}

fn without_mark(text: &str) -> &str {
    text.strip_prefix('\u{feff}').unwrap_or(text)
}

/// The edits that format the open file at `path`, or else what to tell the user.
pub fn edits(
    documents: &BTreeMap<PathBuf, Document>,
    path: &Path,
    packages: &Packages,
    cache: &mut FormattingCache,
) -> Result<Value, String> {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let Some(document) = documents.get(path).filter(|document| document.version.is_some()) else {
        return Ok(Value::Null);
    };
    let path = real(path);
    let folder = path.parent().unwrap_or(&path);
    let root = root_of(folder, folder);
    let open = documents.iter().filter(|(_, other)| other.version.is_some());
    let open: Vec<_> =
        open.map(|(path, other)| (real(path), without_mark(&other.written))).collect();
    let given = open.iter().filter(|(other, _)| other.starts_with(root));
    let given: Vec<_> = given.map(|(path, text)| (path.as_path(), *text)).collect();

    let rust = root.join("Cargo.toml").is_file().then(|| cache.rust.read(root, packages));
    let scans = cache.scans.entry(root.to_owned()).or_default();
    let read = |rust: Option<_>| Project::read(root, rust.as_ref(), &given, None, scans);
    let project = rust.transpose().and_then(read).map_err(|unreadable| unreadable.to_string())?;

    let old = &document.written;
    let text = without_mark(old);
    match format(&project, &path, "", text) {
        Ok(new) => Ok(differences(old, &[&old[..old.len() - text.len()], &new].concat()).into()),
        // A mistake is underlined already.
        Err(Refusal::IsText | Refusal::Mistake(_)) => Ok(Value::Null),
        Err(refusal) => Err(refusal.to_string()),
    }
}

/// One edit for each run of white space that differs, so that the cursor and marks stay in place.
fn differences<'t>(mut old: &'t str, mut new: &'t str) -> Vec<Value> {
    let is_space = |c: char| c.is_whitespace() || c == '\u{feff}';
    let mut edits = Vec::new();
    let mut cursor = Cursor::default();
    while !old.is_empty() || !new.is_empty() {
        let [(old_space, old_rest), (new_space, new_rest)] = [old, new]
            .map(|text| text.split_at(text.len() - text.trim_start_matches(is_space).len()));
        let start = cursor;
        cursor.pass(old_space);
        if old_space != new_space {
            let range = json!({"start": start.to_json(), "end": cursor.to_json()});
            edits.push(json!({"range": range, "newText": new_space}));
        }
        // The formatter has verified that all else is the same.
        let length = old_rest.chars().next().map_or(0, char::len_utf8);
        cursor.character += old_rest[..length].encode_utf16().count() as u64;
        old = &old_rest[length..];
        new = &new_rest[length..];
    }
    edits
}

/// A position that moves through a text, so that many edits take linear time.
#[derive(Clone, Copy, Default)]
struct Cursor {
    line: u64,
    character: u64,
}

impl Cursor {
    fn pass(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        let end = position_of(text, text.len());
        let [lines, units] = ["line", "character"].map(|key| end[key].as_u64().unwrap_or_default());
        self.line += lines;
        self.character = if lines > 0 { units } else { self.character + units };
    }

    fn to_json(self) -> Value {
        json!({"line": self.line, "character": self.character})
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn only_white_space_is_edited() {
        let edits = super::differences("<p>\r\n🚢{{ a}}</p>", "<p>\r\n  🚢{{a}}\r\n</p>");
        let edit = |[line, character]: [u8; 2], end: [u8; 2], text| {
            let start = json!({"line": line, "character": character});
            let end = json!({"line": end[0], "character": end[1]});
            json!({"range": {"start": start, "end": end}, "newText": text})
        };
        let expected = [
            edit([0, 3], [1, 0], "\r\n  "),
            edit([1, 4], [1, 5], ""),
            edit([1, 8], [1, 8], "\r\n"),
        ];
        assert_eq!(edits, expected);
    }
}
