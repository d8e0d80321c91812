//! `eq`, `lt` and their kin. Generated code tries the tables in this order, until one settles it:
//!
//! ```text
//! operands.__as_they_are().__with_number().__or_behind().__as_they_are().__with_number()
//!     .__unless_by_text().__by_text()
//! ```

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};
use std::str::FromStr;
#[cfg(feature = "dates")]
use std::time::SystemTime;

use super::Both;
use crate::adapter::class::{
    MayBeNumber, MayBeText, NeverNumber, OnlyShown, OwnText, Simple, SimpleNumber, SimpleOrString,
    Textual, Visible,
};
use crate::adapter::*;
use crate::cases;
use crate::status::Site;
use crate::value::compare::{self, order, order_as_numbers_or_dates, order_with_text};
#[cfg(feature = "dates")]
use crate::value::moment::with_system_time;
use crate::value::{AsValue, Printable};

/// The question `Q` about two arguments, with `B` behind them.
type Asked<'a, 'b, Q, T, C, U, D, B> = Comparison<Q, Both<'a, 'b, T, C, U, D>, B>;
/// A comparison that is left to the last table.
type Left<S> = Fit<Probe<S>>;
type Settled = Fit<Option<Ordering>>;

/// Answers `Q` about two strings, numbers or the like.
#[cfg_attr(not(debug_assertions), inline(always))]
fn simple<Q: Question>(
    (a, b): &(impl Printable, impl Printable),
    is_data: bool,
    site: Site<'_>,
) -> Option<Ordering> {
    let (a, b) = compare::operands(a, b);
    if is_data { Q::of_data(a, b, site) } else { Q::of_simple(a, b, site) }
}

