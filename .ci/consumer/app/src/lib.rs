//! Uses most of the language under strict lints, with the crate renamed.
//!
//! ```
//! let page = renamed::template!(crate = renamed, path = "note.html");
//! assert_eq!(page.to_string(), "<i>note</i>");
//! ```

use kit::{card, times, words};

renamed::check!("templates");

/// How a part is doing.
pub enum State {
    /// It is whole.
    Whole,
    /// It has so many faults.
    Faulty(u8),
}

/// A part, and the parts in it.
pub struct Part {
    /// Its name.
    pub name: &'static str,
    /// How it is doing.
    pub state: State,
    /// The parts in it.
    pub parts: Vec<Part>,
}

/// The page.
#[derive(renamed::Template)]
#[template(crate = renamed, path = "page.html", whitespace = "strip")]
pub struct Page {
    /// Its heading.
    pub title: String,
    /// The outermost part.
    pub root: Part,
}

#[renamed::helpers(crate = renamed)]
impl Page {
    fn loud(&self) -> String {
        self.title.to_uppercase()
    }
}

#[renamed::helper(crate = renamed, global = "_")]
fn translate(key: &str) -> &str {
    key
}

/// A page that only includes another file.
#[derive(renamed::Template)]
#[template(crate = renamed, source = "{{> note}}", dialect = "handlebars")]
pub struct Note;
