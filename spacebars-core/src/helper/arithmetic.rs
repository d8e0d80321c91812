//! `add`, `sub`, `mul`, `div`, `mod` and `range`.

use std::ops::Range;

use crate::Error;
use crate::error::ErrorInternals;
use crate::status::Site;
use crate::value::{Kind, Value, ValueInternals};

#[derive(Clone, Copy)]
enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
}

#[derive(Clone, Copy)]
enum Numeric {
    Whole(i128),
    Fraction(f64),
}

/// Why an operation has no result.
#[derive(Clone, Copy)]
enum ArithmeticFault {
    NoNumber,
    ByZero,
    Overflow,
}

impl Numeric {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(value: Value<'_>) -> Option<Self> {
        match value.plain() {
            Kind::Float(_) | Kind::Single(_) => value.as_f64().map(Self::Fraction),
            _ => value.as_wide_integer().map(Self::Whole),
        }
    }

    #[inline]
    fn as_f64(self) -> f64 {
        match self {
            Self::Whole(number) => number as f64,
            Self::Fraction(number) => number,
        }
    }
}

/// `x % y`, in one instruction if both are small enough for that.
#[cfg_attr(not(debug_assertions), inline(always))]
fn remainder_of(x: i128, y: i128) -> Option<i128> {
    match (i64::try_from(x), i64::try_from(y)) {
        (Ok(x), Ok(y)) if y != -1 => x.checked_rem(y).map(i128::from),
        _ => x.checked_rem(y),
    }
}

// All of this is inlined. The kind of a Rust number follows from its type, so what is left of it
// is that type's operation with its check.
impl Operator {
    /// Nothing if either operand is nothing, or after failing the render.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply(self, a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Value<'static>> {
        if a.is_nothing() || b.is_nothing() {
            return None;
        }
        match self.calculate(a, b) {
            Ok(result) => Some(Value(result)),
            Err(fault) => {
                self.fail(fault, [a, b], site);
                None
            }
        }
    }

    #[cold]
    fn fail(self, fault: ArithmeticFault, [a, b]: [Value<'_>; 2], site: Site<'_>) {
        let name = ["add", "sub", "mul", "div", "mod"][self as usize];
        let culprit = if Numeric::of(a).is_none() { a } else { b };
        site.fail(Error::data(match fault {
            ArithmeticFault::NoNumber => {
                format!("`{name}` needs numbers, but this is {}", culprit.describe())
            }
            ArithmeticFault::ByZero => format!("`{name}` cannot divide {a} by zero"),
            ArithmeticFault::Overflow => format!("`{name}` of {a} and {b} overflows"),
        }));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn calculate(self, a: Value<'_>, b: Value<'_>) -> Result<Kind<'static>, ArithmeticFault> {
        let (Some(x), Some(y)) = (Numeric::of(a), Numeric::of(b)) else {
            return Err(ArithmeticFault::NoNumber);
        };
        let result = match (self, x, y) {
            (Self::Div | Self::Mod, _, Numeric::Whole(0) | Numeric::Fraction(0.0)) => {
                return Err(ArithmeticFault::ByZero);
            }
            (Self::Div, Numeric::Whole(x), Numeric::Whole(y)) if remainder_of(x, y) != Some(0) => {
                self.of_fractions(x as f64, y as f64)
            }
            (_, Numeric::Whole(x), Numeric::Whole(y)) => self.of_whole_numbers(x, y),
            _ => self.of_fractions(x.as_f64(), y.as_f64()),
        };
        result.ok_or(ArithmeticFault::Overflow)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of_whole_numbers(self, x: i128, y: i128) -> Option<Kind<'static>> {
        let result = match self {
            Self::Add => x.checked_add(y),
            Self::Sub => x.checked_sub(y),
            Self::Mul => x.checked_mul(y),
            Self::Div => x.checked_div(y),
            Self::Mod => remainder_of(x, y),
        }?;
        match result.try_into() {
            Ok(result) => Some(Kind::Unsigned(result)),
            Err(_) => result.try_into().ok().map(Kind::Signed),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of_fractions(self, x: f64, y: f64) -> Option<Kind<'static>> {
        let result = match self {
            Self::Add => x + y,
            Self::Sub => x - y,
            Self::Mul => x * y,
            Self::Div => x / y,
            Self::Mod => x % y,
        };
        let overflows = result.is_infinite() && x.is_finite() && y.is_finite();
        (!overflows).then_some(Kind::Float(result))
    }
}

macro_rules! operations {
    ($($function:ident: $operation:ident),*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $function(arguments: &[Value<'_>], site: Site<'_>) -> Option<Value<'static>> {
            Operator::$operation.apply(arguments[0], arguments[1], site)
        }
    )*};
}

operations!(add: Add, sub: Sub, mul: Mul, div: Div, remainder: Mod);

/// From the start, which is 0 unless it is given, up to but without the end.
#[inline]
pub fn range(arguments: &[Value<'_>], site: Site<'_>) -> Option<Range<i64>> {
    let bound = |value: Value<'_>| {
        let unfit = || {
            Error::data(format!("`range` needs whole numbers, but this is {}", value.describe()))
        };
        (!value.is_nothing()).then(|| site.ok(value.as_i64().ok_or_else(unfit)))?
    };
    match *arguments {
        [start, end] => Some(bound(start)?..bound(end)?),
        _ => Some(0..bound(arguments[0])?),
    }
}
