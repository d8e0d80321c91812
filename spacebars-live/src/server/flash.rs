//! The cookie that carries a flash message to the next page, whichever server answers that.
//!
//! It is not signed. Visitors can forge only their own, and a message is never more than text.

use std::convert::Infallible;
use std::fmt;

use axum::extract::FromRequestParts;
use axum::http::header::{CACHE_CONTROL, SET_COOKIE};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderValue};
use axum::response::{IntoResponseParts, ResponseParts};

use crate::cookie::headers::cookies;

const NAME: &str = "spacebars-flash=";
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
        let value = cookies(headers).find_map(|cookie| cookie.strip_prefix(NAME.as_bytes()));
        Self { message: value.and_then(decoded), is_new: false }
    }
}

pub(super) fn is_flash(cookie: &[u8]) -> bool {
    cookie.starts_with(NAME.as_bytes())
}

pub(super) fn encoded(message: &str) -> String {
    form_urlencoded::byte_serialize(&message.as_bytes()[..message.floor_char_boundary(LONGEST)])
        .collect()
}

pub(super) fn decoded(text: &[u8]) -> Option<String> {
    let (message, _) = form_urlencoded::parse(&text[..text.len().min(3 * LONGEST)]).next()?;
    Some(message.into_owned())
}

/// The cookie that carries `message`, or that removes the one before.
pub(super) fn cookie(message: Option<&str>) -> String {
    let (value, seconds) = message.map_or((String::new(), 0), |message| (encoded(message), 60));
    format!("{NAME}{value}; Path=/; Max-Age={seconds}; SameSite=Lax")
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
            && let Ok(cookie) = cookie(self.message().filter(|_| self.is_new)).try_into()
        {
            parts.headers_mut().append(SET_COOKIE, cookie);
            // Back would otherwise show it again.
            parts.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
        }
        Ok(parts)
    }
}
