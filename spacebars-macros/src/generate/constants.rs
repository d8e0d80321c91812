//! Numbers that types carry: the keys of names, and lines and columns.
//!
//! A number in angle brackets costs rustc more for all that it has checked before it. So most are
//! written as byte strings, as `probe::count` explains, and the rest once, at the start of the body.

use std::fmt::Write;

use spacebars_syntax::Span;

use super::{Generator, literal};
use crate::names;

/// Numbers up to its length are written as a part of it.
const FILLER: &str = match str::from_utf8(&[b'_'; 1000]) {
    Ok(filler) => filler,
    Err(_) => "",
};

impl Generator<'_> {
    /// The variable that holds the key of the keyword `name`.
    pub(super) fn keyword(&mut self, name: &str) -> String {
        format!("__y{}", self.state.keywords.number(name, || names::keyword_key(name)))
    }

    /// The variable that holds `name` as that of a helper, which may be one of `root`'s own.
    pub(super) fn helper_name(&mut self, root: &str, name: &str) -> String {
        let number = self.state.names.number(&format!("{root},{name}"), || {
            let [a, b, c, d, e] = names::helper_key(&self.crate_name, name);
            let (a, b, c, d, e) =
                (&FILLER[..a], &FILLER[..b], &FILLER[..c], &FILLER[..d], &FILLER[..e]);
            format!("({root},{},br\"{a}\",br\"{b}\",br\"{c}\",br\"{d}\",br\"{e}\")", literal(name))
        });
        format!("__g{number}")
    }

    /// `span` for rustc's errors, as two arguments.
    pub(super) fn at(&mut self, span: Span) -> String {
        let (line, column) = self.library.sources.line_and_column(span);
        format!("{},{}", self.count(line), self.count(column))
    }

    fn count(&mut self, number: usize) -> String {
        match FILLER.get(..number) {
            Some(filler) => format!("br\"{filler}\""),
            None => format!("__n{}", self.state.counts.number(&number.to_string(), || number)),
        }
    }

    /// The declarations of those variables.
    pub(super) fn constants(&self) -> String {
        let mut code = String::new();
        for (at, name) in self.state.names.items.iter().enumerate() {
            write!(code, "let __g{at}={name};").ok();
        }
        for (at, key) in self.state.keywords.items.iter().enumerate() {
            write!(code, "let __y{at}=__sb::Key::<{key}>;").ok();
        }
        for (at, number) in self.state.counts.items.iter().enumerate() {
            write!(code, "let __n{at}=__sb::count::<{number}>();").ok();
        }
        code
    }
}
