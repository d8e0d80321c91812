//! Equality and order between values of any two types.

use std::cmp::Ordering;

use super::{Kind, List, Value};
use crate::Error;

/// How `a` compares with `b`: numbers by size and strings by code point. Nothing is in no order.
#[inline]
pub(crate) fn order(a: Value<'_>, b: Value<'_>) -> Result<Option<Ordering>, Error> {
    use Kind::{Bool, Display, Nothing, Signed, Text, Trusted, Unsigned};
    Ok(match (a.plain(), b.plain()) {
        (Nothing, _) | (_, Nothing) => None,
        (Bool(a), Bool(b)) => Some(a.cmp(&b)),
        (Signed(_) | Unsigned(_), Signed(_) | Unsigned(_)) => {
            Some(a.as_integer().cmp(&b.as_integer()))
        }
        (Text(_) | Trusted(..) | Display(_), Text(_) | Trusted(..) | Display(_)) => {
            Some(a.with_text(|a| b.with_text(|b| a.cmp(b)))??)
        }
        _ => match (number(a), number(b)) {
            (Some(a), Some(b)) => a.partial_cmp(&b),
            _ => return Err(unordered(a, b)),
        },
    })
}

/// The number, also of a type such as a decimal that only prints as one.
fn number(value: Value<'_>) -> Option<f64> {
    match value.0 {
        Kind::Display(_) => value.with_text(|text| text.parse().ok()).ok()?,
        _ => value.as_f64(),
    }
}

#[cold]
fn unordered(a: Value<'_>, b: Value<'_>) -> Error {
    Error::data(format!("cannot compare {} with {}", a.describe(), b.describe()))
}

/// Values of different kinds are never equal.
#[inline]
pub(crate) fn equal(a: Value<'_>, b: Value<'_>) -> bool {
    match (a.plain(), b.plain()) {
        (Kind::Nothing, Kind::Nothing) => true,
        (Kind::Text(a), Kind::Text(b)) => a == b,
        (Kind::List(a), Kind::List(b)) => equal_lists(a, b),
        #[cfg(feature = "serde")]
        (Kind::Json(a), Kind::Json(b)) => a == b,
        _ => matches!(order(a, b), Ok(Some(Ordering::Equal))),
    }
}

/// Lists can only be visited, not stepped through side by side, so their JSON is compared.
fn equal_lists(a: &dyn List, b: &dyn List) -> bool {
    let json = |list| {
        let mut text = String::new();
        super::stringify::write_json(Value(Kind::List(list)), &mut text).ok().map(|()| text)
    };
    json(a).is_some_and(|a| Some(a) == json(b))
}
