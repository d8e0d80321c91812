//! Turns Spacebars and Handlebars text into one checked, lowered form.
//!
//! The stages are [`decode`] (bytes to text), [`File::parse`] (text to a tree of tags) and
//! [`lower()`] (the tree to [`ir`], with the HTML checked, inclusions expanded, names bound and
//! every tag's escaping settled). Nothing here knows of Rust tokens or of the file system.
//!
//! This crate is internal to `spacebars` and makes no promise of stability.

pub mod accessors;
pub mod advice;
pub mod arguments;
mod ast;
mod attribute_keywords;
pub mod bindings;
mod builtin_calls;
mod diagnostic;
mod encoding;
mod field_value;
mod file;
#[cfg(feature = "fluent")]
pub mod fluent;
mod foreign;
mod html_parser;
#[cfg(feature = "editor")]
pub mod inspection;
pub mod ir;
mod languages;
pub mod layout;
pub mod limits;
mod lower;
mod meteor;
mod names;
mod nodes;
mod options;
mod parse;
mod parts;
mod regions;
pub mod report;
mod scan;
pub mod signature;
mod source;
mod spelling;
mod stack;
mod weight;
#[cfg(feature = "editor")]
mod words;

pub use diagnostic::{Diagnostic, nearest};
pub use encoding::{decode, decode_any_size, require_size};
pub use file::{Faults, File, Page, Template};
pub use languages::elements;
#[cfg(feature = "editor")]
pub use lower::inspect;
pub use lower::{BUILTIN_BLOCKS, Checked, Loader, Part, check, lower};
pub use options::{Balance, NO_BALANCE, NO_HTML, Options, Output, Root};
#[cfg(feature = "editor")]
pub use parse::outline;
pub use source::{FileId, Sources, Span};
pub use spacebars_shared::dialect::Dialect;
pub use spelling::{is_plain_word, may_be_method, snake_case};
pub use stack::with_room;
pub use unicode_ident::{is_xid_continue, is_xid_start};

type Result<T> = std::result::Result<T, Diagnostic>;
