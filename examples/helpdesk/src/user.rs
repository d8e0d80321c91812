//! Who is asking. The cookie is only a name, and proves nothing.

use axum::extract::FromRequestParts;
use axum::http::HeaderMap;
use axum::http::request::Parts;
use axum::response::Redirect;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use spacebars::forms::Cookie;

/// An extractor that sends anyone who has not signed in to the first page, and from there back.
pub struct User(pub String);

const COOKIE: &str = "user";

impl User {
    pub fn of(headers: &HeaderMap) -> Option<Self> {
        Cookie::read(headers, COOKIE).filter(|name| !name.is_empty()).map(Self)
    }

    /// The cookie that signs this user in. Behind HTTPS, leave out `secure(false)`.
    pub fn cookie(&self) -> Cookie {
        Cookie::new(COOKIE, &self.0).secure(false)
    }

    pub fn no_cookie() -> Cookie {
        Cookie::removal(COOKIE).secure(false)
    }
}

/// Where signing in leads, unless the visitor was on their way elsewhere.
pub const START: &str = "/tickets";

/// The way to the first page, for someone who wants the page at `next`.
fn to_sign_in(next: &str) -> Redirect {
    match next {
        START => Redirect::to("/"),
        _ => Redirect::to(&format!("/?next={}", utf8_percent_encode(next, NON_ALPHANUMERIC))),
    }
}

impl<S: Sync> FromRequestParts<S> for User {
    type Rejection = Redirect;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Redirect> {
        let wanted = parts.uri.path_and_query().map_or(START, |wanted| wanted.as_str());
        Self::of(&parts.headers).ok_or_else(|| to_sign_in(wanted))
    }
}
