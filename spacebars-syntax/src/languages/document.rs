//! Follows HTML that a browser parses later: a `srcdoc`, a client's template, CDATA in a feed.
//!
//! Such text need not balance, so this only tokenises it, as the standard does.

use spacebars_shared::attribute::{Role, UrlRule, role};

use super::elements::{self, Model, is_space};
use super::readings::{Readings, Transition};
use super::references;
use super::url::Url;
use crate::ir::Libraries;

/// No name that matters is longer.
const LONGEST_NAME: usize = 40;

/// Where a value stands, from the least delicate place to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Spot {
    Text,
    /// In a comment, or between the quotes of an attribute where nothing runs.
    Quoted,
    /// Where it could choose a link's scheme.
    LinkStart,
    Unsafe,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Document(Readings<DocumentReading>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct DocumentReading {
    libraries: Libraries,
    state: DocumentState,
    /// The tag's name in lower case, after a `/` for an end tag.
    tag: String,
    attribute: String,
    /// The open element whose content is text in HTML, but markup in SVG.
    raw: Option<String>,
    /// The last characters, if they may be the start of a reference or of that element's end tag.
    recent: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
enum DocumentState {
    #[default]
    Text,
    TagName,
    /// Between attributes, or after a name.
    Gap,
    Name,
    BeforeValue,
    Unquoted,
    Quoted(char, ElementContent),
    /// With how many dashes were just read.
    Comment(u8),
    /// A doctype, or what browsers take for a comment up to the next `>`.
    Declaration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum ElementContent {
    Harmless,
    /// A link whose fixed text has not settled the scheme.
    Link(Url),
    /// A link that starts with a value, and has had only a scheme's letters since.
    LinkAfterValue,
    Code,
}

fn push_name(name: &mut String, c: char) {
    if name.len() < LONGEST_NAME {
        name.push(c.to_ascii_lowercase());
    }
}

impl Document {
    pub fn new(libraries: Libraries) -> Self {
        Self(Readings::new(DocumentReading { libraries, ..DocumentReading::default() }))
    }

    pub fn read(&mut self, text: &str) {
        text.chars().for_each(|c| self.0.advance(|reading| reading.step(c)));
    }

    /// Where a value stands. The document moves past that value.
    pub(super) fn value(&mut self) -> Spot {
        let spot = self.0.0.iter().map(DocumentReading::spot).max().unwrap_or(Spot::Unsafe);
        self.0.advance(|reading| match &mut reading.state {
            DocumentState::Quoted(_, content @ ElementContent::Link(_)) => {
                *content = ElementContent::LinkAfterValue;
                Transition::Next
            }
            // The value may end in dashes.
            DocumentState::Comment(_) => Transition::Fork(DocumentReading {
                state: DocumentState::Comment(2),
                ..reading.clone()
            }),
            _ => Transition::Next,
        });
        spot
    }

    /// Whether this may be inside the value of a handler, a URL or their like.
    pub fn is_in_special_value(&self) -> bool {
        let in_value = |reading: &DocumentReading| {
            matches!(
                reading.state,
                DocumentState::Quoted(..) | DocumentState::Unquoted | DocumentState::BeforeValue
            ) && role(&reading.tag, &reading.attribute, reading.libraries) != Role::Text
        };
        self.0.0.iter().any(in_value)
    }

    pub fn join(&self, other: &Self) -> Self {
        Self(self.0.union(&other.0))
    }
}

impl DocumentReading {
    fn spot(&self) -> Spot {
        let is_code = matches!(self.raw.as_deref(), Some("script" | "style"));
        match &self.state {
            _ if is_code || self.recent.starts_with('<') => Spot::Unsafe,
            DocumentState::Text if self.recent.is_empty() => Spot::Text,
            DocumentState::Quoted(_, ElementContent::Harmless) | DocumentState::Comment(_) => {
                Spot::Quoted
            }
            DocumentState::Quoted(_, ElementContent::Link(_) | ElementContent::LinkAfterValue) => {
                Spot::LinkStart
            }
            _ => Spot::Unsafe,
        }
    }

    fn step(&mut self, c: char) -> Transition<Self> {
        let is_in_end_tag = self.state == DocumentState::TagName;
        if self.spells_end_tag(c) && !is_in_end_tag {
            return Transition::Lost;
        }
        self.state = match (std::mem::take(&mut self.state), c) {
            (DocumentState::Text, '<') => DocumentState::TagName,
            (DocumentState::Text, _) => DocumentState::Text,
            (DocumentState::TagName, _) => self.tag_name(c),
            (DocumentState::Quoted(quote, _), _) if c == quote => self.between_attributes(),
            (DocumentState::Quoted(quote, content), _) => {
                DocumentState::Quoted(quote, content.after(c))
            }
            (DocumentState::Comment(2..), '>') | (DocumentState::Declaration, '>') => {
                DocumentState::Text
            }
            (DocumentState::Comment(dashes @ ..=2), '-') => {
                DocumentState::Comment((dashes + 1).min(2))
            }
            (DocumentState::Comment(_), '-') => DocumentState::Comment(1),
            (DocumentState::Comment(2), '!') => DocumentState::Comment(3),
            (DocumentState::Comment(_), _) => DocumentState::Comment(0),
            (DocumentState::Declaration, _) => DocumentState::Declaration,
            (_, '>') => self.end_tag(),
            (DocumentState::BeforeValue, '"' | '\'') => DocumentState::Quoted(c, self.content()),
            (DocumentState::BeforeValue, _) if is_space(c) => DocumentState::BeforeValue,
            (DocumentState::Unquoted, _) if is_space(c) => self.between_attributes(),
            (DocumentState::BeforeValue | DocumentState::Unquoted, _) => DocumentState::Unquoted,
            (_, '/') => self.between_attributes(),
            (_, _) if is_space(c) => DocumentState::Gap,
            (_, '=') if !self.attribute.is_empty() => DocumentState::BeforeValue,
            (state, _) => {
                if state == DocumentState::Gap {
                    self.attribute.clear();
                }
                push_name(&mut self.attribute, c);
                DocumentState::Name
            }
        };
        // In SVG this is no comment, and ends later.
        if self.tag == "![" { Transition::Lost } else { Transition::Next }
    }

    /// Notes `c`, and says whether it completes the name in the end tag of the raw element.
    fn spells_end_tag(&mut self, c: char) -> bool {
        if c == '<' || c == '&' {
            self.recent.clear();
        }
        push_name(&mut self.recent, c);
        let end_tag = self.raw.as_ref().map(|name| format!("</{name}")).unwrap_or_default();
        let is_complete = self.recent == end_tag;
        if !end_tag.starts_with(&self.recent) && references::unfinished(&self.recent) != Some(0) {
            self.recent.clear();
        }
        is_complete
    }

    fn tag_name(&mut self, c: char) -> DocumentState {
        let state = match (self.tag.as_str(), c) {
            ("", '/' | '!') | ("!", '-' | '[') | ("" | "/", 'a'..='z' | 'A'..='Z') => {
                DocumentState::TagName
            }
            ("", '<') => return DocumentState::TagName,
            ("", '?') => DocumentState::Declaration,
            ("", _) | ("/" | "!" | "!-", '>') => DocumentState::Text,
            // Its own dashes count, as in `<!-->`.
            ("!-", '-') => DocumentState::Comment(2),
            ("/" | "!" | "!-", _) => DocumentState::Declaration,
            (_, '>') => return self.end_tag(),
            _ if is_space(c) || c == '/' => return DocumentState::Gap,
            _ => DocumentState::TagName,
        };
        if state == DocumentState::TagName {
            push_name(&mut self.tag, c)
        } else {
            self.tag.clear()
        }
        state
    }

    fn between_attributes(&mut self) -> DocumentState {
        self.attribute.clear();
        DocumentState::Gap
    }

    fn end_tag(&mut self) -> DocumentState {
        let tag = std::mem::take(&mut self.tag);
        self.attribute.clear();
        let is_code = matches!(elements::model(&tag), Model::Script | Model::Style);
        if is_code || self.raw.is_none() && elements::may_hold_text(&tag) {
            self.raw = Some(tag);
        } else if tag.strip_prefix('/') == self.raw.as_deref() {
            self.raw = None;
        }
        DocumentState::Text
    }

    fn content(&self) -> ElementContent {
        match role(&self.tag, &self.attribute, self.libraries) {
            Role::Text | Role::Style | Role::Url(UrlRule::ImageList | UrlRule::Confirm) => {
                ElementContent::Harmless
            }
            Role::Url(rule @ (UrlRule::Link | UrlRule::Request | UrlRule::Image)) => {
                ElementContent::Link(Url::new(rule))
            }
            _ => ElementContent::Code,
        }
    }
}

impl ElementContent {
    fn after(self, c: char) -> Self {
        match (self, c) {
            // References are not decoded here.
            (Self::Link(_), '&') | (Self::LinkAfterValue, ':') => Self::Code,
            (Self::LinkAfterValue, '/' | '?' | '#') => Self::Harmless,
            (Self::Link(mut url), _) => {
                url.read(c.encode_utf8(&mut [0; 4]));
                match url.is_harmless() {
                    Some(true) => Self::Harmless,
                    Some(false) => Self::Code,
                    None => Self::Link(url),
                }
            }
            (other, _) => other,
        }
    }
}
