//! A cookie to set or to remove, and its `Set-Cookie` line.
//!
//! The `cookie` crate would bring `time` along, and does not refuse a name or a path that a browser
//! would misread.

use std::fmt;
use std::time::Duration;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

/// Browsers drop a cookie of more than 4,096 bytes, and proxies refuse long headers.
pub(crate) const LONGEST: usize = 4000;

/// What a cookie's value cannot hold, and the sign that encodes it.
const UNFIT: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b',').add(b';').add(b'\\').add(b'%');

/// A cookie for `Tab::redirect_with_cookies`, or for the response of a plain axum handler.
///
/// It starts as `HttpOnly; SameSite=Lax; Path=/`, and lasts until the browser is closed. It is
/// `Secure` too, unless a live page that is on plain HTTP sets it.
///
/// ```
/// use std::time::Duration;
///
/// use axum::response::{IntoResponse, Redirect};
/// use spacebars::live::Cookie;
///
/// async fn choose_dark() -> impl IntoResponse {
///     let theme = Cookie::new("theme", "dark").max_age(Duration::from_secs(30 * 86_400));
///     (theme, Redirect::to("/"))
/// }
/// ```
#[derive(Clone)]
#[must_use = "a cookie is set by a redirect or a response"]
pub struct Cookie {
    name: String,
    value: String,
    path: String,
    domain: Option<String>,
    max_age: Option<Duration>,
    same_site: SameSite,
    is_http_only: bool,
    /// Absent if it follows the page.
    is_secure: Option<bool>,
}

/// Which requests from other sites carry a [`Cookie`].
///
/// ```
/// use spacebars::live::{Cookie, SameSite};
///
/// let session = Cookie::new("session", "7f3a").same_site(SameSite::Strict);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SameSite {
    /// None do.
    Strict,
    /// Only links that are followed.
    Lax,
    /// All do. Browsers take such a cookie only if it is `Secure`, so it always is.
    None,
}

impl Cookie {
    /// Whatever a cookie cannot hold of `value` is percent-encoded, and so is `%`.
    pub fn new(name: impl Into<String>, value: impl fmt::Display) -> Self {
        Self {
            name: name.into(),
            value: value.to_string(),
            path: "/".to_owned(),
            domain: None,
            max_age: None,
            same_site: SameSite::Lax,
            is_http_only: true,
            is_secure: None,
        }
    }

    /// Removes the cookie `name`. Give this the path and the domain that it was set with.
    pub fn removal(name: impl Into<String>) -> Self {
        Self::new(name, "").max_age(Duration::ZERO)
    }

    /// Keeps it for so long, also if the browser is closed.
    pub fn max_age(self, time: Duration) -> Self {
        Self { max_age: Some(time), ..self }
    }

    /// Has it sent only to `path`, and to what is under that.
    pub fn path(self, path: impl Into<String>) -> Self {
        Self { path: path.into(), ..self }
    }

    /// Has it sent to `domain` and all its subdomains, and not only to the page's host.
    pub fn domain(self, domain: impl Into<String>) -> Self {
        Self { domain: Some(domain.into()), ..self }
    }

    /// Says which requests from other sites carry it.
    pub fn same_site(self, same_site: SameSite) -> Self {
        Self { same_site, ..self }
    }

    /// With `false`, scripts can read it.
    pub fn http_only(self, is_http_only: bool) -> Self {
        Self { is_http_only, ..self }
    }

    /// Says whether it is only for HTTPS. One whose name starts with `__Host-` or `__Secure-`
    /// always is.
    pub fn secure(self, is_secure: bool) -> Self {
        Self { is_secure: Some(is_secure), ..self }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Nothing if this removes the cookie.
    pub(crate) fn value(&self) -> Option<&str> {
        (self.max_age != Some(Duration::ZERO)).then_some(&self.value)
    }

    fn has_prefix(&self, prefix: &str) -> bool {
        self.name.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    }

    /// Why a browser would drop it, or read it as something else.
    fn mistake(&self) -> Option<&'static str> {
        let is_token = |c: char| c.is_ascii_alphanumeric() || "!#$%&'*+-.^_`|~".contains(c);
        let is_of_path = |c: char| c.is_ascii_graphic() && c != ';';
        let is_of_domain = |c: char| c.is_ascii_alphanumeric() || "-._".contains(c);
        let is_domain = |text: &str| !text.is_empty() && text.chars().all(is_of_domain);
        if self.name.is_empty() || !self.name.chars().all(is_token) {
            Some("needs a name of letters, digits, `-`, `_` and `.`")
        } else if !self.path.starts_with('/') || !self.path.chars().all(is_of_path) {
            Some("needs a path that starts with `/`, and is percent-encoded")
        } else if !self.domain.as_deref().is_none_or(is_domain) {
            Some("needs a domain such as `example.com`")
        } else if self.has_prefix("__Host-") && (self.path != "/" || self.domain.is_some()) {
            Some("can have no path or domain, since its name starts with `__Host-`")
        } else {
            None
        }
    }

