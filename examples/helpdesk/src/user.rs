//! Who is asking. The cookie is only a name, and proves nothing.

use axum::extract::FromRequestParts;
use axum::http::header::COOKIE;
use axum::http::request::Parts;
use axum::response::Redirect;
use percent_encoding::{NON_ALPHANUMERIC, percent_decode, utf8_percent_encode};

/// An extractor that sends anyone who has not signed in to the first page, and from there back.
pub struct User(pub String);

/// The cookie that signs `name` in, or that signs out if it is empty.
pub fn cookie(name: &str) -> String {
    let (value, age) = (
        utf8_percent_encode(name, NON_ALPHANUMERIC),
        if name.is_empty() { "; Max-Age=0" } else { "" },
    );
    format!("user={value}; Path=/; HttpOnly; SameSite=Lax{age}")
}

/// Where signing in leads, unless the visitor was on their way elsewhere.
pub const START: &str = "/tickets";

/// The way to the first page, for someone who wants the page at `next`.
pub fn to_sign_in(next: &str) -> Redirect {
    match next {
        START => Redirect::to("/"),
        _ => Redirect::to(&format!("/?next={}", utf8_percent_encode(next, NON_ALPHANUMERIC))),
    }
}

impl<S: Sync> FromRequestParts<S> for User {
    type Rejection = Redirect;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Redirect> {
        // Another cookie of this site may hold any bytes.
        let headers = parts.headers.get_all(COOKIE).iter();
        let mut cookies = headers.flat_map(|header| header.as_bytes().split(|byte| *byte == b';'));
        match cookies.find_map(|cookie| cookie.trim_ascii().strip_prefix(b"user=")) {
            Some(value) if !value.is_empty() => {
                Ok(Self(percent_decode(value).decode_utf8_lossy().into_owned()))
            }
            _ => {
                Err(to_sign_in(parts.uri.path_and_query().map_or(START, |wanted| wanted.as_str())))
            }
        }
    }
}
