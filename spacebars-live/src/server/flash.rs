//! The cookie that carries a flash message to the next page, whichever server answers that.
//!
//! It is not signed. Visitors can forge only their own, and a message is never more than text.

use std::convert::Infallible;
use std::fmt;
use std::time::Duration;

use axum::extract::FromRequestParts;
use axum::http::header::{CACHE_CONTROL, SET_COOKIE};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderValue};
use axum::response::{IntoResponseParts, ResponseParts};

use crate::cookie::Cookie;

const NAME: &str = "spacebars-flash";
const LIFE: Duration = Duration::from_secs(60);
/// Encoded, this many bytes still fit a cookie.
const LONGEST: usize = 1200;

/// A flash message in a handler that is not live. A live view has `Tab::flash` and
/// `Tab::set_flash`.
///
/// To set one, answer with `(Flash::new("Welcome"), Redirect::to("/"))`. To show one, take a
/// `Flash` as an extractor, and put it into the response too, which uses it up.
///
/// ```
/// use axum::response::{IntoResponse, Redirect};
/// use spacebars::live::Flash;
///
/// async fn sign_out() -> impl IntoResponse {
///     (Flash::new("Signed out"), Redirect::to("/"))
/// }
///
/// async fn home(flash: Flash) -> impl IntoResponse {
///     let text = flash.message().unwrap_or("Welcome").to_owned();
///     (flash, text)
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Flash {
    message: Option<String>,
    is_new: bool,
}

impl Flash {
    /// A message for the next page.
    #[must_use]
    pub fn new(message: impl fmt::Display) -> Self {
        Self { message: Some(message.to_string()), is_new: true }
    }

    /// The message, if there is one.
    #[must_use]
    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    pub(super) fn of(headers: &HeaderMap) -> Self {
        let message = Cookie::read(headers, NAME).filter(|message| !message.is_empty());
        Self { message: message.map(|message| shortened(&message).to_owned()), is_new: false }
    }
}

pub(super) fn is_flash(cookie: &[u8]) -> bool {
    cookie.strip_prefix(NAME.as_bytes()).is_some_and(|rest| rest.starts_with(b"="))
}

fn shortened(message: &str) -> &str {
    &message[..message.floor_char_boundary(LONGEST)]
}

/// `message`, as a page and its socket pass it to each other.
pub(super) fn encoded(message: &str) -> String {
    form_urlencoded::byte_serialize(shortened(message).as_bytes()).collect()
}

pub(super) fn decoded(text: &[u8]) -> Option<String> {
    let (message, _) = form_urlencoded::parse(&text[..text.len().min(3 * LONGEST)]).next()?;
    Some(message.into_owned())
}

/// The `Set-Cookie` line that carries `message`, or that removes the one before. The page's script
/// can set it too.
pub(super) fn line(message: Option<&str>) -> String {
    let carrying = |message| Cookie::new(NAME, shortened(message)).max_age(LIFE);
    message.map_or_else(|| Cookie::removal(NAME), carrying).http_only(false).line(false)
}

impl<S: Sync> FromRequestParts<S> for Flash {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        Ok(Self::of(&parts.headers))
    }
}

impl IntoResponseParts for Flash {
    type Error = Infallible;

    fn into_response_parts(self, mut parts: ResponseParts) -> Result<ResponseParts, Infallible> {
        if self.message.is_some()
            && let Ok(cookie) = line(self.message().filter(|_| self.is_new)).try_into()
        {
            parts.headers_mut().append(SET_COOKIE, cookie);
            // Back would otherwise show it again.
            parts.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
        }
        Ok(parts)
    }
}
