//! What generated code needs in order to pass Rust values to the built-in helpers.

use std::borrow::Borrow;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use super::resolve::{Pick, Resolved};
use crate::adapter::{Arg, Val, class, some};
use crate::status::Site;
use crate::trusted::JsonText;
use crate::value::stringify::ToJson;
use crate::value::{AsValue, Nothing, Printable, Value, ValueInternals};

/// An argument as a built-in sees it: `null` if a helper of the user's takes its place.
type BuiltinArg<A, X> = <A as Pick>::Picked<Arg<'static, Nothing, class::Void>, X>;

impl<H: Copy, A: Pick> Resolved<H, A> {
    #[inline]
    pub fn kept<X>(self, argument: X) -> BuiltinArg<A, X> {
        self.or(Arg::new(None), argument)
    }
}

/// A boolean as a value that needs no variable to hold it.
#[inline]
pub fn flag(value: bool) -> Val<'static, bool> {
    some(if value { &true } else { &false })
}

/// A map with keys that borrow as `Q`.
pub trait Table<Q: ?Sized> {
    type Item;

    fn find(&self, key: &Q) -> Option<&Self::Item>;
}

impl<K: Borrow<Q> + Hash + Eq, Q: Hash + Eq + ?Sized, V, S: BuildHasher> Table<Q>
    for HashMap<K, V, S>
{
    type Item = V;

    fn find(&self, key: &Q) -> Option<&V> {
        self.get(key)
    }
}

impl<K: Borrow<Q> + Ord, Q: Ord + ?Sized, V> Table<Q> for BTreeMap<K, V> {
    type Item = V;

    fn find(&self, key: &Q) -> Option<&V> {
        self.get(key)
    }
}

pub(crate) fn by_text<R>(key: Value<'_>, find: impl FnOnce(&str) -> Option<R>) -> Option<R> {
    if key.is_nothing() { None } else { key.with_text(find).ok()? }
}

pub(crate) fn index(key: Value<'_>) -> Option<i128> {
    key.as_integer().or_else(|| key.as_str()?.parse().ok())
}

pub fn indent(outer: Option<&str>, more: &str) -> String {
    [outer.unwrap_or_default(), more].concat()
}

pub fn json_text(value: impl ToJson, site: Site<'_>) -> Option<JsonText> {
    let mut text = String::new();
    site.ok(value.write_json(&mut text)).map(|()| JsonText(text))
}

#[inline]
pub fn value_of(argument: &impl Printable) -> Value<'_> {
    argument.value()
}

#[inline]
pub fn number_of(argument: &impl Printable) -> Value<'_> {
    argument.underlying()
}

pub fn literal<T: AsValue + ?Sized>(value: Val<'static, T>) -> Value<'static> {
    value.subject().map(T::as_value).unwrap_or_default()
}

/// Gives an empty list its type.
pub fn list<const N: usize>(items: [Value<'static>; N]) -> [Value<'static>; N] {
    items
}
