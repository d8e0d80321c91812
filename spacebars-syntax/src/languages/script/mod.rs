//! Follows fixed JavaScript just far enough to tell code from strings, comments, patterns and JSX.
//!
//! Where only a full parser could tell, both readings are followed until one is a syntax error.

mod reading;
mod words;

use spacebars_shared::escape::{Activation, Escape, Host};

pub(super) use self::reading::Flavour;
use self::reading::{Bracket, ScriptReading, ScriptState};
use super::readings::{Readings, Transition};
use super::refusal::Refusal;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Script {
    host: Host,
    readings: Readings<ScriptReading>,
    /// How many of the next characters are a library's prefix, such as `js:`.
    prefix: usize,
    /// Whether the last text may have been the end of a statement or the start of a block, or there
    /// was none.
    may_start_statement: bool,
}

const UNSURE: &str = "after JavaScript that could be read in two ways, such as a `/` after `}`";

/// Whether `text` can stand for a value without changing how the JavaScript after it is read.
pub(crate) fn is_whole_code(text: &str) -> bool {
    let mut script = Script::new(Host::Element, Flavour::JavaScript);
    script.read(text);
    let readings = &script.readings.0;
    !readings.is_empty()
        && script.is_in_code()
        && readings.iter().all(|reading| reading.open.is_empty())
}

impl Script {
    pub(super) fn new(host: Host, flavour: Flavour) -> Self {
        Self {
            host,
            readings: Readings::new(ScriptReading::new(flavour)),
            prefix: 0,
            may_start_statement: true,
        }
    }

    pub(super) fn after_prefix(host: Host, prefix: &str) -> Self {
        Self { prefix: prefix.len(), ..Self::new(host, Flavour::JavaScript) }
    }

    /// Whether this is surely outside any string, pattern and comment.
    pub fn is_in_code(&self) -> bool {
        self.readings.0.iter().all(|reading| reading.state == ScriptState::Code)
    }

    pub fn read(&mut self, text: &str) {
        let text = &text[text.floor_char_boundary(std::mem::take(&mut self.prefix))..];
        text.chars().for_each(|c| self.readings.advance(|reading| reading.step(c)));
        let solid = text.trim_end();
        if !solid.is_empty() {
            // No operand can follow a closing bracket, as in `if (a) b`.
            self.may_start_statement = solid.ends_with([';', '{', '}', ')'])
                || solid.rsplit(|c| !words::is_word(c)).next() == Some("else");
        }
    }

    /// Whether a value here would fuse with what stands before it, as in `a--1` or `return1`.
    pub fn needs_space(&self) -> bool {
        self.readings.0.iter().any(ScriptReading::needs_space)
    }

    pub fn value(&mut self) -> Result<Escape, Refusal> {
        self.readings.advance(ScriptReading::settle_slash);
        let escape = self.agreed_escape();
        self.may_start_statement = false;
        self.readings.advance(|reading| {
            reading.pass_value();
            Transition::Next
        });
        escape.map_err(|place| Refusal {
            place,
            help: "join the value on, as in `'/users/' + {{id}}`, or assign it to a variable \
                   first: `const name = {{name}};`",
        })
    }

    fn agreed_escape(&self) -> Result<Escape, &'static str> {
        let continues_word = self.readings.0.iter().any(ScriptReading::is_in_word);
        let follows_keyword = self.needs_space();
        let may_be_body = self.readings.0.iter().any(ScriptReading::follows_arrow);
        let mut escapes = self.readings.0.iter().map(|reading| match reading.state {
            _ if reading.open.contains(&Bracket::Substitution) => {
                Err("in a JavaScript template literal")
            }
            ScriptState::Code if reading.flavour == Flavour::Json && self.host == Host::Element => {
                Ok(Escape::JsonValue(self.host))
            }
            ScriptState::Code if self.may_start_statement && reading.flavour != Flavour::Jsx => {
                Ok(Escape::ScriptStatement(self.host))
            }
            ScriptState::Code if continues_word && !follows_keyword => {
                Ok(Escape::ScriptCode(self.host))
            }
            ScriptState::Code if reading.flavour == Flavour::Json => {
                Ok(Escape::JsonValue(self.host))
            }
            ScriptState::Code if continues_word => Ok(Escape::ScriptValue(self.host)),
            ScriptState::Code if may_be_body => Ok(Escape::ScriptBody(self.host)),
            ScriptState::Code => Ok(Escape::ScriptOperand(self.host)),
            ScriptState::String(_) => Ok(Escape::ScriptString(self.host)),
            // JSX reads character references here, and no backslashes.
            ScriptState::JsxString(_) => Ok(Escape::Dormant(Activation::MarkupOrCode)),
            ScriptState::JsxOpening
            | ScriptState::JsxTag
            | ScriptState::JsxSlash
            | ScriptState::JsxEndTag
            | ScriptState::JsxText => Err("in JSX, outside its braces and strings"),
            ScriptState::Template | ScriptState::Dollar | ScriptState::TemplateEscape => {
                Err("in a JavaScript template literal")
            }
            ScriptState::Pattern
            | ScriptState::PatternClass
            | ScriptState::PatternEscape
            | ScriptState::ClassEscape => Err("in a JavaScript regular expression"),
            ScriptState::LineComment | ScriptState::BlockComment | ScriptState::Star => {
                Err("in a JavaScript comment")
            }
            ScriptState::StringEscape(_) | ScriptState::Continuation(_) => {
                Err("straight after a backslash in a JavaScript string")
            }
            ScriptState::Slash => Err(UNSURE),
        });
        let first = escapes.next().unwrap_or(Err(UNSURE));
        if escapes.all(|other| other == first) { first } else { Err(UNSURE) }
    }

    /// This script, at an unknown place.
    pub fn lost(&self) -> Self {
        Self { readings: Readings(Vec::new()), ..*self }
    }

    /// Where we are after either of two branches, unless they surely end in different places.
    pub fn join(&self, other: &Self) -> Option<Self> {
        let mine = &self.readings.0;
        let theirs = &other.readings.0;
        let may_agree = mine.is_empty()
            || theirs.is_empty()
            || mine.iter().any(|one| theirs.iter().any(|other| one.state == other.state));
        may_agree.then(|| Self {
            host: self.host,
            prefix: 0,
            may_start_statement: self.may_start_statement || other.may_start_statement,
            readings: self.readings.union(&other.readings).without_odd_brackets(),
        })
    }
}

impl Readings<ScriptReading> {
    /// A bracket may open in one block and close in a later one. Forgetting it keeps the readings
    /// of a loop finite, and only makes a `/` after its end unsure.
    fn without_odd_brackets(mut self) -> Self {
        let differ = self.0.windows(2).any(|pair| pair[0].open != pair[1].open);
        let is_plain =
            |bracket: &Bracket| matches!(bracket, Bracket::Brace | Bracket::Parenthesis(_));
        if differ && self.0.iter().all(|reading| reading.open.iter().all(is_plain)) {
            self.advance(|reading| {
                reading.open.clear();
                Transition::Next
            });
        }
        self
    }
}
