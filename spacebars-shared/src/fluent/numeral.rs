//! Numbers as they are written, since "1" and "1.0" have different plural forms.

use std::borrow::Cow;

use intl_pluralrules::operands::PluralOperands;

/// Plural rules look at no more than the last few digits, and so many fit in a `u64`.
const DIGITS: usize = 18;

/// The sign, the whole digits and the fraction's digits, if `text` is a decimal number.
fn split(text: &str) -> Option<(&str, &str, &str)> {
    let (sign, size) = text.split_at(usize::from(text.starts_with('-')));
    // "007" is a code.
    if matches!(size.as_bytes(), [b'0', b'0'..=b'9', ..]) {
        return None;
    }
    let are_digits = |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
    match size.split_once('.') {
        Some((whole, fraction)) => {
            (are_digits(whole) && are_digits(fraction)).then_some((sign, whole, fraction))
        }
        None => are_digits(size).then_some((sign, size, "")),
    }
}

/// The number that `digits` spell. A huge one keeps its last digits, and stays huge.
fn number_of(digits: &str) -> u64 {
    let (high, low) = digits.split_at(digits.len().saturating_sub(DIGITS));
    let is_huge = high.bytes().any(|digit| digit != b'0');
    low.parse().unwrap_or(0) + if is_huge { 10_u64.pow(DIGITS as u32) } else { 0 }
}

/// What a selector needs to know of a number.
pub struct Numeral {
    pub(super) value: f64,
    whole: u64,
    fraction: u64,
    fraction_length: usize,
}

impl Numeral {
    /// A whole number.
    #[inline]
    pub fn whole(size: u64, is_negative: bool) -> Self {
        let value = if is_negative { -(size as f64) } else { size as f64 };
        Self { value, whole: size, fraction: 0, fraction_length: 0 }
    }

    /// The number that `text` spells, as in `-1.50`.
    pub fn parse(text: &str) -> Option<Self> {
        let (_, whole, fraction) = split(text)?;
        Some(Self {
            value: text.parse().ok()?,
            whole: number_of(whole),
            fraction: number_of(fraction),
            fraction_length: fraction.len(),
        })
    }

    /// The operands of Unicode's plural rules.
    pub(super) fn operands(&self) -> PluralOperands {
        let mut trimmed = self.fraction;
        let mut length = if trimmed == 0 { 0 } else { self.fraction_length };
        while trimmed != 0 && trimmed.is_multiple_of(10) {
            trimmed /= 10;
            length -= 1;
        }
        PluralOperands {
            n: self.value.abs(),
            i: self.whole,
            v: self.fraction_length,
            w: length,
            f: self.fraction,
            t: trimmed,
        }
    }
}

/// The options of `NUMBER`.
#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub struct NumberFormat {
    /// `type: "ordinal"`
    pub is_ordinal: bool,
    /// `minimumFractionDigits`
    pub least_digits: u8,
    /// `maximumFractionDigits`
    pub most_digits: Option<u8>,
}

impl NumberFormat {
    /// No options.
    pub const PLAIN: Self = Self { is_ordinal: false, least_digits: 0, most_digits: None };

    /// `text` rounded and padded, if it is a number. Halves are rounded away from zero.
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        let has_digits = self.least_digits > 0 || self.most_digits.is_some();
        let Some((sign, whole, fraction)) = split(text).filter(|_| has_digits) else {
            return text.into();
        };
        let kept = self.most_digits.map_or(fraction.len(), usize::from).min(fraction.len());
        let mut digits = [whole, &fraction[..kept]].concat();
        if fraction.as_bytes().get(kept).is_some_and(|next| *next >= b'5') {
            digits = plus_one(&digits);
        }
        let (whole, fraction) = digits.split_at(digits.len() - kept);
        let least = usize::from(self.least_digits);
        let fraction = format!("{:0<least$}", fraction.trim_end_matches('0'));
        let point = if fraction.is_empty() { "" } else { "." };
        let is_zero = digits.bytes().all(|digit| digit == b'0');
        [if is_zero { "" } else { sign }, whole, point, &fraction].concat().into()
    }
}

fn plus_one(digits: &str) -> String {
    let start = digits.trim_end_matches('9');
    let zeros = "0".repeat(digits.len() - start.len());
    match start.bytes().last() {
        Some(last) => format!("{}{}{zeros}", &start[..start.len() - 1], char::from(last + 1)),
        None => format!("1{zeros}"),
    }
}
