//! Numbers that types carry: the keys of names, and lines and columns.
//!
//! A number in angle brackets costs rustc more for all that it has checked before it. So each is
//! written once, at the start of the body.

use std::fmt::Write;

use super::Generator;
use crate::names;

/// How many parameters `Keys` has in the core crate.
const KEYS_AT_ONCE: usize = 16;

/// Lines and columns up to its length are written as byte strings, as `probe::count` explains.
const FILLER: &str = match str::from_utf8(&[b'_'; 1000]) {
    Ok(filler) => filler,
    Err(_) => "",
};

impl Generator<'_> {
    /// The variable that holds `key`.
    pub(super) fn key_variable(&mut self, key: u64) -> String {
        format!("__g{}", self.state.keys.number(&key.to_string(), || key))
    }

    /// The variable that holds the key of the helper `name`.
    pub(super) fn helper_key(&mut self, name: &str) -> String {
        self.key_variable(names::helper_key(&self.crate_name, name))
    }

    /// A line or a column.
    pub(super) fn count(&mut self, number: usize) -> String {
        match FILLER.get(..number) {
            Some(filler) => format!("br\"{filler}\""),
            None => format!("__n{}", self.state.counts.number(&number.to_string(), || number)),
        }
    }

    /// The declarations of those variables.
    pub(super) fn constants(&self) -> String {
        let mut code = String::new();
        for (group, keys) in self.state.keys.items.chunks(KEYS_AT_ONCE).enumerate() {
            let (mut variables, mut values) = (String::new(), String::new());
            for (at, key) in keys.iter().enumerate() {
                write!(variables, "__g{},", group * KEYS_AT_ONCE + at).ok();
                write!(values, "{key},").ok();
            }
            write!(code, "let({variables}..)=<__sb::Keys<{values}>>::ALL;").ok();
        }
        for (at, number) in self.state.counts.items.iter().enumerate() {
            write!(code, "let __n{at}=__sb::count::<{number}>();").ok();
        }
        code
    }
}
