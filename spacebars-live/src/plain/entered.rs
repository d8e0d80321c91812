//! What a visitor has put into a plain form.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use axum::http::StatusCode;
use axum::response::Response;
use serde_core::de::DeserializeOwned;
use spacebars_core::web::for_axum::finished_response;
use spacebars_core::{Error, Lookup, Template, provided};

use super::destination::Destination;
use super::refill::refill;
use super::zone::Zone;
use crate::action::Sent;
use crate::action::control::bare;
use crate::action::form::read_whole;
use crate::action::invalid::{Input, Invalid};
use crate::action::sent::Medium;

/// The text of a form that has been [`Submitted`](super::Submitted), whether or not it parsed.
///
/// [`Entered::refuse`] and [`Entered::show`] write it back into the form, so the template needs no
/// `value` for that. A template can also print one field: `{{entered.title}}`.
///
/// It is also an extractor by itself, for a form that has nothing to parse, such as one with only a
/// CSRF token. It then stores no files.
///
/// ```
/// use axum::response::Response;
/// use spacebars::forms::Submitted;
///
/// #[derive(serde::Deserialize)]
/// struct Search {
///     q: Option<String>,
/// }
///
/// async fn search(Submitted(search, entered): Submitted<Search>) -> Response {
///     let words = search.ok().and_then(|search| search.q);
///     entered.show(spacebars::template!(r#"<form><input name="q"></form> <h1>{{words}}</h1>"#))
/// }
/// ```
#[derive(Clone)]
pub struct Entered {
    sent: Arc<Sent>,
    destination: Destination,
}

impl Entered {
    pub(super) fn new(sent: Sent, destination: Destination) -> Self {
        Self { sent: Arc::new(sent), destination }
    }

    /// The last value of the field `name`, such as a CSRF token or the button that was pressed.
    /// Names are those of [`Invalid::get`].
    #[must_use]
    pub fn get(&self, name: &str) -> Option<&str> {
        let mut controls = self.sent.controls.iter().rev();
        controls.find_map(|control| control.value.as_deref().filter(|_| control.is_called(name)))
    }

    /// Each name with its value, in the order of the page. A file's value is its name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        let controls = self.sent.controls.iter();
        controls.filter_map(|control| Some((bare(&control.name), control.value.as_deref()?)))
    }

    /// The index of each row of `list`, in the order of the page, so that a form with mistakes can
    /// be rendered with the rows that it had. For `lines[0].count` the list is `lines`.
    #[must_use]
    pub fn rows(&self, list: &str) -> Vec<String> {
        let indices = self.sent.names().filter_map(|name| {
            name.strip_prefix(list)?.strip_prefix(['[', '.'])?.split([']', '.', '[']).next()
        });
        let mut seen = BTreeSet::new();
        indices.filter(|index| seen.insert(*index)).map(str::to_owned).collect()
    }

    /// Whether nothing was sent, as on the first visit to a page whose form is a GET.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.sent.controls.is_empty()
    }

    /// Reads the form as another type. It has only the files that the extractor's type took.
    ///
    /// # Errors
    ///
    /// A field does not parse.
    pub fn read<T: DeserializeOwned>(&self) -> Input<T> {
        match provided::<Zone>() {
            Some(zone) => self.read_in(&zone),
            None => read_whole(&self.sent),
        }
    }

    /// As [`Entered::read`], for a visitor in `zone`.
    ///
    /// # Errors
    ///
    /// A field does not parse.
    pub fn read_in<T: DeserializeOwned>(&self, zone: &Zone) -> Input<T> {
        let mut sent = Sent { medium: Medium::PlainInZone, ..Sent::clone(&self.sent) };
        for control in &mut sent.controls {
            control.instant = control.value.as_deref().and_then(|value| zone.instant(value));
        }
        read_whole(&sent)
    }

    /// Answers with status 422 and `page`, whose form is as the visitor left it.
    ///
    /// Fields that have a message get `aria-invalid`. If `page` is a live view, its `Tab` has the
    /// messages. Passwords and files are not written back, and hidden and read-only fields keep
    /// the values that the template gives them.
    pub fn refuse(&self, invalid: &Invalid, page: impl Template) -> Response {
        let mut response = self.respond(invalid, page);
        if response.status().is_success() {
            *response.status_mut() = StatusCode::UNPROCESSABLE_ENTITY;
        }
        response
    }

    /// As [`Entered::refuse`], with status 200 and no messages: for a search, a preview, or a
    /// button that adds a row.
    pub fn show(&self, page: impl Template) -> Response {
        self.respond(&Invalid::default(), page)
    }

    /// The HTML that [`Entered::refuse`] answers with.
    ///
    /// # Errors
    ///
    /// As [`Template::render`].
    pub fn render(&self, invalid: &Invalid, page: &dyn Template) -> Result<String, Error> {
        #[cfg(feature = "views")]
        crate::tab::show_messages(page, invalid);
        Ok(refill(page.render()?, &self.sent, &self.destination, invalid))
    }

    fn respond(&self, invalid: &Invalid, page: impl Template) -> Response {
        #[cfg(feature = "views")]
        crate::tab::show_messages(&page, invalid);
        let Self { sent, destination, .. } = self.clone();
        let invalid = invalid.clone();
        finished_response(page, move |html| refill(html, &sent, &destination, &invalid))
    }
}

impl Lookup for Entered {
    type Item = str;

    fn lookup(&self, name: &str) -> Option<&str> {
        self.get(name)
    }
}

/// It leaves out the values, which may hold a password.
impl fmt::Debug for Entered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Entered").field(&self.sent.names().collect::<Vec<_>>()).finish()
    }
}
