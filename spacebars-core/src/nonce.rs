//! The nonce of a content security policy.

use std::fmt;

/// The secret by which a content security policy knows a page's own scripts and styles.
///
/// When one is [provided](crate::Template::provide), the scripts that spacebars adds to a page
/// carry it. A helper gives it to the template's own tags. The `content_security_policy` layers
/// make one for each request, and a handler under them can take it as an extractor.
///
/// ```
/// use spacebars::{Nonce, Template};
///
/// #[spacebars::helper(global)]
/// fn nonce(#[provided] nonce: &Nonce) -> &Nonce {
///     nonce
/// }
///
/// #[derive(Template)]
/// #[template(source = "<script nonce={{nonce}}>start()</script>")]
/// struct Page;
///
/// let html = Page.provide(Nonce::new("4fa1")).render()?;
/// assert_eq!(html, r#"<script nonce="4fa1">start()</script>"#);
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nonce(String);

impl Nonce {
    /// The nonce of a policy that has `'nonce-TEXT'`. The text must be random, and new for each
    /// response.
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    /// Its text.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Nonce {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// The `nonce` attribute for a script of ours, with a space before it. It is empty if no nonce is
/// provided.
pub fn attribute() -> String {
    let nonce = crate::provided::<Nonce>();
    nonce.map(|nonce| format!(" nonce=\"{}\"", crate::escape(&nonce))).unwrap_or_default()
}
