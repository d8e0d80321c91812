//! Numbers as Rust's own types, and floats spelled as JavaScript spells them.

use super::{Kind, Value};
use crate::value::ValueInternals;

/// One of Rust's own types of number.
pub trait FromNumber: Sized {
    /// Nothing if `value` is no number, or an integer cannot hold it.
    fn from_value(value: Value<'_>) -> Option<Self>;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl FromNumber for $integer {
            #[inline]
            fn from_value(value: Value<'_>) -> Option<Self> {
                value.as_exactly()
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

impl FromNumber for f64 {
    #[inline]
    fn from_value(value: Value<'_>) -> Option<Self> {
        (value.as_f64())
            .or_else(|| Some(value.as_wide_integer()? as Self))
            .or_else(|| Some(value.read_widest_integer()? as Self))
    }
}

impl FromNumber for f32 {
    #[inline]
    fn from_value(value: Value<'_>) -> Option<Self> {
        match value.0 {
            Kind::Single(number) => Some(number),
            _ => f64::from_value(value).map(|number| number as Self),
        }
    }
}

/// The `f64` with the same shortest spelling, so that `0.1_f32` equals the literal `0.1`.
pub fn widen(number: f32) -> f64 {
    Digits::default().of_single(number).parse().unwrap_or(number.into())
}

/// The size of `number` in thousandths, if that is all it has. Prices and rates mostly are.
///
/// No two decimals of up to 15 digits give the same `f64`, so one that gives `number` back is its
/// shortest spelling.
#[inline(always)]
pub fn as_thousandths(number: f64) -> Option<u64> {
    let thousandths = (number.abs() * 1000.0 + 0.5) as i64;
    (thousandths < 1_000_000_000_000_000 && thousandths as f64 / 1000.0 == number.abs())
        .then_some(thousandths.unsigned_abs())
}

/// Room for the spelling of a float.
///
/// zmij is the faster, and spells as JavaScript does wherever neither uses an exponent or a `.0`.
#[derive(Default)]
pub struct Digits(zmij::Buffer, ryu_js::Buffer);

impl Digits {
    #[inline(never)]
    pub fn of(&mut self, number: f64) -> &str {
        match (1e-5..1e15).contains(&number.abs()) && number as i64 as f64 != number {
            true => self.0.format_finite(number),
            false => self.1.format(number),
        }
    }

    #[inline(never)]
    pub fn of_single(&mut self, number: f32) -> &str {
        match (1e-5..1e7).contains(&number.abs()) && number as i32 as f32 != number {
            true => self.0.format_finite(number),
            false => self.1.format(number),
        }
    }
}

/// Whether `number` is spelled with only digits, a point, an `e` and minuses.
#[inline(always)]
pub fn is_ordinary(number: f64) -> bool {
    number.abs() < 1e20
}
