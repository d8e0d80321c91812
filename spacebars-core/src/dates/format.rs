//! The `formatdate` helper.

use spacebars_shared::date_pattern::{self, FRIENDLY, Part};

use super::friendly;
use crate::Error;
use crate::error::{ErrorInternals, quoted};
use crate::status::Site;
use crate::value::moment::{IsDate, Moment, Read};
use crate::value::{Made, Printable, Value, ValueInternals};

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKDAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// `date` in `pattern`, or nothing for `null`.
pub fn formatdate<T: Made>(date: Read, pattern: impl Printable, site: Site<'_>) -> Option<T> {
    let moment = site.ok(date)??;
    let mut text = T::default();
    site.ok(format(moment, pattern.value(), text.text())).map(|()| text)
}

/// Formats `date` by a pattern that was read when the template was compiled.
pub fn format_parts<T: Made>(date: Read, parts: &[Part<'_>], site: Site<'_>) -> Option<T> {
    let moment = site.ok(date)??;
    let mut text = T::default();
    parts.iter().for_each(|part| print(moment, *part, text.text()));
    Some(text)
}

fn format(moment: Moment, pattern: Value<'_>, out: &mut String) -> Result<(), Error> {
    let pattern = pattern.as_str().ok_or_else(|| {
        Error::data(format!("a date pattern must be a string, but this is {}", pattern.describe()))
    })?;
    if pattern == FRIENDLY {
        let now = super::now().moment()?;
        let ahead = moment.local.duration_since(now.local).as_secs_f64()
            - f64::from(moment.offset.seconds());
        friendly::describe(ahead, out);
        return Ok(());
    }
    date_pattern::parts(pattern)
        .try_for_each(|part| part.map(|part| print(moment, part, out)))
        .map_err(|fault| {
            Error::data(format!("the date pattern {} is wrong: {fault}", quoted(pattern)))
        })
}

/// Writes what `{value:0width$}` would, in a fraction of its time.
#[inline(always)]
fn number(value: impl Into<i32>, width: usize, out: &mut String) {
    let pair =
        |value: i32| [value / 10, value % 10].map(|digit| char::from(b'0' | digit as u8 & 15));
    match (value.into(), width) {
        (value @ 0..100, 2) => pair(value).into_iter().for_each(|digit| out.push(digit)),
        (value @ 0..10_000, 4) => [pair(value / 100), pair(value % 100)]
            .as_flattened()
            .iter()
            .for_each(|digit| out.push(*digit)),
        (value, _) => any_number(value, width, out),
    }
}

fn any_number(value: i32, width: usize, out: &mut String) {
    if value < 0 {
        out.push('-');
    }
    let mut digits = [b'0'; 10];
    let mut rest = value.unsigned_abs();
    let mut count = 0;
    while rest > 0 {
        digits[count] += (rest % 10) as u8;
        (rest, count) = (rest / 10, count + 1);
    }
    let count = count.max(width.saturating_sub(usize::from(value < 0))).max(1);
    digits[..count].iter().rev().for_each(|digit| out.push(char::from(*digit)));
}

fn print(Moment { local, offset }: Moment, part: Part<'_>, out: &mut String) {
    let name = |name: &'static str, full: bool| if full { name } else { &name[..3] };
    match part {
        Part::Text(text) => text.chars().for_each(|c| out.push(c)),
        Part::Year(2) => number(local.year().rem_euclid(100), 2, out),
        Part::Year(width) => number(local.year(), width, out),
        Part::Month(width @ ..=2) => number(local.month(), width, out),
        Part::Month(width) => {
            out.push_str(name(MONTHS[usize::from(local.month().unsigned_abs()) - 1], width == 4))
        }
        Part::Day(width) => number(local.day(), width, out),
        Part::Weekday { full } => out.push_str(name(
            WEEKDAYS[usize::from(local.weekday().to_monday_zero_offset().unsigned_abs())],
            full,
        )),
        Part::Hour(width) => number(local.hour(), width, out),
        Part::Hour12(width) => number((local.hour() + 11) % 12 + 1, width, out),
        Part::Minute(width) => number(local.minute(), width, out),
        Part::Second(width) => number(local.second(), width, out),
        Part::Fraction(digits) => {
            number(local.subsec_nanosecond(), 9, out);
            out.truncate(out.len() - (9 - digits));
        }
        Part::Meridiem(letters) => {
            out.push_str(&(if local.hour() < 12 { "AM" } else { "PM" })[..letters])
        }
        Part::Offset(width) => {
            let minutes = offset.seconds().abs() / 60;
            out.push(if offset.is_negative() { '-' } else { '+' });
            number(minutes / 60, width.min(2), out);
            if width == 3 {
                out.push(':');
                number(minutes % 60, 2, out);
            }
        }
    }
}
