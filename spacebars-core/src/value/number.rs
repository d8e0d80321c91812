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

/// The size of `number` in thousandths, if that is all it has. Prices and rates mostly are.
///
/// No two decimals of up to 15 digits give the same `f64`, so one that gives `number` back is its
/// shortest spelling.
#[inline(always)]
pub(crate) fn as_thousandths(number: f64) -> Option<u64> {
    let thousandths = (number.abs() * 1000.0 + 0.5) as i64;
    (thousandths < 1_000_000_000_000_000 && thousandths as f64 / 1000.0 == number.abs())
        .then_some(thousandths.unsigned_abs())
}

/// Runs `work` on the spelling of `number`.
pub(crate) fn with_text<R>(number: f64, work: impl FnOnce(&str) -> R) -> R {
    // zmij is faster, and spells as JavaScript does wherever neither uses an exponent or a `.0`.
    if (1e-5..1e15).contains(&number.abs()) && as_whole(number).is_none() {
        work(zmij::Buffer::new().format_finite(number))
    } else {
        work(ryu_js::Buffer::new().format(number))
    }
}
