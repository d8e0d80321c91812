//! The layer that chooses each request's language.

use std::sync::Arc;

use axum::extract::Request;
use axum::http::{HeaderMap, HeaderName, HeaderValue, header};
use axum::middleware::{Next, from_fn};

use super::for_axum::{Answer, Layer};
use crate::ProvidedValues;
use crate::fluent::{Language, Translations};
use crate::provided::AnyValue;

/// The texts of the headers called `name`. Another cookie may hold bytes that are no text.
fn values(headers: &HeaderMap, name: HeaderName, separator: u8) -> impl Iterator<Item = &str> {
    let all = headers.get_all(name).into_iter();
    let parts = all.flat_map(move |value| value.as_bytes().split(move |byte| *byte == separator));
    parts.filter_map(|part| str::from_utf8(part).ok())
}

fn wanted(headers: &HeaderMap, translations: Translations, cookie: &str) -> Option<Language> {
    let of_cookie = values(headers, header::COOKIE, b';')
        .filter_map(|pair| pair.trim().strip_prefix(cookie)?.strip_prefix('='))
        .find_map(|tag| translations.negotiate(tag.trim_matches('"')));
    of_cookie.or_else(|| {
        let accepted: Vec<&str> = values(headers, header::ACCEPT_LANGUAGE, b',').collect();
        translations.negotiate(&accepted.join(","))
    })
}

/// A layer that provides `translations`, and the one of their languages that the request wants: by
/// the cookie called `cookie`, or else by `Accept-Language`, or else the source language.
///
/// Responses get `Vary: Accept-Language, Cookie`. A live page keeps its language.
///
/// ```
/// use axum::Router;
/// use spacebars::{Translations, for_axum::choose_language};
///
/// fn translated(routes: Router, translations: Translations) -> Router {
///     routes.layer(choose_language(translations, "language"))
/// }
/// ```
pub fn choose_language(
    translations: Translations,
    cookie: &'static str,
) -> Layer<impl Fn(Request, Next) -> Answer + Clone + Send + Sync> {
    // Pages share a feed's render only if they are provided the very same values.
    let languages: Arc<[Arc<Language>]> = translations.languages().map(Arc::new).collect();
    let shared: AnyValue = Arc::new(translations);
    from_fn(move |request: Request, next: Next| {
        let wanted = wanted(request.headers(), translations, cookie);
        let language = languages.iter().find(|own| Some(&***own) == wanted.as_ref());
        let language = language.unwrap_or(&languages[0]).clone();
        let shared = shared.clone();
        Box::pin(async move {
            let values = ProvidedValues::current().with_shared(shared).with_shared(language);
            let mut response = values.around(next.run(request)).await;
            let vary = HeaderValue::from_static("Accept-Language, Cookie");
            response.headers_mut().append(header::VARY, vary);
            response
        }) as Answer
    })
}
