//! What the tables of `dispatch::comparisons` pass from one to the next.

use std::cmp::Ordering;

use super::probe::{Probe, probe};
use super::type_check::Fit;
use crate::status::Site;
use crate::value::Value;
use crate::value::compare::{equal, order, order_as_numbers_or_dates, order_of_data, try_equal};
use crate::value::number::FromNumber;

/// What a comparison asks. Values that are unequal and in no order give `None`.
pub trait Question: Copy {
    fn of_simple(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering>;

    /// For two simple values of which one is JSON.
    fn of_data(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering>;

    /// For values of which at least one has only its text.
    fn of_shown(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering>;

    /// For a value that compares itself with one type of number, and a number which is not of that
    /// type.
    fn of_other_number(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering> {
        Self::of_shown(a, b, site)
    }
}

/// A question that the type `T` answers itself about a `U`.
pub trait Asks<T: ?Sized, U: ?Sized>: Question {
    fn ask(a: Option<&T>, b: Option<&U>) -> Option<Ordering>;
}

/// `eq` and `ne`
#[derive(Clone, Copy)]
pub struct Equality;
/// `lt` and its kin
#[derive(Clone, Copy)]
pub struct Order;

impl Question for Equality {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of_simple(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering> {
        equal(a, b, site).then_some(Ordering::Equal)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of_data(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering> {
        Self::of_simple(a, b, site)
    }

    fn of_shown(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering> {
        Self::of_simple(a, b, site)
    }

    fn of_other_number(a: Value<'_>, b: Value<'_>, _: Site<'_>) -> Option<Ordering> {
        try_equal(a, b).unwrap_or(false).then_some(Ordering::Equal)
    }
}

impl Question for Order {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of_simple(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering> {
        order(a, b, site)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of_data(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering> {
        order_of_data(a, b, site)
    }

    fn of_shown(a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Ordering> {
        order_as_numbers_or_dates(a, b, site)
    }
}

impl<T: PartialEq<U> + ?Sized, U: ?Sized> Asks<T, U> for Equality {
    #[inline]
    fn ask(a: Option<&T>, b: Option<&U>) -> Option<Ordering> {
        a.zip(b).map_or(a.is_none() && b.is_none(), |(a, b)| a == b).then_some(Ordering::Equal)
    }
}

impl<T: PartialOrd<U> + ?Sized, U: ?Sized> Asks<T, U> for Order {
    #[inline]
    fn ask(a: Option<&T>, b: Option<&U>) -> Option<Ordering> {
        a?.partial_cmp(b?)
    }
}

/// Two operands whose comparison is still open.
#[derive(Clone, Copy)]
pub struct Comparison<Q, Own, Behind> {
    question: Q,
    pub(crate) own: Own,
    /// What is behind their `Result`s and pointers.
    behind: Behind,
    is_swapped: bool,
}

#[inline]
pub fn operands<Q, Own, Behind>(
    question: Q,
    own: Own,
    behind: Behind,
) -> Probe<Comparison<Q, Own, Behind>> {
    probe(Comparison { question, own, behind, is_swapped: false })
}

impl<Q, Own, Behind> Comparison<Q, Own, Behind> {
    /// `order` is that of the operands as they now stand.
    #[inline]
    pub(crate) fn settle(&self, order: Option<Ordering>) -> Compared {
        Compared(if self.is_swapped { order.map(Ordering::reverse) } else { order })
    }

    #[inline]
    pub(crate) fn fit(&self, order: Option<Ordering>) -> Fit<Option<Ordering>> {
        Fit(self.settle(order).0)
    }
}

impl<Q, Own, Behind: Copy> Comparison<Q, Own, Behind> {
    #[inline]
    pub(crate) fn step_behind(self) -> Probe<Comparison<Q, Behind, Behind>> {
        let Self { question, behind, is_swapped, .. } = self;
        probe(Comparison { question, own: behind, behind, is_swapped })
    }
}

type Paired<Q, A, B, C, D> = Comparison<Q, (A, B), (C, D)>;

impl<Q, A, B, C, D> Paired<Q, A, B, C, D> {
    #[inline]
    pub(crate) fn swap(self) -> Probe<Paired<Q, B, A, D, C>> {
        let Self { question, own: (a, b), behind: (c, d), is_swapped } = self;
        probe(Comparison { question, own: (b, a), behind: (d, c), is_swapped: !is_swapped })
    }
}

/// Compares `value`, which prints as `shown`, through its own impl for the number type `N`.
pub(crate) fn with_number<Q: Asks<T, N>, T: ?Sized, N: FromNumber>(
    value: Option<&T>,
    shown: Value<'_>,
    number: Value<'_>,
    site: Site<'_>,
) -> Option<Ordering> {
    match N::from_value(number) {
        Some(number) => Q::ask(value, Some(&number)),
        None => Q::of_other_number(shown, number, site),
    }
}

/// A comparison that is settled. It passes through the later tables.
#[derive(Clone, Copy)]
pub struct Compared(Option<Ordering>);

impl Compared {
    #[inline]
    pub fn __as_they_are(self, _: Site<'_>) -> Self {
        self
    }

    #[inline]
    pub fn __with_number(self, _: Site<'_>) -> Self {
        self
    }

    #[inline]
    pub fn __or_behind(self) -> Self {
        self
    }

    #[inline]
    pub fn __unless_by_text(self) -> Fit<Self> {
        Fit(self)
    }

    #[inline]
    pub fn __by_text(self, _: Site<'_>) -> Fit<Option<Ordering>> {
        Fit(self.0)
    }
}
