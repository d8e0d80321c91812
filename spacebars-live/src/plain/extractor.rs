//! The axum extractor for a plain form.

use axum::extract::{FromRequest, Request};
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use serde_core::de::DeserializeOwned;
use spacebars_core::provided;

use super::body::{Pieces, Rejection};
use super::destination::Destination;
use super::entered::Entered;
use super::limits::FormLimits;
use super::urlencoded;
use crate::action::Sent;
use crate::action::control::Control;
use crate::action::invalid::Input;

/// An axum extractor that reads a form as a live action does: the query of a GET, or the body of
/// any other request. So it comes last among a handler's parameters.
///
/// A form with mistakes still reaches the handler, as an `Invalid`. Only what is no form is
/// rejected: another content type, text that is not UTF-8, or a body past the [`FormLimits`].
///
/// ```
/// use axum::response::{IntoResponse, Redirect, Response};
/// use spacebars::Template;
/// use spacebars::forms::{Invalid, Submitted};
///
/// #[derive(serde::Deserialize)]
/// struct Trip {
///     seats: u8,
/// }
///
/// #[derive(Template)]
/// #[template(source = r#"<form method="post"><input name="seats"> {{invalid.seats}}</form>"#)]
/// struct Booking<'a> {
///     invalid: &'a Invalid,
/// }
///
/// async fn book(Submitted(trip, entered): Submitted<Trip>) -> Response {
///     match trip {
///         Ok(trip) => Redirect::to(&format!("/pay?seats={}", trip.seats)).into_response(),
///         Err(invalid) => entered.refuse(&invalid, Booking { invalid: &invalid }),
///     }
/// }
///
/// let routes: axum::Router = axum::Router::new().route("/", axum::routing::post(book));
/// ```
#[derive(Debug)]
pub struct Submitted<T>(pub Input<T>, pub Entered);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Submitted<T> {
    type Rejection = Response;

    async fn from_request(request: Request, _: &S) -> Result<Self, Response> {
        let wants_file = crate::action::form::wants_last_file::<T>;
        let entered = take(request, wants_file).await.map_err(Rejection::into_response)?;
        Ok(Self(entered.read(), entered))
    }
}

impl<S: Send + Sync> FromRequest<S> for Entered {
    type Rejection = Response;

    async fn from_request(request: Request, _: &S) -> Result<Self, Response> {
        take(request, |_| false).await.map_err(Rejection::into_response)
    }
}

#[cfg_attr(not(feature = "multipart"), allow(unused_variables, reason = "there are no files"))]
async fn take(request: Request, wants_file: fn(&[Control]) -> bool) -> Result<Entered, Rejection> {
    let limits = provided::<FormLimits>().map_or_else(FormLimits::default, |limits| *limits);
    let (parts, body) = request.into_parts();
    let destination = Destination::of(&parts);
    let query = parts.uri.query().unwrap_or_default();
    let content_type = parts.headers.get(CONTENT_TYPE).and_then(|own| own.to_str().ok());
    let content_type = content_type.unwrap_or_default();
    let pieces = Pieces::new(body, limits.deadline);
    let (controls, obstacle) = match media_type(content_type).as_deref() {
        _ if destination.is_get => (urlencoded::controls(query.as_bytes())?, None),
        Some("application/x-www-form-urlencoded") => {
            (urlencoded::controls(&pieces.all(limits.text).await?)?, None)
        }
        #[cfg(feature = "multipart")]
        Some("multipart/form-data") => {
            super::multipart::controls(pieces, content_type, limits, wants_file).await?
        }
        #[cfg(not(feature = "multipart"))]
        Some("multipart/form-data") => return Err(Rejection::NoMultipart),
        _ => return Err(Rejection::NotAForm),
    };
    let mut sent = Sent::plain(controls);
    sent.upload_limits = limits.uploads;
    sent.obstacle = sent.obstacle.or(obstacle);
    Ok(Entered::new(sent, destination))
}

/// In lower case and without its parameters. Nothing if one of those names another encoding.
fn media_type(content_type: &str) -> Option<String> {
    let content_type = content_type.to_ascii_lowercase();
    let mut parts = content_type.split(';').map(str::trim);
    let media_type = parts.next()?;
    let mut charsets = parts.filter_map(|parameter| parameter.strip_prefix("charset="));
    let is_utf8 = charsets.all(|charset| matches!(charset.trim_matches('"'), "utf-8" | "utf8"));
    is_utf8.then(|| media_type.to_owned())
}
