//! `add`, `sub`, `mul`, `div`, `mod` and `range`.

use std::ops::Range;

use crate::Error;
use crate::status::Site;
use crate::value::{Kind, Value};

#[derive(Clone, Copy)]
enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
}

#[derive(Clone, Copy)]
enum Number {
    Whole(i128),
    Fraction(f64),
}

impl Number {
    fn of(value: Value<'_>) -> Result<Self, String> {
        let number = match value.plain() {
            Kind::Float(_) | Kind::Single(_) => value.as_f64().map(Self::Fraction),
            _ => value.as_wide_integer().map(Self::Whole),
        };
        number.ok_or_else(|| format!("needs numbers, but this is {}", value.describe()))
    }

    fn as_f64(self) -> f64 {
        match self {
            Self::Whole(number) => number as f64,
            Self::Fraction(number) => number,
        }
    }
}

impl Operation {
    fn name(self) -> &'static str {
        ["add", "sub", "mul", "div", "mod"][self as usize]
    }

    /// Nothing if either operand is nothing, or after failing the render.
    #[inline]
    fn apply(self, a: Value<'_>, b: Value<'_>, site: Site<'_>) -> Option<Value<'static>> {
        if a.is_nothing() || b.is_nothing() {
            return None;
        }
        let result = self.calculate(a, b);
        site.ok(result.map_err(|fault| Error::data(format!("`{}` {fault}", self.name()))))
            .map(Value)
    }

    fn calculate(self, a: Value<'_>, b: Value<'_>) -> Result<Kind<'static>, String> {
        let (x, y) = (Number::of(a)?, Number::of(b)?);
        if matches!(self, Self::Div | Self::Mod) && y.as_f64() == 0.0 {
            return Err(format!("cannot divide {a} by zero"));
        }
        let result = match (self, x, y) {
            (Self::Div, Number::Whole(x), Number::Whole(y)) if x.checked_rem(y) != Some(0) => {
                self.of_fractions(x as f64, y as f64)
            }
            (_, Number::Whole(x), Number::Whole(y)) => self.of_whole_numbers(x, y),
            _ => self.of_fractions(x.as_f64(), y.as_f64()),
        };
        result.ok_or_else(|| format!("of {a} and {b} overflows"))
    }

    fn of_whole_numbers(self, x: i128, y: i128) -> Option<Kind<'static>> {
        let result = match self {
            Self::Add => x.checked_add(y),
            Self::Sub => x.checked_sub(y),
            Self::Mul => x.checked_mul(y),
            Self::Div => x.checked_div(y),
            Self::Mod => x.checked_rem(y),
        }?;
        result.try_into().map(Kind::Unsigned).or_else(|_| result.try_into().map(Kind::Signed)).ok()
    }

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
        #[inline(always)]
        pub fn $function(arguments: &[Value<'_>], site: Site<'_>) -> Option<Value<'static>> {
            Operation::$operation.apply(arguments[0], arguments[1], site)
        }
    )*};
}

operations!(add: Add, sub: Sub, mul: Mul, div: Div, remainder: Mod);

/// From the start, which is 0 unless it is given, up to but without the end.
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
