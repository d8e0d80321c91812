//! One of two readings, chosen by types where possible and otherwise while rendering.

use std::convert::identity;

use super::probe::{Val, none};
use super::type_check::{Fit, Unfit, unfit};
use crate::value::{Kind, Nothing, Printable, Value};

/// Whether the ordinary reading of a name stands, or a helper or a block's context replaces it.
pub trait Answer: Copy {
    /// `T`, or [`Nothing`] if the ordinary reading cannot stand.
    type IfKept<T: ?Sized>: ?Sized;
    /// `T`, or [`Nothing`] if it cannot be replaced.
    type IfReplaced<T: ?Sized>: ?Sized;

    /// Whether both this and `B` keep it.
    type And<B: Answer>: Answer;
    /// The same, where `B` is [`KeptIf`].
    type AndIf: Answer;

    fn keeps(self) -> bool;
    fn of(keeps: KeptIf) -> Self;
    fn if_kept<T: ?Sized>(value: Val<'_, T>) -> Val<'_, Self::IfKept<T>>;
    fn if_replaced<T: ?Sized>(value: Val<'_, T>) -> Val<'_, Self::IfReplaced<T>>;
}

#[derive(Clone, Copy, Default)]
pub struct Kept;
#[derive(Clone, Copy, Default)]
pub struct Replaced;
/// Known only while rendering.
#[derive(Clone, Copy)]
pub struct KeptIf(pub(crate) bool);

macro_rules! answer {
    ($type:ty, |$this:pat_param| $keeps:expr, $of:expr, and $and:ty, $and_if:ty; $kept:ty = $if_kept:expr, $replaced:ty = $if_replaced:expr) => {
        impl Answer for $type {
            type IfKept<T: ?Sized> = $kept;
            type IfReplaced<T: ?Sized> = $replaced;
            type And<B: Answer> = $and;
            type AndIf = $and_if;

            #[inline]
            fn keeps(self) -> bool {
                let $this = self;
                $keeps
            }

            #[inline]
            fn of(keeps: KeptIf) -> Self {
                $of(keeps)
            }

            #[inline]
            fn if_kept<T: ?Sized>(value: Val<'_, T>) -> Val<'_, $kept> {
                $if_kept(value)
            }

            #[inline]
            fn if_replaced<T: ?Sized>(value: Val<'_, T>) -> Val<'_, $replaced> {
                $if_replaced(value)
            }
        }
    };
}

#[inline]
fn hide<T: ?Sized>(_: Val<'_, T>) -> Val<'_, Nothing> {
    none()
}

answer!(Kept, |_| true, |_| Kept, and B, KeptIf; T = identity, Nothing = hide);
answer!(Replaced, |_| false, |_| Replaced, and Replaced, Replaced; Nothing = hide, T = identity);
answer!(KeptIf, |this| this.0, identity, and B::AndIf, KeptIf; T = identity, T = identity);

impl Kept {
    /// The check that no helper has taken a name.
    #[inline]
    pub fn is_free(self) -> Fit<Val<'static, Nothing>> {
        Fit(none())
    }

    /// The check that one has.
    pub fn is_taken(self) -> Unfit<()> {
        unfit()
    }
}

impl Replaced {
    #[inline]
    pub fn is_taken(self) -> Fit<Self> {
        Fit(self)
    }

    #[inline]
    pub fn answer(self) -> Self {
        self
    }

    pub fn is_free(self) -> Unfit<()> {
        unfit()
    }

    /// Comes before the deprecated method by which generated code warns of a name.
    #[inline]
    pub fn has_a_warning(self) {}
}

/// Joins the answers of two blocks, for `this` and for bare names.
#[inline]
pub fn both_keep<A: Answer, B: Answer, C: Answer, D: Answer>(
    (a, b): (A, B),
    (c, d): (C, D),
) -> (A::And<C>, B::And<D>) {
    (Answer::of(KeptIf(a.keeps() && c.keeps())), Answer::of(KeptIf(b.keeps() && d.keeps())))
}

#[inline]
pub fn keeps(answer: impl Answer) -> bool {
    answer.keeps()
}

impl<'a, T: ?Sized> Val<'a, T> {
    #[inline]
    pub fn if_kept<A: Answer>(self, _: A) -> Val<'a, A::IfKept<T>> {
        A::if_kept(self)
    }

    /// `answer`, of which rustc says nothing if it has already complained of this value.
    #[inline]
    pub fn then<A>(self, answer: A) -> A {
        answer
    }

    #[inline]
    pub fn if_replaced<A: Answer>(self, _: A) -> Val<'a, A::IfReplaced<T>> {
        A::if_replaced(self)
    }
}

/// Two values, of which at most one is there.
#[derive(Clone, Copy)]
pub struct Choice<A, B> {
    pub first: A,
    pub second: B,
}

impl<'t, A: Printable, B: Printable> Choice<&'t A, &'t B> {
    /// The one that is there, whatever the two types.
    #[inline]
    pub(crate) fn value(self) -> Option<Value<'t>> {
        let first = self.first.value();
        Some(if matches!(first.0, Kind::Nothing) { self.second.value() } else { first })
    }
}

/// A list that is a slice underneath.
pub trait Contiguous: AsRef<[Self::Item]> {
    type Item;
}

impl<T> Contiguous for [T] {
    type Item = T;
}

impl<T> Contiguous for Vec<T> {
    type Item = T;
}

impl<T, const N: usize> Contiguous for [T; N] {
    type Item = T;
}
