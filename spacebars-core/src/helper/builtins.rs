//! One function for each built-in helper, on values of any kind.
//!
//! `builtins` in the shared crate lists them, and sees to it that each gets enough arguments. The
//! interpreter calls all of these. Generated code does too, except where a Rust type's own traits
//! must decide, as for `eq`.

use std::cmp::Ordering;
use std::io::Write;

pub use super::arithmetic::{add, div, mul, range, remainder, sub};
pub use super::collections::{contains, join, len};
use super::operands::{by_text, json_text};
use crate::Truthy;
use crate::status::Site;
use crate::trusted::JsonText;
use crate::value::compare::{equal, order_of_data};
use crate::value::{Made, Value, ValueInternals};

pub fn eq(arguments: &[Value<'_>], site: Site<'_>) -> bool {
    equal(arguments[0], arguments[1], site)
}

pub fn ne(arguments: &[Value<'_>], site: Site<'_>) -> bool {
    !eq(arguments, site)
}

macro_rules! ordering {
    ($($function:ident: $test:ident),*) => {$(
        pub fn $function(arguments: &[Value<'_>], site: Site<'_>) -> bool {
            order_of_data(arguments[0], arguments[1], site).is_some_and(Ordering::$test)
        }
    )*};
}

ordering!(lt: is_lt, le: is_le, gt: is_gt, ge: is_ge);

/// The first of `values` whose truth is `wanted`, or else the last.
fn first_that_is<'a>(wanted: bool, values: &[Value<'a>]) -> Value<'a> {
    let found = values.iter().find(|value| value.is_truthy() == wanted);
    found.or(values.last()).copied().unwrap_or_default()
}

pub fn and<'a>(arguments: &[Value<'a>], _: Site<'_>) -> Value<'a> {
    first_that_is(false, arguments)
}

pub fn or<'a>(arguments: &[Value<'a>], _: Site<'_>) -> Value<'a> {
    first_that_is(true, arguments)
}

pub fn not(arguments: &[Value<'_>], _: Site<'_>) -> bool {
    !arguments[0].is_truthy()
}

pub fn default<'a>(arguments: &[Value<'a>], _: Site<'_>) -> Value<'a> {
    arguments[usize::from(arguments[0].is_nothing())]
}

pub fn lookup<'a>(arguments: &[Value<'a>], _: Site<'_>) -> Value<'a> {
    by_text(arguments[1], |key| arguments[0].member(key)).unwrap_or_default()
}

#[inline]
pub fn concat<T: Made>(parts: &[Value<'_>], site: Site<'_>) -> T {
    let mut text = T::default();
    site.ok(parts
        .iter()
        .filter(|part| !part.is_absent())
        .try_for_each(|part| part.write_text(text.text())));
    text
}

pub fn json(arguments: &[Value<'_>], site: Site<'_>) -> Option<JsonText> {
    json_text(arguments[0], site)
}

#[cfg(feature = "dates")]
pub fn formatdate(arguments: &[Value<'_>], site: Site<'_>) -> Option<String> {
    let date = crate::value::moment::parse_any(arguments[0]);
    crate::dates::format::formatdate(date, arguments[1], site)
}

/// A template that calls this without the feature is refused before it is rendered.
#[cfg(not(feature = "dates"))]
pub fn formatdate(_: &[Value<'_>], _: Site<'_>) -> Option<String> {
    None
}

/// Writes to standard error, as handlebars.js writes to the console. The first argument is the
/// level, and `debug` is hidden, as it is there by default.
pub fn log(arguments: &[Value<'_>], site: Site<'_>) {
    let level = arguments[0];
    let parts = &arguments[1..];
    if level.reads("debug") || level.reads("0") {
        return;
    }
    let text = |part: &Value<'_>| part.with_text(|text| text.escape_debug().to_string());
    let parts: Vec<String> =
        parts.iter().map(|part| text(part).unwrap_or_else(|_| part.describe())).collect();
    // A closed stream must not fail the page.
    writeln!(std::io::stderr(), "{}: {}", site.1, parts.join(" ")).ok();
}
