//! Takes the cookies of a redirect to the browser, past the page's script.
//!
//! Only the headers of an answer can set a cookie, and a socket has sent its own long ago. So:
//!
//! 1. The server encrypts the cookies under its secret, together with the marks of their
//!    [`Recipient`], and gives that to the script.
//! 2. The script hands it back in a header, at the address of the client script. That is on the
//!    page's origin, and with `with_script` no layer stands before it.
//! 3. A server with the same secret sets the cookies, if the request is for the same host and has
//!    those marks.
//!
//! No link or form can send the header.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use axum::http::StatusCode;
use axum::http::header::{CACHE_CONTROL, SET_COOKIE};
use axum::http::request::Parts;
use axum::response::{AppendHeaders, IntoResponse, Response};
use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use chacha20poly1305::aead::{Aead, Payload};
use chacha20poly1305::{KeyInit, XChaCha20Poly1305};

use super::origin;
use super::recipient::{Recipient, marks};
use crate::cookie::Cookie;
use crate::lock::lock;

/// Holds the sealed cookies. The answer that has set them has it too.
const HEADER: &str = "spacebars-cookies";
const LIFE: Duration = Duration::from_secs(60);
const NONCE_BYTES: usize = 24;

/// The application's, or else a random one from its first use on.
static SECRET: Mutex<Option<[u8; 32]>> = Mutex::new(None);

/// Sets the secret that the cookies of a redirect are encrypted with on their way to the browser.
///
/// The default is random for each process. So if requests may reach several, give them all the same
/// 32 random bytes before they serve. Whoever has those can set any cookie of the site.
///
/// ```no_run
/// // Made by `openssl rand -out cookie.key 32`.
/// let secret = std::fs::read("cookie.key")?;
/// spacebars::live::set_cookie_secret(secret.as_slice().try_into()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn set_cookie_secret(secret: [u8; 32]) {
    *lock(&SECRET) = Some(secret);
}

fn random<const N: usize>() -> Option<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).ok()?;
    Some(bytes)
}

/// Nothing if the system gives no random numbers.
fn cipher() -> Option<XChaCha20Poly1305> {
    let mut secret = lock(&SECRET);
    *secret = secret.or_else(random);
    secret.map(|secret| XChaCha20Poly1305::new(&secret.into()))
}

fn seconds(time: SystemTime) -> u64 {
    time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs()
}

/// Cookies as the script gets them.
pub(super) struct Sealed {
    /// Where it hands them back.
    pub address: String,
    pub text: String,
}

impl Sealed {
    /// Nothing if there are no `cookies`.
    pub fn of(cookies: &[Cookie], recipient: &Recipient) -> Option<Self> {
        if cookies.is_empty() {
            return None;
        }
        // If sealing fails, so does opening, and the visitor is told.
        let text = seal(cookies, recipient, SystemTime::now()).unwrap_or_default();
        // Caches keep the script at its own URL, but nothing at this one.
        Some(Self { address: format!("{}&{HEADER}", recipient.script), text })
    }
}

/// What is encrypted has a line for its expiry, one for the marks, and one for each cookie.
fn seal(cookies: &[Cookie], recipient: &Recipient, now: SystemTime) -> Option<String> {
    let mut lines = vec![seconds(now + LIFE).to_string(), recipient.marks.join(";")];
    lines.extend(recipient.lines(cookies));
    let text = lines.join("\n");
    let nonce = random::<NONCE_BYTES>()?;
    let payload = Payload { msg: text.as_bytes(), aad: recipient.host.as_bytes() };
    let encrypted = cipher()?.encrypt(&nonce.into(), payload).ok()?;
    Some(BASE64.encode([&nonce[..], &encrypted].concat()))
}

/// The `Set-Cookie` lines of what is `sealed`, or why this `request` does not get them.
fn open(sealed: &[u8], request: &Parts, now: SystemTime) -> Result<Vec<String>, &'static str> {
    let text = decrypted(sealed, origin::host(request)).ok_or(
        "they were sealed for another host or with another secret; if the site has several \
         processes, see `live::set_cookie_secret`",
    )?;
    let mut lines = text.split('\n');
    let expiry = lines.next().and_then(|expiry| expiry.parse().ok());
    if expiry.is_none_or(|expiry: u64| expiry < seconds(now)) {
        return Err("they are over a minute old");
    }
    let held: BTreeSet<&str> = marks(&request.headers).collect();
    if !lines.next().unwrap_or_default().split(';').all(|mark| held.contains(mark)) {
        return Err("they are for another browser; a browser must take cookies, and a proxy must \
                    pass on a socket's `Set-Cookie`");
    }
    Ok(lines.map(str::to_owned).collect())
}

fn decrypted(sealed: &[u8], host: &str) -> Option<String> {
    let content = BASE64.decode(sealed).ok()?;
    let (nonce, encrypted) = content.split_first_chunk::<NONCE_BYTES>()?;
    let payload = Payload { msg: encrypted, aad: host.as_bytes() };
    String::from_utf8(cipher()?.decrypt(nonce.into(), payload).ok()?).ok()
}

/// The answer to `request`, if it hands back sealed cookies.
pub(super) fn answer(request: &Parts) -> Option<Response> {
    let sealed = request.headers.get(HEADER)?;
    let not_kept = [(CACHE_CONTROL, "no-store")];
    Some(match open(sealed.as_bytes(), request, SystemTime::now()) {
        Ok(lines) => {
            let lines = AppendHeaders(lines.into_iter().map(|line| (SET_COOKIE, line)));
            (StatusCode::NO_CONTENT, not_kept, [(HEADER, "1")], lines).into_response()
        }
        Err(cause) => {
            log::warn!(target: "spacebars", "the cookies of a redirect were not set: {cause}");
            (StatusCode::GONE, not_kept).into_response()
        }
    })
}

#[cfg(test)]
mod tests {
    use axum::http::Request;

    use super::*;

    fn request(host: &str) -> Parts {
        let request = Request::get("/").header("cookie", "spacebars-browser-1=x");
        request.header("host", host).body(()).unwrap().into_parts().0
    }

    #[test]
    fn what_is_sealed_opens_for_a_minute_on_its_host_and_with_its_secret() {
        let own = request("a.test");
        let now = SystemTime::now();
        set_cookie_secret([1; 32]);
        let recipient = Recipient::of_page(&own, String::new());
        let sealed = seal(&[Cookie::new("a", "b")], &recipient, now).unwrap();
        let opened = |request, time| open(sealed.as_bytes(), request, time);
        assert!(opened(&own, now + LIFE).unwrap()[0].starts_with("a=b;"));
        assert!(opened(&own, now + LIFE + Duration::from_secs(1)).unwrap_err().contains("old"));
        let other = request("b.test");
        assert!(opened(&other, now).unwrap_err().contains("another host"));
        set_cookie_secret([2; 32]);
        assert!(opened(&own, now).unwrap_err().contains("another secret"));
    }
}
