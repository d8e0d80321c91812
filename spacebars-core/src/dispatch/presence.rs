//! Whether a value was an `Option`. Templates see only its content, so these tables also get the
//! value as its field or its function declares it.

use std::marker::PhantomData;

use crate::adapter::class::FixedClass;
use crate::adapter::*;
use crate::cases;
use crate::value::traits::Dynamic;
use crate::value::{Computed, Nothing};

cases! {
    /// How the value can be missing. The subject is its content, and then the value as it is
    /// declared.
    fn __optional() {
        json [T: Dynamic + ?Sized, D] (Val<'a, T>, D) => MayBeNull, |_| MayBeNull;
        computed ['c, D] (Val<'a, Computed<'c>>, D) => MayBeNull, |_| MayBeNull;
        /// These have no variants and no fields, so `None` and `is_none` can mean only one thing.
        simple [T: FixedClass + ?Sized, D] (Val<'a, T>, D) => MayBeMissing, |_| MayBeMissing;
        option [V, T] (V, Val<'a, Option<T>>) => MayBeMissing, |_| MayBeMissing;
        behind_one [V, D: std::ops::Deref<Target = Option<T>> + ?Sized, T] (V, Val<'a, D>)
            => MayBeMissing, |_| MayBeMissing;
        behind_two [V, D: std::ops::Deref<Target: std::ops::Deref<Target = Option<T>>> + ?Sized, T]
            (V, Val<'a, D>)
            => MayBeMissing, |_| MayBeMissing;
        result [T, E, D] (Val<'a, Result<Option<T>, E>>, D) => MayBeMissing, |_| MayBeMissing;
        handle [H: Handle<Content = Option<T>>, T, D] (Val<'a, H>, D)
            => MayBeMissing, |_| MayBeMissing;
        unknown [V] (V, Val<'a, Nothing>) => MayBeMissing, |_| MayBeMissing;
        optional_entry ['b, V, T] (V, Val<'a, LookedUp<'b, Option<T>>>)
            => MayBeMissing, |_| MayBeMissing;
        entry ['b, T: ?Sized, U: ?Sized] (Val<'a, T>, Val<'a, LookedUp<'b, U>>)
            => MayBeAbsent<T>, |_| MayBeAbsent(PhantomData);
        chosen ['c, T: ?Sized, D] (Val<'a, Chosen<'c, T>>, D)
            => MayBeAbsent<T>, |_| MayBeAbsent(PhantomData);
        other [T: ?Sized, D] (Val<'a, T>, D) => IsThere<T>, |_| IsThere(PhantomData);
    }
}

cases! {
    /// The one of a name's two readings that a block has not ruled out, as it is declared.
    fn __declared() {
        second [T: ?Sized] (Val<'a, Nothing>, Val<'a, T>) => Val<'a, T>, |&(_, second)| second;
        first [T: ?Sized, U] (Val<'a, T>, U) => Val<'a, T>, |&(first, _)| first;
    }
}
