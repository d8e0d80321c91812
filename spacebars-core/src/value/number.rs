//! Floats, spelled as JavaScript spells them.

/// The `f64` with the same shortest spelling, so that `0.1_f32` equals the literal `0.1`.
pub(crate) fn widen(number: f32) -> f64 {
    ryu_js::Buffer::new().format(number).parse().unwrap_or(number.into())
}

/// The integer that `number` prints as, if it prints as one that is exact.
#[inline]
pub(crate) fn as_whole(number: f64) -> Option<i64> {
    let whole = number as i64;
    (whole as f64 == number && whole.unsigned_abs() < 1 << 53).then_some(whole)
}