cases! {
    /// Simple values, and types that compare themselves. Otherwise a simple operand goes last.
    fn __as_they_are(site: Site<'_>) {
        simple ['b, Q: Question, T: ?Sized, C: Simple, U: ?Sized, D: Simple, B]
            Asked<'a, 'b, Q, T, C, U, D, B>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable]
            => Compared, |it| it.settle(simple::<Q>(&it.own, C::IS_DATA || D::IS_DATA, site));
        own ['b, Q: Asks<T, U>, T: ?Sized, C, U: ?Sized, D, B] Asked<'a, 'b, Q, T, C, U, D, B>
            => Compared, |it| it.settle(Q::ask(it.own.0.get(), it.own.1.get()));
        reversed ['b, Q: Asks<U, T>, T: ?Sized, C, U: ?Sized, D, B] Asked<'a, 'b, Q, T, C, U, D, B>
            => Compared,
            |it| it.settle(Q::ask(it.own.1.get(), it.own.0.get()).map(Ordering::reverse));
        chosen_with ['b, 'c, Q: Asks<T, T>, T: ?Sized, D, B]
            Asked<'a, 'b, Q, Chosen<'c, T>, class::Mixed, T, D, B> where [Arg<'b, T, D>: Printable]
            => Compared, |it| it.settle(chosen::<Q, T, D>(it.own, site));
        with_chosen ['b, 'c, Q: Asks<T, T>, T: ?Sized, C, B]
            Asked<'a, 'b, Q, T, C, Chosen<'c, T>, class::Mixed, B> where [Arg<'a, T, C>: Printable]
            => Compared,
            |it| it.settle(chosen::<Q, T, C>((it.own.1, it.own.0), site).map(Ordering::reverse));
        simple_first [Q: Copy, T: ?Sized, C: Simple, Y: Copy, V: Copy, W: Copy]
            Comparison<Q, (Arg<'a, T, C>, Y), (V, W)>
            => Probe<Comparison<Q, (Y, Arg<'a, T, C>), (W, V)>>, |it| it.swap();
        other [S: Copy] S => Probe<S>, |&it| probe(it);
    }
}

/// A choice against a value of its object's type.
fn chosen<'b, Q: Asks<T, T>, T: ?Sized, C>(
    both: (Arg<'_, Chosen<'_, T>, class::Mixed>, Arg<'b, T, C>),
    site: Site<'_>,
) -> Option<Ordering>
where
    Arg<'b, T, C>: Printable,
{
    match both.0.get().and_then(|chosen| chosen.object) {
        Some(object) => Q::ask(Some(object), both.1.get()),
        None => Q::of_shown(both.0.value(), both.1.value(), site),
    }
}

macro_rules! numbers {
    ($($number:ident)*) => {
        cases! {
            /// A type's own `PartialEq` or `PartialOrd` for a type of number, the widest first.
            fn __with_number(site: Site<'_>) {
                $($number ['b, Q: Asks<T, $number>, T: ?Sized, C, U: ?Sized, D: SimpleNumber, B]
                    Asked<'a, 'b, Q, T, C, U, D, B>
                    where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable] => Compared, |it| {
                    let (value, number) = &it.own;
                    it.settle(with_number::<Q, T, $number>(
                        value.get(), value.value(), number.underlying(), site,
                    ))
                };)*
                other [S: Copy] S => Probe<S>, |&it| probe(it);
            }
        }
    };
}

numbers!(i64 u64 isize usize f64 i32 u32 f32 i16 u16 i8 u8);

cases! {
    /// What is behind the operands, unless one with a text of its own meets a string.
    fn __or_behind() {
        equal_to_text ['b, T: ?Sized, C: OwnText, U: ?Sized, B: Copy]
            Asked<'a, 'b, Equality, T, C, U, class::Text, B>
            => Probe<Asked<'a, 'b, Equality, T, C, U, class::Text, B>>, |&it| probe(it);
        ordered_with_text ['b, T: PartialOrd + FromStr, C: OwnText, U: ?Sized, B: Copy]
            Asked<'a, 'b, Order, T, C, U, class::Text, B>
            => Probe<Asked<'a, 'b, Order, T, C, U, class::Text, B>>, |&it| probe(it);
        behind [Q: Copy, Own: Copy, B: Copy] Comparison<Q, Own, B>
            => Probe<Comparison<Q, B, B>>, |it| it.step_behind();
    }
}

cases! {
    /// Refuses to compare printed texts, unless one side may be a string. Dates and decimals, which
    /// can be subtracted, are compared by what their text means.
    fn __unless_by_text() {
        with_string ['b, Q: Copy, T: ?Sized, C, U: ?Sized, D: Textual, B: Copy]
            Asked<'a, 'b, Q, T, C, U, D, B>
            => Left<Asked<'a, 'b, Q, T, C, U, D, B>>, |&it| Fit(probe(it));
        string_with ['b, Q: Copy, T: ?Sized, C: Textual, U: ?Sized, D, B: Copy]
            Asked<'a, 'b, Q, T, C, U, D, B>
            => Left<Asked<'a, 'b, Q, T, C, U, D, B>>, |&it| Fit(probe(it));
        quantities ['b, Q: Copy, T: Sub, U: Sub, B: Copy]
            Asked<'a, 'b, Q, T, class::Shown, U, class::Shown, B>
            => Left<Asked<'a, 'b, Q, T, class::Shown, U, class::Shown, B>>, |&it| Fit(probe(it));
        numbers ['b, Q: Copy, T: Add + Mul, C, U, B: Copy]
            Asked<'a, 'b, Q, T, C, U, class::Number, B>
            => Left<Asked<'a, 'b, Q, T, C, U, class::Number, B>>, |&it| Fit(probe(it));
        shown_with ['b, Q, T: ?Sized, C: OnlyShown, U: ?Sized, D: Visible, B]
            Asked<'a, 'b, Q, T, C, U, D, B>
            => Unfit<T, U>, |_| unfit();
        with_shown ['b, Q, T: ?Sized, C: Visible, U: ?Sized, D: OnlyShown, B]
            Asked<'a, 'b, Q, T, C, U, D, B>
            => Unfit<T, U>, |_| unfit();
        other [S: Copy] S => Left<S>, |&it| Fit(probe(it));
    }
}

cases! {
    /// What is left. Only strings are ordered by their text; other types by what that means.
    fn __by_text(site: Site<'_>) {
        equal_to_null ['b, A: Printable, U, B] Comparison<Equality, (A, Arg<'b, U, class::Void>), B>
            => Settled, |it| Fit(it.own.0.value().is_nothing().then_some(Ordering::Equal));
        equal ['b, T: ?Sized, C: Visible, U: ?Sized, D: Visible, B]
            Asked<'a, 'b, Equality, T, C, U, D, B>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable]
            => Settled, |it| {
                let (a, b) = compare::shown_operands(&it.own.0, &it.own.1);
                Fit(Equality::of_shown(a, b, site))
            };
        with_null ['b, A, U, B] Comparison<Order, (A, Arg<'b, U, class::Void>), B>
            => Settled, |_| Fit(None);
        with_parsed ['b, T: PartialOrd + FromStr, C: OwnText, U: AsValue + ?Sized, D: MayBeText, B]
            Asked<'a, 'b, Order, T, C, U, D, B> where [Arg<'a, T, C>: Printable]
            => Settled, |it| {
                it.fit(order_with_text(
                    it.own.0.get(),
                    it.own.0.value(),
                    it.own.1.get().as_value(),
                    site,
                ))
            };
        strings ['b, T: ?Sized, C: SimpleOrString, U: ?Sized, D: SimpleOrString, B]
            Asked<'a, 'b, Order, T, C, U, D, B>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable]
            => Settled, |it| {
                let (a, b) = compare::shown_operands(&it.own.0, &it.own.1);
                it.fit(order(a, b, site))
            };
        ordered_with ['b, T: PartialOrd + ?Sized, C: OwnText, U: ?Sized, D: Visible, B]
            Asked<'a, 'b, Order, T, C, U, D, B>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable]
            => Settled,
            |it| it.fit(order_as_numbers_or_dates(it.own.0.value(), it.own.1.value(), site));
        with_ordered ['b, T: ?Sized, C: Visible, U: PartialOrd + ?Sized, D: OwnText, B]
            Asked<'a, 'b, Order, T, C, U, D, B>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable]
            => Settled,
            |it| it.fit(order_as_numbers_or_dates(it.own.0.value(), it.own.1.value(), site));
        with_number ['b, T: ?Sized, C: OwnText, U: ?Sized, D: MayBeNumber, B]
            Asked<'a, 'b, Order, T, C, U, D, B>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable]
            => Settled,
            |it| it.fit(order_as_numbers_or_dates(it.own.0.value(), it.own.1.value(), site));
        /// The feature's cases come last, so that they change no answer which is given without it.
        #[cfg(feature = "dates")]
        system_time_with ['b, Q: Question, C, U: ?Sized, D: Visible, B]
            Asked<'a, 'b, Q, SystemTime, C, U, D, B> where [Arg<'b, U, D>: Printable]
            => Settled, |it| {
                let (time, other) = &it.own;
                it.fit(with_system_time(time.get(), site, |time| {
                    Q::of_shown(time, other.value(), site)
                }))
            };
        #[cfg(feature = "dates")]
        with_system_time ['b, Q: Question, T: ?Sized, C: Visible, D, B]
            Asked<'a, 'b, Q, T, C, SystemTime, D, B> where [Arg<'a, T, C>: Printable]
            => Settled, |it| {
                let (other, time) = &it.own;
                it.fit(with_system_time(time.get(), site, |time| {
                    Q::of_shown(other.value(), time, site)
                }))
            };
        other ['b, Q, T: ?Sized, C, U: ?Sized, D, B] Asked<'a, 'b, Q, T, C, U, D, B>
            => Unfit<T, U>, |_| unfit();
    }
}

cases! {
    /// A field that is compared with a literal number.
    fn __may_be_number() {
        never [T: ?Sized, C: NeverNumber] Arg<'a, T, C> => Unfit<T>, |_| unfit();
        other [S] S => Fit<()>, |_| Fit(());
    }
}

cases! {
    /// A field that is compared with a number in quotes.
    fn __may_be_string() {
        never [T] Arg<'a, T, class::Number> => Unfit<T>, |_| unfit();
        other [S] S => Fit<()>, |_| Fit(());
    }
}
