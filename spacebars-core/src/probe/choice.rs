//! One of two readings, chosen by types where possible and otherwise while rendering.

use std::convert::identity;

use super::{Arg, P0, P1, P2, P3, P4, Printable, Val, none};
use crate::data::Dynamic;
use crate::value::{Kind, Nothing, Value};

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
    fn of(keeps: bool) -> Self;
    fn if_kept<T: ?Sized>(value: Val<'_, T>) -> Val<'_, Self::IfKept<T>>;
    fn if_replaced<T: ?Sized>(value: Val<'_, T>) -> Val<'_, Self::IfReplaced<T>>;
}

#[derive(Clone, Copy, Default)]
pub struct Kept;
#[derive(Clone, Copy, Default)]
pub struct Replaced;
/// Known only while rendering.
#[derive(Clone, Copy)]
pub struct KeptIf(pub(super) bool);

macro_rules! answer {
    ($type:ty, |$this:pat_param| $keeps:expr, $of:expr, and $and:ty, $and_if:ty; $kept:ty = $if_kept:expr, $replaced:ty = $if_replaced:expr) => {
        impl Answer for $type {
            type IfKept<T: ?Sized> = $kept;
            type IfReplaced<T: ?Sized> = $replaced;
            type And<B: Answer> = $and;
            type AndIf = $and_if;

            #[inline(always)]
            fn keeps(self) -> bool {
                let $this = self;
                $keeps
            }

            #[inline(always)]
            fn of(keeps: bool) -> Self {
                $of(keeps)
            }

            #[inline(always)]
            fn if_kept<T: ?Sized>(value: Val<'_, T>) -> Val<'_, $kept> {
                $if_kept(value)
            }

            #[inline(always)]
            fn if_replaced<T: ?Sized>(value: Val<'_, T>) -> Val<'_, $replaced> {
                $if_replaced(value)
            }
        }
    };
}

#[inline(always)]
fn hide<T: ?Sized>(_: Val<'_, T>) -> Val<'_, Nothing> {
    none()
}

answer!(Kept, |_| true, |_| Kept, and B, KeptIf; T = identity, Nothing = hide);
answer!(Replaced, |_| false, |_| Replaced, and Replaced, Replaced; Nothing = hide, T = identity);
answer!(KeptIf, |this| this.0, KeptIf, and B::AndIf, KeptIf; T = identity, T = identity);

/// Joins the answers of two blocks, for `this` and for bare names.
#[inline(always)]
pub fn both_keep<A: Answer, B: Answer, C: Answer, D: Answer>(
    (a, b): (A, B),
    (c, d): (C, D),
) -> (A::And<C>, B::And<D>) {
    (Answer::of(a.keeps() && c.keeps()), Answer::of(b.keeps() && d.keeps()))
}

#[inline(always)]
pub fn keeps(answer: impl Answer) -> bool {
    answer.keeps()
}

impl<'a, T: ?Sized> Val<'a, T> {
    #[inline(always)]
    pub fn if_kept<A: Answer>(self, _: A) -> Val<'a, A::IfKept<T>> {
        A::if_kept(self)
    }

    #[inline(always)]
    pub fn if_replaced<A: Answer>(self, _: A) -> Val<'a, A::IfReplaced<T>> {
        A::if_replaced(self)
    }

    /// A context that names are about to be read from if a block kept it.
    #[inline(always)]
    pub fn outside<A: Answer>(self, answer: A) -> P0<Outside<'a, T, A>> {
        P0::new(Outside(self, answer))
    }
}

pub struct Outside<'a, T: ?Sized, A>(Val<'a, T>, A);

impl<'a, T: Dynamic + ?Sized> P0<Outside<'a, T, KeptIf>> {
    #[inline(always)]
    pub fn __gate(&self) -> Val<'a, T> {
        self.inner.0
    }
}

// Inside a section over JSON, a name may well be the JSON's. Requiring it of the Rust type outside
// would make that an error.
impl<'a, T: ?Sized> P1<Outside<'a, T, KeptIf>> {
    #[inline(always)]
    pub fn __gate(&self) -> Val<'a, Nothing> {
        none()
    }
}

impl<'a, T: ?Sized, A: Answer> P2<Outside<'a, T, A>> {
    #[inline(always)]
    pub fn __gate(&self) -> Val<'a, A::IfKept<T>> {
        A::if_kept(self.inner.0)
    }
}

/// Two values, of which at most one is there, and whether that one is truthy.
pub struct Choice<'t, A, B>(&'t A, &'t B, bool);

#[inline(always)]
pub fn choice<'t, A, B>(first: &'t A, second: &'t B, is_truthy: bool) -> P0<Choice<'t, A, B>> {
    P0::new(Choice(first, second, is_truthy))
}

impl<'t, 'a: 't, 'b: 't, T: ?Sized, C> P0<Choice<'t, Arg<'a, T, C>, Arg<'b, T, C>>> {
    #[inline(always)]
    pub fn __merge(&self) -> Option<&'t T> {
        self.inner.0.get().or(self.inner.1.get())
    }
}

impl<'a, T: ?Sized, C, D> P1<Choice<'_, Arg<'a, T, C>, Arg<'_, Nothing, D>>> {
    #[inline(always)]
    pub fn __merge(&self) -> Option<&'a T> {
        self.inner.0.get()
    }
}

impl<'a, T: ?Sized, C, D> P2<Choice<'_, Arg<'_, Nothing, D>, Arg<'a, T, C>>> {
    #[inline(always)]
    pub fn __merge(&self) -> Option<&'a T> {
        self.inner.1.get()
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

impl<'t, 'a: 't, 'b: 't, T: Contiguous + ?Sized, U: Contiguous<Item = T::Item> + ?Sized, C, D>
    P3<Choice<'t, Arg<'a, T, C>, Arg<'b, U, D>>>
{
    #[inline(always)]
    pub fn __merge(&self) -> Option<&'t [T::Item]> {
        self.inner.0.get().map(T::as_ref).or(self.inner.1.get().map(U::as_ref))
    }
}

impl<'t, A: Printable, B: Printable> P4<Choice<'t, A, B>> {
    #[inline(always)]
    pub fn __merge(&self) -> Option<Value<'t>> {
        let Choice(first, second, is_truthy) = self.inner;
        let value =
            if matches!(first.value().0, Kind::Nothing) { second.value() } else { first.value() };
        // As a `Value`, these would count as true.
        Some(value).filter(|_| {
            is_truthy || !matches!(value.0, Kind::Opaque(_) | Kind::Display(_) | Kind::Template(_))
        })
    }
}
