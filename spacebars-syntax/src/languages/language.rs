//! The language of an attribute's value or of an element's text, followed through its fixed text.

use spacebars_shared::attribute::{Role, UrlRule};
use spacebars_shared::escape::{Activation, Escape, Host};
use spacebars_shared::libraries::{Libraries, script_prefix};

use super::document::{Document, Spot};
use super::dormant::{Dormant, LikelyUse};
use super::refusal::Refusal;
use super::script::{Flavour, Script};
use super::style::Style;
use super::trigger::Trigger;
use super::url::Url;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Text,
    /// CDATA that is not HTML, in which a value stands as it is.
    Verbatim,
    Url(Url),
    Script(Script),
    Trigger(Trigger),
    Style(Style),
    /// A `srcdoc`. Values may stand in its text, and nowhere else.
    Document(Document),
    Dormant(Dormant),
    /// Script or CSS in SVG, after fixed text that the HTML parser would change.
    Unsure,
}

impl Language {
    /// The language of an attribute whose value starts with the fixed text `start`.
    pub fn of_attribute(role: Role, start: &str, libraries: Libraries) -> Self {
        match role {
            Role::Json | Role::Url(UrlRule::Request | UrlRule::Confirm)
                if let Some(prefix) = script_prefix(start) =>
            {
                Self::Script(Script::after_prefix(Host::Attribute, prefix))
            }
            Role::Text => Self::Text,
            Role::Url(rule) => Self::Url(Url::new(rule)),
            Role::Handler => Self::Script(Script::new(Host::Attribute, Flavour::JavaScript)),
            Role::Script(host) | Role::Expression(host) => {
                Self::Script(Script::new(host, Flavour::JavaScript))
            }
            Role::Json => Self::Script(Script::new(Host::Htmx, Flavour::Json)),
            Role::Trigger => Self::Trigger(Trigger::default()),
            Role::Style => Self::Style(Style::new(Host::Attribute)),
            Role::Document => Self::Document(Document::new(libraries)),
        }
    }

    /// The language of a `script` element, given its `type` unless data can change that.
    pub fn of_script(kind: Option<&str>, libraries: Libraries) -> Self {
        let dormant = |purpose| Self::Dormant(Dormant::new(purpose, libraries));
        let script = |flavour| Self::Script(Script::new(Host::Element, flavour));
        let Some(kind) = kind.map(str::to_ascii_lowercase) else {
            return dormant(LikelyUse::Unknown);
        };
        let names = |words: &[&str]| words.iter().any(|word| kind.contains(word));
        match () {
            () if names(&["json", "importmap", "speculationrules"]) => script(Flavour::Json),
            () if names(&["babel", "jsx", "tsx"]) => script(Flavour::Jsx),
            () if names(&["template", "tmpl", "html", "handlebars", "mustache"]) => {
                dormant(LikelyUse::ClientTemplate)
            }
            () if names(&["typescript"]) => script(Flavour::TypeScript),
            () if names(&["script", "module"]) || kind.trim().is_empty() => {
                script(Flavour::JavaScript)
            }
            () if names(&["xml", "markdown"]) => dormant(LikelyUse::Markup),
            () if names(&["csv", "yaml", "shader", "graphql"]) => dormant(LikelyUse::Format),
            () => dormant(LikelyUse::HeldBackCode),
        }
    }

    /// A CDATA section of a feed, whose readers take it for HTML.
    pub fn of_section() -> Self {
        Self::Dormant(Dormant::new(LikelyUse::Section, Libraries::WithoutDatastar))
    }

    pub fn of_style() -> Self {
        Self::Style(Style::new(Host::Element))
    }

    /// Follows fixed text, whose character references are already decoded.
    pub fn read(&mut self, text: &str) {
        match self {
            Self::Text | Self::Verbatim | Self::Unsure => {}
            Self::Url(url) => url.read(text),
            Self::Script(script) => script.read(text),
            Self::Trigger(trigger) => trigger.read(text),
            Self::Style(style) => style.read(text),
            Self::Document(document) => document.read(text),
            Self::Dormant(dormant) => dormant.read(text),
        }
    }

    /// How a value that stands here is escaped. The language moves past that value.
    pub fn value(&mut self) -> Result<Escape, Refusal> {
        match self {
            Self::Text => Ok(Escape::Text),
            Self::Verbatim => Ok(Escape::Raw),
            Self::Url(url) => url.value(),
            Self::Script(script) => script.value(),
            Self::Trigger(trigger) => trigger.value(),
            Self::Style(style) => style.value(),
            Self::Dormant(dormant) => dormant.value(),
            Self::Document(document) => match document.value() {
                Spot::Text => Ok(Escape::Document),
                _ => Err(Refusal {
                    place: "in a tag, script, style, comment or reference of a `srcdoc` document",
                    help: "make the document a template of its own, and write \
                           `srcdoc=\"{{document}}\"`",
                }),
            },
            Self::Unsure => Err(Refusal {
                place: "in an SVG script or style where browsers decode markup or references",
                help: "pass the value in a `data-` attribute",
            }),
        }
    }

    /// How the text that a block helper writes here is escaped, if it may write any.
    pub fn written(&self) -> Option<Escape> {
        let is_text = |escape: &Escape| match escape {
            Escape::Dormant(activation) => *activation != Activation::Link,
            _ => matches!(self, Self::Text | Self::Verbatim),
        };
        self.clone().value().ok().filter(is_text)
    }

    /// Whether a value here would fuse with what stands before it, as in `a--1`.
    pub fn needs_space(&self) -> bool {
        match self {
            Self::Script(script) => script.needs_space(),
            Self::Dormant(dormant) => dormant.needs_space(),
            Self::Trigger(trigger) => trigger.needs_space(),
            Self::Style(style) => style.needs_space(),
            _ => false,
        }
    }

    /// Whether data may be in the middle of a URL's scheme, which the finished value's check
    /// decodes.
    pub fn is_in_unknown_scheme(&self) -> bool {
        matches!(self, Self::Url(url) if url.is_in_unknown_scheme())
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
            (Self::Trigger(a), Self::Trigger(b)) => a.join(b).map(Self::Trigger),
            (Self::Style(a), Self::Style(b)) => a.join(b).map(Self::Style),
            (Self::Document(a), Self::Document(b)) => Some(Self::Document(a.join(b))),
            (Self::Dormant(a), Self::Dormant(b)) => Some(Self::Dormant(a.join(b))),
            _ => None,
        }
    }
}
