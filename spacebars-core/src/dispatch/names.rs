//! Which helper or method a name with arguments means, and what the call comes to.

use crate::helper::attributes::{CollectsAttributes, OneAttribute};

use std::fmt::{Debug, Display};
use std::ops::Deref;

use super::Ref;
use crate::adapter::*;
use crate::cases;
use crate::error::Source;
use crate::helper::bind::Slot;
use crate::helper::convert::{GenericIndex, GenericText, Undeclared};
use crate::helper::keyword::{Collects, Keyword, MayBeAttribute};
use crate::helper::methods::{
    Contains, Get, Join, Searched, SimpleCollection, TakesPattern, Textual,
};
use crate::helper::operands::Table;
use crate::helper::resolve::{
    Candidates, GlobalHelper, Helper, Key, NoConstant, NoHelper, OwnHelper, Renders, Resolved,
};
use crate::status::Status;
use crate::value::traits::Lookup;

/// The helper that the template `R` has under the key `K`.
type Own<'a, R, K> = Resolved<<R as OwnHelper<K>>::Helper<'a>, Replaced>;
type Absent = Resolved<NoHelper, Kept>;

cases! {
    /// The helper that a name with arguments means. `S` is the one in scope.
    fn __helper() {
        of_template [R: OwnHelper<L> + ?Sized, S, L, K] (Candidates<'a, R, L, K, ()>, S)
            => Own<'a, R, L>, |(it, _)| Resolved(it.0.helper(), Replaced);
        own [R: OwnHelper<K> + ?Sized, S, L, K] (Candidates<'a, R, L, K, ()>, S)
            => Own<'a, R, K>, |(it, _)| Resolved(it.0.helper(), Replaced);
        in_scope [R: ?Sized, S: Helper, L, K] (Candidates<'a, R, L, K, ()>, S)
            => Resolved<S, Replaced>, |&(_, scoped)| Resolved(scoped, Replaced);
        global [R: ?Sized, S, L, K: GlobalHelper<M>, M] (Candidates<'a, R, L, K, (M,)>, S)
            => Resolved<M, Replaced>, |_| Resolved(K::HELPER, Replaced);
        none [R: ?Sized, S, L, K] (Candidates<'a, R, L, K, ()>, S)
            => Absent, |_| Resolved(NoHelper, Kept);
    }
}

cases! {
    /// The helper that a name alone means. Those in scope do not count.
    fn __bare_helper() by itself {
        of_template [R: OwnHelper<L> + ?Sized, L, K] Candidates<'a, R, L, K, ()>
            => Own<'a, R, L>, |it| Resolved(it.0.helper(), Replaced);
        own [R: OwnHelper<K> + ?Sized, L, K] Candidates<'a, R, L, K, ()>
            => Own<'a, R, K>, |it| Resolved(it.0.helper(), Replaced);
        global [R: ?Sized, L, K: GlobalHelper<M>, M] Candidates<'a, R, L, K, (M,)>
            => Resolved<M, Replaced>, |_| Resolved(K::HELPER, Replaced);
        none [R: ?Sized, L, K] Candidates<'a, R, L, K, ()> => Absent, |_| Resolved(NoHelper, Kept);
    }
}

cases! {
    /// The helper that a name means where only the template's own count.
    fn __own_helper() by itself {
        of_template [R: OwnHelper<L> + ?Sized, L, K] Candidates<'a, R, L, K, ()>
            => Own<'a, R, L>, |it| Resolved(it.0.helper(), Replaced);
        own [R: OwnHelper<K> + ?Sized, L, K] Candidates<'a, R, L, K, ()>
            => Own<'a, R, K>, |it| Resolved(it.0.helper(), Replaced);
        none [R: ?Sized, L, K] Candidates<'a, R, L, K, ()> => Absent, |_| Resolved(NoHelper, Kept);
    }
}

cases! {
    /// The context, as the receiver for a name with arguments that is no helper.
    fn __context_receiver() {
        map [T: Lookup + ?Sized] Ref<'a, T> => Ref<'a, Blank>, |_| None;
        other [T: ?Sized] Ref<'a, T> => Ref<'a, T>, |&value| value;
    }
}

cases! {
    /// The receiver of a method that is generic on the standard types, and how its argument is
    /// passed.
    fn __generic() {
        text [T: Textual + ?Sized, M] (Ref<'a, T>, M)
            => (Ref<'a, T>, Slot<(), GenericText>), |&(text, _)| (text, Slot::NEW);
        text_behind [T: Deref<Target: Textual> + ?Sized, M: TakesPattern] (Ref<'a, T>, M)
            => (Ref<'a, T>, Slot<(), GenericText>), |&(text, _)| (text, Slot::NEW);
        member [T: SimpleCollection + ?Sized] (Ref<'a, T>, Contains)
            => (Option<Searched<'a, T>>, Slot<(), Undeclared>),
            |&(list, _)| (list.map(Searched), Slot::NEW);
        item [T: Contiguous + ?Sized] (Ref<'a, T>, Get)
            => (Ref<'a, T>, Slot<(), GenericIndex>), |&(list, _)| (list, Slot::NEW);
        separator [T: Contiguous + ?Sized] (Ref<'a, T>, Join)
            => (Ref<'a, T>, Slot<(), GenericText>), |&(list, _)| (list, Slot::NEW);
        key [T: Table<str> + ?Sized, M] (Ref<'a, T>, M)
            => (Ref<'a, T>, Slot<(), GenericText>), |&(map, _)| (map, Slot::NEW);
        other [T: ?Sized, M] (Ref<'a, T>, M)
            => (Ref<'a, T>, Slot<(), Undeclared>), |&(value, _)| (value, Slot::NEW);
    }
}

cases! {
    /// The parameter that a keyword names.
    fn __slot() {
        named [H: Keyword<NAME>, const NAME: u64, A] (H, Key<NAME>, A)
            => Fit<Slot<H::Index, H::Kind>>, |_| Fit(Slot::NEW);
        collected [H: Collects, K, A] (H, K, A)
            => Fit<Slot<H::Index, H::Kind>>, |_| Fit(Slot::NEW);
        attribute [H: CollectsAttributes, K] (H, K, MayBeAttribute)
            => Fit<Slot<H::Index, OneAttribute>>, |_| Fit(Slot::NEW);
        unknown [S] S => Unfit<()>, |_| unfit();
    }
}

cases! {
    /// What a call returned.
    fn __settle(status: &Status, position: &str) by reference {
        fallible_iterator [I: Iterator, E: Into<Source>, K: Keep<I>] CallResult<Result<I, E>, K>
            => Produced<K::Kept>,
            |outcome| Produced(outcome.ok(status, position, E::into).map(K::keep));
        fallible [T, E: Into<Source>, K] CallResult<Result<T, E>, K>
            => Produced<T>, |outcome| Produced(outcome.ok(status, position, E::into));
        fallible_with_text [T, E: Display, K] CallResult<Result<T, E>, K> => Produced<T>,
            |outcome| Produced(outcome.ok(status, position, |error| error.to_string().into()));
        fallible_with_debug [T, E: Debug, K] CallResult<Result<T, E>, K> => Produced<T>,
            |outcome| Produced(outcome.ok(status, position, |error| format!("{error:?}").into()));
        optional_iterator [I: Iterator, K: Keep<I>] CallResult<Option<I>, K>
            => Produced<K::Kept>,
            |outcome| Produced(outcome.take(status, position).flatten().map(K::keep));
        iterator [I: Iterator, K: Keep<I>] CallResult<I, K>
            => Produced<K::Kept>, |outcome| Produced(outcome.take(status, position).map(K::keep));
        value [T, K] CallResult<T, K>
            => Produced<T>, |outcome| Produced(outcome.take(status, position));
    }
}

cases! {
    /// Whether a template has one of the name `K` in it.
    fn __renders() {
        renders [T: Renders<K> + ?Sized, K] (Ref<'a, T>, K) => Fit<()>, |_| Fit(());
        other [S] S => Unfit<()>, |_| unfit();
    }
}

cases! {
    /// Whether a Rust path in a Handlebars template names an item, rather than a key of the data.
    fn __constant() {
        absent [] Ref<'a, NoConstant>
            => Resolved<Val<'a, NoConstant>, Kept>, |&absent| Resolved(maybe(absent), Kept);
        item [T: ?Sized] Ref<'a, T>
            => Resolved<Val<'a, T>, Replaced>, |&item| Resolved(maybe(item), Replaced);
    }
}

cases! {
    /// How `template!` holds a variable. A copy lets the template outlive it.
    fn __captured() {
        copy [T: Copy] &'a T => T, |&&value| value;
        reference [T: ?Sized] &'a T => &'a T, |&value| value;
    }
}
