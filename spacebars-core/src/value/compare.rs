//! Equality and order between values of any two types.

use std::cmp::Ordering;
use std::str::FromStr;

use super::{Kind, List, Printable, Value, meaning};
use crate::Error;
use crate::error::ErrorInternals;
use crate::status::Site;
use crate::value::ValueInternals;

/// What is compared of two operands. Against a string that is a wrapper's own text, and otherwise
/// what it wraps.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn operands<'v>(a: &'v impl Printable, b: &'v impl Printable) -> (Value<'v>, Value<'v>) {
    let own = a.value();
    let other = b.value();
    let has_string = own.as_str().is_some() || other.as_str().is_some();
    if has_string { (own, other) } else { (a.underlying(), b.underlying()) }
}

/// How `a` compares with `b`: numbers by size and strings by code point. Nothing is in no order.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn order(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering> {
    order_of_plain(a, b).unwrap_or_else(|| site.ok(try_order(a, b)).flatten())
}

/// Orders two values of JSON or loaded data, in which a decimal or a date is a string.
#[inline]
pub fn order_of_data(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering> {
    order_of_strings(a, b).or_else(|| order(a, b, site))
}

/// The order of two strings that are both numbers, or both instants.
#[inline]
pub fn order_of_strings(a: Value<'_>, b: Value<'_>) -> Option<Ordering> {
    meaning::order(a.as_str()?, b.as_str()?)
}

/// The order, if both are Rust's own numbers or both are strings. Inlined, this is their own `<`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn order_of_plain(a: Value<'_>, b: Value<'_>) -> Option<Option<Ordering>> {
    use Kind::{Bool, Float, Signed, Text, Unsigned};
    Some(match (a.plain(), b.plain()) {
        (Bool(a), Bool(b)) => Some(a.cmp(&b)),
        (Signed(a), Signed(b)) => Some(a.cmp(&b)),
        (Unsigned(a), Unsigned(b)) => Some(a.cmp(&b)),
        (Signed(a), Unsigned(b)) => Some(i128::from(a).cmp(&b.into())),
        (Unsigned(a), Signed(b)) => Some(i128::from(a).cmp(&b.into())),
        (Float(a), Float(b)) => a.partial_cmp(&b),
        // A float holds any integer of 32 bits exactly.
        (Float(a), Signed(b)) if let Ok(b) = i32::try_from(b) => a.partial_cmp(&b.into()),
        (Text(a), Text(b)) => Some(a.cmp(b)),
        _ => return None,
    })
}

fn try_order(a: Value<'_>, b: Value<'_>) -> Result<Option<Ordering>, Error> {
    use Kind::{Display, Nothing, Text, Trusted};
    Ok(match (a.plain(), b.plain()) {
        (Nothing, _) | (_, Nothing) => None,
        _ if are_only_shown(a, b) => try_order_of_shown(a, b)?,
        (Text(_) | Trusted(..) | Display(_), Text(_) | Trusted(..) | Display(_)) => {
            Some(a.with_text(|a| b.with_text(|b| a.cmp(b)))??)
        }
        _ => order_of_numbers(a, b).ok_or_else(|| unordered(a, b))?,
    })
}

/// The order, if both are numbers. Whole ones are compared exactly, which floats cannot do.
fn order_of_numbers(a: Value<'_>, b: Value<'_>) -> Option<Option<Ordering>> {
    match wide_integer(a).zip(wide_integer(b)) {
        Some((a, b)) => Some(Some(a.cmp(&b))),
        None => Some(number(a)?.partial_cmp(&number(b)?)),
    }
}

/// The order of a value that prints as `shown` and of `other`, which may spell one of its type.
pub fn order_with_text<T: PartialOrd + FromStr>(
    value: Option<&T>,
    shown: Value<'_>,
    other: Value<'_>,
    site: Site<'_>,
) -> Option<Ordering> {
    // Parsing a date as the other's type could drop its offset or its time.
    order_of_meanings(shown, other)
        .filter(|_| other.as_str().is_some_and(|text| text.parse::<f64>().is_err()))
        .or_else(|| match other.as_str().and_then(|text| text.parse().ok()) {
            Some(other) => value?.partial_cmp(&other),
            None => order_as_numbers_or_dates(shown, other, site),
        })
}

