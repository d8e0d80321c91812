//! Follows fixed CSS, to tell declarations, values, strings and comments apart.

use spacebars_shared::escape::{Escape, Host};

use super::refusal::Refusal;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Style {
    host: Host,
    state: State,
    /// How many `{` are open. An attribute is the inside of a rule.
    depth: usize,
    /// Whether a declaration or selector has begun.
    begun: bool,
    /// How many letters of `url` were just read.
    url_letters: usize,
    after_backslash: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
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
            state: State::Code,
            depth,
            begun: false,
            url_letters: 0,
            after_backslash: false,
        }
    }

    pub fn read(&mut self, text: &str) {
        for c in text.chars() {
            let in_comment = matches!(self.state, State::Comment | State::Star);
            if !std::mem::take(&mut self.after_backslash) {
                self.after_backslash = c == '\\' && !in_comment;
                self.state = self.step(c);
            }
        }
    }

    fn step(&mut self, c: char) -> State {
        match (self.state, c) {
            (State::Slash, '*') => State::Comment,
            (State::Code | State::Slash, _) => self.code(c),
            (State::String(quote), _) if c == quote || matches!(c, '\n' | '\r' | '\x0c') => {
                State::Code
            }
            (State::UrlStart, '"' | '\'') => State::String(c),
            (State::UrlStart | State::Url, ')') | (State::Star, '/') => State::Code,
            (State::UrlStart, _) if !c.is_ascii_whitespace() => State::Url,
            (State::Comment | State::Star, '*') => State::Star,
            (State::Star, _) => State::Comment,
            (state, _) => state,
        }
    }

    fn code(&mut self, c: char) -> State {
        let letters = std::mem::take(&mut self.url_letters);
        match c {
            '/' => return State::Slash,
            ';' => self.begun = false,
            '{' => (self.depth, self.begun) = (self.depth + 1, false),
            '}' => (self.depth, self.begun) = (self.depth.saturating_sub(1), false),
            _ => self.begun |= !c.is_ascii_whitespace(),
        }
        match (letters, c.to_ascii_lowercase()) {
            (_, '"' | '\'') => return State::String(c),
            (3, '(') => return State::UrlStart,
            (_, 'u') => self.url_letters = 1,
            (1, 'r') | (2, 'l') => self.url_letters = letters + 1,
            _ => {}
        }
        State::Code
    }

    pub fn value(&mut self) -> Result<Escape, Refusal> {
        let refusal = |place| {
            Err(Refusal {
                place,
                help: "put the tag in a declaration's value, as in `color: {{color}}`",
            })
        };
        self.url_letters = 0;
        match self.state {
            _ if self.after_backslash => refusal("straight after a backslash in CSS"),
            State::Comment | State::Star => refusal("in a CSS comment"),
            State::String(_) => Ok(Escape::StyleString),
            State::UrlStart | State::Url => Ok(Escape::StyleUrl),
            State::Code if !self.begun && self.depth > 0 => {
                Ok(Escape::StyleDeclarations(self.host))
            }
            State::Code | State::Slash => {
                self.state = State::Code;
                Ok(Escape::StyleValue(self.host))
            }
        }
    }

    pub fn join(&self, other: &Self) -> Option<Self> {
        let in_url = |style: &Self| matches!(style.state, State::UrlStart | State::Url);
        let state = if in_url(self) && in_url(other) {
            State::Url
        } else {
            Some(self.state).filter(|state| *state == other.state)?
        };
        (self.after_backslash == other.after_backslash).then(|| Self {
            state,
            depth: self.depth.min(other.depth),
            begun: self.begun || other.begun,
            url_letters: 0,
            ..self.clone()
        })
    }
}
