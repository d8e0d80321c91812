//! What is wrong with a form.

use std::{error, fmt};

use spacebars_core::{Lookup, Truthy};

/// The last parameter of an action that wants the form or the field whose event it answers.
///
/// `T` is any `Deserialize` type: a struct for a form, or a plain value for one field.
pub type Input<T> = Result<T, Invalid>;

/// A message for each field that is wrong. The default has none.
///
/// Keep it in the view, and show a message with `{{invalid.age}}`. As a condition it is true if there
/// are any, and it prints them all. An action that returns it as its error leaves the form as typed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Invalid(Vec<(String, String)>);

impl Invalid {
    /// One message, for the field with this `name`.
    #[must_use]
    pub fn new(name: impl Into<String>, message: impl Into<String>) -> Self {
        let mut invalid = Self::default();
        invalid.insert(name, message);
        invalid
    }

    /// Adds the message of a field, or replaces it.
    pub fn insert(&mut self, name: impl Into<String>, message: impl Into<String>) {
        let name = name.into();
        self.0.retain(|(other, _)| *other != name);
        self.0.push((name, message.into()));
    }

    /// The message for the field with this `name`.
    #[must_use]
    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter().find(|(other, _)| *other == name).map(|(_, message)| message)
    }

    /// Whether there is no message.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each field's name with its message. A message about the whole form has an empty name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, message)| (name.as_str(), message.as_str()))
    }
}

impl Lookup for Invalid {
    type Item = str;

    fn lookup(&self, name: &str) -> Option<&str> {
        self.get(name)
    }
}

impl Truthy for Invalid {
    fn is_truthy(&self) -> bool {
        !self.is_empty()
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().enumerate().try_for_each(|(at, (name, message))| {
            let (before, between) =
                (if at > 0 { "; " } else { "" }, if name.is_empty() { "" } else { ": " });
            write!(f, "{before}{name}{between}{message}")
        })
    }
}

impl error::Error for Invalid {}
