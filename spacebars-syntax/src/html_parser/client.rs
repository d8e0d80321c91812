//! The attributes that the live client reads. It would pass over a misspelt one in silence.

use super::state::Markup;
use crate::diagnostic::nearest;
use crate::{Diagnostic, Span};

const PREFIX: &str = "data-sb-";
const NAVIGATION: &str = "navigation";
/// Those that a template writes, without the prefix.
const NAMES: [&str; 9] =
    ["dismiss", "hook", "ignore", "keep", "load", NAVIGATION, "notice", "scroll", "upload"];

impl Markup<'_> {
    /// Warns of a name that is nearly one of ours. Other libraries use the prefix too.
    pub(super) fn warn_of_client_attribute(&mut self, element: &str, written: &str, span: Span) {
        let Some(name) = written.strip_prefix(PREFIX).map(str::to_ascii_lowercase) else { return };
        if name == NAVIGATION && element != "html" {
            let message = format!("`{written}` does nothing on `<{element}>`");
            self.warn(Diagnostic::new(span, message).help("put it on `<html>`"));
        }
        let starts_alike = || NAMES.into_iter().find(|own| name.starts_with(&own[..3]));
        if let Some(meant) = nearest(&name, NAMES).or_else(starts_alike)
            && meant != name
        {
            let message = format!("live pages have no attribute `{written}`");
            self.warn(Diagnostic::new(span, message).help(format!("write `{PREFIX}{meant}`")));
        }
    }
}
