//! The names by which tags may call a file.

use std::path::{Component, Path};

use spacebars_files::dialect_of;
use spacebars_syntax::Dialect;

/// A name, spelled so that `codeBlock`, `code_block` and `CodeBlock` are alike.
pub fn key(name: &str) -> String {
    let name = name.strip_prefix("Template.").unwrap_or(name);
    name.rsplit("./").next().unwrap_or(name).replace('_', "").to_lowercase()
}

/// `txt` for `mail.txt.hbs`, and nothing for `mail.hbs` or `mail.html.hbs`.
pub fn other_kind(path: &Path) -> Option<String> {
    let kind = Path::new(path.file_stem()?).extension()?.to_string_lossy().to_lowercase();
    let is_html = matches!(&*kind, "htm" | "html");
    (dialect_of(path) == Some(Dialect::Handlebars) && !is_html).then_some(kind)
}

/// The name by which only the file or folder at `path` goes.
pub fn full_name(path: &Path) -> String {
    let mut parts = Vec::new();
    for part in path.components() {
        match part {
            Component::Normal(part) => parts.push(part.to_string_lossy()),
            Component::ParentDir => drop(parts.pop()),
            _ => {}
        }
    }
    key(&format!("/{}", parts.join("/")))
}

/// Each way to name the file: with and without its extensions, and from each folder where names
/// may start. In a folder below `templates`, only its neighbours find it without that folder.
pub fn names_of(path: &Path, root: &Path) -> Vec<String> {
    let mut spellings = vec![path.to_owned(), path.with_extension("")];
    if other_kind(path).is_none() {
        spellings.push(path.with_extension("").with_extension(""));
    }
    spellings.dedup();
    let is_top = |folder: &&Path| {
        folder.ends_with("templates")
            || folder.ends_with("partials")
            || folder.strip_prefix(root).is_ok_and(|way| way.iter().all(|part| part != "templates"))
    };
    let mut names = Vec::new();
    for spelling in spellings {
        let ways =
            path.ancestors().skip(1).filter(is_top).flat_map(|top| spelling.strip_prefix(top));
        names.extend(ways.map(|way| key(&way.to_string_lossy().replace('\\', "/"))));
        names.push(full_name(&spelling));
    }
    names
}
