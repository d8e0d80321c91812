//! What a text means, if it spells a decimal number or an instant. Other crates' numbers and dates
//! show themselves only so, and serde passes them on as such strings.

use std::cmp::Ordering;

/// The order of two texts that are both numbers, or both instants.
pub fn order(a: &str, b: &str) -> Option<Ordering> {
    let starts_so =
        |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '+' | '.'));
    if !starts_so(a) || !starts_so(b) {
        return None;
    }
    order_of_numbers(a, b).or_else(|| Some(instant(a)?.cmp(&instant(b)?)))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the number is negative, and its size in a form that sorts.
pub(super) fn decimal(text: &str) -> Option<(bool, (usize, &str, &str))> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let is_number = is_digits(whole) && is_digits(fraction) && whole.len() + fraction.len() > 0;
    let whole = whole.trim_start_matches('0');
    let fraction = fraction.trim_end_matches('0');
    let is_negative = text.starts_with('-') && whole.len() + fraction.len() > 0;
    is_number.then_some((is_negative, (whole.len(), whole, fraction)))
}

/// Decimals are compared exactly, since a float holds only 15 of their digits.
fn order_of_numbers(a: &str, b: &str) -> Option<Ordering> {
    match decimal(a).zip(decimal(b)) {
        Some(((false, a), (false, b))) => Some(a.cmp(&b)),
        Some(((true, a), (true, b))) => Some(b.cmp(&a)),
        Some(((a_is_negative, _), (b_is_negative, _))) => Some(b_is_negative.cmp(&a_is_negative)),
        None => a.parse::<f64>().ok()?.partial_cmp(&b.parse().ok()?),
    }
}

/// A number of at most `width` digits.
fn field(text: &str, width: usize) -> Option<i64> {
    text.parse().ok().filter(|_| text.len() <= width && is_digits(text))
}

/// `7:05`, `07:05:30` or `0705` in seconds. An offset may be only hours.
fn seconds(clock: &str) -> Option<i64> {
    let clock = if clock.len() == 4 && is_digits(clock) {
        &[&clock[..2], &clock[2..]].join(":")
    } else {
        clock
    };
    let mut parts = clock.split(':');
    let sum =
        [3600, 60, 1].into_iter().zip(&mut parts).map(|(unit, part)| Some(unit * field(part, 2)?));
    sum.sum::<Option<i64>>().filter(|_| parts.next().is_none())
}

/// The days since a fixed day, of a date such as `2026-03-09`.
fn days(date: &str) -> Option<i64> {
    let (year, rest) = date.split_once('-').filter(|(year, _)| year.len() == 4)?;
    let (month, day) = rest.split_once('-')?;
    let year = field(year, 4)?;
    let month = field(month, 2)?;
    let day = field(day, 2)?;
    // With March as the first month, a leap day is the last of its year.
    let year = year + 400 - i64::from(month < 3);
    let months = (month + 9) % 12;
    let before = year * 365 + year / 4 - year / 100 + year / 400 + (153 * months + 2) / 5;
    ((1..=12).contains(&month) && (1..=31).contains(&day)).then_some(before + day)
}

/// Seconds and the digits of their fraction, of ISO 8601 or of what chrono, time and jiff print.
/// Without an offset it counts as UTC.
fn instant(text: &str) -> Option<(i64, &str)> {
    let text = text.split('[').next()?;
    let (date, time) = match text.split_once(['T', 't', ' ']) {
        Some(both) => both,
        None if text.contains(':') => ("1970-01-01", text),
        None => (text, "0:00"),
    };
    let (clock, zone) = time.split_at(
        time.find(|c: char| !c.is_ascii_digit() && c != ':' && c != '.').unwrap_or(time.len()),
    );
    let (clock, fraction) = clock.split_once('.').unwrap_or((clock, ""));
    let offset = match zone.trim_start() {
        "" | "Z" | "z" | "UTC" => 0,
        zone if let Some(size) = zone.strip_prefix('-') => -seconds(size)?,
        zone => seconds(zone.strip_prefix('+')?)?,
    };
    let whole = days(date)? * 86_400 + seconds(clock)? - offset;
    is_digits(fraction).then(|| (whole, fraction.trim_end_matches('0')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_run_is_in_order() {
        let numbers = [
            "-100",
            "-20.5",
            "-0.01",
            "0",
            ".5",
            "9",
            "20.00",
            "1e2",
            "123456789012345678901.01",
            "123456789012345678901.1",
        ];
        let instants = [
            "1999-12-31",
            "2024-02-29T23:59:59.9Z",
            "2024-03-01",
            "2026-03-09T10:00:00+05:00",
            "2026-03-09 6:00:00.0 +00:00:00",
            "2026-03-09 06:00:00.5 UTC",
            "2026-03-09T08:00+0100",
            "2026-03-09T09:00:00+01:00[Europe/Oslo]",
            "2026-03-08T23:00:00-10",
        ];
        for run in [&numbers[..], &instants, &["7:05:00", "10:00"]] {
            for (i, a) in run.iter().enumerate() {
                for (j, b) in run.iter().enumerate() {
                    assert_eq!(order(a, b), Some(i.cmp(&j)), "{a} and {b}");
                }
            }
        }
    }

    #[test]
    fn other_texts_have_no_meaning() {
        for text in ["", "-", "1.2.3", "12 apples", "2026-13-01", "2026-03-09 noon", "inf", "1é:2"]
        {
            assert_eq!((order(text, "1"), order(text, "2026-03-09")), (None, None), "{text}");
        }
        assert_eq!(order("-0.0", "0"), Some(Ordering::Equal));
    }
}
