//! `cargo spacebars lsp`, on the crate in `port/`.

mod completion;
mod editor;
mod formatting;
mod mistakes;
mod navigation;
#[path = "../project/mod.rs"]
mod project;
mod reading;
mod translations;
mod typing;
