//! The messages that spacebars itself shows, which a program's files may translate.

/// What all their keys start with.
pub const PREFIX: &str = "spacebars-";
/// `formatdate`'s `friendly`, for a time that has been.
pub const TIME_PAST: &str = "spacebars-time-past";
/// The same, for a time to come.
pub const TIME_FUTURE: &str = "spacebars-time-future";

/// What `$unit` can be in those two.
pub const TIME_UNITS: &[&str] = &["second", "minute", "hour", "day", "month", "year"];

/// Each key with its variables, in the order that they are passed in.
pub const MESSAGES: &[(&str, &[&str])] = &[
    (TIME_PAST, &["unit", "count"]),
    (TIME_FUTURE, &["unit", "count"]),
    ("spacebars-form-required", &["field"]),
    ("spacebars-form-not-valid", &["field"]),
    ("spacebars-form-not-a-number", &["field"]),
    ("spacebars-form-not-whole", &["field"]),
    ("spacebars-form-negative", &["field"]),
    ("spacebars-form-zero", &["field"]),
    ("spacebars-form-too-large", &["field"]),
    ("spacebars-form-too-small", &["field"]),
    ("spacebars-form-not-a-choice", &["field"]),
    ("spacebars-form-not-a-date", &["field"]),
    ("spacebars-form-not-a-time", &["field"]),
    ("spacebars-form-not-a-date-and-time", &["field"]),
    ("spacebars-form-no-zone", &["field"]),
    ("spacebars-form-unclear-time", &["field"]),
    ("spacebars-form-unclear-row", &["field"]),
    ("spacebars-form-not-single", &["field"]),
    ("spacebars-form-wrong-count", &["field"]),
    ("spacebars-form-twice", &["field"]),
    ("spacebars-form-unknown-field", &["field"]),
    ("spacebars-form-too-long", &["field"]),
    ("spacebars-form-file-too-large", &["field", "size", "bytes"]),
    ("spacebars-form-too-many-files", &["field", "most"]),
    ("spacebars-form-unreadable", &["field"]),
    ("spacebars-form-no-room", &["field"]),
    ("spacebars-form-too-deep", &["field"]),
    ("spacebars-form-too-many-fields", &["field"]),
    ("spacebars-form-too-many-mistakes", &["field"]),
];
