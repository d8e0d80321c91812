//! Text that a browser leaves alone, but that a library may turn into markup or code.
//!
//! Client templates are scripts of a type that does not run, and so is what a consent manager holds
//! back until it changes the type. A value there must be safe in both readings.

use spacebars_shared::escape::{Activation, Escape, Host};
use spacebars_shared::libraries::Libraries;

use super::document::{Document, Spot};
use super::refusal::Refusal;
use super::script::{Flavour, Script};

/// What the text is most likely for, which decides between forms that are equally safe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LikelyUse {
    ClientTemplate,
    /// Markdown or XML, which is never taken for code.
    Markup,
    /// HTML in the CDATA of a feed.
    Section,
    /// A format such as CSV, in which a `<` starts no tag.
    Format,
    HeldBackCode,
    /// The type depends on data, so the script may well run.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dormant {
    purpose: LikelyUse,
    document: Document,
    script: Script,
    start: FirstSign,
}

/// What the first character says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum FirstSign {
    /// No JavaScript starts with it.
    NoCode,
    Blank,
    /// A `<`, which starts code only as `<!--`.
    Angle,
    MayBeCode,
}

impl Dormant {
    pub(super) fn new(purpose: LikelyUse, libraries: Libraries) -> Self {
        let flavour =
            if purpose == LikelyUse::Unknown { Flavour::Jsx } else { Flavour::JavaScript };
        let script = Script::new(Host::Element, flavour);
        Self { purpose, document: Document::new(libraries), script, start: FirstSign::Blank }
    }

    pub fn read(&mut self, text: &str) {
        self.document.read(text);
        self.script.read(text);
        for c in text.chars() {
            self.start = match (self.start, c) {
                (FirstSign::Blank, _) if c.is_whitespace() => FirstSign::Blank,
                (FirstSign::Blank, '<') => FirstSign::Angle,
                (FirstSign::Blank, _) | (FirstSign::Angle, '!') => FirstSign::MayBeCode,
                (FirstSign::Angle, _) => FirstSign::NoCode,
                _ => return,
            };
        }
    }

    pub fn needs_space(&self) -> bool {
        self.purpose == LikelyUse::Unknown && self.script.needs_space()
    }

    pub fn value(&mut self) -> Result<Escape, Refusal> {
        let spot = self.document.value();
        // It may well be no code at all, so a string is not refused.
        let as_code = self.script.value().map(|escape| match escape {
            Escape::ScriptStatement(host) => Escape::ScriptOperand(host),
            other => other,
        });
        let activation = match (self.purpose, self.start, spot) {
            (LikelyUse::Unknown, FirstSign::Blank | FirstSign::MayBeCode, _) => return as_code,
            (LikelyUse::HeldBackCode, FirstSign::MayBeCode, _)
                if matches!(as_code, Ok(Escape::ScriptString(_)))
                    && !self.document.is_in_special_value() =>
            {
                return as_code;
            }
            (LikelyUse::Format, ..) => Activation::Markup,
            // In code, `a<b` only looks like a tag.
            (LikelyUse::HeldBackCode, FirstSign::MayBeCode, Spot::Unsafe)
                if !self.document.is_in_special_value() =>
            {
                Activation::MarkupOrCode
            }
            (.., Spot::Unsafe) => {
                return Err(Refusal {
                    place: "in a tag, handler, script or reference of markup that is read later",
                    help: "put it in text, or between the quotes of an attribute such as \
                           `data-value`",
                });
            }
            (.., Spot::LinkStart) => Activation::Link,
            (LikelyUse::Section, _, Spot::Text) => Activation::Section,
            (LikelyUse::Markup | LikelyUse::Section, ..)
            | (LikelyUse::ClientTemplate | LikelyUse::HeldBackCode, FirstSign::NoCode, _) => {
                Activation::Markup
            }
            _ => Activation::MarkupOrCode,
        };
        Ok(Escape::Dormant(activation))
    }

    pub fn join(&self, other: &Self) -> Self {
        Self {
            purpose: self.purpose,
            document: self.document.join(&other.document),
            script: self.script.join(&other.script).unwrap_or_else(|| self.script.lost()),
            start: self.start.max(other.start),
        }
    }
}
