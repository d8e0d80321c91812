//! Follows fixed CSS, to tell declarations, values, strings and comments apart.

use spacebars_shared::attribute::UrlRule;
use spacebars_shared::escape::{Escape, Host};
use spacebars_shared::url::Part;

use super::refusal::Refusal;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Style {
    host: Host,
    state: StyleState,
    /// How many `{` are open. An attribute is the inside of a rule.
    depth: usize,
    /// Whether a declaration or selector has begun.
    begun: bool,
    /// How many letters of `url` were just read.
    url_letters: usize,
    after_backslash: bool,
    /// How many digits of an escape such as `\201C` were just read. A value would continue it.
    escape_digits: usize,
    /// Where in a `url()` this is, if it is in one.
    url_part: Option<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum StyleState {
    Code,
    Slash,
    String(char),
    /// After `url(`, where a quote may still come.
    UrlStart,
    Url,
    Comment,
    Star,
}

impl Style {
    pub fn new(host: Host) -> Self {
        let depth = usize::from(host == Host::Attribute);
        Self {
            host,
            state: StyleState::Code,
            depth,
            begun: false,
            url_letters: 0,
            after_backslash: false,
            escape_digits: 0,
            url_part: None,
        }
    }

    pub fn read(&mut self, text: &str) {
        for c in text.chars() {
            let in_comment = matches!(self.state, StyleState::Comment | StyleState::Star);
            let is_digit = c.is_ascii_hexdigit()
                && (self.after_backslash || (1..6).contains(&self.escape_digits));
            self.escape_digits = if is_digit { self.escape_digits + 1 } else { 0 };
            if !std::mem::take(&mut self.after_backslash) {
                self.after_backslash = c == '\\' && !in_comment;
                self.state = self.step(c);
                self.url_part = match self.state {
                    StyleState::UrlStart => Some(Part::Start),
                    StyleState::Url | StyleState::String(_) => {
                        self.url_part.map(|part| part.after(' ', c, UrlRule::Link))
                    }
                    _ => None,
                };
            }
        }
    }

    fn step(&mut self, c: char) -> StyleState {
        match (self.state, c) {
            (StyleState::Slash, '*') => StyleState::Comment,
            (StyleState::Code | StyleState::Slash, _) => self.code(c),
            (StyleState::String(quote), _) if c == quote || matches!(c, '\n' | '\r' | '\x0c') => {
                StyleState::Code
            }
            (StyleState::UrlStart, '"' | '\'') => StyleState::String(c),
            (StyleState::UrlStart | StyleState::Url, ')') | (StyleState::Star, '/') => {
                StyleState::Code
            }
            (StyleState::UrlStart, _) if !c.is_ascii_whitespace() => StyleState::Url,
            (StyleState::Comment | StyleState::Star, '*') => StyleState::Star,
            (StyleState::Star, _) => StyleState::Comment,
            (state, _) => state,
        }
    }

    fn code(&mut self, c: char) -> StyleState {
        let letters = std::mem::take(&mut self.url_letters);
        match c {
            '/' => return StyleState::Slash,
            ';' => self.begun = false,
            '{' => (self.depth, self.begun) = (self.depth + 1, false),
            '}' => (self.depth, self.begun) = (self.depth.saturating_sub(1), false),
            _ => self.begun |= !c.is_ascii_whitespace(),
        }
        match (letters, c.to_ascii_lowercase()) {
            (_, '"' | '\'') => return StyleState::String(c),
            (3, '(') => return StyleState::UrlStart,
            (_, 'u') => self.url_letters = 1,
            (1, 'r') | (2, 'l') => self.url_letters = letters + 1,
            _ => {}
        }
        StyleState::Code
    }

    /// Whether a space must end an escape before a value.
    pub fn needs_space(&self) -> bool {
        self.escape_digits > 0
    }

    pub fn value(&mut self) -> Result<Escape, Refusal> {
        let refusal = |place| {
            Err(Refusal {
                place,
                help: "put the tag in a declaration's value, as in `color: {{color}}`",
            })
        };
        self.url_letters = 0;
        self.escape_digits = 0;
        match self.state {
            _ if self.after_backslash => refusal("straight after a backslash in CSS"),
            StyleState::Comment | StyleState::Star => refusal("in a CSS comment"),
            _ if matches!(self.url_part, Some(Part::Name | Part::Value)) => Ok(Escape::Query),
            StyleState::String(_) => Ok(Escape::StyleString),
            StyleState::UrlStart | StyleState::Url => Ok(Escape::StyleUrl),
            StyleState::Code if !self.begun && self.depth > 0 => {
                Ok(Escape::StyleDeclarations(self.host))
            }
            StyleState::Code | StyleState::Slash => {
                self.state = StyleState::Code;
                Ok(Escape::StyleValue(self.host))
            }
        }
    }

    pub fn join(&self, other: &Self) -> Option<Self> {
        let in_url = |style: &Self| matches!(style.state, StyleState::UrlStart | StyleState::Url);
        let state = if in_url(self) && in_url(other) {
            StyleState::Url
        } else {
            Some(self.state).filter(|state| *state == other.state)?
        };
        (self.after_backslash == other.after_backslash).then(|| Self {
            state,
            depth: self.depth.min(other.depth),
            begun: self.begun || other.begun,
            url_letters: 0,
            escape_digits: self.escape_digits.min(other.escape_digits),
            // One branch may have begun the query, and percent-encoding does no harm in a path.
            url_part: self.url_part.zip(other.url_part).map(|(mine, theirs)| mine.max(theirs)),
            ..self.clone()
        })
    }
}
