//! `formatdate`

use std::time::{Duration, SystemTime};

use jiff::civil::date;
use jiff::tz::{TimeZone, offset};
use serde_json::json;
use spacebars::dates::with_now;

#[test]
fn patterns() {
    let format = |pattern: &str| html!("{{{formatdate '2025-02-03T00:04:05.0678+05:30' pattern}}}");
    assert_eq!(format("dd/MM/yyyy HH:mm:ss"), "03/02/2025 00:04:05");
    assert_eq!(format("d M yy H m s"), "3 2 25 0 4 5");
    assert_eq!(format("ddd dddd MMM MMMM EEE"), "Mon Monday Feb February Mon");
    assert_eq!(format("h hh t tt a"), "12 12 A AM AM");
    assert_eq!(format("f fff SSSSS z zz zzz"), "0 067 06780 +5 +05 +05:30");
    assert_eq!(format(r#"'day' d "of" \M '' yyyy-MM-ddTHH"#), "day 3 of M ' 2025-02-03T00");
    assert_eq!(hbs!("{{formatdate '2025-01-01 12:30-01:00' 'h:mm tt zzz'}}"), "12:30 PM -01:00");
}

#[test]
fn rust_types() {
    let civil = date(2025, 2, 3).at(23, 0, 0, 0);
    let zoned = TimeZone::fixed(offset(2)).to_zoned_datetime(civil).unwrap();
    let (stamp, system, day) =
        (zoned.timestamp(), SystemTime::try_from(zoned.timestamp()).unwrap(), Some(civil.date()));
    assert_eq!(
        html!(
            "{{formatdate civil 'd HH'}} {{formatdate zoned 'd HH'}} {{formatdate stamp 'd HH'}} {{formatdate system 'd HH'}} {{formatdate day 'd HH'}}"
        ),
        "3 23 3 23 3 21 3 21 3 00"
    );
    assert_eq!(
        html!(
            "{{formatdate shown 'yyyy'}}[{{formatdate none 'yyyy'}}]",
            shown = stamp.display_with_offset(offset(1)),
            none = None::<SystemTime>
        ),
        "2025[]"
    );
}

#[test]
fn friendly_at_every_boundary() {
    const MINUTE: u64 = 60;
    const HOUR: u64 = 3600;
    const DAY: u64 = 86_400;
    let boundaries = [
        (45, "seconds", "a minute"),
        (90, "a minute", "2 minutes"),
        (45 * MINUTE, "44 minutes", "an hour"),
        (90 * MINUTE, "an hour", "2 hours"),
        (22 * HOUR, "21 hours", "a day"),
        (36 * HOUR, "a day", "2 days"),
        (26 * DAY, "25 days", "a month"),
        (46 * DAY, "a month", "2 months"),
        (320 * DAY, "10 months", "a year"),
        (548 * DAY, "a year", "2 years"),
        (7305 * DAY, "20 years", "20 years"),
    ];
    let now = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_000_000);
    let friendly = |when: SystemTime| with_now(now, || html!("{{formatdate when 'friendly'}}"));
    for (start, before, after) in boundaries {
        for (distance, words) in
            [(Duration::from_secs(start - 1), before), (Duration::from_secs(start), after)]
        {
            assert_eq!(friendly(now + distance), format!("in {words}"));
            assert_eq!(friendly(now - distance), format!("{words} ago"));
        }
    }
    assert_eq!(friendly(now), "in seconds");
    assert_eq!(
        with_now(now, || html!("{{formatdate '2027-01-15T08:00:00-02:00' 'friendly'}}")),
        "in 2 hours"
    );
}

#[test]
fn bad_dates_and_patterns_are_quoted() {
    assert!(failure!("{{formatdate d 'yyyy'}}", json!({"d": "03/02/2025"})).starts_with("<template!>:1:3: `formatdate` needs an ISO 8601 date, but this is the string \"03/02/2025\""));
    assert!(
        failure!("{{formatdate d 'yyyy'}}", json!({"d": "2025-02-30"})).contains("\"2025-02-30\"")
    );
    assert!(
        failure!("{{formatdate '2025-02-03' p}}", p = "YYYY").contains("`YYYY` is no date field")
    );
}

#[test]
fn chronos_dates_keep_their_offsets_and_leap_seconds() {
    let zoned = chrono::DateTime::parse_from_rfc3339("2016-12-31T23:59:60.25-03:30").unwrap();
    assert_eq!(
        html!("{{formatdate zoned \"yyyy-MM-dd HH:mm:ss.ff zzz\"}}"),
        "2016-12-31 23:59:59.25 -03:30"
    );
    let last = chrono::DateTime::<chrono::Utc>::MAX_UTC.with_timezone(zoned.offset());
    assert!(failure!("{{formatdate last 'yyyy'}}").contains("is not a date that can be printed"));
}
