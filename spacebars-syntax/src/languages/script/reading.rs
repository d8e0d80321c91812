//! One way to read a script, a character at a time.

use super::words::{self, Role, Slash, is_word};
use crate::languages::readings::Step;

/// The language of a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::languages) enum Flavour {
    JavaScript,
    Json,
    /// With types, of which any may end a statement.
    TypeScript,
    /// With types and with elements.
    Jsx,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Reading {
    pub flavour: Flavour,
    pub state: State,
    pub open: Vec<Bracket>,
    slash: Slash,
    role: Role,
    /// What the next character may continue: a word, an operator such as `<!-`, or a [`VALUE`].
    token: String,
}

const VALUE: &str = "\0";
/// The operators that matter, with their starts.
const OPERATORS: [&str; 13] =
    ["<!--", "<!-", "<!", "<", "-->", "--", "-", "++", "+", "..", ".", "=>", "="];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Code,
    /// After a `/` in code.
    Slash,
    String(char),
    StringEscape(char),
    /// After a backslash and a carriage return in a string.
    Continuation(char),
    Template,
    TemplateEscape,
    /// After a `$` in a template literal.
    Dollar,
    Pattern,
    PatternEscape,
    PatternClass,
    ClassEscape,
    LineComment,
    BlockComment,
    /// After a `*` in a block comment.
    Star,
    /// After the `<` of a JSX tag.
    JsxOpening,
    JsxTag,
    JsxString(char),
    /// After a `/` in a JSX start tag.
    JsxSlash,
    JsxEndTag,
    JsxText,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Brace,
    /// With what a `/` means after it closes.
    Parenthesis(Slash),
    Substitution,
    Element,
    /// Braces in JSX, with the state that they interrupt.
    Container(State),
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

impl Reading {
    pub fn new(flavour: Flavour) -> Self {
        let (open, token) = (Vec::new(), String::new());
        Self { flavour, state: State::Code, open, slash: Slash::Pattern, role: Role::None, token }
    }

    pub fn step(&mut self, c: char) -> Step<Self> {
        self.state = match (self.state, c) {
            (State::Code, _) => return self.code(c),
            (State::Slash, '/') => State::LineComment,
            (State::Slash, '*') => State::BlockComment,
            (State::Slash, _) => return self.after_slash(c),
            (State::String(_), '\n' | '\r') if self.flavour != Flavour::Json => {
                return Step::Impossible;
            }
            (State::String(quote) | State::Continuation(quote), '\\') => State::StringEscape(quote),
            (State::String(quote) | State::Continuation(quote), _) if c == quote => self.operand(),
            (State::StringEscape(quote), '\r') => State::Continuation(quote),
            (State::String(quote) | State::StringEscape(quote) | State::Continuation(quote), _) => {
                State::String(quote)
            }
            (State::Dollar, '{') => self.enter(Bracket::Substitution),
            (State::Template | State::Dollar, '`') | (State::Pattern, '/') => self.operand(),
            (State::Template | State::Dollar, '\\') => State::TemplateEscape,
            (State::Template | State::Dollar, '$') => State::Dollar,
            (State::Template | State::Dollar | State::TemplateEscape, _) => State::Template,
            (State::Pattern | State::PatternClass, _) if is_line_end(c) => return Step::Impossible,
            (State::Pattern, '\\') => State::PatternEscape,
            (State::PatternClass, '\\') => State::ClassEscape,
            (State::Pattern, '[') | (State::ClassEscape, _) => State::PatternClass,
            (State::PatternClass, ']') | (State::PatternEscape, _) => State::Pattern,
            (State::Pattern | State::PatternClass, _) => self.state,
            (State::LineComment, _) if is_line_end(c) => self.end_line(State::Code),
            (State::LineComment, _) => State::LineComment,
            (State::Star, '/') => State::Code,
            (State::BlockComment | State::Star, '*') => State::Star,
            (State::BlockComment | State::Star, _) if is_line_end(c) => {
                self.end_line(State::BlockComment)
            }
            (State::BlockComment | State::Star, _) => State::BlockComment,
            _ => return self.jsx(c),
        };
        Step::Next
    }

    fn jsx(&mut self, c: char) -> Step<Self> {
        self.state = match (self.state, c) {
            (State::JsxText | State::JsxTag, '{') => self.enter(Bracket::Container(self.state)),
            (State::JsxText, '<') => State::JsxOpening,
            (State::JsxString(quote), _) if c == quote => State::JsxTag,
            (State::JsxText | State::JsxString(_), _) => self.state,
            // Comments in tags, and `<!--`, are not followed.
            (State::JsxSlash | State::JsxEndTag, '/' | '*') | (State::JsxOpening, '!') => {
                return Step::Lost;
            }
            (_, _) if c.is_whitespace() => self.state,
            (State::JsxOpening, '/') => State::JsxEndTag,
            (State::JsxTag, '/') => State::JsxSlash,
            (State::JsxTag, '"' | '\'') => State::JsxString(c),
            (State::JsxOpening | State::JsxTag, '>') => {
                self.open.push(Bracket::Element);
                State::JsxText
            }
            (State::JsxEndTag, '>') if self.open.pop() != Some(Bracket::Element) => {
                return Step::Impossible;
            }
            (State::JsxEndTag | State::JsxSlash, '>') => match self.open.last() {
                Some(Bracket::Element) => State::JsxText,
                _ => self.operand(),
            },
            (State::JsxEndTag, _) => State::JsxEndTag,
            (State::JsxOpening | State::JsxTag, _) if is_word(c) || "-:.=".contains(c) => {
                State::JsxTag
            }
            // A type argument, or an element as an attribute's value.
            (State::JsxTag, '<') => return Step::Lost,
            _ => return Step::Impossible,
        };
        Step::Next
    }

