//! `default`, `or`, `and` and `if`. `adapter::chosen` explains how they keep a value as it is.

#[cfg(feature = "serde")]
use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Deref;

#[cfg(feature = "serde")]
use serde_json::Value as Json;

use super::Ref;
use crate::adapter::*;
use crate::cases;
#[cfg(feature = "serde")]
use crate::value::ValueInternals;
use crate::value::{Computed, Nothing, Printable, Value};

/// The two sides.
type Sides<'t, 'a, 'b, T, C, U, D> = Choice<&'t Arg<'a, T, C>, &'t Arg<'b, U, D>>;

cases! {
    /// What `default` gives of a wrapper and its content: the wrapper, if it is written in its own
    /// way.
    fn __wrapper_or_content() {
        result [T, E, U: ?Sized] (Val<'a, Result<T, E>>, Val<'a, U>)
            => Val<'a, U>, |&(_, content)| content;
        shown [T: Display + ?Sized, U: ?Sized] (Val<'a, T>, Val<'a, U>)
            => Val<'a, T>, |&(wrapper, content)| maybe(content.subject().and(wrapper.subject()));
        #[cfg(feature = "serde")]
        serialised [T: serde_core::Serialize + ?Sized, U: ?Sized] (Val<'a, T>, Val<'a, U>)
            => Val<'a, T>, |&(wrapper, content)| maybe(content.subject().and(wrapper.subject()));
        other [T: ?Sized, U: ?Sized] (Val<'a, T>, Val<'a, U>)
            => Val<'a, U>, |&(_, content)| content;
    }
}

fn items<'a, T: Contiguous + ?Sized, U>(
    list: Option<&'a T>,
    convert: fn(&'a T::Item) -> U,
) -> Option<Vec<U>> {
    Some(list?.as_ref().iter().map(convert).collect())
}

fn computed(item: &impl Nameless) -> Computed<'_> {
    Computed(item.as_value())
}

/// `json` if it was chosen, and else a `list` of simple values as JSON, which cannot fail.
#[cfg(feature = "serde")]
fn json_or<'a>(json: Option<&'a Json>, list: Value<'_>) -> OneType<Cow<'a, Json>> {
    OneType(json.map(Cow::Borrowed).or_else(|| list.to_json().ok().map(Cow::Owned)))
}

cases! {
    /// One type for the two sides, if there is one.
    fn __merge() {
        same [T: ?Sized, C] Sides<'_, 'a, 'a, T, C, T, C>
            => OneType<&'a T>, |sides| OneType(sides.first.get().or(sides.second.get()));
        first [T: ?Sized, C, D] Sides<'_, 'a, '_, T, C, Nothing, D>
            => OneType<&'a T>, |sides| OneType(sides.first.get());
        second [T: ?Sized, C, D] Sides<'_, '_, 'a, Nothing, D, T, C>
            => OneType<&'a T>, |sides| OneType(sides.second.get());
        texts [T: IsText + ?Sized, C, U: IsText + ?Sized, D] Sides<'_, 'a, 'a, T, C, U, D>
            => OneType<&'a str>,
            |sides| OneType(sides.first.get().map(T::text).or(sides.second.get().map(U::text)));
        scalars ['t, 'b, T: Nameless + ?Sized, C, U: Nameless + ?Sized, D]
            Sides<'t, 'a, 'b, T, C, U, D> where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable]
            => OneType<Computed<'t>>, |sides| OneType(sides.value().map(Computed));
        lossless ['t, 'b, T: Lossless + ?Sized, C, U: Lossless + ?Sized, D]
            Sides<'t, 'a, 'b, T, C, U, D> where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable]
            => OneType<Value<'t>>, |sides| OneType(sides.value());
        slices ['t, 'b: 't, T: Contiguous + ?Sized, U: Contiguous<Item = T::Item> + ?Sized, C, D]
            Sides<'t, 'a, 'b, T, C, U, D>
            => OneType<&'t [T::Item]>,
            |sides| OneType(sides.first.get().map(T::as_ref).or(sides.second.get().map(U::as_ref)));
        lists_of_texts [
            T: Contiguous<Item: IsText> + ?Sized, U: Contiguous<Item: IsText> + ?Sized, C, D
        ]
            Sides<'_, 'a, 'a, T, C, U, D>
            => OneType<Vec<&'a str>>, |sides| {
                OneType(
                    items(sides.first.get(), IsText::text)
                        .or_else(|| items(sides.second.get(), IsText::text)),
                )
            };
        lists_of_scalars [
            T: Contiguous<Item: Nameless> + ?Sized, U: Contiguous<Item: Nameless> + ?Sized, C, D
        ]
            Sides<'_, 'a, 'a, T, C, U, D>
            => OneType<Vec<Computed<'a>>>, |sides| {
                OneType(
                    items(sides.first.get(), computed)
                        .or_else(|| items(sides.second.get(), computed)),
                )
            };
        #[cfg(feature = "serde")]
        json_or_list ['b, C, U: Contiguous<Item: Lossless> + ?Sized]
            Sides<'_, 'a, 'b, Json, C, U, class::List> where [Arg<'b, U, class::List>: Printable]
            => OneType<Cow<'a, Json>>, |sides| json_or(sides.first.get(), sides.second.value());
        #[cfg(feature = "serde")]
        list_or_json ['b, T: Contiguous<Item: Lossless> + ?Sized, D]
            Sides<'_, 'b, 'a, T, class::List, Json, D> where [Arg<'b, T, class::List>: Printable]
            => OneType<Cow<'a, Json>>, |sides| json_or(sides.second.get(), sides.first.value());
        other [A, B] Choice<A, B> => Unlike, |_| Unlike;
    }
}

cases! {
    /// The part of a side that may have names or items.
    fn __object() {
        scalar [T: Nameless + ?Sized] Ref<'a, T> => Ref<'a, Nothing>, |_| None;
        chosen ['c: 'a, T: ?Sized] Ref<'a, Chosen<'c, T>>
            => Ref<'a, T>, |chosen| chosen.and_then(|chosen| chosen.object);
        other [T: ?Sized] Ref<'a, T> => Ref<'a, T>, |&object| object;
    }
}

cases! {
    /// One type for the parts of the two sides that `__object` gives.
    fn __common() {
        same [T: ?Sized] (Ref<'a, T>, Ref<'a, T>)
            => Ref<'a, T>, |&(first, second)| first.or(second);
        first [T: ?Sized] (Ref<'a, T>, Ref<'a, Nothing>) => Ref<'a, T>, |&(first, _)| first;
        second [T: ?Sized] (Ref<'a, Nothing>, Ref<'a, T>) => Ref<'a, T>, |&(_, second)| second;
        slices [T: Contiguous + ?Sized, U: Contiguous<Item = T::Item> + ?Sized]
            (Ref<'a, T>, Ref<'a, U>)
            => Ref<'a, [T::Item]>,
            |&(first, second)| first.map(T::as_ref).or(second.map(U::as_ref));
        first_wraps [T: Deref<Target = U> + ?Sized, U: ?Sized] (Ref<'a, T>, Ref<'a, U>)
            => Ref<'a, U>, |&(first, second)| target(first).or(second);
        second_wraps [T: ?Sized, U: Deref<Target = T> + ?Sized] (Ref<'a, T>, Ref<'a, U>)
            => Ref<'a, T>, |&(first, second)| first.or(target(second));
        over_variable ['v, U: ?Sized] (Ref<'a, Value<'v>>, Ref<'a, U>)
            => Ref<'a, U>, |&(_, object)| object;
        other [A, B] (A, B) => Ref<'static, EitherOfTwoTypes>, |_| None;
    }
}
