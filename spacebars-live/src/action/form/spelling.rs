//! What a browser's controls send, as Rust's types want it spelled.

use std::num::{IntErrorKind, ParseIntError};
use std::str::FromStr;

use super::fault::Fault;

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
    let digits = digits(text).ok_or_else(|| Fault::says("must be a whole number"))?;
    digits.parse().map_err(|error: ParseIntError| {
        Fault::says(match error.kind() {
            IntErrorKind::PosOverflow => "is too large",
            IntErrorKind::NegOverflow => "is too small",
            _ => "cannot be negative",
        })
    })
}

/// The numbers of `text`, if it has those of a `shape` such as `0000-00-00`.
fn numbers(text: &str, shape: &str) -> Option<Vec<u32>> {
    let fits =
        |(own, wanted): (u8, u8)| if wanted == b'0' { own.is_ascii_digit() } else { own == wanted };
    let is_alike = text.len() == shape.len() && text.bytes().zip(shape.bytes()).all(fits);
    is_alike.then(|| text.split(['-', ':']).filter_map(|number| number.parse().ok()).collect())
}

/// What a `date`, `time` or `datetime-local` control sends.
pub(super) struct Moment {
    date: Option<[u32; 3]>,
    /// The hour, minute, second and nanosecond.
    time: Option<[u32; 4]>,
}

impl Moment {
    pub fn read(text: &str) -> Option<Self> {
        let date = |text| numbers(text, "0000-00-00")?.try_into().ok();
        let time = |text: &str| {
            let (clock, fraction) = text.split_once('.').unwrap_or((text, ""));
            let mut parts = numbers(clock, "00:00").or_else(|| numbers(clock, "00:00:00"))?;
            parts.resize(3, 0);
            parts.extend(numbers(&format!("{fraction:0<9}"), "000000000")?);
            parts.try_into().ok()
        };
        match text.split_once('T') {
            Some((first, second)) => {
                Some(Self { date: Some(date(first)?), time: Some(time(second)?) })
            }
            None => Some(Self { date: date(text), time: time(text) })
                .filter(|moment| moment.date.is_some() || moment.time.is_some()),
        }
    }

    /// As chrono, jiff and time read it, also for their types with an offset, which is then UTC.
    fn spellings(&self) -> Vec<String> {
        let Some([hour, minute, second, nanos]) = self.time else { return Vec::new() };
        let time = format!("{hour:02}:{minute:02}:{second:02}.{nanos:09}");
        let Some([year, month, day]) = self.date else { return vec![time] };
        let forms = [("T", ""), (" ", ""), ("T", "Z"), (" ", " +00:00:00"), ("T", "+00:00[UTC]")];
        forms
            .map(|(between, zone)| format!("{year:04}-{month:02}-{day:02}{between}{time}{zone}"))
            .into()
    }

    /// The tuple that the crate time reads, unless it has its feature for text.
    pub fn as_tuple(&self, length: usize) -> Option<Vec<u32>> {
        let mut parts = Vec::new();
        if let Some([year, month, day]) = self.date {
            let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
            let months = [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
            let (days, before) = months.get(..month as usize)?.split_last()?;
            (1..=*days).contains(&day).then_some(())?;
            parts.extend([year, before.iter().sum::<u32>() + day]);
        }
        parts.extend(self.time.into_iter().flatten());
        if length == parts.len() + 3 && self.date.is_some() {
            parts.extend([0; 3]);
        }
        (parts.len() == length).then_some(parts)
    }
}

/// `text`, and other ways to write it for a type that does not take it so.
pub(super) fn spellings(text: &str) -> Vec<String> {
    let mut all = vec![text.to_owned()];
    all.extend(Some(text.trim().to_owned()).filter(|trimmed| trimmed != text));
    all.extend(Moment::read(text).into_iter().flat_map(|moment| moment.spellings()));
    all
}
