//! How every name and value is resolved. In each table, the first case whose bounds hold is taken.
//!
//! A case that gives `Unfit` is a compile error, worded by the tag's claim. The methods start with two
//! underscores, since a method of one of the user's traits would be found before a later case.

use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::ops::Deref;

use crate::data::{Dynamic, Indexed, Lookup, Truthy};
#[cfg(feature = "dates")]
use crate::dates::moment::{self, IsDate, Read};
use crate::error::Source;
use crate::helper::bind::{Collects, Keyword, Slot};
use crate::helper::block::BlockHelper;
use crate::helper::builtins::{Table, by_text};
use crate::helper::play::{
    AcceptsBool, AnyData, Component, Decided, Listed, Scalar, Single, Undecided,
};
use crate::helper::resolve::{
    Candidates, GlobalHelper, Helper, Key, NoHelper, OwnHelper, Resolved,
};
#[cfg(feature = "live")]
use crate::live::key::{self, Keyed};
use crate::probe::class::{self, NameOrObject, Simple, Visible};
use crate::probe::levels::cases;
use crate::probe::*;
use crate::status::{Site, Status};
use crate::template::Template;
use crate::trusted::{JsonText, TrustedScript};
use crate::value::{self, AsValue, Nothing, Printable, Value};
use crate::write::spread::{Pair, Pairs, ShownPairs};

/// The subject of a [`Val`].
type Ref<'a, T> = Option<&'a T>;

// Names.

cases! {
    /// The helper that a name means.
    fn __helper() {
        own [R: OwnHelper<K> + ?Sized, S, K] Candidates<'a, R, S, K, ()>
            => Resolved<R::Helper<'a>, Replaced>, |&(root, ..)| Resolved(root.helper(), Replaced);
        in_scope [R: ?Sized, S: Helper, K] Candidates<'a, R, S, K, ()>
            => Resolved<S, Replaced>, |&(_, scoped, ..)| Resolved(scoped, Replaced);
        global [R: ?Sized, S, K: GlobalHelper<M>, M] Candidates<'a, R, S, K, (M,)>
            => Resolved<M, Replaced>, |_| Resolved(K::HELPER, Replaced);
        none [R: ?Sized, S, K] Candidates<'a, R, S, K, ()>
            => Resolved<NoHelper, Kept>, |_| Resolved(NoHelper, Kept);
    }
}

