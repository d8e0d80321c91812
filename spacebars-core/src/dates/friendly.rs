//! Relative times such as "in 2 hours".

use std::fmt::Write;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
const DAY: f64 = 24.0 * HOUR;
const YEAR: f64 = 365.2425 * DAY;
const MONTH: f64 = YEAR / 12.0;

/// Where a range ends, its unit, and for a counted one the unit's length and the highest count.
type Range = (f64, &'static str, Option<(f64, f64)>);

const RANGES: [Range; 11] = [
    (45.0, "second", None),
    (90.0, "minute", None),
    (45.0 * MINUTE, "minute", Some((MINUTE, 44.0))),
    (90.0 * MINUTE, "hour", None),
    (22.0 * HOUR, "hour", Some((HOUR, 21.0))),
    (36.0 * HOUR, "day", None),
    (26.0 * DAY, "day", Some((DAY, 25.0))),
    (46.0 * DAY, "month", None),
    (320.0 * DAY, "month", Some((MONTH, 10.0))),
    (548.0 * DAY, "year", None),
    (f64::INFINITY, "year", Some((YEAR, f64::INFINITY))),
];

/// Describes a time that is so many seconds `ahead` of now, or behind if negative.
pub(super) fn describe(ahead: f64, out: &mut String) {
    // Rounding keeps a time that was computed a moment ago in the range that it was meant for.
    let seconds = ahead.abs().round();
    let (_, unit, counted) =
        RANGES.into_iter().find(|(end, ..)| seconds < *end).unwrap_or(RANGES[0]);
    let count = counted.map(|(length, most)| (seconds / length).round().clamp(2.0, most) as i32);
    #[cfg(feature = "fluent")]
    if let Some(text) = translated(ahead, unit, count) {
        return out.push_str(&text);
    }
    let (before, after) = if ahead < 0.0 { ("", " ago") } else { ("in ", "") };
    out.push_str(before);
    match (count, unit) {
        // Writing to a string cannot fail.
        (Some(count), _) => write!(out, "{count} {unit}s").unwrap_or(()),
        (None, "second") => out.push_str("seconds"),
        (None, "hour") => out.push_str("an hour"),
        (None, _) => out.extend(["a ", unit]),
    }
    out.push_str(after);
}

/// The provided translation of a time that is counted in `unit`s.
#[cfg(feature = "fluent")]
fn translated(ahead: f64, unit: &str, count: Option<i32>) -> Option<String> {
    use spacebars_shared::fluent::own::{TIME_FUTURE, TIME_PAST};

    use crate::value::AsValue;

    let count =
        count.unwrap_or(if unit == "second" { ahead.abs().round().max(1.0) as i32 } else { 1 });
    let key = if ahead < 0.0 { TIME_PAST } else { TIME_FUTURE };
    crate::fluent::own_message(key, &[unit.as_value(), count.as_value()])
}
