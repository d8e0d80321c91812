//! `eq`, `lt` and their kin.

use std::cmp::Ordering;
use std::str::FromStr;

use super::Both;
use crate::probe::class::{MayBeNumber, MayBeText, OwnText, Simple, SimpleOrString, Visible};
use crate::probe::levels::cases;
use crate::probe::*;
use crate::status::Site;
use crate::value::compare::{equal, order, order_by_meaning, order_with_text};
use crate::value::{AsValue, Printable};

cases! {
    /// Whether `eq` takes its operands as they are, or what is behind them.
    fn __equal_operands() {
        simple ['b, T: ?Sized, C: Simple, U: ?Sized, D: Simple, Behind] (Both<'a, 'b, T, C, U, D>, Behind)
            => Probe<Both<'a, 'b, T, C, U, D>>, |&(own, _)| probe(own);
        own ['b, T: PartialEq<U> + ?Sized, C, U: ?Sized, D, Behind] (Both<'a, 'b, T, C, U, D>, Behind)
            => Probe<Both<'a, 'b, T, C, U, D>>, |&(own, _)| probe(own);
        with_text ['b, T: ?Sized, C: OwnText, U: ?Sized, Behind] (Both<'a, 'b, T, C, U, class::Text>, Behind)
            => Probe<Both<'a, 'b, T, C, U, class::Text>>, |&(own, _)| probe(own);
        text_with ['b, T: ?Sized, U: ?Sized, D: OwnText, Behind] (Both<'a, 'b, T, class::Text, U, D>, Behind)
            => Probe<Both<'a, 'b, T, class::Text, U, D>>, |&(own, _)| probe(own);
        behind [Own, Behind: Copy] (Own, Behind) => Probe<Behind>, |&(_, behind)| probe(behind);
    }
}

cases! {
    /// The same for `lt` and its kin.
    fn __ordered_operands() {
        simple ['b, T: ?Sized, C: Simple, U: ?Sized, D: Simple, Behind] (Both<'a, 'b, T, C, U, D>, Behind)
            => Probe<Both<'a, 'b, T, C, U, D>>, |&(own, _)| probe(own);
        own ['b, T: PartialOrd<U> + ?Sized, C, U: ?Sized, D, Behind] (Both<'a, 'b, T, C, U, D>, Behind)
            => Probe<Both<'a, 'b, T, C, U, D>>, |&(own, _)| probe(own);
        with_text ['b, T: PartialOrd + FromStr, C: OwnText, U: ?Sized, Behind] (Both<'a, 'b, T, C, U, class::Text>, Behind)
            => Probe<Both<'a, 'b, T, C, U, class::Text>>, |&(own, _)| probe(own);
        text_with ['b, T: ?Sized, U: PartialOrd + FromStr, D: OwnText, Behind] (Both<'a, 'b, T, class::Text, U, D>, Behind)
            => Probe<Both<'a, 'b, T, class::Text, U, D>>, |&(own, _)| probe(own);
        behind [Own, Behind: Copy] (Own, Behind) => Probe<Behind>, |&(_, behind)| probe(behind);
    }
}

cases! {
    /// `eq` and `ne`
    fn __equal() {
        simple ['b, T: AsValue + ?Sized, C: Simple, U: AsValue + ?Sized, D: Simple] Both<'a, 'b, T, C, U, D>
            => Fit<bool>, |(a, b)| Fit(equal(a.get().as_value(), b.get().as_value()));
        own ['b, T: PartialEq<U> + ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D> => Fit<bool>, |(a, b)| {
            Fit(a.get().zip(b.get()).map_or(a.get().is_none() && b.get().is_none(), |(a, b)| a == b))
        };
        with_null ['b, A: Printable, U] (A, Arg<'b, U, class::Void>) => Fit<bool>, |(a, _)| Fit(a.value().is_nothing());
        null_with [T, B: Printable] (Arg<'a, T, class::Void>, B) => Fit<bool>, |(_, b)| Fit(b.value().is_nothing());
        printable ['b, T: ?Sized, C: Visible, U: ?Sized, D: Visible] Both<'a, 'b, T, C, U, D>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable] => Fit<bool>, |(a, b)| Fit(equal(a.value(), b.value()));
        other ['b, T: ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D> => Unfit<T, U>, |_| unfit();
    }
}

/// Nothing is in no order.
type Order = Fit<Option<Ordering>>;

cases! {
    /// `lt` and its kin. Only strings are ordered by their text.
    fn __order(site: Site<'_>) {
        simple ['b, T: AsValue + ?Sized, C: Simple, U: AsValue + ?Sized, D: Simple] Both<'a, 'b, T, C, U, D>
            => Order, |(a, b)| Fit(order(a.get().as_value(), b.get().as_value(), site));
        own ['b, T: PartialOrd<U> + ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D>
            => Order, |(a, b)| Fit(a.get().zip(b.get()).and_then(|(a, b)| a.partial_cmp(b)));
        with_null ['b, A, U] (A, Arg<'b, U, class::Void>) => Order, |_| Fit(None);
        null_with [T, B] (Arg<'a, T, class::Void>, B) => Order, |_| Fit(None);
        with_parsed ['b, T: PartialOrd + FromStr, C: OwnText, U: AsValue + ?Sized, D: MayBeText] Both<'a, 'b, T, C, U, D>
            where [Arg<'a, T, C>: Printable] => Order, |(a, b)| Fit(order_with_text(a.get(), a.value(), b.get().as_value(), site));
        parsed_with ['b, T: AsValue + ?Sized, C: MayBeText, U: PartialOrd + FromStr, D: OwnText] Both<'a, 'b, T, C, U, D>
            where [Arg<'b, U, D>: Printable]
            => Order, |(a, b)| Fit(order_with_text(b.get(), b.value(), a.get().as_value(), site).map(Ordering::reverse));
        strings ['b, T: ?Sized, C: SimpleOrString, U: ?Sized, D: SimpleOrString] Both<'a, 'b, T, C, U, D>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable] => Order, |(a, b)| Fit(order(a.value(), b.value(), site));
        ordered_with ['b, T: PartialOrd + ?Sized, C: OwnText, U: ?Sized, D: Visible] Both<'a, 'b, T, C, U, D>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable] => Order, |(a, b)| Fit(order_by_meaning(a.value(), b.value(), site));
        with_ordered ['b, T: ?Sized, C: Visible, U: PartialOrd + ?Sized, D: OwnText] Both<'a, 'b, T, C, U, D>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable] => Order, |(a, b)| Fit(order_by_meaning(a.value(), b.value(), site));
        with_number ['b, T: ?Sized, C: OwnText, U: ?Sized, D: MayBeNumber] Both<'a, 'b, T, C, U, D>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable] => Order, |(a, b)| Fit(order_by_meaning(a.value(), b.value(), site));
        number_with ['b, T: ?Sized, C: MayBeNumber, U: ?Sized, D: OwnText] Both<'a, 'b, T, C, U, D>
            where [Arg<'a, T, C>: Printable, Arg<'b, U, D>: Printable] => Order, |(a, b)| Fit(order_by_meaning(a.value(), b.value(), site));
        other ['b, T: ?Sized, C, U: ?Sized, D] Both<'a, 'b, T, C, U, D> => Unfit<T, U>, |_| unfit();
    }
}
