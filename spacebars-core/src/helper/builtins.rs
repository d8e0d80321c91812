//! The built-in helpers that need more than a line of generated code.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use super::resolve::{Pick, Resolved};
use crate::data::{Indexed, Lookup};
use crate::escaping::script::ToJson;
use crate::probe::{
    Arg, Fit, P0, P1, P2, P3, P4, P5, Printable, Unfit, Val, Visible, class, null, some, unfit,
};
use crate::status::Site;
use crate::trusted::JsonText;
use crate::value::{self, Nothing, Value};

/// The two arguments of a built-in helper.
pub struct Both<A, B>(A, B);

/// An argument as a built-in sees it: `null` if a helper of the user's takes its place.
type Kept<A, X> = <A as Pick>::Picked<Arg<'static, Nothing, class::Void>, X>;

impl<H: Copy, A: Pick> Resolved<H, A> {
    #[inline(always)]
    pub fn kept<X>(self, argument: X) -> Kept<A, X> {
        self.or(null().__arg(), argument)
    }

    #[inline(always)]
    pub fn both<X, Y>(self, first: X, second: Y) -> P0<Both<Kept<A, X>, Kept<A, Y>>> {
        P0::new(Both(self.kept(first), self.kept(second)))
    }
}

/// A boolean as a value that needs no variable to hold it.
#[inline(always)]
pub fn flag(is_set: bool) -> Val<'static, bool> {
    some(if is_set { &true } else { &false })
}

/// A class that is compared as a string, number or boolean, whatever its Rust type.
pub trait Simple {}
impl Simple for class::Text {}
impl Simple for class::Number {}
impl Simple for class::Boolean {}
impl Simple for class::Void {}
impl Simple for class::Dynamic {}
impl Simple for class::Custom {}

macro_rules! compare_as_values {
    ($($level:ident [$($generics:tt)*] $first:ty, $second:ty;)*) => {$(
        impl<'a, 'b, T: ?Sized, U: ?Sized, $($generics)*> $level<Both<Arg<'a, T, $first>, Arg<'b, U, $second>>>
        where
            Arg<'a, T, $first>: Printable,
            Arg<'b, U, $second>: Printable,
        {
            #[inline(always)]
            pub fn __equal(&self) -> Fit<bool> {
                Fit(value::equal(self.inner.0.value(), self.inner.1.value()))
            }

            #[inline(always)]
            pub fn __order(&self, site: Site<'_>) -> Fit<Option<Ordering>> {
                Fit(site.ok(value::order(self.inner.0.value(), self.inner.1.value())).flatten())
            }
        }
    )*};
}

compare_as_values! {
    P0 [C: Simple, D: Simple] C, D;
    P2 [C] C, class::Void;
    P3 [D] class::Void, D;
    P4 [C: Visible, D: Visible] C, D;
}

impl<T: PartialEq<U> + ?Sized, U: ?Sized, C, D> P1<Both<Arg<'_, T, C>, Arg<'_, U, D>>> {
    #[inline(always)]
    pub fn __equal(&self) -> Fit<bool> {
        Fit(match (self.inner.0.get(), self.inner.1.get()) {
            (Some(first), Some(second)) => first == second,
            (first, second) => first.is_none() && second.is_none(),
        })
    }
}

impl<T: PartialOrd<U> + ?Sized, U: ?Sized, C, D> P1<Both<Arg<'_, T, C>, Arg<'_, U, D>>> {
    #[inline(always)]
    pub fn __order(&self, _: Site<'_>) -> Fit<Option<Ordering>> {
        Fit(self
            .inner
            .0
            .get()
            .zip(self.inner.1.get())
            .and_then(|(first, second)| first.partial_cmp(second)))
    }
}

impl<T: ?Sized, U: ?Sized, C, D> P5<Both<Arg<'_, T, C>, Arg<'_, U, D>>> {
    pub fn __equal(&self) -> Unfit<T, U> {
        unfit()
    }

    pub fn __order(&self, _: Site<'_>) -> Unfit<T, U> {
        unfit()
    }

    pub fn __lookup(&self) -> Unfit<T, U> {
        unfit()
    }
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

impl<'a, T: Table<U> + ?Sized, U: ?Sized, C, D> P0<Both<Arg<'a, T, C>, Arg<'_, U, D>>> {
    #[inline]
    pub fn __lookup(&self) -> Fit<Option<&'a T::Item>> {
        Fit(self.inner.0.get().zip(self.inner.1.get()).and_then(|(table, key)| table.find(key)))
    }
}

fn by_text<R>(key: Value<'_>, find: impl FnOnce(&str) -> Option<R>) -> Option<R> {
    if key.is_nothing() { None } else { key.with_text(find).ok()? }
}

impl<'a, T: Lookup + ?Sized, C, K: Printable> P1<Both<Arg<'a, T, C>, K>> {
    #[inline]
    pub fn __lookup(&self) -> Fit<Option<&'a T::Item>> {
        Fit(by_text(self.inner.1.value(), |key| self.inner.0.get()?.lookup(key)))
    }
}

impl<'a, T: Indexed + ?Sized, C, K: Printable> P2<Both<Arg<'a, T, C>, K>> {
    #[inline]
    pub fn __lookup(&self) -> Fit<Option<&'a T::Item>> {
        let key = self.inner.1.value();
        let index = key.as_integer().or_else(|| key.as_str()?.parse().ok());
        Fit(self.inner.0.get().zip(index).and_then(|(list, index)| list.at(index)))
    }
}

// Other crates' maps, which can only be searched.
impl<'a, T: ?Sized, C, K: Printable, Name: AsRef<str> + 'a, Item: 'a> P3<Both<Arg<'a, T, C>, K>>
where
    &'a T: IntoIterator<Item = (&'a Name, &'a Item)>,
{
    pub fn __lookup(&self) -> Fit<Option<&'a Item>> {
        let find = |key: &str| {
            self.inner
                .0
                .get()?
                .into_iter()
                .find(|(name, _)| name.as_ref() == key)
                .map(|(_, item)| item)
        };
        Fit(by_text(self.inner.1.value(), find))
    }
}

pub fn indent(outer: Option<&str>, more: &str) -> String {
    [outer.unwrap_or_default(), more].concat()
}

pub fn concat(parts: &[Value<'_>], site: Site<'_>) -> String {
    let mut text = String::new();
    site.ok(parts
        .iter()
        .filter(|part| !part.is_absent())
        .try_for_each(|part| part.write_text(&mut text)));
    text
}

pub fn json(value: impl ToJson, site: Site<'_>) -> Option<JsonText> {
    let mut text = String::new();
    site.ok(value.write_json(&mut text)).map(|()| JsonText(text))
}

#[inline(always)]
pub fn value_of(argument: &impl Printable) -> Value<'_> {
    argument.value()
}