    fn enter(&mut self, bracket: Bracket) -> State {
        self.open.push(bracket);
        (self.slash, self.role) = (Slash::Pattern, Role::None);
        State::Code
    }

    /// A string, pattern or element has ended.
    fn operand(&mut self) -> State {
        (self.slash, self.role) = words::meaning(words::NAME, self.role);
        State::Code
    }

    /// A line break can end a statement, after which a `/` starts a pattern.
    fn end_line(&mut self, next: State) -> State {
        let has_types = matches!(self.flavour, Flavour::TypeScript | Flavour::Jsx);
        if self.slash == Slash::Division && (has_types || self.role == Role::Declared) {
            self.slash = Slash::Unsure;
        }
        next
    }

    /// Decides on a `/` that starts no comment.
    pub fn settle_slash(&mut self) -> Step<Self> {
        if self.state != State::Slash {
            return Step::Next;
        }
        self.role = Role::None;
        let slash = std::mem::replace(&mut self.slash, Slash::Pattern);
        self.state = if slash == Slash::Pattern { State::Pattern } else { State::Code };
        match slash {
            Slash::Unsure => Step::Fork(Self { state: State::Pattern, ..self.clone() }),
            Slash::Pattern | Slash::Division => Step::Next,
        }
    }

    fn after_slash(&mut self, c: char) -> Step<Self> {
        let Step::Fork(mut pattern) = self.settle_slash() else { return self.step(c) };
        match (self.step(c), pattern.step(c)) {
            (Step::Next, Step::Next) => Step::Fork(pattern),
            (Step::Next, Step::Impossible) => Step::Next,
            _ => Step::Lost,
        }
    }

    fn code(&mut self, c: char) -> Step<Self> {
        if is_word(c) {
            if !self.token.ends_with(is_word) && std::mem::take(&mut self.token) == VALUE {
                self.role = Role::PossibleDot;
            }
            words::extend(&mut self.token, c);
            return Step::Next;
        }
        let token = self.end_token();
        self.state = match c {
            _ if is_line_end(c) => self.end_line(State::Code),
            _ if c.is_whitespace() || c == '\u{feff}' => State::Code,
            '/' => State::Slash,
            '"' | '\'' => State::String(c),
            '`' => State::Template,
            _ => return self.punctuation(token, c),
        };
        Step::Next
    }

    fn end_token(&mut self) -> String {
        let token = std::mem::take(&mut self.token);
        if token.ends_with(is_word) {
            (self.slash, self.role) = words::meaning(&token, self.role);
        }
        token
    }

    fn punctuation(&mut self, before: String, c: char) -> Step<Self> {
        let slash = std::mem::replace(&mut self.slash, Slash::Pattern);
        let role = std::mem::replace(&mut self.role, Role::None);
        let written = format!("{before}{c}");
        let operator = OPERATORS.into_iter().find(|operator| written.ends_with(operator));
        operator.unwrap_or_default().clone_into(&mut self.token);
        match c {
            _ if matches!(operator, Some("<!--" | "-->")) => return Step::Lost,
            _ if matches!(operator, Some("++" | "--")) => self.slash = Slash::Unsure,
            _ if operator == Some("=>") => self.role = Role::Arrow,
            '{' => self.open.push(Bracket::Brace),
            '(' => self.open.push(Bracket::Parenthesis(match (slash, role) {
                (Slash::Unsure, Role::Condition) => Slash::Unsure,
                (_, Role::Condition) => Slash::Pattern,
                _ => Slash::Division,
            })),
            ')' | '}' => match self.open.pop() {
                Some(Bracket::Substitution) => self.state = State::Template,
                Some(Bracket::Container(state)) => self.state = state,
                Some(Bracket::Parenthesis(slash)) => self.slash = slash,
                _ => self.slash = Slash::Unsure,
            },
            ']' => self.slash = Slash::Division,
            ',' => self.role = Role::Declarer,
            '.' if role == Role::Number => {
                (self.slash, self.role) = (Slash::Division, Role::PossibleDot)
            }
            '.' if before != ".." => self.role = Role::Dot,
            // TypeScript's mark for a value that is not null.
            '!' if slash == Slash::Division => self.slash = Slash::Unsure,
            '<' if self.flavour == Flavour::Jsx && before != "<" && slash != Slash::Division => {
                let element =
                    Self { state: State::JsxOpening, token: String::new(), ..self.clone() };
                if slash == Slash::Unsure {
                    return Step::Fork(element);
                }
                *self = element;
            }
            _ => {}
        }
        Step::Next
    }

    pub fn needs_space(&self) -> bool {
        self.token.ends_with('-')
            || self.token == "<!"
            || self.role != Role::Dot && words::takes_operand(&self.token)
    }

    /// Whether a number here would be the rest of a name or of a number, as in `chart{{id}}`.
    pub fn is_in_word(&self) -> bool {
        self.token.ends_with(is_word) || self.token == VALUE || self.token == "."
    }

    pub fn follows_arrow(&self) -> bool {
        self.role == Role::Arrow
    }

    pub fn pass_value(&mut self) {
        if self.state == State::Code {
            self.end_token();
            let is_declared = matches!(self.role, Role::Declarer | Role::Declared);
            self.role = if is_declared { Role::Declared } else { Role::Number };
            (self.slash, self.token) = (Slash::Division, VALUE.to_owned());
        }
    }
}
