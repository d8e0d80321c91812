//! What a value is: its class, its truth, its items and its identity.

use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::{Add, Deref, Mul};

use super::Ref;
use crate::adapter::*;
use crate::cases;
use crate::status::Site;
use crate::template::Template;
#[cfg(feature = "recording")]
use crate::value::key::{self, Keyed};
#[cfg(feature = "recording")]
use crate::value::traits::Lookup;
use crate::value::traits::{Dynamic, Truthy};
use crate::value::{AsValue, Nothing};

cases! {
    /// How a value is printed, and passed to a helper.
    fn __class() {
        builtin [T: FixedClass + ?Sized] Ref<'a, T>
            => Arg<'a, T, T::Class>, |&value| Arg::new(value);
        chosen ['c, T: ?Sized] Ref<'a, Chosen<'c, T>>
            => Arg<'a, Chosen<'c, T>, class::Mixed>, |&value| Arg::new(value);
        custom [T: AsValue + ?Sized] Ref<'a, T>
            => Arg<'a, T, class::Custom>, |&value| Arg::new(value);
        template [T: Template + ?Sized] Ref<'a, T>
            => Arg<'a, T, class::Nested>, |&value| Arg::new(value);
        string [T: Display + AsRef<str> + ?Sized] Ref<'a, T>
            => Arg<'a, T, class::Stringy>, |&value| Arg::new(value);
        forwarded [T: Display + Deref<Target: Display + AsValue + Sized> + ?Sized] Ref<'a, T>
            => Arg<'a, T, class::Forwarded>, |&value| Arg::new(value);
        shown [T: Display + ?Sized] Ref<'a, T>
            => Arg<'a, T, class::Shown>, |&value| Arg::new(value);
        fallible [T: AsValue, E] Ref<'a, Result<T, E>>
            => Arg<'a, Result<T, E>, class::Fallible>, |&value| Arg::new(value);
        fallible_shown [T: Display, E] Ref<'a, Result<T, E>>
            => Arg<'a, Result<T, E>, class::FallibleShown>, |&value| Arg::new(value);
        list [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator<Item: AsValue>]
            => Arg<'a, T, class::List>, |&value| Arg::new(value);
        shown_list [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator<Item: Display>]
            => Arg<'a, T, class::ShownList>, |&value| Arg::new(value);
        pointed [T: Deref<Target: AsValue + Sized> + ?Sized] Ref<'a, T>
            => Arg<'a, T, class::Pointed>, |&value| Arg::new(value);
        optional [T: Deref<Target = Option<U>> + ?Sized, U] Ref<'a, T>
            => Arg<'a, T, class::MaybeOpaque>, |&value| Arg::new(value);
        opaque [T: ?Sized] Ref<'a, T> => Arg<'a, T, class::Opaque>, |&value| Arg::new(value);
    }
}

cases! {
    /// Whether a value counts as true.
    fn __truthy() {
        own [T: Truthy + ?Sized] Ref<'a, T> => Sure, |value| sure(value.is_some_and(T::is_truthy));
        value [T: AsValue + ?Sized] Ref<'a, T> => Sure, |value| sure(value.as_value().is_truthy());
        future [T: IntoFuture] Ref<'a, T> => Truth<'a, T, No>, |&value| Truth::of_presence(value);
        sealed [T: Unreadable + ?Sized] Ref<'a, T>
            => Truth<'a, T, No>, |&value| Truth::of_presence(value);
        closure [T: Fn() -> R + ?Sized, R] Ref<'a, T>
            => Truth<'a, T, No>, |&value| Truth::of_presence(value);
        deep_wrapper [T: Wrapper + ?Sized] Ref<'a, T>
            => Truth<'a, T, No>, |&value| Truth::of_presence(value);
        collection [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator]
            => Sure, |items| sure(items.is_some_and(|items| items.into_iter().next().is_some()));
        target [T: Deref<Target: Truthy> + ?Sized] Ref<'a, T>
            => Sure, |&value| sure(target(value).is_some_and(Truthy::is_truthy));
        deep_pointer [T: Deref + ?Sized] Ref<'a, T>
            => Truth<'a, T, No>, |&value| Truth::of_presence(value);
        range_or_iterator [T: Iterator + Clone] Ref<'a, T>
            => Sure, |items| sure(items.is_some_and(|items| items.clone().next().is_some()));
        spent_by_asking [T: Iterator + ?Sized] Ref<'a, T>
            => Truth<'a, T, No>, |&value| Truth::of_presence(value);
        text [T: AsRef<str> + ?Sized] Ref<'a, T>
            => Sure, |text| sure(text.is_some_and(|text| !text.as_ref().is_empty()));
        number [T: Default + PartialEq + Add + Mul] Ref<'a, T>
            => Sure, |number| sure(number.is_some_and(|number| *number != T::default()));
        object [T: ?Sized] Ref<'a, T> => Truth<'a, T, Assumed>, |&value| Truth::of_presence(value);
    }
}

cases! {
    /// The truth, which is unknown for a type parameter: that may stand for `bool` as well as for
    /// an object.
    fn __unless_parameter() {
        template [T: Template + ?Sized, V, W] (Truth<'a, T, V>, PhantomData<W>)
            => Truth<'a, T, V>, |&(truth, _)| truth;
        parameter [T: ?Sized, W: KnowsParameter<T>] (Truth<'a, T, Assumed>, PhantomData<W>)
            => Truth<'a, T, No>, |(truth, _)| truth.judged();
        other [S: Copy, W] (S, PhantomData<W>) => S, |&(truth, _)| truth;
    }
}

cases! {
    /// The truth, unless it is unknown or the object is a lock. `A` and `B` are what trying that
    /// gives.
    fn __unless_locked() {
        sure [A, B] (Sure, PhantomData<(A, B)>) => Fit<bool>, |(truth, _)| Fit(truth.is_true());
        mutex [T: ?Sized, V, A: LockAttempt, B] (Truth<'a, T, V>, PhantomData<(A, B)>)
            => Unfit<T>, |_| unfit();
        read_write_lock [T: ?Sized, V, A, B: LockAttempt] (Truth<'a, T, V>, PhantomData<(A, B)>)
            => Unfit<T>, |_| unfit();
        object [T: ?Sized, A, B] (Truth<'a, T, Assumed>, PhantomData<(A, B)>)
            => Fit<bool>, |(truth, _)| Fit(truth.is_true());
        unknown [T: ?Sized, A, B] (Truth<'a, T, No>, PhantomData<(A, B)>) => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// What `#each` loops over: an iterator of keys and items, or nothing.
    fn __each(strict: Option<Site<'_>>) {
        json [T: Dynamic + ?Sized] Ref<'a, T>
            => Fit<Option<T::Items<'a>>>, |&data| Fit(dynamic_items(data, strict));
        returned_iterator [I: Iterator] Ref<'a, Once<I>>
            => Fit<Option<Positioned<I>>>, |once| positioned(once.and_then(|once| once.0.take()));
        map [T: ?Sized, K: ?Sized + 'a, V] Ref<'a, T> where [&'a T: IntoIterator<Item = (&'a K, V)>]
            => Fit<Option<<&'a T as IntoIterator>::IntoIter>>,
            |map| Fit(map.map(IntoIterator::into_iter));
        list [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator]
            => Fit<Option<Positioned<<&'a T as IntoIterator>::IntoIter>>>,
            |list| positioned(list.map(IntoIterator::into_iter));
        range_or_iterator [T: Iterator + Clone] Ref<'a, T>
            => Fit<Option<Positioned<T>>>, |items| positioned(items.cloned());
        other [T: ?Sized] Ref<'a, T> => Unfit<T>, |_| unfit();
    }
}

#[cfg(feature = "recording")]
cases! {
    /// What identifies an item from one render to the next.
    fn __key(fallback: u64) {
        keyed [T: Keyed + ?Sized] Ref<'a, T>
            => u64, |item| item.map_or(fallback, |item| key::hash(item.key()));
        value [T: AsValue + ?Sized] Ref<'a, T>
            => u64, |item| key::of_value(item.as_value()).unwrap_or(fallback);
        map [T: Lookup<Item: AsValue> + ?Sized] Ref<'a, T>
            => u64, |item| {
                item.and_then(|item| key::of_id(item.lookup("_id")?.as_value())).unwrap_or(fallback)
            };
        other [T: ?Sized] Ref<'a, T> => u64, |_| fallback;
    }
}

cases! {
    /// What is missing from a template, such as `..` at its root, is nothing only on data like
    /// JSON.
    fn __missing() {
        json [T: Dynamic + ?Sized] Ref<'a, T> => Fit<Val<'static, Nothing>>, |_| Fit(null());
        other [T: ?Sized] Ref<'a, T> => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// The root, if it can be asked for any name.
    fn __if_json() {
        json [T: Dynamic + ?Sized] Ref<'a, T> => Val<'a, T>, |&root| maybe(root);
        other [T: ?Sized] Ref<'a, T> => Val<'a, Nothing>, |_| none();
    }
}

cases! {
    /// An `@` variable, which has this type only if something can set it.
    fn __given() {
        unset [] Ref<'a, Nothing> => Unfit<()>, |_| unfit();
        set [T: ?Sized] Ref<'a, T> => Fit<Val<'a, T>>, |&value| Fit(maybe(value));
    }
}
