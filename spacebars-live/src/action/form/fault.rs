//! Why a reading stopped, in words for people.

use std::{error, fmt};

use serde_core::de::{self, Expected, Unexpected};

pub(super) const REQUIRED: &str = "is required";
pub(super) const NOT_VALID: &str = "is not valid";

#[derive(Debug)]
pub(super) enum Fault {
    /// Something has been learnt, so another reading will get further.
    Again,
    /// Nothing more can be learnt. The messages have been noted.
    Finished,
    Missing(&'static str),
    /// A type that may read anything did not want names and values.
    WantsOneValue,
    /// A message that belongs to no field yet.
    Wrong(String),
}

impl Fault {
    pub fn says(message: &str) -> Self {
        Self::Wrong(message.to_owned())
    }

    /// Replaces the words of another crate's parser for the type `name`.
    pub fn of_parser(name: &str) -> Self {
        let name = name.split('<').next().unwrap_or(name).rsplit("::").next().unwrap_or(name);
        Self::says(match name {
            "Timestamp" | "Zoned" => "must be a date and a time",
            _ if name.ends_with("DateTime") => "must be a date and a time",
            _ if name.ends_with("Date") => "must be a date",
            _ if name.ends_with("Time") => "must be a time",
            _ if name.ends_with("Decimal") => "must be a number",
            _ => NOT_VALID,
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if let Self::Wrong(message) = self { message } else { NOT_VALID })
    }
}

impl error::Error for Fault {}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        let message = message.to_string();
        let is_serdes =
            message.starts_with("data did not match") || message.starts_with("no variant of enum");
        if is_serdes { Self::says(NOT_VALID) } else { Self::Wrong(message) }
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing(name)
    }

    fn unknown_variant(given: &str, _: &'static [&'static str]) -> Self {
        Self::says(if given.is_empty() { REQUIRED } else { "is not one of the choices" })
    }

    fn unknown_field(_: &str, _: &'static [&'static str]) -> Self {
        Self::says("is not part of this form")
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::Wrong(format!("has {name} twice"))
    }

    fn invalid_type(given: Unexpected<'_>, _: &dyn Expected) -> Self {
        if given == Unexpected::Map { Self::WantsOneValue } else { Self::says(NOT_VALID) }
    }

    fn invalid_value(given: Unexpected<'_>, _: &dyn Expected) -> Self {
        let is_zero = matches!(given, Unexpected::Unsigned(0) | Unexpected::Signed(0));
        Self::says(if is_zero { "cannot be zero" } else { NOT_VALID })
    }

    fn invalid_length(_: usize, _: &dyn Expected) -> Self {
        Self::says("has the wrong number of values")
    }
}
