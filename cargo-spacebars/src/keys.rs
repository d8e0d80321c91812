//! Finds the keys of messages in any text, so also in templates that stand in Rust's strings.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use walkdir::{DirEntry, WalkDir};

/// Where `text` has what follows the quote of a `t "`, as far as that could be a key.
pub fn keys_in(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_in_key = |c: char| c.is_ascii_alphanumeric() || "-_.@".contains(c);
    text.match_indices(['"', '\'']).filter_map(move |(quote, _)| {
        let spaced = text[..quote].trim_end_matches('\\');
        let before = spaced.trim_end().strip_suffix('t')?;
        let is_call = spaced.ends_with(char::is_whitespace) && !before.ends_with(is_in_key);
        let rest = text[quote + 1..].trim_start_matches(is_in_key);
        is_call.then_some(quote + 1..text.len() - rest.len())
    })
}

/// The keys in the templates and the Rust files of the crate at `root`.
pub fn used_in_crate(root: &Path) -> BTreeSet<String> {
    let is_source = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !name.starts_with('.') && name != "target" && name != "node_modules"
    };
    let templates = root.join("templates");
    let may_have_keys = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        extension == "rs" || path.starts_with(&templates) && extension != "ftl"
    };
    let mut keys = BTreeSet::new();
    let files = WalkDir::new(root).follow_links(true).into_iter().filter_entry(is_source).flatten();
    for file in files.filter(|file| file.file_type().is_file() && may_have_keys(file.path())) {
        let bytes = std::fs::read(file.path()).unwrap_or_default();
        let text = spacebars_syntax::decode("", &bytes).unwrap_or_default();
        keys.extend(keys_in(&text).map(|key| text[key].to_owned()));
    }
    keys
}
