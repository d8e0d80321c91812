//! Who is asking. The cookie is only a name, and proves nothing.

use axum::extract::FromRequestParts;
use axum::http::header::COOKIE;
use axum::http::request::Parts;
use axum::response::Redirect;
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// An extractor that sends anyone who has not signed in to the first page.
pub struct User(pub String);

/// The cookie that signs `name` in, or that signs out if it is empty.
pub fn cookie(name: &str) -> String {
    let (value, age) = (
        utf8_percent_encode(name, NON_ALPHANUMERIC),
        if name.is_empty() { "; Max-Age=0" } else { "" },
    );
    format!("user={value}; Path=/; HttpOnly; SameSite=Lax{age}")
}

impl<S: Sync> FromRequestParts<S> for User {
    type Rejection = Redirect;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Redirect> {
        let headers =
            parts.headers.get_all(COOKIE).iter().filter_map(|header| header.to_str().ok());
        let value = headers
            .flat_map(|header| header.split(';'))
            .find_map(|cookie| cookie.trim().strip_prefix("user="));
        match value.filter(|value| !value.is_empty()) {
            Some(value) => Ok(Self(percent_decode_str(value).decode_utf8_lossy().into_owned())),
            None => Err(Redirect::to("/")),
        }
    }
}
