//! Whether a socket comes from one of this site's own pages.

use axum::http::header::HOST;
use axum::http::request::Parts;

/// The host that `request` is for, with its port.
pub(super) fn host(request: &Parts) -> &str {
    let host = request.headers.get(HOST).and_then(|host| host.to_str().ok());
    host.or(request.uri.authority().map(|authority| authority.as_str())).unwrap_or_default()
}

/// Whether `origin` names `host`. Either may spell out its scheme's usual port.
pub(super) fn is_own(origin: &str, host: &str) -> bool {
    let Some((scheme, authority)) = origin.split_once("://") else { return false };
    let port = if scheme.eq_ignore_ascii_case("https") { ":443" } else { ":80" };
    let [authority, host] = [authority, host].map(|name| name.strip_suffix(port).unwrap_or(name));
    authority.eq_ignore_ascii_case(host)
}

#[cfg(test)]
mod tests {
    use super::is_own;

    #[test]
    fn only_the_usual_port_may_be_left_out() {
        assert!(is_own("https://x.test", "X.test:443") && is_own("http://x.test:80", "x.test"));
        assert!(!is_own("https://x.test", "x.test:80") && !is_own("http://x.test", "x.test:443"));
    }
}
