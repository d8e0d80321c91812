//! Takes the cookies of a redirect to the browser, past the page's script.
//!
//! Only the answer to a request can set a cookie, and that request may reach any server. So:
//!
//! 1. The answer that opens a socket gives the browser a new random key, in an `HttpOnly` cookie.
//!    The session keeps it too.
//! 2. The session encrypts a redirect's cookies with that key, and sends them over the socket.
//! 3. The script hands them back in a header, at the address of the client script. That is on the
//!    page's origin, and with `with_script` no layer stands before it.
//! 4. Any server finds the key in the request's cookies. It sets what was sealed, and removes the
//!    key.
//!
//! So they are of use once, and only to the browser that has the key. No link or form can send the
//! header. A key from a request never seals anything, since a script could have chosen it.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use axum::http::header::{CACHE_CONTROL, ORIGIN, SET_COOKIE};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{AppendHeaders, IntoResponse, Response};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use chacha20poly1305::aead::Aead;
use chacha20poly1305::{ChaCha20Poly1305, KeyInit};

use crate::cookie::Cookie;
use crate::cookie::headers::cookies;

/// Holds the sealed cookies. The answer that has set them has it too.
const HEADER: &str = "spacebars-cookies";
/// How the name of a key's cookie starts.
const KEY_PREFIX: &str = "spacebars-key-";
/// How many keys a browser holds. A page whose key has gone gets a new one after a failure.
const MAX_KEYS: usize = 8;
const LIFE: Duration = Duration::from_secs(60);
const NONCE_BYTES: usize = 12;

/// What a socket's request says about giving it a key.
pub(super) struct KeyRequest {
    /// The URL of the client script.
    address: String,
    may_be_https: bool,
    /// The names of the keys that the browser has, the oldest first.
    held: Vec<String>,
}

/// What one socket's cookies are sealed with.
pub(super) struct CookieKey {
    id: String,
    secret: [u8; 32],
    address: String,
    may_be_https: bool,
}

pub(super) fn is_key(cookie: &[u8]) -> bool {
    cookie.starts_with(KEY_PREFIX.as_bytes())
}

fn random<const N: usize>() -> Option<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).ok()?;
    Some(bytes)
}

fn seconds(time: SystemTime) -> u64 {
    time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs()
}

/// The line that removes the key in the cookie `name`.
fn removal(name: &str) -> String {
    Cookie::removal(name).line(false)
}

impl KeyRequest {
    pub fn of(headers: &HeaderMap, address: String) -> Self {
        let name = |cookie: &[u8]| {
            let name = str::from_utf8(cookie).ok()?.split_once('=')?.0;
            Cookie::check(&[Cookie::removal(name)]).ok().map(|()| name.to_owned())
        };
        let held = cookies(headers).filter(|cookie| is_key(cookie)).filter_map(name).collect();
        let origin = headers.get(ORIGIN);
        let is_http = origin.is_some_and(|origin| origin.as_bytes().starts_with(b"http://"));
        Self { address, may_be_https: !is_http, held }
    }

    /// A new key, with the `Set-Cookie` lines that give it to the browser. Nothing if the system
    /// gives no random numbers.
    pub fn grant(self) -> Option<(CookieKey, Vec<String>)> {
        let Self { address, may_be_https, held } = self;
        let id = BASE64.encode(random::<6>()?);
        let key = CookieKey { id, secret: random()?, address, may_be_https };
        let cookie = Cookie::new([KEY_PREFIX, &key.id].concat(), BASE64.encode(key.secret));
        let surplus = held.len().saturating_sub(MAX_KEYS - 1).min(MAX_KEYS);
        let removals = held[..surplus].iter().map(|name| removal(name));
        Some((key, removals.chain([cookie.line(may_be_https)]).collect()))
    }
}

impl CookieKey {
    /// Where the script takes what is sealed. No cache has seen this URL.
    pub fn address(&self) -> String {
        format!("{}&{HEADER}={}", self.address, self.id)
    }

    pub fn seal(&self, cookies: &[Cookie], now: SystemTime) -> Option<String> {
        let mut lines = vec![seconds(now + LIFE).to_string()];
        lines.extend(cookies.iter().map(|cookie| cookie.line(self.may_be_https)));
        let nonce = random::<NONCE_BYTES>()?;
        let cipher = ChaCha20Poly1305::new(&self.secret.into());
        let encrypted = cipher.encrypt(&nonce.into(), lines.join("\n").as_bytes()).ok()?;
        Some(format!("{}.{}", self.id, BASE64.encode([&nonce[..], &encrypted].concat())))
    }
}

/// The `Set-Cookie` lines of what is `sealed`, and the one that removes its key.
fn open(sealed: &str, headers: &HeaderMap, now: SystemTime) -> Option<Vec<String>> {
    let (id, content) = sealed.split_once('.')?;
    let name = [KEY_PREFIX, id].concat();
    let secret = BASE64.decode(Cookie::read(headers, &name)?).ok()?;
    let content = BASE64.decode(content).ok()?;
    let (nonce, encrypted) = content.split_first_chunk::<NONCE_BYTES>()?;
    let cipher = ChaCha20Poly1305::new_from_slice(&secret).ok()?;
    let text = String::from_utf8(cipher.decrypt(nonce.into(), encrypted).ok()?).ok()?;
    let mut lines = text.split('\n');
    let expiry: u64 = lines.next()?.parse().ok()?;
    (seconds(now) <= expiry).then(|| lines.map(str::to_owned).chain([removal(&name)]).collect())
}

/// The answer to a request with these `headers`, if it hands back sealed cookies.
pub(super) fn answer(headers: &HeaderMap) -> Option<Response> {
    let sealed = headers.get(HEADER)?.to_str().unwrap_or_default();
    let not_kept = [(CACHE_CONTROL, "no-store")];
    let Some(lines) = open(sealed, headers, SystemTime::now()) else {
        log::warn!(
            target: "spacebars",
            "the cookies of a redirect were not set: they are over {LIFE:?} old, or the browser \
             lacks their key; it must take cookies, and a proxy must pass on a socket's \
             `Set-Cookie`"
        );
        return Some((StatusCode::GONE, not_kept).into_response());
    };
    let lines = AppendHeaders(lines.into_iter().map(|line| (SET_COOKIE, line)));
    Some((StatusCode::NO_CONTENT, not_kept, [(HEADER, "1")], lines).into_response())
}

#[cfg(test)]
mod tests {
    use axum::http::header::COOKIE;

    use super::*;

    #[test]
    fn what_is_sealed_lasts_a_minute() {
        let (key, lines) = KeyRequest::of(&HeaderMap::new(), String::new()).grant().unwrap();
        let held = lines[0].split(';').next().unwrap();
        let headers = HeaderMap::from_iter([(COOKIE, held.try_into().unwrap())]);
        let now = SystemTime::now();
        let sealed = key.seal(&[Cookie::new("a", "b")], now).unwrap();
        assert!(open(&sealed, &headers, now + LIFE).unwrap()[0].starts_with("a=b;"));
        assert_eq!(open(&sealed, &headers, now + LIFE + Duration::from_secs(1)), None);
    }
}
