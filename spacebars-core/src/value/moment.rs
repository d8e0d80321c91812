//! The values that `formatdate` takes.

use std::cmp::Ordering;
use std::time::SystemTime;

use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;
use jiff::{Timestamp, ZonedDateTime};

use crate::error::ErrorInternals;
use crate::status::Site;
use crate::value::{Kind, Scratch, ValueInternals};
use crate::{AsValue, Error, Value};

/// A date and time as its own clock shows it. One without an offset counts as UTC.
#[derive(Clone, Copy)]
pub struct Moment {
    pub local: DateTime,
    pub offset: Offset,
}

/// A moment, nothing for `null`, or why the value is no date.
pub type Read = Result<Option<Moment>, Error>;

pub trait IsDate {
    fn moment(&self) -> Result<Moment, Error>;
}

fn utc(local: DateTime) -> Result<Moment, Error> {
    Ok(Moment { local, offset: Offset::UTC })
}

impl IsDate for DateTime {
    fn moment(&self) -> Result<Moment, Error> {
        utc(*self)
    }
}

impl IsDate for Date {
    fn moment(&self) -> Result<Moment, Error> {
        utc(self.to_datetime(Time::midnight()))
    }
}

impl IsDate for Time {
    fn moment(&self) -> Result<Moment, Error> {
        utc(Date::constant(1970, 1, 1).to_datetime(*self))
    }
}

impl IsDate for Timestamp {
    fn moment(&self) -> Result<Moment, Error> {
        utc(Offset::UTC.to_datetime(*self))
    }
}

impl IsDate for ZonedDateTime {
    fn moment(&self) -> Result<Moment, Error> {
        Ok(Moment { local: self.datetime(), offset: self.offset() })
    }
}

impl IsDate for SystemTime {
    fn moment(&self) -> Result<Moment, Error> {
        Timestamp::try_from(*self).map_err(|cause| unprintable(self).because(cause))?.moment()
    }
}

impl IsDate for chrono::NaiveDateTime {
    fn moment(&self) -> Result<Moment, Error> {
        use chrono::{Datelike, Timelike};
        let [month, day, hour, minute, second] =
            [self.month(), self.day(), self.hour(), self.minute(), self.second()].map(|n| n as i8);
        // chrono keeps a leap second in the fraction.
        let fraction = (self.nanosecond() % 1_000_000_000) as i32;
        let year = self.year().try_into().unwrap_or(i16::MAX);
        let local = DateTime::new(year, month, day, hour, minute, second, fraction);
        utc(local.map_err(|cause| unprintable(self).because(cause))?)
    }
}

impl IsDate for chrono::NaiveDate {
    fn moment(&self) -> Result<Moment, Error> {
        self.and_time(chrono::NaiveTime::MIN).moment()
    }
}

impl IsDate for chrono::NaiveTime {
    fn moment(&self) -> Result<Moment, Error> {
        chrono::NaiveDate::default().and_time(*self).moment()
    }
}

impl<Zone: chrono::TimeZone> IsDate for chrono::DateTime<Zone> {
    fn moment(&self) -> Result<Moment, Error> {
        let own = chrono::Offset::fix(self.offset());
        let local = self.naive_utc().checked_add_offset(own);
        match local.zip(Offset::from_seconds(own.local_minus_utc()).ok()) {
            Some((local, offset)) => Ok(Moment { offset, ..local.moment()? }),
            None => Err(unprintable(self)),
        }
    }
}

#[cold]
fn unprintable(date: &dyn std::fmt::Debug) -> Error {
    Error::data(format!("{date:?} is not a date that can be printed"))
}