/// The order of two values of different types that both print as numbers, or both as dates.
pub fn order_as_numbers_or_dates(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering> {
    if a.is_nothing() || b.is_nothing() {
        return None;
    }
    site.ok(try_order_of_shown(a, b)).flatten()
}

/// The order of two values whose texts are both numbers, or both instants.
fn order_of_meanings(a: Value<'_>, b: Value<'_>) -> Option<Ordering> {
    a.with_text(|a| b.with_text(|b| meaning::order(a, b))).ok()?.ok()?
}

fn try_order_of_shown(a: Value<'_>, b: Value<'_>) -> Result<Option<Ordering>, Error> {
    let order = order_of_meanings(a, b).map(Some).or_else(|| order_of_numbers(a, b));
    order.ok_or_else(|| unordered(a, b))
}

/// Whether only their printed texts could be compared, though neither is a string.
fn are_only_shown(a: Value<'_>, b: Value<'_>) -> bool {
    let is_shown = |value: Value<'_>| matches!(value.plain(), Kind::Display(_));
    let may_mean = |value: Value<'_>| is_shown(value) || value.as_f64().is_some();
    (is_shown(a) || is_shown(b)) && may_mean(a) && may_mean(b)
}

/// The values of two operands, where one that is a string underneath counts as that against a Rust
/// value.
pub fn shown_operands<'v>(a: &'v impl Printable, b: &'v impl Printable) -> (Value<'v>, Value<'v>) {
    let own = a.value();
    let other = b.value();
    let string_or =
        |underlying: Value<'v>, own| if underlying.as_str().is_some() { underlying } else { own };
    match (own.0, other.0) {
        (Kind::Display(_), Kind::Display(_)) => {
            (string_or(a.underlying(), own), string_or(b.underlying(), other))
        }
        _ => (own, other),
    }
}

/// Any `i128` or `u128`, as a pair that sorts as they do.
fn wide_integer(value: Value<'_>) -> Option<(i128, u128)> {
    let small = value.as_wide_integer().map(|number| (number, 0));
    small.or_else(|| Some((i128::MAX, value.read_widest_integer()?)))
}

/// The number, also of a type such as a decimal that only prints as one.
pub fn number(value: Value<'_>) -> Option<f64> {
    match value.0 {
        Kind::Display(_) => value.with_text(|text| text.parse().ok()).ok()?,
        _ => value.as_f64(),
    }
}

#[cold]
fn unordered(a: Value<'_>, b: Value<'_>) -> Error {
    let describe = |value: Value<'_>| match value.0 {
        Kind::Display(_) => format!("the Rust value {}", crate::error::quoted(&value.to_string())),
        _ => value.describe(),
    };
    let hint = match (a.0, b.0) {
        (Kind::Display(_), _) | (_, Kind::Display(_)) => {
            "; implement `PartialEq` or `PartialOrd` between their types, or compare their fields"
        }
        _ => "",
    };
    Error::data(format!("cannot compare {} with {}{hint}", describe(a), describe(b)))
}

/// Values of different kinds are never equal.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn equal(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> bool {
    match (a.plain(), b.plain()) {
        (Kind::Text(a), Kind::Text(b)) => a == b,
        _ => order_of_plain(a, b).map_or_else(
            || site.ok(try_equal(a, b)) == Some(true),
            |order| order == Some(Ordering::Equal),
        ),
    }
}

/// Whether two values are equal. It is an error if only printed texts could tell: two people may
/// have one name.
pub fn try_equal(a: Value<'_>, b: Value<'_>) -> Result<bool, Error> {
    Ok(match (a.plain(), b.plain()) {
        (Kind::Nothing, Kind::Nothing) => true,
        (Kind::List(a), Kind::List(b)) => equal_lists(a, b),
        #[cfg(feature = "serde")]
        (Kind::Json(a), Kind::Json(b)) => a == b,
        (Kind::Object(a), Kind::Object(b)) => equal_objects(a, b),
        _ if are_only_shown(a, b) => try_order_of_shown(a, b)? == Some(Ordering::Equal),
        // A date equals a string that spells its instant, but `1.0` is not `"1"`.
        (Kind::Display(_), _) | (_, Kind::Display(_))
            if number(a).or(number(b)).is_none()
                && let Some(order) = order_of_meanings(a, b) =>
        {
            order.is_eq()
        }
        _ => order_of_plain(a, b).or_else(|| try_order(a, b).ok()) == Some(Some(Ordering::Equal)),
    })
}

/// Lists can only be visited, not stepped through side by side, so their JSON is compared.
fn equal_lists(a: &dyn List, b: &dyn List) -> bool {
    let json = |list| {
        let mut text = String::new();
        super::stringify::write_json(Value(Kind::List(list)), &mut text).ok().map(|()| text)
    };
    a.length() == b.length() && json(a).is_some_and(|a| Some(a) == json(b))
}

/// The order of the entries does not count.
fn equal_objects(a: &[(&str, Value<'_>)], b: &[(&str, Value<'_>)]) -> bool {
    a.len() == b.len() && {
        let others: std::collections::HashMap<_, _> = b.iter().copied().collect();
        a.iter().all(|(key, value)| {
            others.get(key).is_some_and(|other| matches!(try_equal(*value, *other), Ok(true)))
        })
    }
}
