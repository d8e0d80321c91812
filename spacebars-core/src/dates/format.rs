//! The `formatdate` helper.

use spacebars_shared::date_pattern::{self, FRIENDLY, Part};

use super::friendly;
use super::moment::{IsDate, Moment, Read};
use crate::Error;
use crate::error::quoted;
use crate::status::Site;
use crate::value::Printable;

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
pub fn formatdate(date: Read, pattern: impl Printable, site: Site<'_>) -> Option<String> {
    let (moment, pattern) = (site.ok(date)??, pattern.value());
    let not_text = || {
        Error::data(format!("a date pattern must be a string, but this is {}", pattern.describe()))
    };
    site.ok(pattern.as_str().ok_or_else(not_text).and_then(|pattern| format(moment, pattern)))
}

fn format(moment: Moment, pattern: &str) -> Result<String, Error> {
    if pattern == FRIENDLY {
        let now = super::now().moment()?;
        let ahead = moment.local.duration_since(now.local).as_secs_f64()
            - f64::from(moment.offset.seconds());
        return Ok(friendly::describe(ahead));
    }
    let parts = date_pattern::parts(pattern).map(|part| part.map(|part| print(moment, part)));
    parts.collect::<Result<_, _>>().map_err(|fault| {
        Error::data(format!("the date pattern {} is wrong: {fault}", quoted(pattern)))
    })
}

fn print(Moment { local, offset }: Moment, part: Part<'_>) -> String {
    let number = |value: i8, width: usize| format!("{value:0width$}");
    let name = |name: &str, full: bool| if full { name } else { &name[..3] }.to_owned();
    match part {
        Part::Text(text) => text.to_owned(),
        Part::Year(2) => format!("{:02}", local.year().rem_euclid(100)),
        Part::Year(width) => format!("{:0width$}", local.year()),
        Part::Month(width @ ..=2) => number(local.month(), width),
        Part::Month(width) => {
            name(MONTHS[usize::from(local.month().unsigned_abs()) - 1], width == 4)
        }
        Part::Day(width) => number(local.day(), width),
        Part::Weekday { full } => name(
            WEEKDAYS[usize::from(local.weekday().to_monday_zero_offset().unsigned_abs())],
            full,
        ),
        Part::Hour(width) => number(local.hour(), width),
        Part::Hour12(width) => number((local.hour() + 11) % 12 + 1, width),
        Part::Minute(width) => number(local.minute(), width),
        Part::Second(width) => number(local.second(), width),
        Part::Fraction(digits) => format!("{:09}", local.subsec_nanosecond())[..digits].to_owned(),
        Part::Meridiem(letters) => {
            (if local.hour() < 12 { "AM" } else { "PM" })[..letters].to_owned()
        }
        Part::Offset(width) => {
            let (sign, minutes) = (
                if offset.is_negative() { '-' } else { '+' },
                offset.seconds().unsigned_abs() / 60,
            );
            if width == 3 {
                format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
            } else {
                format!("{sign}{:0width$}", minutes / 60)
            }
        }
    }
}
