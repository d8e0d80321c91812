//! Dates and times, as controls send them and as chrono, jiff and time want them spelled.

/// The numbers of `text`, if it has those of a `shape` such as `0000-00-00`.
fn numbers(text: &str, shape: &str) -> Option<Vec<i32>> {
    let fits =
        |(own, wanted): (u8, u8)| if wanted == b'0' { own.is_ascii_digit() } else { own == wanted };
    let is_alike = text.len() == shape.len() && text.bytes().zip(shape.bytes()).all(fits);
    is_alike.then(|| text.split(['-', ':']).filter_map(|number| number.parse().ok()).collect())
}

fn date(text: &str) -> Option<[i32; 3]> {
    numbers(text, "0000-00-00")?.try_into().ok()
}

/// Whether `text` starts as a date does, but with a year of fewer than four digits.
pub(super) fn has_short_year(text: &str) -> bool {
    let year = text.split_once('-').map_or("", |(year, _)| year.trim());
    (1..4).contains(&year.len()) && year.bytes().all(|byte| byte.is_ascii_digit())
}

/// The hour, minute, second and nanosecond.
fn time(text: &str) -> Option<[i32; 4]> {
    let (clock, fraction) = text.split_once('.').unwrap_or((text, ""));
    let mut parts =
        ["00:00", "00:00:00", "0:00:00"].iter().find_map(|shape| numbers(clock, shape))?;
    parts.resize(3, 0);
    parts.extend(numbers(&format!("{fraction:0<9}"), "000000000")?);
    parts.try_into().ok()
}

/// The seconds east of UTC. A time that says nothing counts as UTC.
fn offset(text: &str) -> Option<i32> {
    if matches!(text, "" | "Z" | "UTC") {
        return Some(0);
    }
    let (sign, amount) = text.split_at_checked(1)?;
    let [hours, minutes, seconds, _] = time(amount)?;
    let east = hours * 3600 + minutes * 60 + seconds;
    Some(if sign == "-" { -east } else { east })
}

/// A date, a time of day, or both.
pub(super) struct Moment<'a> {
    date: Option<[i32; 3]>,
    time: Option<[i32; 4]>,
    /// In seconds east of UTC.
    offset: i32,
    has_offset: bool,
    /// Such as `Europe/Oslo`.
    zone: Option<&'a str>,
}

/// `text` with seconds and nanoseconds, if it is a date with a time and has no offset.
#[cfg(feature = "forms")]
pub(crate) fn local_time(text: &str) -> Option<String> {
    Moment::read(text.trim()).filter(Moment::is_local)?.spellings().into_iter().next()
}

impl<'a> Moment<'a> {
    /// So many of the first [`Moment::spellings`] have no offset.
    pub const LOCAL_SPELLINGS: usize = 2;
    /// The length of [`Moment::as_tuple`] with an offset.
    pub const PARTS_OF_INSTANT: usize = 9;

    /// Reads what a control sends, and what those crates print.
    pub fn read(text: &'a str) -> Option<Self> {
        let zoned = text.strip_suffix(']').and_then(|text| text.split_once('['));
        let (text, zone) = zoned.map_or((text, None), |(text, zone)| (text, Some(zone)));
        let Some((day, rest)) = text.split_once(['T', ' ']) else {
            let moment =
                Self { date: date(text), time: time(text), offset: 0, has_offset: false, zone };
            return (moment.date.is_some() || moment.time.is_some()).then_some(moment);
        };
        let (clock, after) = rest.split_at(rest.find(['+', '-', 'Z', ' ']).unwrap_or(rest.len()));
        let offset = offset(after.trim_start())?;
        let has_offset = !after.trim_start().is_empty();
        Some(Self { date: Some(date(day)?), time: Some(time(clock)?), offset, has_offset, zone })
    }

    /// Whether it is a date with a time, and has no offset.
    pub fn is_local(&self) -> bool {
        self.date.is_some() && self.time.is_some() && !self.has_offset
    }

    /// The hours, minutes and seconds of the offset, each with its sign.
    fn offset_parts(&self) -> [i32; 3] {
        [self.offset / 3600, self.offset / 60 % 60, self.offset % 60]
    }

    /// First for the types without an offset, and then for those with one.
    pub fn spellings(&self) -> Vec<String> {
        let Some([hour, minute, second, nanos]) = self.time else { return Vec::new() };
        let time = format!("{hour:02}:{minute:02}:{second:02}.{nanos:09}");
        let Some([year, month, day]) = self.date else { return vec![time] };
        let date = format!("{year:04}-{month:02}-{day:02}");
        let [hours, minutes, seconds] = self.offset_parts().map(i32::abs);
        let offset = format!("{}{hours:02}:{minutes:02}", if self.offset < 0 { '-' } else { '+' });
        let zone = self.zone.or((self.offset == 0).then_some("UTC")).unwrap_or(&offset);
        vec![
            format!("{date}T{time}"),
            format!("{date} {time}"),
            format!("{date}T{time}{offset}"),
            format!("{date} {time} {offset}:{seconds:02}"),
            format!("{date}T{time}{offset}[{zone}]"),
            // For a server that does not know that zone, or has other rules for it.
            format!("{date}T{time}{offset}[{offset}]"),
        ]
    }

    /// The tuple that the crate time reads, unless it has its feature for text.
    pub fn as_tuple(&self, length: usize) -> Option<Vec<i32>> {
        let mut parts = Vec::new();
        if let Some([year, month, day]) = self.date {
            let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
            let months = [31, 28 + i32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
            let (days, before) = months.get(..month as usize)?.split_last()?;
            (1..=*days).contains(&day).then_some(())?;
            parts.extend([year, before.iter().sum::<i32>() + day]);
        }
        parts.extend(self.time.into_iter().flatten());
        if length == parts.len() + 3 && self.date.is_some() {
            parts.extend(self.offset_parts());
        }
        (parts.len() == length).then_some(parts)
    }
}
