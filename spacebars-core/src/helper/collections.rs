//! `len`, `join` and `contains` on values whose kind may be known only while rendering.

use crate::Error;
use crate::error::ErrorInternals;
use crate::status::Site;
use crate::value::compare::equal;
use crate::value::traits::Length;
use crate::value::{Kind, Made, Value, ValueInternals};

#[cold]
fn refuse(helper: &str, wanted: &str, found: Value<'_>, site: Site<'_>) {
    site.fail(Error::data(format!("`{helper}` needs {wanted}, but this is {}", found.describe())));
}

pub fn length(value: Value<'_>, site: Site<'_>) -> usize {
    match (value.plain(), value.as_str()) {
        (Kind::Nothing, _) => 0,
        (Kind::List(list), _) => list.length(),
        (_, Some(text)) => text.length(),
        (Kind::Object(entries), _) => entries.len(),
        #[cfg(feature = "serde")]
        (Kind::Json(serde_json::Value::Object(map)), _) => map.len(),
        _ => {
            refuse("len", "a list, an object or a string", value, site);
            0
        }
    }
}

/// Whether `all` has `one` as an item, a key or a part of its text.
pub fn has_member(all: Value<'_>, one: Value<'_>, site: Site<'_>) -> bool {
    let mut is_there = false;
    match (all.plain(), all.as_str()) {
        (Kind::Nothing, _) => {}
        (Kind::List(list), _) => list.each(&mut |item| is_there |= equal(item, one, site)),
        (_, Some(text)) if !one.is_nothing() => {
            is_there = site.ok(one.with_text(|part| text.contains(part))).unwrap_or(false);
        }
        (_, Some(_)) => {}
        #[cfg(feature = "serde")]
        (Kind::Json(serde_json::Value::Object(map)), _) => {
            is_there =
                !one.is_nothing() && one.with_text(|key| map.contains_key(key)).unwrap_or(false)
        }
        _ => {
            if !all.for_each_entry(|key, _| is_there |= !one.is_nothing() && one.reads(key)) {
                refuse("contains", "a list, an object or a string", all, site);
            }
        }
    }
    is_there
}

pub fn len(arguments: &[Value<'_>], site: Site<'_>) -> usize {
    length(arguments[0], site)
}

pub fn contains(arguments: &[Value<'_>], site: Site<'_>) -> bool {
    has_member(arguments[0], arguments[1], site)
}

pub(super) const DEFAULT_SEPARATOR: &str = ", ";

/// Visits the items of `list`, and `separator` between them.
pub(super) fn each_to_join(
    list: Value<'_>,
    separator: Value<'_>,
    site: Site<'_>,
    visit: &mut dyn FnMut(Value<'_>),
) {
    let mut before = Value::default();
    match list.plain() {
        Kind::Nothing => {}
        Kind::List(list) => list.each(&mut |item| {
            visit(std::mem::replace(&mut before, separator));
            visit(item);
        }),
        _ => refuse("join", "a list", list, site),
    }
}

pub fn join<T: Made>(arguments: &[Value<'_>], site: Site<'_>) -> T {
    let separator = arguments.get(1).copied().unwrap_or(Value(Kind::Text(DEFAULT_SEPARATOR)));
    let mut text = T::default();
    each_to_join(arguments[0], separator, site, &mut |piece| {
        site.ok(piece.write_text(text.text()));
    });
    text
}
