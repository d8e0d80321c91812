//! The choices that the derive has, for templates that are loaded.

use spacebars_syntax::ir::Libraries;
use spacebars_syntax::{Balance, Dialect, Output};

/// How templates are read and rendered. Change the fields of [`Options::default`].
///
/// A partial follows the options of the template that is being rendered.
///
/// ```
/// let mut options = spacebars::registry::Options::default();
/// options.strict = true;
///
/// let mut registry = spacebars::Registry::new();
/// registry.set_options(options);
/// assert!(registry.render_source("{{nmae}}", &serde_json::json!({"name": "Tern"})).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::struct_excessive_bools, reason = "each is a choice of its own")]
pub struct Options {
    /// Whether a name that the data lacks is an error where it is printed, or opens an `#each` or a
    /// `#with`. Testing it never is. Off by default.
    pub strict: bool,
    /// Whether values are escaped. Turn it off for plain text, in Handlebars only.
    pub escape: bool,
    /// Whether the text is checked as HTML. Without that, every value is escaped alike. Handlebars
    /// only.
    pub check_html: bool,
    /// Whether each element must be closed in the block that opens it.
    pub check_balance: bool,
    /// Whether line breaks that only lay out markup are dropped. Off by default.
    pub strip_whitespace: bool,
    /// Whether the text is Handlebars even if its name does not end in `.hbs` or `.handlebars`. Off
    /// by default.
    pub handlebars: bool,
    /// Whether `data-text` and its kin are Datastar's, and so hold JavaScript. Off by default.
    pub datastar: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strict: false,
            escape: true,
            check_html: true,
            check_balance: true,
            strip_whitespace: false,
            handlebars: false,
            datastar: false,
        }
    }
}

impl Options {
    pub(super) fn dialect(self) -> Option<Dialect> {
        self.handlebars.then_some(Dialect::Handlebars)
    }

    pub(super) fn for_lowering(self, helpers: Vec<String>) -> spacebars_syntax::Options {
        let output = match (self.escape, self.check_html) {
            (false, _) => Output::Text,
            (true, false) => Output::UncheckedHtml,
            (true, true) => Output::Html,
        };
        let balance = if self.check_balance { Balance::Checked } else { Balance::Unchecked };
        let strip_whitespace = self.strip_whitespace;
        spacebars_syntax::Options {
            output,
            balance,
            strip_whitespace,
            helpers,
            libraries: Libraries::new(self.datastar),
            is_strict: self.strict,
            ..Default::default()
        }
    }
}