pub fn parse(value: Value<'_>) -> Read {
    let unreadable = || {
        Error::data(format!(
            "`formatdate` needs an ISO 8601 date, but this is {}",
            value.describe()
        ))
    };
    if value.is_nothing() {
        return Ok(None);
    }
    let Some(text) = value.as_str().map(str::trim) else {
        return of_serialised(value).map(Some).ok_or_else(unreadable);
    };
    let mut iso = None;
    let pieces =
        Pieces::parse(text).or_else(|cause| match as_iso(text).map(|text| iso.insert(text)) {
            Some(iso) => Pieces::parse(&iso.0).map_err(|_| cause),
            None => Err(cause),
        });
    let pieces = pieces.map_err(|cause| unreadable().because(cause))?;
    let local = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    Ok(Some(Moment { local, offset: pieces.to_numeric_offset().unwrap_or(Offset::UTC) }))
}

/// A `SystemTime`, or a date or time of the crate time, as serde writes them.
fn of_serialised(value: Value<'_>) -> Option<Moment> {
    let Kind::List(list) = value.plain() else {
        let [seconds, nanoseconds] =
            ["secs_since_epoch", "nanos_since_epoch"].map(|name| value.get(name).as_i64());
        return Timestamp::new(seconds?, nanoseconds?.try_into().ok()?).ok()?.moment().ok();
    };
    let mut numbers = Vec::new();
    list.each(&mut |item| numbers.push(item.as_exactly::<i32>()));
    let numbers: Vec<i32> = numbers.into_iter().collect::<Option<_>>()?;
    let (date, time, offset): (&[i32], &[i32], &[i32]) = match numbers.len() {
        2 => (&numbers, &[0; 4], &[0; 3]),
        4 => (&[1970, 1], &numbers, &[0; 3]),
        6 => (&numbers[..2], &numbers[2..], &[0; 3]),
        9 => (&numbers[..2], &numbers[2..6], &numbers[6..]),
        _ => return None,
    };
    let small = |number: i32| i8::try_from(number).ok();
    let year = Date::new(date[0].try_into().ok()?, 1, 1).ok()?;
    let day = year.with().day_of_year(date[1].try_into().ok()?).build().ok()?;
    let time = Time::new(small(time[0])?, small(time[1])?, small(time[2])?, time[3]).ok()?;
    let offset =
        offset.iter().try_fold(0, |sum, part| Some(sum * 60 + i32::from(small(*part)?)))?;
    Some(Moment { local: day.to_datetime(time), offset: Offset::from_seconds(offset).ok()? })
}

/// A date in a string, or one that prints.
pub fn parse_any(date: Value<'_>) -> Read {
    if matches!(date.0, Kind::Display(_)) { parse_shown(&date) } else { parse(date) }
}

/// The dates and times of other crates, such as time, by what they print.
pub fn parse_shown(date: &dyn std::fmt::Display) -> Read {
    Value(Kind::Display(date)).with_text(|text| match as_iso(text) {
        Some(iso) => parse(iso.as_value()).or_else(|_| parse(text.as_value())),
        None => parse(text.as_value()),
    })?
}

/// `2026-03-09 7:05:00.0 +01:00:00`, `2026-03-09 07:05:00 UTC` and `7:05:00`, as ISO 8601.
fn as_iso(text: &str) -> Option<Scratch> {
    text.bytes().find(|byte| *byte == b':')?;
    let mut parts = text.split(' ').peekable();
    let date = parts.next_if(|part| part.contains('-')).unwrap_or("1970-01-01");
    let time = parts.next()?;
    let padding = if time.find(':') == Some(1) { "0" } else { "" };
    let offset = parts.map(|part| if part == "UTC" { "Z" } else { part });
    let mut iso = Scratch::default();
    iso.0.extend([date, "T", padding, time].into_iter().chain(offset));
    Some(iso)
}

/// Runs `compare` on a `SystemTime` as a date that prints, or on nothing.
pub fn with_system_time(
    time: Option<&SystemTime>,
    site: Site<'_>,
    compare: impl FnOnce(Value<'_>) -> Option<Ordering>,
) -> Option<Ordering> {
    match time {
        Some(time) => compare(Value(Kind::Display(&site.ok(time.moment())?.local))),
        None => compare(Value::default()),
    }
}
