//! The templates that may include one another.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use spacebars_files::{Store, dialect_of};
use spacebars_syntax::{Dialect, decode};

use super::spelling::{names_of, other_kind};
use super::walk::Unreadable;

/// One template file, or one template in Rust source.
pub struct Source {
    pub path: Option<PathBuf>,
    pub text: String,
    pub dialect: Dialect,
    /// What tags may call it.
    pub names: Vec<String>,
    pub is_text: bool,
    pub is_stripped: bool,
    pub is_unbalanced: bool,
    /// Whether it is another package's, so that its names do not mean this project's templates.
    pub is_foreign: bool,
}

#[derive(Default)]
pub struct SourceSet {
    pub all: Vec<Source>,
    pub by_path: HashMap<PathBuf, usize>,
    /// The templates that data may choose.
    pub dynamic: Vec<String>,
    /// The sources of the structs of each name.
    pub by_struct: HashMap<String, Vec<usize>>,
}

/// The text of a file. If its encoding is wrong, its tags are still found.
fn text_of(path: &Path) -> io::Result<String> {
    let bytes = Store::Disk.bytes(path)?;
    Ok(decode("", &bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).replace('\0', "")))
}

impl SourceSet {
    pub fn add_file(&mut self, path: &Path, text: String, root: &Path) -> usize {
        let dialect = dialect_of(path).unwrap_or(Dialect::Spacebars);
        let number = self.add(text, dialect);
        let source = &mut self.all[number];
        source.path = Some(path.to_owned());
        source.names = names_of(path, root);
        source.is_text = dialect_of(path).is_none() || other_kind(path).is_some();
        self.by_path.insert(path.to_owned(), number);
        number
    }

    pub fn add(&mut self, text: String, dialect: Dialect) -> usize {
        self.all.push(Source {
            path: None,
            text,
            dialect,
            names: Vec::new(),
            is_text: false,
            is_stripped: false,
            is_unbalanced: false,
            is_foreign: false,
        });
        self.all.len() - 1
    }

    /// The number of the file at `path`, which is read if it is new.
    pub fn file(&mut self, path: &Path, root: &Path) -> Result<usize, Unreadable> {
        let unreadable = |cause| Unreadable::new(path, cause);
        let real = match self.by_path.contains_key(path) {
            true => path.to_owned(),
            false => path.canonicalize().map_err(unreadable)?,
        };
        let number = match self.by_path.get(&real) {
            Some(number) => *number,
            None => self.add_file(&real, text_of(&real).map_err(unreadable)?, root),
        };
        if real != path {
            self.all[number].names.extend(names_of(path, root));
        }
        Ok(number)
    }
}
