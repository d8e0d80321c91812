//! One of two readings, chosen by types where possible and otherwise while rendering.

use super::probe::{Val, none};
use super::type_check::{Fit, Unfit, unfit};
use crate::value::{Kind, Nothing, Printable, Value};

/// Whether the ordinary reading of a name stands, or a helper or a block's context replaces it.
pub trait KeptOrReplaced: Copy {
    /// `T`, or [`Nothing`] if the ordinary reading cannot stand.
    type IfKept<T: ?Sized>: ?Sized;
    /// `T`, or [`Nothing`] if it cannot be replaced.
    type IfReplaced<T: ?Sized>: ?Sized;

    /// Whether both this and `B` keep it.
    type And<B: KeptOrReplaced>: KeptOrReplaced;
    /// Whether both this and a [`KeptIf`] keep it.
    type AndIf: KeptOrReplaced;

    fn keeps(self) -> bool;
    fn of(keeps: KeptIf) -> Self;
    fn if_kept<T: ?Sized>(value: Val<'_, T>) -> Val<'_, Self::IfKept<T>>;
    fn if_replaced<T: ?Sized>(value: Val<'_, T>) -> Val<'_, Self::IfReplaced<T>>;
}

/// The ordinary reading stands: no helper has the name, or the block left the context alone.
#[derive(Clone, Copy, Default)]
pub struct Kept;
/// A helper, or a block's own context, takes the place of the ordinary reading.
#[derive(Clone, Copy, Default)]
pub struct Replaced;
/// Whether the ordinary reading stands is known only while rendering.
#[derive(Clone, Copy)]
pub struct KeptIf(pub(crate) bool);

impl KeptOrReplaced for Kept {
    type IfKept<T: ?Sized> = T;
    type IfReplaced<T: ?Sized> = Nothing;
    type And<B: KeptOrReplaced> = B;
    type AndIf = KeptIf;

    #[inline]
    fn keeps(self) -> bool {
        true
    }

    #[inline]
    fn of(_: KeptIf) -> Self {
        Self
    }

    #[inline]
    fn if_kept<T: ?Sized>(value: Val<'_, T>) -> Val<'_, T> {
        value
    }

    #[inline]
    fn if_replaced<T: ?Sized>(_: Val<'_, T>) -> Val<'_, Nothing> {
        none()
    }
}

impl KeptOrReplaced for Replaced {
    type IfKept<T: ?Sized> = Nothing;
    type IfReplaced<T: ?Sized> = T;
    type And<B: KeptOrReplaced> = Self;
    type AndIf = Self;

    #[inline]
    fn keeps(self) -> bool {
        false
    }

    #[inline]
    fn of(_: KeptIf) -> Self {
        Self
    }

    #[inline]
    fn if_kept<T: ?Sized>(_: Val<'_, T>) -> Val<'_, Nothing> {
        none()
    }

    #[inline]
    fn if_replaced<T: ?Sized>(value: Val<'_, T>) -> Val<'_, T> {
        value
    }
}

impl KeptOrReplaced for KeptIf {
    type IfKept<T: ?Sized> = T;
    type IfReplaced<T: ?Sized> = T;
    type And<B: KeptOrReplaced> = B::AndIf;
    type AndIf = Self;

    #[inline]
    fn keeps(self) -> bool {
        self.0
    }

    #[inline]
    fn of(keeps: Self) -> Self {
        keeps
    }

    #[inline]
    fn if_kept<T: ?Sized>(value: Val<'_, T>) -> Val<'_, T> {
        value
    }

    #[inline]
    fn if_replaced<T: ?Sized>(value: Val<'_, T>) -> Val<'_, T> {
        value
    }
}

/// Takes the call by which generated code warns, where the warning does not apply.
pub struct NoWarning;

impl NoWarning {
    /// Comes before the deprecated method of the same name.
    #[inline]
    pub fn has_a_warning(self) {}
}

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

    /// What a warning about one of our own tags is made on.
    #[inline]
    pub fn if_ours(self) {}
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

    /// A tag that is the user's own gets no warning of ours.
    #[inline]
    pub fn if_ours(self) -> NoWarning {
        NoWarning
    }
}

/// Joins the answers of two blocks, for `this` and for bare names.
#[inline]
pub fn both_keep<A: KeptOrReplaced, B: KeptOrReplaced, C: KeptOrReplaced, D: KeptOrReplaced>(
    (a, b): (A, B),
    (c, d): (C, D),
) -> (A::And<C>, B::And<D>) {
    (
        KeptOrReplaced::of(KeptIf(a.keeps() && c.keeps())),
        KeptOrReplaced::of(KeptIf(b.keeps() && d.keeps())),
    )
}

#[inline]
pub fn keeps(answer: impl KeptOrReplaced) -> bool {
    answer.keeps()
}

impl<'a, T: ?Sized> Val<'a, T> {
    #[inline]
    pub fn if_kept<A: KeptOrReplaced>(self, _: A) -> Val<'a, A::IfKept<T>> {
        A::if_kept(self)
    }

    #[inline]
    pub fn if_replaced<A: KeptOrReplaced>(self, _: A) -> Val<'a, A::IfReplaced<T>> {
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
