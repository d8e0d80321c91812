//! What every page knows of its request, with no field for it: the user, and two tokens.

use axum::extract::Request;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use spacebars::forms::{Cookie, Entered};
use spacebars::{Nonce, ProvidedValues, helper, provided};

use crate::error::NoPage;
use crate::user::User;

const CSRF_COOKIE: &str = "csrf";

/// A secret of one browser. Another site can make it post a form here, but cannot read this.
pub struct CsrfToken(String);

/// The layer that provides the user and the token.
pub async fn provide(request: Request, next: Next) -> Response {
    let known = Cookie::read(request.headers(), CSRF_COOKIE).filter(|token| !token.is_empty());
    let token = known.clone().unwrap_or_else(|| uuid::Uuid::new_v4().to_string());
    let cookie = known.is_none().then(|| Cookie::new(CSRF_COOKIE, &token).secure(false));
    let mut values = ProvidedValues::current().with(CsrfToken(token));
    if let Some(user) = User::of(request.headers()) {
        values = values.with(user);
    }
    (cookie, values.around(next.run(request)).await).into_response()
}

/// Refuses a form that none of our pages has shown. A live form needs no token, since a socket
/// opens only from our own origin.
pub fn require_token(form: &Entered) -> Result<(), NoPage> {
    let is_ours = provided::<CsrfToken>().is_some_and(|token| form.get("csrf") == Some(&token.0));
    is_ours.then_some(()).ok_or(NoPage::Forged)
}

#[helper(global)]
fn csrf_token(#[provided] token: &CsrfToken) -> &str {
    &token.0
}

#[helper(global)]
fn current_user(#[provided] user: Option<&User>) -> Option<&str> {
    user.map(|User(name)| name.as_str())
}

#[helper(global)]
fn nonce(#[provided] nonce: Option<&Nonce>) -> Option<&Nonce> {
    nonce
}
