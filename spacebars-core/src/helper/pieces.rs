//! `concat` and `join` where they are only printed. Their pieces then go straight to the output.

use std::fmt;

use super::collections::{DEFAULT_SEPARATOR, each_to_join};
use crate::adapter::class::{self, Held, Readable};
use crate::adapter::{Arg, FixedClass};
use crate::status::Site;
use crate::value::{AsValue, Kind, Printable, Value, ValueInternals};

/// The pieces of a text, in order.
pub trait Pieces {
    fn each(&self, site: Site<'_>, visit: &mut impl FnMut(Value<'_>));
}

/// A text that is not put together until it is printed. As a [`Value`], it is its `Display`.
pub struct Unjoined<'s, P>(pub P, pub Site<'s>);

// `concat`'s arguments, as nested pairs.
impl Pieces for () {
    #[inline]
    fn each(&self, _: Site<'_>, _: &mut impl FnMut(Value<'_>)) {}
}

impl<First: Printable, Rest: Pieces> Pieces for (First, Rest) {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each(&self, site: Site<'_>, visit: &mut impl FnMut(Value<'_>)) {
        let first = self.0.value();
        if !first.is_absent() {
            visit(first);
        }
        self.1.each(site, visit);
    }
}

/// `join`'s list and separator.
pub struct Separated<List, Separator>(pub List, pub Separator);

/// What `join` has if it is given no separator.
pub const COMMA: Value<'static> = Value(Kind::Text(DEFAULT_SEPARATOR));

impl<'a, T: ?Sized, S: Printable> Pieces for Separated<Arg<'a, T, class::List>, S>
where
    &'a T: IntoIterator<Item: AsValue>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each(&self, _: Site<'_>, visit: &mut impl FnMut(Value<'_>)) {
        let Some(list) = self.0.get() else { return };
        for (at, item) in list.into_iter().enumerate() {
            if at > 0 {
                visit(self.1.value());
            }
            visit(item.as_value());
        }
    }
}

macro_rules! as_values {
    ($($class:ident),*) => {$(
        impl<'a, T: ?Sized, S: Printable> Pieces for Separated<Arg<'a, T, class::$class>, S>
        where
            Arg<'a, T, class::$class>: Printable,
        {
            fn each(&self, site: Site<'_>, visit: &mut impl FnMut(Value<'_>)) {
                each_to_join(self.0.value(), self.1.value(), site, visit);
            }
        }
    )*};
}

as_values!(ShownList, Void, Dynamic, Mixed, Custom);

impl<P: Pieces> fmt::Display for Unjoined<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.each(self.1, &mut |piece| {
            self.1.ok(piece.write_text(f));
        });
        Ok(())
    }
}

impl<P> FixedClass for Unjoined<'_, P> {
    type Class = class::InPieces;
}

impl<P: Pieces> Readable for Held<'_, Unjoined<'_, P>, class::InPieces> {
    const IS_IN_PIECES: bool = true;

    #[inline]
    fn read(&self) -> Value<'_> {
        Value(Kind::Display(self.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each_piece(&self, visit: &mut impl FnMut(Value<'_>)) {
        self.0.0.each(self.0.1, visit);
    }
}
