//! Calls the core crate's function for a built-in helper, and keeps its result.

use std::ops::Range;

use spacebars_core::helper::builtins;
use spacebars_core::status::Site;
use spacebars_core::trusted::JsonText;
use spacebars_core::value::{Kind, Scratch};
use spacebars_core::{AsValue, Value};

use super::arena::list;
use super::state::Run;

/// What a built-in may give.
trait Outcome<'a> {
    fn kept(self, run: &Run<'a>) -> Value<'a>;
}

impl<'a> Outcome<'a> for Value<'a> {
    fn kept(self, _: &Run<'a>) -> Self {
        self
    }
}

impl<'a, T: Outcome<'a>> Outcome<'a> for Option<T> {
    fn kept(self, run: &Run<'a>) -> Value<'a> {
        self.map(|value| value.kept(run)).unwrap_or_default()
    }
}

impl<'a> Outcome<'a> for Range<i64> {
    fn kept(self, run: &Run<'a>) -> Value<'a> {
        let length =
            usize::try_from(self.end.saturating_sub(self.start).max(0)).unwrap_or(usize::MAX);
        if !run.reserve(length, 0) {
            return Value::default();
        }
        let number = |at: usize| Kind::Signed(self.start + at as i64).into_value();
        list(run.arena.alloc_slice_fill_with(length, number), run.arena)
    }
}

macro_rules! copied {
    ($($type:ty),*) => {$(
        impl<'a> Outcome<'a> for $type {
            fn kept(self, run: &Run<'a>) -> Value<'a> {
                run.keep(self.as_value())
            }
        }
    )*};
}

copied!((), bool, usize, String, Scratch, JsonText);

type Function = for<'a> fn(&Run<'a>, &[Value<'a>], Site<'_>) -> Value<'a>;

macro_rules! functions {
    ($($name:literal $function:ident $counts:expr, $example:literal,  $operands:ident;)*) => {
        &[$(|run, arguments, site| functions!(@ $operands $function)(arguments, site).kept(run)),*]
    };
    (@ Texts $function:ident) => { builtins::$function::<Scratch> };
    (@ Join $function:ident) => { builtins::$function::<Scratch> };
    (@ $operands:ident $function:ident) => { builtins::$function };
}

/// In the order of the shared crate's table.
pub(super) const FUNCTIONS: &[Function] = spacebars_shared::with_builtins!(functions);
