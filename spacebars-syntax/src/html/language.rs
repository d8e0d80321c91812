//! The language of an attribute's value or of an element's text, followed through its fixed text.

use spacebars_shared::attribute::{Role, UrlRule};
use spacebars_shared::escape::{Escape, Host};

use super::script::Script;
use super::style::Style;
use super::url::Url;

/// Why no value can be made safe at some place, and what to do instead.
pub(crate) struct Refusal {
    pub place: &'static str,
    pub help: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Text,
    Url(Url),
    Script(Script),
    Style(Style),
    Document(Document),
    /// Script or CSS in SVG, after fixed text that the HTML parser would change.
    Unsure,
}

impl Language {
    pub fn of_attribute(role: Role) -> Self {
        match role {
            Role::Text => Self::Text,
            Role::Url(rule) => Self::Url(Url::new(rule)),
            Role::Script => Self::Script(Script::new(Escape::ScriptValue(Host::Attribute))),
            Role::Style => Self::Style(Style::new(Host::Attribute)),
            Role::Document => Self::Document(Document::default()),
        }
    }

    /// The language of a `script` element, given its `type` if that is fixed.
    pub fn of_script(kind: Option<&str>) -> Self {
        let kind = kind.unwrap_or("").to_ascii_lowercase();
        let runs = ["script", "module", "babel", "jsx"].iter().any(|word| kind.contains(word));
        if ["json", "importmap", "speculationrules"].iter().any(|word| kind.contains(word)) {
            Self::Script(Script::new(Escape::JsonValue))
        } else if runs || kind.trim().is_empty() {
            Self::Script(Script::new(Escape::ScriptValue(Host::Element)))
        } else {
            Self::Text
        }
    }

    pub fn of_style() -> Self {
        Self::Style(Style::new(Host::Element))
    }

    /// Follows fixed text, whose character references are already decoded.
    pub fn read(&mut self, text: &str) {
        match self {
            Self::Text | Self::Unsure => {}
            Self::Url(url) => url.read(text),
            Self::Script(script) => script.read(text),
            Self::Style(style) => style.read(text),
            Self::Document(document) => document.read(text),
        }
    }

    /// How a value that stands here is escaped. The language moves past that value.
    pub fn value(&mut self) -> Result<Escape, Refusal> {
        match self {
            Self::Text => Ok(Escape::Text),
            Self::Url(url) => url.value(),
            Self::Script(script) => script.value(),
            Self::Style(style) => style.value(),
            Self::Document(document) => document.value(),
            Self::Unsure => Err(Refusal {
                place: "after markup inside an SVG script or style",
                help: "pass the value in a `data-` attribute",
            }),
        }
    }

    /// Whether a value here would fuse with a `-` before it, as in `a--1`.
    pub fn needs_space(&self) -> bool {
        matches!(self, Self::Script(script) if script.follows_minus())
    }

    /// The check that the finished value needs.
    pub fn url_rule(&self) -> Option<UrlRule> {
        match self {
            Self::Url(url) => url.check(),
            _ => None,
        }
    }

    /// Where we are after either of two branches, if both ended in the same kind of place.
    pub fn join(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            _ if self == other => Some(self.clone()),
            (Self::Unsure, _) | (_, Self::Unsure) => Some(Self::Unsure),
            (Self::Url(a), Self::Url(b)) => Some(Self::Url(a.join(b))),
            (Self::Script(a), Self::Script(b)) => a.join(b).map(Self::Script),
            (Self::Style(a), Self::Style(b)) => a.join(b).map(Self::Style),
            _ => None,
        }
    }
}

/// The document in a `srcdoc`. Values may stand in its text, and nowhere else.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Document {
    /// The start of the tag that is being read.
    tag: Option<String>,
    quote: Option<char>,
    /// Whether a script, style or comment has begun. Where those end is not followed.
    lost: bool,
}

impl Document {
    fn read(&mut self, text: &str) {
        for c in text.chars() {
            match (&mut self.tag, self.quote) {
                (None, _) if c == '<' => self.tag = Some(String::new()),
                (None, _) => {}
                (Some(_), Some(quote)) => self.quote = Some(quote).filter(|quote| *quote != c),
                (Some(_), None) if c == '"' || c == '\'' => self.quote = Some(c),
                (Some(_), None) if c == '>' => self.tag = None,
                (Some(tag), None) if tag.len() < 6 => {
                    tag.push(c.to_ascii_lowercase());
                    self.lost |= matches!(tag.as_str(), "script" | "style" | "!--");
                }
                (Some(_), None) => {}
            }
        }
    }

    fn value(&self) -> Result<Escape, Refusal> {
        if self.tag.is_none() && !self.lost {
            return Ok(Escape::Document);
        }
        Err(Refusal {
            place: "in a tag, or after a script, style or comment, of a `srcdoc` document",
            help: "make the document a template of its own, and write `srcdoc=\"{{document}}\"`",
        })
    }
}
