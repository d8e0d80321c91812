//! `default`, `or`, `and` and `if`. `probe::chosen` explains how they keep a value as it is.

use std::fmt::Display;
use std::ops::Deref;

use super::Ref;
use crate::adapter::*;
use crate::cases;
use crate::value::{Nothing, Printable, Value};

/// The two sides.
type Sides<'t, 'a, 'b, T, C, U, D> = Choice<&'t Arg<'a, T, C>, &'t Arg<'b, U, D>>;

cases! {
    /// What `default` gives of a wrapper and its content: the wrapper, if it is written in its own way.
    fn __wrapper_or_content() {
        result [T, E, U: ?Sized] (Val<'a, Result<T, E>>, Val<'a, U>) => Val<'a, U>, |&(_, content)| content;
        shown [T: Display + ?Sized, U: ?Sized] (Val<'a, T>, Val<'a, U>)
            => Val<'a, T>, |&(wrapper, content)| maybe(content.subject().and(wrapper.subject()));
        #[cfg(feature = "serde")]
        serialised [T: serde_core::Serialize + ?Sized, U: ?Sized] (Val<'a, T>, Val<'a, U>)
            => Val<'a, T>, |&(wrapper, content)| maybe(content.subject().and(wrapper.subject()));
        other [T: ?Sized, U: ?Sized] (Val<'a, T>, Val<'a, U>) => Val<'a, U>, |&(_, content)| content;
    }
}

cases! {
    /// One type for the two sides, if there is one.
    fn __merge() {
        same ['t, 'b: 't, T: ?Sized, C] Sides<'t, 'a, 'b, T, C, T, C>
            => Merged<&'t T>, |sides| Merged(sides.first.get().or(sides.second.get()));
        first [T: ?Sized, C, D] Sides<'_, 'a, '_, T, C, Nothing, D> => Merged<&'a T>, |sides| Merged(sides.first.get());
        second [T: ?Sized, C, D] Sides<'_, '_, 'a, Nothing, D, T, C> => Merged<&'a T>, |sides| Merged(sides.second.get());
        lossless ['t, 'b, T: Lossless + ?Sized, C, U: Lossless + ?Sized, D] Sides<'t, 'a, 'b, T, C, U, D>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable] => Merged<Value<'t>>, |sides| Merged(sides.value());
        slices ['t, 'b: 't, T: Contiguous + ?Sized, U: Contiguous<Item = T::Item> + ?Sized, C, D] Sides<'t, 'a, 'b, T, C, U, D>
            => Merged<&'t [T::Item]>, |sides| Merged(sides.first.get().map(T::as_ref).or(sides.second.get().map(U::as_ref)));
        other [A, B] Choice<A, B> => Unlike, |_| Unlike;
    }
}

cases! {
    /// The part of a side that may have names or items.
    fn __object() {
        scalar [T: Nameless + ?Sized] Ref<'a, T> => Ref<'a, Nothing>, |_| None;
        chosen ['c: 'a, T: ?Sized] Ref<'a, Chosen<'c, T>> => Ref<'a, T>, |chosen| chosen.and_then(|chosen| chosen.object);
        other [T: ?Sized] Ref<'a, T> => Ref<'a, T>, |&object| object;
    }
}

cases! {
    /// One type for those parts of the two sides.
    fn __common() {
        same [T: ?Sized] (Ref<'a, T>, Ref<'a, T>) => Ref<'a, T>, |&(first, second)| first.or(second);
        first [T: ?Sized] (Ref<'a, T>, Ref<'a, Nothing>) => Ref<'a, T>, |&(first, _)| first;
        second [T: ?Sized] (Ref<'a, Nothing>, Ref<'a, T>) => Ref<'a, T>, |&(_, second)| second;
        slices [T: Contiguous + ?Sized, U: Contiguous<Item = T::Item> + ?Sized] (Ref<'a, T>, Ref<'a, U>)
            => Ref<'a, [T::Item]>, |&(first, second)| first.map(T::as_ref).or(second.map(U::as_ref));
        first_wraps [T: Deref<Target = U> + ?Sized, U: ?Sized] (Ref<'a, T>, Ref<'a, U>)
            => Ref<'a, U>, |&(first, second)| target(first).or(second);
        second_wraps [T: ?Sized, U: Deref<Target = T> + ?Sized] (Ref<'a, T>, Ref<'a, U>)
            => Ref<'a, T>, |&(first, second)| first.or(target(second));
        over_variable ['v, U: ?Sized] (Ref<'a, Value<'v>>, Ref<'a, U>) => Ref<'a, U>, |&(_, object)| object;
        first_is_json [T: Lossless + ?Sized, U: ?Sized] (Ref<'a, T>, Ref<'a, U>) => Ref<'a, T>, |&(json, _)| json;
        second_is_json [T: ?Sized, U: Lossless + ?Sized] (Ref<'a, T>, Ref<'a, U>) => Ref<'a, U>, |&(_, json)| json;
        other [A, B] (A, B) => Ref<'static, EitherOfTwoTypes>, |_| None;
    }
}
