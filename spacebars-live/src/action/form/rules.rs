//! A form's own rules, reported beside what did not parse.

use serde_core::de::DeserializeOwned;

use crate::action::invalid::{Input, Invalid};

/// Adds rules of your own to an [`Input<T>`].
///
/// ```
/// use spacebars::live::{Input, Invalid, Rules};
///
/// #[derive(serde::Deserialize)]
/// struct Trip {
///     seats: u8,
/// }
///
/// fn checked(trip: Input<Trip>) -> Result<Trip, Invalid> {
///     trip.with_rules(|trip, invalid| {
///         if trip.seats == 0 {
///             invalid.insert("seats", "must be at least 1");
///         }
///     })
/// }
///
/// assert!(checked(Ok(Trip { seats: 0 })).is_err());
/// ```
pub trait Rules<T>: sealed::Sealed {
    /// Runs `rules`, which insert a message for each field that they refuse. They also run if some
    /// fields did not parse, so that a visitor sees all their mistakes at once.
    ///
    /// Such a field holds a placeholder, and keeps the message that it has. So a rule that compares
    /// two fields should first ask whether either has a message.
    ///
    /// # Errors
    ///
    /// Any field has a message.
    fn with_rules(self, rules: impl FnOnce(&T, &mut Invalid)) -> Input<T>;
}

mod sealed {
    pub trait Sealed {}
    impl<T> Sealed for super::Input<T> {}
}

impl<T: DeserializeOwned> Rules<T> for Input<T> {
    fn with_rules(self, rules: impl FnOnce(&T, &mut Invalid)) -> Self {
        match self {
            Ok(value) => {
                let mut invalid = Invalid::default();
                rules(&value, &mut invalid);
                if invalid.is_empty() { Ok(value) } else { Err(invalid) }
            }
            Err(of_parsing) => {
                let mut invalid = of_parsing.clone();
                if let Some(draft) = of_parsing.form().and_then(super::draft) {
                    rules(&draft, &mut invalid);
                }
                of_parsing.iter().for_each(|(name, message)| invalid.insert(name, message));
                Err(invalid)
            }
        }
    }
}
