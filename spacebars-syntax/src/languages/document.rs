//! Follows HTML that a browser parses later: a `srcdoc`, a client's template, CDATA in a feed.
//!
//! Such text need not balance, so this only tokenises it, as the standard does.

use spacebars_shared::attribute::{Role, UrlRule, role};

use super::elements::{self, Model, is_space};
use super::readings::{Readings, Step};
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
pub(crate) struct Document(Readings<Reading>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Reading {
    libraries: Libraries,
    state: State,
    /// The tag's name in lower case, after a `/` for an end tag.
    tag: String,
    attribute: String,
    /// The open element whose content is text in HTML, but markup in SVG.
    raw: Option<String>,
    /// The last characters, if they may be the start of a reference or of that element's end tag.
    recent: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Text,
    TagName,
    /// Between attributes, or after a name.
    Gap,
    Name,
    BeforeValue,
    Unquoted,
    Quoted(char, Content),
    /// With how many dashes were just read.
    Comment(u8),
    /// A doctype, or what browsers take for a comment up to the next `>`.
    Declaration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Content {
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
        Self(Readings::new(Reading { libraries, ..Reading::default() }))
    }

    pub fn read(&mut self, text: &str) {
        text.chars().for_each(|c| self.0.advance(|reading| reading.step(c)));
    }

    /// Where a value stands. The document moves past that value.
    pub(super) fn value(&mut self) -> Spot {
        let spot = self.0.0.iter().map(Reading::spot).max().unwrap_or(Spot::Unsafe);
        self.0.advance(|reading| match &mut reading.state {
            State::Quoted(_, content @ Content::Link(_)) => {
                *content = Content::LinkAfterValue;
                Step::Next
            }
            // The value may end in dashes.
            State::Comment(_) => {
                Step::Fork(Reading { state: State::Comment(2), ..reading.clone() })
            }
            _ => Step::Next,
        });
        spot
    }

    /// Whether this may be inside the value of a handler, a URL or their like.
    pub fn is_in_special_value(&self) -> bool {
        let in_value = |reading: &Reading| {
            matches!(reading.state, State::Quoted(..) | State::Unquoted | State::BeforeValue)
                && role(&reading.tag, &reading.attribute, reading.libraries) != Role::Text
        };
        self.0.0.iter().any(in_value)
    }

    pub fn join(&self, other: &Self) -> Self {
        Self(self.0.union(&other.0))
    }
}

impl Reading {
    fn spot(&self) -> Spot {
        let is_code = matches!(self.raw.as_deref(), Some("script" | "style"));
        match &self.state {
            _ if is_code || self.recent.starts_with('<') => Spot::Unsafe,
            State::Text if self.recent.is_empty() => Spot::Text,
            State::Quoted(_, Content::Harmless) | State::Comment(_) => Spot::Quoted,
            State::Quoted(_, Content::Link(_) | Content::LinkAfterValue) => Spot::LinkStart,
            _ => Spot::Unsafe,
        }
    }

    fn step(&mut self, c: char) -> Step<Self> {
        let is_in_end_tag = self.state == State::TagName;
        if self.spells_end_tag(c) && !is_in_end_tag {
            return Step::Lost;
        }
        self.state = match (std::mem::take(&mut self.state), c) {
            (State::Text, '<') => State::TagName,
            (State::Text, _) => State::Text,
            (State::TagName, _) => self.tag_name(c),
            (State::Quoted(quote, _), _) if c == quote => self.between_attributes(),
            (State::Quoted(quote, content), _) => State::Quoted(quote, content.after(c)),
            (State::Comment(2..), '>') | (State::Declaration, '>') => State::Text,
            (State::Comment(dashes @ ..=2), '-') => State::Comment((dashes + 1).min(2)),
            (State::Comment(_), '-') => State::Comment(1),
            (State::Comment(2), '!') => State::Comment(3),
            (State::Comment(_), _) => State::Comment(0),
            (State::Declaration, _) => State::Declaration,
            (_, '>') => self.end_tag(),
            (State::BeforeValue, '"' | '\'') => State::Quoted(c, self.content()),
            (State::BeforeValue, _) if is_space(c) => State::BeforeValue,
            (State::Unquoted, _) if is_space(c) => self.between_attributes(),
            (State::BeforeValue | State::Unquoted, _) => State::Unquoted,
            (_, '/') => self.between_attributes(),
            (_, _) if is_space(c) => State::Gap,
            (_, '=') if !self.attribute.is_empty() => State::BeforeValue,
            (state, _) => {
                if state == State::Gap {
                    self.attribute.clear();
                }
                push_name(&mut self.attribute, c);
                State::Name
            }
        };
        // In SVG this is no comment, and ends later.
        if self.tag == "![" { Step::Lost } else { Step::Next }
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

    fn tag_name(&mut self, c: char) -> State {
        let state = match (self.tag.as_str(), c) {
            ("", '/' | '!') | ("!", '-' | '[') | ("" | "/", 'a'..='z' | 'A'..='Z') => {
                State::TagName
            }
            ("", '<') => return State::TagName,
            ("", '?') => State::Declaration,
            ("", _) | ("/" | "!" | "!-", '>') => State::Text,
            // Its own dashes count, as in `<!-->`.
            ("!-", '-') => State::Comment(2),
            ("/" | "!" | "!-", _) => State::Declaration,
            (_, '>') => return self.end_tag(),
            _ if is_space(c) || c == '/' => return State::Gap,
            _ => State::TagName,
        };
        if state == State::TagName {
            push_name(&mut self.tag, c)
        } else {
            self.tag.clear()
        }
        state
    }

    fn between_attributes(&mut self) -> State {
        self.attribute.clear();
        State::Gap
    }

    fn end_tag(&mut self) -> State {
        let tag = std::mem::take(&mut self.tag);
        self.attribute.clear();
        let is_code = matches!(elements::model(&tag), Model::Script | Model::Style);
        if is_code || self.raw.is_none() && elements::may_hold_text(&tag) {
            self.raw = Some(tag);
        } else if tag.strip_prefix('/') == self.raw.as_deref() {
            self.raw = None;
        }
        State::Text
    }

    fn content(&self) -> Content {
        match role(&self.tag, &self.attribute, self.libraries) {
            Role::Text | Role::Style | Role::Url(UrlRule::ImageList | UrlRule::Confirm) => {
                Content::Harmless
            }
            Role::Url(rule @ (UrlRule::Link | UrlRule::Request | UrlRule::Image)) => {
                Content::Link(Url::new(rule))
            }
            _ => Content::Code,
        }
    }
}

impl Content {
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
