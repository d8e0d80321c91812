//! Whole numbers, as a number field sends them.

use std::num::{IntErrorKind, ParseIntError};
use std::str::FromStr;

use super::fault::Fault;
use crate::action::problem::FieldProblem;

/// The digits of a whole number, which a number field may send as `2.0` or `1e3`.
fn digits(text: &str) -> Option<String> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (sign, whole) = whole.split_at(usize::from(whole.starts_with(['-', '+'])));
    let all = [whole, fraction].concat();
    if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    // No integer has 64 digits, so more zeros would change nothing.
    let point = (whole.len() as i64).saturating_add(exponent.parse().ok()?);
    let point = point.clamp(0, all.len() as i64 + 64) as usize;
    let all = format!("{all:0<point$}", point = point.min(u16::MAX.into()));
    let (kept, dropped) = all.split_at(point.min(all.len()));
    let sign = if kept.bytes().all(|byte| byte == b'0') { "" } else { sign };
    dropped.bytes().all(|byte| byte == b'0').then(|| format!("{sign}0{kept}"))
}

pub(super) fn integer<N: FromStr<Err = ParseIntError>>(text: &str) -> Result<N, Fault> {
    let digits = digits(text).ok_or(Fault::Wrong(FieldProblem::NotWhole))?;
    digits.parse().map_err(|error: ParseIntError| {
        Fault::Wrong(match error.kind() {
            IntErrorKind::PosOverflow => FieldProblem::TooLarge,
            IntErrorKind::NegOverflow => FieldProblem::TooSmall,
            _ => FieldProblem::Negative,
        })
    })
}