cases! {
    /// A name alone that is a field of the template's own struct.
    fn __member() {
        helper [T: ?Sized, H: Bare<'a, T>, F: ?Sized] (Val<'a, T>, H, &'a F)
            => H::Receiver, |&(context, helper, _)| helper.receiver(context.subject());
        field [T: ?Sized, H, F: ?Sized] (Val<'a, T>, H, &'a F)
            => Known<'a, F>, |&(.., field)| Known(field);
    }
}

cases! {
    /// Any other step: the receiver to try a method on, and what the step is without one.
    fn __open() {
        helper [T: ?Sized, H: Bare<'a, T>, I] Step<'a, T, H, I>
            => Option<(H::Receiver, Helped)>, |&(value, _, helper, _)| Some((helper.receiver(value), Helped));
        length_or_index [T: ?Sized, H, I: Answers<'a, T>] Step<'a, T, H, I>
            => Option<(Blank, Found<I::Answer>)>, |&(value, .., hint)| Some((Blank, Found(hint.answer(value))));
        entry [T: Lookup + ?Sized, H, I] Step<'a, T, H, I>
            => Option<(Blank, Found<&'a T::Item>)>, |&(value, name, ..)| Some((Blank, Found(value?.lookup(name))));
        field [T: ?Sized, H, I: FieldsOnly<T>] Step<'a, T, H, I>
            => Option<(Blank, Fields<'a, T>)>, |&(value, ..)| Some((Blank, Fields(value?)));
        method_of_target [T: Owner, H, I] Step<'a, T, H, I>
            => Option<(&'a T::Target, Fields<'a, T>)>, |&(value, ..)| Some((&**value?, Fields(value?)));
        /// A copy also finds the methods that take `self`.
        method_of_copy [T: Copy, H, I] Step<'a, T, H, I>
            => Option<(T, Fields<'a, T>)>, |&(value, ..)| Some((*value?, Fields(value?)));
        method [T: ?Sized, H, I] Step<'a, T, H, I>
            => Option<(&'a T, Fields<'a, T>)>, |&(value, ..)| Some((value?, Fields(value?)));
    }
}

cases! {
    /// The receiver for a name with arguments that is no helper.
    fn __receiver() {
        map [T: Lookup + ?Sized] Ref<'a, T> => Ref<'a, Blank>, |_| None;
        other [T: ?Sized] Ref<'a, T> => Ref<'a, T>, |&value| value;
    }
}

cases! {
    /// The parameter that a keyword names.
    fn __slot() {
        named [H: Keyword<NAME>, const NAME: u64] (H, Key<NAME>) => Fit<Slot<H::Index, H::Kind>>, |_| Fit(Slot::NEW);
        collected [H: Collects, K] (H, K) => Fit<Slot<H::Index, H::Kind>>, |_| Fit(Slot::NEW);
        unknown [H, K] (H, K) => Unfit<()>, |_| unfit();
    }
}

cases! {
    /// What a call returned.
    fn __settle(status: &Status, position: &'static str) by reference {
        no_method [T: ?Sized, R, K] Outcome<&mut R, Fields<'a, T>, K> => Fields<'a, T>, |outcome| Fields(outcome.base.0);
        fallible_iterator [I: Iterator, E: Into<Source>, B, K: Keep<I>] Outcome<Result<I, E>, B, K>
            => Found<K::Kept>, |outcome| Found(outcome.ok(status, position, E::into).map(K::keep));
        fallible [T, E: Into<Source>, B, K] Outcome<Result<T, E>, B, K>
            => Found<T>, |outcome| Found(outcome.ok(status, position, E::into));
        fallible_with_text [T, E: Display, B, K] Outcome<Result<T, E>, B, K>
            => Found<T>, |outcome| Found(outcome.ok(status, position, |error| error.to_string().into()));
        fallible_with_debug [T, E: Debug, B, K] Outcome<Result<T, E>, B, K>
            => Found<T>, |outcome| Found(outcome.ok(status, position, |error| format!("{error:?}").into()));
        optional_iterator [I: Iterator, B, K: Keep<I>] Outcome<Option<I>, B, K>
            => Found<K::Kept>, |outcome| Found(outcome.result.take().flatten().map(K::keep));
        iterator [I: Iterator, B, K: Keep<I>] Outcome<I, B, K>
            => Found<K::Kept>, |outcome| Found(outcome.result.take().map(K::keep));
        value [T, B, K] Outcome<T, B, K> => Found<T>, |outcome| Found(outcome.result.take());
    }
}

cases! {
    /// How `template!` holds a variable. A copy lets the template outlive it.
    fn __captured() {
        copy [T: Copy] &'a T => T, |&&value| value;
        reference [T: ?Sized] &'a T => &'a T, |&value| value;
    }
}

// Values.

cases! {
    /// Looks through `Option`, references and smart pointers.
    fn __peel() {
        builtin [T: Builtin + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        five_layers [A: Wrapper<Inner = B> + ?Sized, B: Wrapper<Inner = C> + ?Sized + 'a, C: Wrapper<Inner = D> + ?Sized + 'a,
            D: Wrapper<Inner = E> + ?Sized + 'a, E: Wrapper + ?Sized + 'a] Ref<'a, A>
            => Val<'a, E::Inner>, |&value| maybe(inside(inside(inside(inside(inside(value))))));
        four_layers [A: Wrapper<Inner = B> + ?Sized, B: Wrapper<Inner = C> + ?Sized + 'a, C: Wrapper<Inner = D> + ?Sized + 'a,
            D: Wrapper + ?Sized + 'a] Ref<'a, A>
            => Val<'a, D::Inner>, |&value| maybe(inside(inside(inside(inside(value)))));
        three_layers [A: Wrapper<Inner = B> + ?Sized, B: Wrapper<Inner = C> + ?Sized + 'a, C: Wrapper + ?Sized + 'a] Ref<'a, A>
            => Val<'a, C::Inner>, |&value| maybe(inside(inside(inside(value))));
        two_layers [A: Wrapper<Inner = B> + ?Sized, B: Wrapper + ?Sized + 'a] Ref<'a, A>
            => Val<'a, B::Inner>, |&value| maybe(inside(inside(value)));
        one_layer [A: Wrapper + ?Sized] Ref<'a, A> => Val<'a, A::Inner>, |&value| maybe(inside(value));
        plain [T: ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
    }
}

cases! {
    /// How a value is printed, and passed to a helper.
    fn __class() {
        builtin [T: Builtin + ?Sized] Ref<'a, T> => Arg<'a, T, T::Class>, |&value| Arg::new(value);
        custom [T: AsValue + ?Sized] Ref<'a, T> => Arg<'a, T, class::Custom>, |&value| Arg::new(value);
        template [T: Template + ?Sized] Ref<'a, T> => Arg<'a, T, class::Nested>, |&value| Arg::new(value);
        string [T: Display + AsRef<str> + ?Sized] Ref<'a, T> => Arg<'a, T, class::Stringy>, |&value| Arg::new(value);
        shown [T: Display + ?Sized] Ref<'a, T> => Arg<'a, T, class::Shown>, |&value| Arg::new(value);
        list [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator<Item: AsValue>]
            => Arg<'a, T, class::List>, |&value| Arg::new(value);
        shown_list [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator<Item: Display>]
            => Arg<'a, T, class::ShownList>, |&value| Arg::new(value);
        opaque [T: ?Sized] Ref<'a, T> => Arg<'a, T, class::Opaque>, |&value| Arg::new(value);
    }
}

cases! {
    /// Whether a value counts as true.
    fn __truthy() {
        own [T: Truthy + ?Sized] Ref<'a, T> => bool, |value| value.is_some_and(T::is_truthy);
        value [T: AsValue + ?Sized] Ref<'a, T> => bool, |value| value.as_value().is_truthy();
        target [T: Deref<Target: Truthy> + ?Sized] Ref<'a, T> => bool, |value| value.is_some_and(|value| (**value).is_truthy());
        object [T: ?Sized] Ref<'a, T> => bool, |value| value.is_some();
    }
}

cases! {
    /// What `#each` loops over: an iterator of keys and items, or nothing.
    fn __each(strict: Option<Site<'_>>) {
        json [T: Dynamic + ?Sized] Ref<'a, T> => Fit<Option<T::Items<'a>>>, |&data| Fit(dynamic_items(data, strict));
        returned_iterator [I: Iterator] Ref<'a, Once<I>>
            => Fit<Option<Positioned<I>>>, |once| positioned(once.and_then(|once| once.0.take()));
        map [T: ?Sized, K: ?Sized + 'a, V] Ref<'a, T> where [&'a T: IntoIterator<Item = (&'a K, V)>]
            => Fit<Option<<&'a T as IntoIterator>::IntoIter>>, |map| Fit(map.map(IntoIterator::into_iter));
        list [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator]
            => Fit<Option<Positioned<<&'a T as IntoIterator>::IntoIter>>>, |list| positioned(list.map(IntoIterator::into_iter));
        range_or_iterator [T: Iterator + Clone] Ref<'a, T> => Fit<Option<Positioned<T>>>, |items| positioned(items.cloned());
        target [T: Deref<Target = U> + ?Sized, U: ?Sized + 'a] Ref<'a, T> where [&'a U: IntoIterator]
            => Fit<Option<Positioned<<&'a U as IntoIterator>::IntoIter>>>, |list| positioned(list.map(|list| (&**list).into_iter()));
        other [T: ?Sized] Ref<'a, T> => Unfit<T>, |_| unfit();
    }
}

#[cfg(feature = "live")]
cases! {
    /// What identifies an item from one render to the next.
    fn __key(fallback: u64) {
        keyed [T: Keyed + ?Sized] Ref<'a, T> => u64, |item| item.map_or(fallback, |item| key::hash(item.key()));
        value [T: AsValue + ?Sized] Ref<'a, T>
            => u64, |item| key::of_scalar(item.as_value()).or_else(|| key::of_id(item.as_value().get("_id"))).unwrap_or(fallback);
        map [T: Lookup<Item: AsValue> + ?Sized] Ref<'a, T>
            => u64, |item| item.and_then(|item| key::of_id(item.lookup("_id")?.as_value())).unwrap_or(fallback);
        other [T: ?Sized] Ref<'a, T> => u64, |_| fallback;
    }
}

cases! {
    /// What is missing from a template, such as `..` at its root, is nothing only on data like JSON.
    fn __missing() {
        json [T: Dynamic + ?Sized] Ref<'a, T> => Fit<Val<'static, Nothing>>, |_| Fit(null());
        other [T: ?Sized] Ref<'a, T> => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// One type for the two sides of a choice.
    fn __merge() {
        same ['t, 'b: 't, T: ?Sized, C] Choice<&'t Arg<'a, T, C>, &'t Arg<'b, T, C>>
            => Ref<'t, T>, |choice| choice.first.get().or(choice.second.get());
        first [T: ?Sized, C, D] Choice<&Arg<'a, T, C>, &Arg<'_, Nothing, D>> => Ref<'a, T>, |choice| choice.first.get();
        second [T: ?Sized, C, D] Choice<&Arg<'_, Nothing, D>, &Arg<'a, T, C>> => Ref<'a, T>, |choice| choice.second.get();
        slices ['t, 'b: 't, T: Contiguous + ?Sized, U: Contiguous<Item = T::Item> + ?Sized, C, D] Choice<&'t Arg<'a, T, C>, &'t Arg<'b, U, D>>
            => Ref<'t, [T::Item]>, |choice| choice.first.get().map(T::as_ref).or(choice.second.get().map(U::as_ref));
        values [A: Printable, B: Printable] Choice<&'a A, &'a B> => Option<Value<'a>>, |choice| choice.value();
    }
}

// Places that take more than text.

cases! {
    /// A value in a script. Serialising the first three would make strings of them.
    fn __json() {
        code [C] Arg<'a, TrustedScript, C> => Fit<Arg<'a, TrustedScript, C>>, |&code| Fit(code);
        json [C] Arg<'a, JsonText, C> => Fit<Arg<'a, JsonText, C>>, |&json| Fit(json);
        either ['v, C] Arg<'a, Value<'v>, C> => Fit<Arg<'a, Value<'v>, C>>, |&value| Fit(value);
        #[cfg(feature = "serde")]
        serialisable [T: serde_core::Serialize + ?Sized, C] Arg<'a, T, C>
            => Fit<crate::json::Serialized<'a, T>>, |value| Fit(crate::json::Serialized(value.get()));
        printable [T: ?Sized, C: Visible] Arg<'a, T, C> => Fit<Arg<'a, T, C>>, |&value| Fit(value);
        other [T: ?Sized, C] Arg<'a, T, C> => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// A value among attributes.
    fn __attributes() {
        name_or_object [T: ?Sized, C: NameOrObject] Arg<'a, T, C> => Fit<Arg<'a, T, C>>, |&value| Fit(value);
        pairs [T: ?Sized, C] Arg<'a, T, C> where [&'a T: IntoIterator<Item: Pair<Value: AsValue>>]
            => Fit<Pairs<'a, T>>, |pairs| Fit(Pairs(pairs.get()));
        shown_pairs [T: ?Sized, C] Arg<'a, T, C> where [&'a T: IntoIterator<Item: Pair<Value: Display>>]
            => Fit<ShownPairs<'a, T>>, |pairs| Fit(ShownPairs(pairs.get()));
        other [T: ?Sized, C] Arg<'a, T, C> => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// A value that is included.
    fn __embedded() {
        template [T: ?Sized] Arg<'a, T, class::Nested> => Fit<Arg<'a, T, class::Nested>>, |&value| Fit(value);
        null [T: ?Sized] Arg<'a, T, class::Void> => Fit<Arg<'a, T, class::Void>>, |&value| Fit(value);
        either ['v, C] Arg<'a, Value<'v>, C> => Fit<Arg<'a, Value<'v>, C>>, |&value| Fit(value);
        other [T: ?Sized, C] Arg<'a, T, C> => Unfit<T>, |_| unfit();
    }
}

// Blocks that are not built in.

cases! {
    /// What runs the block.
    fn __player() {
        helper [T: ?Sized, F, A] (Val<'a, BlockHelper<T, F>>, A) => Fit<Ref<'a, BlockHelper<T, F>>>, |(helper, _)| Fit(helper.subject());
        component [T: Template + ?Sized, A] (Val<'a, T>, A) => Fit<Component<'a, T>>, |(value, _)| Fit(Component(value.subject()));
        condition [A: AcceptsBool] (Val<'a, bool>, A)
            => Fit<Single<()>>, |(value, _)| Fit(Single((value.subject() == Some(&true)).then_some(())));
        json [T: Dynamic] (Val<'a, T>, AnyData) => Fit<Undecided<'a, T>>, |(value, _)| Fit(Undecided(value.subject()));
        map [T: Lookup + ?Sized] (Val<'a, T>, AnyData) => Fit<Single<&'a T>>, |(value, _)| Fit(Single(value.subject()));
        list [T: ?Sized] (Val<'a, T>, AnyData) where [&'a T: IntoIterator] => Fit<Listed<&'a T>>, |(value, _)| Fit(Listed(value.subject()));
        scalar [T: AsValue + ?Sized] (Val<'a, T>, AnyData)
            => Fit<Single<Scalar<'a, T>>>, |(value, _)| Fit(Single(value.subject().map(Scalar)));
        object [T: ?Sized] (Val<'a, T>, AnyData) => Fit<Single<&'a T>>, |(value, _)| Fit(Single(value.subject()));
        other [T: ?Sized, A] (Val<'a, T>, A) => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// Whether the block's context leaves `this`, and whether it leaves bare names, to the one outside.
    fn __keeps() {
        none [] Ref<'a, ()> => (Kept, Kept), |_| (Kept, Kept);
        scalar [T: ?Sized] Ref<'a, Scalar<'_, T>> => (Replaced, Kept), |_| (Replaced, Kept);
        json [T: ?Sized] Ref<'a, Decided<'_, T>> => (KeptIf, KeptIf), |given| (
            KeptIf(given.is_some_and(|given| given.keeps_this)),
            KeptIf(given.is_some_and(|given| given.keeps_names)),
        );
        other [T: ?Sized] Ref<'a, T> => (Replaced, Replaced), |_| (Replaced, Replaced);
    }
}

cases! {
    /// The context outside, for the names that the block may have left to it.
    fn __gate() {
        json [T: Dynamic + ?Sized] (Val<'a, T>, KeptIf) => Val<'a, T>, |&(outside, _)| outside;
        /// A name may well be the inner JSON's. Requiring it of the Rust type would make that an error.
        around_json [T: ?Sized] (Val<'a, T>, KeptIf) => Val<'a, Nothing>, |_| none();
        settled [T: ?Sized, A: Answer<IfKept<T>: 'a>] (Val<'a, T>, A) => Val<'a, A::IfKept<T>>, |&(outside, _)| A::if_kept(outside);
    }
}

// Built-in helpers.

/// Two arguments.
type Both<'a, 'b, T, C, U, D> = (Arg<'a, T, C>, Arg<'b, U, D>);

/// Declares a comparison, which takes the types' own `$trait` unless both are simple.
macro_rules! comparison {
    ($(#[$documentation:meta])* fn $method:ident $parameters:tt -> $output:ty,
        values |$a:ident, $b:ident| $of_values:expr, $trait:ident |$x:ident, $y:ident| $of_types:expr) => {
        cases! {
            $(#[$documentation])*
            fn $method $parameters {
                simple ['b, T: ?Sized, C: Simple, U: ?Sized, D: Simple] Both<'a, 'b, T, C, U, D>
                    where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable] => Fit<$output>, |($a, $b)| Fit($of_values);
                own ['b, T: $trait<U> + ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D> => Fit<$output>, |($x, $y)| Fit($of_types);
                with_null ['b, A: Printable, U: AsValue] (A, Arg<'b, U, class::Void>) => Fit<$output>, |($a, $b)| Fit($of_values);
                null_with [T: AsValue, B: Printable] (Arg<'a, T, class::Void>, B) => Fit<$output>, |($a, $b)| Fit($of_values);
                printable ['b, T: ?Sized, C: Visible, U: ?Sized, D: Visible] Both<'a, 'b, T, C, U, D>
                    where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable] => Fit<$output>, |($a, $b)| Fit($of_values);
                other ['b, T: ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D> => Unfit<T, U>, |_| unfit();
            }
        }
    };
}

comparison! {
    /// `eq` and `ne`
    fn __equal() -> bool,
    values |a, b| value::equal(a.value(), b.value()),
    PartialEq |a, b| a.get().zip(b.get()).map_or(a.get().is_none() && b.get().is_none(), |(a, b)| a == b)
}

comparison! {
    /// `lt` and its kin
    fn __order(site: Site<'_>) -> Option<Ordering>,
    values |a, b| site.ok(value::order(a.value(), b.value())).flatten(),
    PartialOrd |a, b| a.get().zip(b.get()).and_then(|(a, b)| a.partial_cmp(b))
}

cases! {
    /// `lookup`
    fn __lookup() {
        by_key ['b, T: Table<U, Item: 'a> + ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D>
            => Fit<Ref<'a, T::Item>>, |(table, key)| Fit(table.get().zip(key.get()).and_then(|(table, key)| table.find(key)));
        by_name [T: Lookup + ?Sized, C, K: Printable] (Arg<'a, T, C>, K)
            => Fit<Ref<'a, T::Item>>, |(map, key)| Fit(by_text(key.value(), |key| map.get()?.lookup(key)));
        by_index [T: Indexed + ?Sized, C, K: Printable] (Arg<'a, T, C>, K) => Fit<Ref<'a, T::Item>>, |(list, key)| {
            let index = key.value().as_integer().or_else(|| key.value().as_str()?.parse().ok());
            Fit(list.get().zip(index).and_then(|(list, index)| list.at(index)))
        };
        /// Other crates' maps.
        by_search [T: ?Sized, C, K: Printable, N: AsRef<str> + 'a, V: 'a] (Arg<'a, T, C>, K)
            where [&'a T: IntoIterator<Item = (&'a N, &'a V)>] => Fit<Ref<'a, V>>, |(map, key)| {
            let find = |key: &str| map.get()?.into_iter().find(|(name, _)| name.as_ref() == key);
            Fit(by_text(key.value(), find).map(|(_, item)| item))
        };
        other ['b, T: ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D> => Unfit<T, U>, |_| unfit();
    }
}

#[cfg(feature = "dates")]
cases! {
    /// `formatdate`
    fn __date() {
        known [T: IsDate] Ref<'a, T> => Fit<Read>, |date| Fit(date.map(T::moment).transpose());
        text [T: AsRef<str> + ?Sized] Ref<'a, T> => Fit<Read>, |text| Fit(moment::parse(text.map(T::as_ref).as_value()));
        json [T: Dynamic] Ref<'a, T> => Fit<Read>, |json| Fit(moment::parse(json.as_value()));
        number_or_list [T: Builtin + ?Sized] Ref<'a, T> => Unfit<T>, |_| unfit();
        shown [T: Display] Ref<'a, T> => Fit<Read>, |date| Fit(date.map_or(Ok(None), |date| moment::parse_shown(date)));
        other [T: ?Sized] Ref<'a, T> => Unfit<T>, |_| unfit();
    }
}
