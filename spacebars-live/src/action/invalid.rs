//! What is wrong with a form.

use std::sync::Arc;
use std::{error, fmt, iter, slice};

use spacebars_core::{Lookup, Truthy};

use super::control::unnumbered;
use super::sent::Sent;

/// The last parameter of an action that wants the form or the field whose event it answers.
///
/// `T` is any `Deserialize` type: a struct for a form, or a plain value for one field.
///
/// ```
/// use spacebars::live::{Input, Invalid};
///
/// #[derive(spacebars::Template)]
/// #[template(source = r#"<input name="seats" value={{seats}} {{on "change" choose}}>"#)]
/// struct Booking {
///     seats: u8,
/// }
///
/// impl Booking {
///     fn choose(&mut self, seats: Input<u8>) -> Result<(), Invalid> {
///         self.seats = seats?;
///         Ok(())
///     }
/// }
/// ```
pub type Input<T> = Result<T, Invalid>;

/// A message for each field that is wrong. The default has none.
///
/// Return it from an action as the error. The form then stays as typed, and the view's
/// `Tab` has the messages: `{{tab.invalid.age}}`. As a condition it is true if there are any,
/// and it prints them all.
///
/// ```
/// let mut invalid = spacebars::live::Invalid::new("port", "has no ferry");
/// invalid.insert("seats", "must be at least 1");
/// assert_eq!(invalid.get("port"), Some("has no ferry"));
/// assert_eq!(invalid.iter().count(), 2);
/// ```
#[derive(Clone, Default)]
pub struct Invalid {
    messages: Messages,
    /// What did not parse, so that further rules can look at the rest of it.
    form: Option<Arc<Sent>>,
}

/// The source of an [`Invalid`]. By that, one is found inside other errors, even those of anyhow.
#[derive(Clone, Debug, Default, PartialEq)]
struct Messages(Vec<(String, String)>);

impl Sent {
    /// The places of the controls that `invalid` has a message for.
    #[cfg(all(feature = "views", feature = "axum"))]
    pub(crate) fn places_of(&self, invalid: &Invalid) -> Vec<usize> {
        let has_message = invalid.about_controls();
        (0..self.controls.len()).filter(|at| has_message(&self.controls[*at])).collect()
    }
}

impl Invalid {
    /// Tells whether a control [is called](super::control::Control::is_called) by any of its names.
    #[cfg(any(feature = "forms", all(feature = "views", feature = "axum")))]
    pub(crate) fn about_controls(&self) -> impl Fn(&super::control::Control) -> bool {
        let names: std::collections::BTreeSet<&str> = self.iter().map(|(name, _)| name).collect();
        move |control| {
            let own = super::control::bare(&control.name);
            let of_any_row = unnumbered(own);
            names.contains(own) || of_any_row.contains("[]") && names.contains(&*of_any_row)
        }
    }

    #[cfg(any(feature = "forms", all(feature = "views", feature = "serde")))]
    pub(crate) fn of_form(self, form: Sent) -> Self {
        Self { form: Some(Arc::new(form)), ..self }
    }

    #[cfg_attr(not(feature = "serde"), allow(dead_code, reason = "only forms are read again"))]
    pub(crate) fn form(&self) -> Option<&Sent> {
        self.form.as_deref()
    }

    /// The one that `error` is, or that caused it.
    pub(crate) fn within(error: &(dyn error::Error + 'static)) -> Option<Self> {
        let mut causes = iter::successors(Some(error), |error| error.source());
        let messages = causes.find_map(|cause| cause.downcast_ref::<Messages>())?;
        Some(Self { messages: messages.clone(), form: None })
    }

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
        self.messages.0.retain(|(other, _)| *other != name);
        self.messages.0.push((name, message.into()));
    }

    /// The message for the field with this `name`.
    ///
    /// Rows count from 0, also where the page has no numbers: `lines[2].count`. With
    /// `lines[].count`, this gives the first message of any row.
    #[must_use]
    pub fn get(&self, name: &str) -> Option<&str> {
        let of_any_row = |other: &str| name.contains("[]") && unnumbered(other) == name;
        self.iter()
            .find(|(other, _)| *other == name || of_any_row(other))
            .map(|(_, message)| message)
    }

    /// Whether there is no message.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.messages.0.is_empty()
    }

    /// Each field's name with its message. A message about the whole form has an empty name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.messages.0.iter().map(|(name, message)| (name.as_str(), message.as_str()))
    }
}

/// In `{{#each invalid}}`, each message has its field's name as `@key`.
impl<'a> IntoIterator for &'a Invalid {
    type Item = (&'a String, &'a String);
    type IntoIter =
        iter::Map<slice::Iter<'a, (String, String)>, fn(&'a (String, String)) -> Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.messages.0.iter().map(|(name, message)| (name, message))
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

impl PartialEq for Invalid {
    fn eq(&self, other: &Self) -> bool {
        self.messages == other.messages
    }
}

impl Eq for Invalid {}

/// It leaves out the form, which may hold a password.
impl fmt::Debug for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Invalid").field(&self.messages.0).finish()
    }
}

/// The `Invalid` prints them, so a chain of errors shows each once.
impl fmt::Display for Messages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the input was refused")
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.messages.0.iter().enumerate().try_for_each(|(at, (name, message))| {
            let before = if at > 0 { "; " } else { "" };
            let between = if name.is_empty() { "" } else { ": " };
            write!(f, "{before}{name}{between}{message}")
        })
    }
}

impl error::Error for Invalid {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        Some(&self.messages)
    }
}

impl error::Error for Messages {}
