//! The built-in helpers that take collections, numbers and dates.

#[cfg(feature = "dates")]
use std::fmt::Display;
use std::iter::{Flatten, Map};
use std::option;

use super::{Both, Ref};
use crate::adapter::class::{MayBeList, MayBeNumber, Simple, Visible};
use crate::adapter::*;
use crate::cases;
use crate::helper::collections::{has_member, length};
use crate::helper::operands::{Table, by_text, index};
use crate::status::Site;
#[cfg(feature = "dates")]
use crate::value::moment::{self, IsDate, Read};
#[cfg(feature = "dates")]
use crate::value::traits::Dynamic;
use crate::value::traits::{Indexed, Length, Lookup};
use crate::value::{AsValue, Nothing, Printable, ValueInternals};

cases! {
    /// `lookup`. The cases that search are for other crates' collections.
    fn __lookup() {
        by_key ['b, T: Table<U, Item: 'a> + ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D>
            => Fit<Ref<'a, T::Item>>,
            |(table, key)| Fit(table.get().zip(key.get()).and_then(|(table, key)| table.find(key)));
        by_name [T: Lookup + ?Sized, C, K: Printable] (Arg<'a, T, C>, K)
            => Fit<Ref<'a, T::Item>>,
            |(map, key)| Fit(by_text(key.value(), |key| map.get()?.lookup(key)));
        by_index [T: Indexed + ?Sized, C, K: Printable] (Arg<'a, T, C>, K)
            => Fit<Ref<'a, T::Item>>, |(list, key)| {
                Fit(list.get().zip(index(key.value())).and_then(|(list, index)| list.at(index)))
            };
        search_for_name [T: ?Sized, C, K: Printable, N: AsRef<str> + 'a, V: 'a] (Arg<'a, T, C>, K)
            where [&'a T: IntoIterator<Item = (&'a N, &'a V)>]
            => Fit<Ref<'a, V>>, |(map, key)| {
                Fit(by_text(key.value(), |key| entry(map.get()?, |name| name.as_ref() == key)))
            };
        search_for_key ['b, T: ?Sized, C, U: PartialEq + 'a, D, V: 'a] Both<'a, 'b, T, C, U, D>
            where [&'a T: IntoIterator<Item = (&'a U, &'a V)>]
            => Fit<Ref<'a, V>>,
            |(map, key)| Fit(map.get().and_then(|map| entry(map, |own| Some(own) == key.get())));
        search_for_number ['b, T: ?Sized, C, U: AsValue + ?Sized, D, N: AsValue + 'a, V: 'a]
            Both<'a, 'b, T, C, U, D> where [&'a T: IntoIterator<Item = (&'a N, &'a V)>]
            => Fit<Ref<'a, V>>, |(map, key)| {
                Fit(by_text(key.get().as_value(), |key| {
                    entry(map.get()?, |own| own.as_value().reads(key))
                }))
            };
        search_for_item ['b, T: std::ops::Index<usize> + ?Sized, C, U: AsValue + ?Sized, D, V: 'a]
            Both<'a, 'b, T, C, U, D> where [&'a T: IntoIterator<Item = &'a V>]
            => Fit<Ref<'a, V>>, |(list, key)| {
                Fit(list
                    .get()
                    .zip(index(key.get().as_value()))
                    .and_then(|(list, index)| nth(list, index)))
            };
        other ['b, T: ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D> => Unfit<T, U>, |_| unfit();
    }
}

cases! {
    /// `len`
    fn __length(site: Site<'_>) {
        own [T: Length + ?Sized, C] Arg<'a, T, C>
            => Fit<usize>, |items| Fit(items.get().map_or(0, T::length));
        collection [T: ?Sized, C] Arg<'a, T, C> where [&'a T: IntoIterator]
            => Fit<usize>, |items| Fit(items.get().map_or(0, count));
        range_or_iterator [T: Iterator + Clone, C] Arg<'a, T, C>
            => Fit<usize>, |items| Fit(items.get().cloned().map_or(0, count));
        value [T: AsValue + ?Sized, C: MayBeList] Arg<'a, T, C>
            => Fit<usize>, |value| Fit(length(value.get().as_value(), site));
        text [T: AsRef<str> + ?Sized, C] Arg<'a, T, C>
            => Fit<usize>, |text| Fit(text.get().map_or(0, |text| text.as_ref().length()));
        other [T: ?Sized, C] Arg<'a, T, C> => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// An operand of arithmetic.
    fn __number() {
        number [T: ?Sized, C: MayBeNumber] Arg<'a, T, C>
            => Fit<Arg<'a, T, C>>, |&number| Fit(number);
        null [T] Arg<'a, T, class::Void> => Fit<Arg<'a, T, class::Void>>, |&null| Fit(null);
        other [T: ?Sized, C] Arg<'a, T, C> => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// What `join` joins.
    fn __joined() {
        list [T: ?Sized, C: MayBeList] Arg<'a, T, C> => Fit<Arg<'a, T, C>>, |&list| Fit(list);
        other [T: ?Sized, C] Arg<'a, T, C> => Unfit<T>, |_| unfit();
    }
}

/// What `contains` has found by itself, and the members that are left to compare as `eq` does.
type ToCompare<I> = Fit<(bool, Flatten<option::IntoIter<I>>)>;
type NothingToCompare = ToCompare<Option<Nothing>>;

fn members<I: IntoIterator>(all: Option<I>) -> ToCompare<I> {
    Fit((false, all.into_iter().flatten()))
}

fn searched(is_there: bool) -> NothingToCompare {
    Fit((is_there, None.into_iter().flatten()))
}

cases! {
    /// `contains`
    fn __members(site: Site<'_>) {
        value ['b, T: AsValue + ?Sized, C: Simple, U: ?Sized, D: Visible] Both<'a, 'b, T, C, U, D>
            where [Arg<'b, U, D>: Printable]
            => NothingToCompare,
            |(all, one)| searched(has_member(all.get().as_value(), one.value(), site));
        null [T, B] (Arg<'a, T, class::Void>, B) => NothingToCompare, |_| searched(false);
        text ['b, T: AsRef<str> + ?Sized, U: ?Sized, D: Visible]
            Both<'a, 'b, T, class::Stringy, U, D> where [Arg<'b, U, D>: Printable]
            => NothingToCompare, |(all, one)| {
                searched(has_member(all.get().map(T::as_ref).as_value(), one.value(), site))
            };
        keys [T: ?Sized, C, B, K: ?Sized + 'a, V] (Arg<'a, T, C>, B)
            where [&'a T: IntoIterator<Item = (&'a K, V)>]
            => ToCompare<Map<<&'a T as IntoIterator>::IntoIter, fn((&'a K, V)) -> &'a K>>,
            |(map, _)| {
                members(map.get().map(|map| map.into_iter().map((|(key, _)| key) as fn(_) -> _)))
            };
        items [T: ?Sized, C, B] (Arg<'a, T, C>, B) where [&'a T: IntoIterator]
            => ToCompare<&'a T>, |(all, _)| members(all.get());
        range_or_iterator [T: Iterator + Clone, C, B] (Arg<'a, T, C>, B)
            => ToCompare<T>, |(all, _)| members(all.get().cloned());
        other ['b, T: ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D> => Unfit<T, U>, |_| unfit();
    }
}

#[cfg(feature = "dates")]
cases! {
    /// `formatdate`
    fn __date() {
        known [T: IsDate] Ref<'a, T> => Fit<Read>, |date| Fit(date.map(T::moment).transpose());
        chosen_date ['c, T: IsDate] Ref<'a, Chosen<'c, T>>
            => Fit<Read>, |chosen| {
                Fit(match chosen.and_then(|chosen| chosen.object) {
                    Some(date) => date.moment().map(Some),
                    None => moment::parse(chosen.as_value()),
                })
            };
        text [T: AsRef<str> + ?Sized] Ref<'a, T>
            => Fit<Read>, |text| Fit(moment::parse(text.map(T::as_ref).as_value()));
        json [T: Dynamic] Ref<'a, T> => Fit<Read>, |json| Fit(moment::parse(json.as_value()));
        chosen ['c, T: ?Sized] Ref<'a, Chosen<'c, T>>
            => Fit<Read>, |chosen| Fit(moment::parse_any(chosen.as_value()));
        computed ['c] Ref<'a, crate::value::Computed<'c>>
            => Fit<Read>, |value| Fit(moment::parse(value.as_value()));
        number_or_list [T: FixedClass + ?Sized] Ref<'a, T> => Unfit<T>, |_| unfit();
        shown [T: Display] Ref<'a, T>
            => Fit<Read>, |date| Fit(date.map_or(Ok(None), |date| moment::parse_shown(date)));
        other [T: ?Sized] Ref<'a, T> => Unfit<T>, |_| unfit();
    }
}