    /// Says why these cannot be set together, if they cannot. No value is quoted.
    pub(crate) fn check(cookies: &[Self]) -> Result<(), String> {
        for cookie in cookies {
            if let Some(mistake) = cookie.mistake() {
                return Err(format!("the cookie {:?} {mistake}", cookie.name));
            }
        }
        let size: usize = cookies.iter().map(|cookie| cookie.line(true).len()).sum();
        if size > LONGEST {
            return Err(format!(
                "cookies may have {LONGEST} bytes together, and these have {size}; keep the data \
                 on the server"
            ));
        }
        Ok(())
    }

    /// The value of its `Set-Cookie` header. It must have passed [`Cookie::check`].
    pub(crate) fn line(&self, may_be_https: bool) -> String {
        let value = utf8_percent_encode(&self.value, UNFIT);
        let mut parts = vec![format!("{}={value}", self.name), format!("Path={}", self.path)];
        parts.extend(self.domain.as_ref().map(|domain| format!("Domain={domain}")));
        let seconds = self.max_age.map(|time| time.as_nanos().div_ceil(1_000_000_000));
        parts.extend(seconds.map(|seconds| format!("Max-Age={seconds}")));
        parts.push(format!("SameSite={:?}", self.same_site));
        parts.extend(self.is_http_only.then(|| "HttpOnly".to_owned()));
        let must_be_secure = self.same_site == SameSite::None
            || self.has_prefix("__Host-")
            || self.has_prefix("__Secure-");
        let is_secure = must_be_secure || self.is_secure.unwrap_or(may_be_https);
        parts.extend(is_secure.then(|| "Secure".to_owned()));
        parts.join("; ")
    }
}

/// It leaves out the value, which may be a secret.
impl fmt::Debug for Cookie {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cookie").field("name", &self.name).finish_non_exhaustive()
    }
}

#[cfg(feature = "axum")]
pub(crate) mod headers {
    use axum::http::header::{COOKIE, SET_COOKIE};
    use axum::http::{HeaderMap, HeaderValue, StatusCode};
    use axum::response::{IntoResponseParts, ResponseParts};
    use percent_encoding::percent_decode;

    use super::Cookie;

    /// Each `name=value` of a request.
    pub(crate) fn cookies(headers: &HeaderMap) -> impl Iterator<Item = &[u8]> {
        let all = headers.get_all(COOKIE).iter().map(HeaderValue::as_bytes);
        all.flat_map(|header| header.split(|byte| *byte == b';')).map(<[u8]>::trim_ascii)
    }

    impl Cookie {
        /// *Needs the feature `axum`.*
        /// The value of the cookie `name` among a request's `headers`, as it was given to
        /// [`Cookie::new`].
        #[must_use]
        pub fn read(headers: &HeaderMap, name: &str) -> Option<String> {
            let value = cookies(headers)
                .find_map(|cookie| cookie.strip_prefix(name.as_bytes())?.strip_prefix(b"="))?;
            Some(percent_decode(value).decode_utf8().ok()?.into_owned())
        }
    }

    /// A cookie that cannot be set makes the response a 500, and the log says why.
    impl IntoResponseParts for Cookie {
        type Error = StatusCode;

        fn into_response_parts(
            self,
            mut parts: ResponseParts,
        ) -> Result<ResponseParts, StatusCode> {
            let failure = StatusCode::INTERNAL_SERVER_ERROR;
            if let Err(mistake) = Self::check(std::slice::from_ref(&self)) {
                log::error!(target: "spacebars", "{mistake}");
                return Err(failure);
            }
            let line = self.line(true).try_into().map_err(|_| failure)?;
            parts.headers_mut().append(SET_COOKIE, line);
            Ok(parts)
        }
    }
}
