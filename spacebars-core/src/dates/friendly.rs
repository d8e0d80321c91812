//! Relative times such as "in 2 hours".

use std::fmt::Write;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
const DAY: f64 = 24.0 * HOUR;
const YEAR: f64 = 365.2425 * DAY;
const MONTH: f64 = YEAR / 12.0;

/// Where a range ends, its words, and for a counted one its unit and highest count.
type Range = (f64, &'static str, Option<(f64, f64)>);

const RANGES: [Range; 11] = [
    (45.0, "seconds", None),
    (90.0, "a minute", None),
    (45.0 * MINUTE, "minutes", Some((MINUTE, 44.0))),
    (90.0 * MINUTE, "an hour", None),
    (22.0 * HOUR, "hours", Some((HOUR, 21.0))),
    (36.0 * HOUR, "a day", None),
    (26.0 * DAY, "days", Some((DAY, 25.0))),
    (46.0 * DAY, "a month", None),
    (320.0 * DAY, "months", Some((MONTH, 10.0))),
    (548.0 * DAY, "a year", None),
    (f64::INFINITY, "years", Some((YEAR, f64::INFINITY))),
];

/// Describes a time that is so many seconds `ahead` of now, or behind if negative.
pub(super) fn describe(ahead: f64, out: &mut String) {
    // Rounding keeps a time that was computed a moment ago in the range that it was meant for.
    let seconds = ahead.abs().round();
    let (_, words, counted) =
        RANGES.into_iter().find(|(end, ..)| seconds < *end).unwrap_or(RANGES[0]);
    let count = counted.map(|(unit, most)| (seconds / unit).round().clamp(2.0, most) as i32);
    #[cfg(feature = "fluent")]
    if let Some(text) = translated(ahead, words, count) {
        return out.push_str(&text);
    }
    let (before, after) = if ahead < 0.0 { ("", " ago") } else { ("in ", "") };
    out.push_str(before);
    if let Some(count) = count {
        // Writing to a string cannot fail.
        write!(out, "{count} ").ok();
    }
    out.extend([words, after]);
}

/// The provided translation of a range's `words`.
#[cfg(feature = "fluent")]
fn translated(ahead: f64, words: &str, count: Option<i32>) -> Option<String> {
    use spacebars_shared::fluent::own::{TIME_FUTURE, TIME_PAST};

    use crate::value::AsValue;

    let unit = words.rsplit(' ').next()?.trim_end_matches('s');
    let count = count.unwrap_or(if unit == "second" { ahead.abs().round() as i32 } else { 1 });
    let key = if ahead < 0.0 { TIME_PAST } else { TIME_FUTURE };
    crate::fluent::own_message(key, &[unit.as_value(), count.as_value()])
}
