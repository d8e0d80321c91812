//! One way to read a script, a character at a time.

use super::words::{self, Slash, TokenRole, is_word};
use crate::languages::readings::Transition;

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
pub(super) struct ScriptReading {
    pub flavour: Flavour,
    pub state: ScriptState,
    pub open: Vec<Bracket>,
    slash: Slash,
    role: TokenRole,
    /// What the next character may continue: a word, an operator such as `<!-`, or a [`VALUE`].
    token: String,
}

const VALUE: &str = "\0";
/// The operators that matter, with their starts.
const OPERATORS: [&str; 13] =
    ["<!--", "<!-", "<!", "<", "-->", "--", "-", "++", "+", "..", ".", "=>", "="];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ScriptState {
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
    Container(ScriptState),
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

impl ScriptReading {
    pub fn new(flavour: Flavour) -> Self {
        let open = Vec::new();
        let token = String::new();
        Self {
            flavour,
            state: ScriptState::Code,
            open,
            slash: Slash::Pattern,
            role: TokenRole::None,
            token,
        }
    }

    pub fn step(&mut self, c: char) -> Transition<Self> {
        self.state = match (self.state, c) {
            (ScriptState::Code, _) => return self.code(c),
            (ScriptState::Slash, '/') => ScriptState::LineComment,
            (ScriptState::Slash, '*') => ScriptState::BlockComment,
            (ScriptState::Slash, _) => return self.after_slash(c),
            (ScriptState::String(_), '\n' | '\r') if self.flavour != Flavour::Json => {
                return Transition::Impossible;
            }
            (ScriptState::String(quote) | ScriptState::Continuation(quote), '\\') => {
                ScriptState::StringEscape(quote)
            }
            (ScriptState::String(quote) | ScriptState::Continuation(quote), _) if c == quote => {
                self.operand()
            }
            (ScriptState::StringEscape(quote), '\r') => ScriptState::Continuation(quote),
            (
                ScriptState::String(quote)
                | ScriptState::StringEscape(quote)
                | ScriptState::Continuation(quote),
                _,
            ) => ScriptState::String(quote),
            (ScriptState::Dollar, '{') => self.enter(Bracket::Substitution),
            (ScriptState::Template | ScriptState::Dollar, '`') | (ScriptState::Pattern, '/') => {
                self.operand()
            }
            (ScriptState::Template | ScriptState::Dollar, '\\') => ScriptState::TemplateEscape,
            (ScriptState::Template | ScriptState::Dollar, '$') => ScriptState::Dollar,
            (ScriptState::Template | ScriptState::Dollar | ScriptState::TemplateEscape, _) => {
                ScriptState::Template
            }
            (ScriptState::Pattern | ScriptState::PatternClass, _) if is_line_end(c) => {
                return Transition::Impossible;
            }
            (ScriptState::Pattern, '\\') => ScriptState::PatternEscape,
            (ScriptState::PatternClass, '\\') => ScriptState::ClassEscape,
            (ScriptState::Pattern, '[') | (ScriptState::ClassEscape, _) => {
                ScriptState::PatternClass
            }
            (ScriptState::PatternClass, ']') | (ScriptState::PatternEscape, _) => {
                ScriptState::Pattern
            }
            (ScriptState::Pattern | ScriptState::PatternClass, _) => self.state,
            (ScriptState::LineComment, _) if is_line_end(c) => self.end_line(ScriptState::Code),
            (ScriptState::LineComment, _) => ScriptState::LineComment,
            (ScriptState::Star, '/') => ScriptState::Code,
            (ScriptState::BlockComment | ScriptState::Star, '*') => ScriptState::Star,
            (ScriptState::BlockComment | ScriptState::Star, _) if is_line_end(c) => {
                self.end_line(ScriptState::BlockComment)
            }
            (ScriptState::BlockComment | ScriptState::Star, _) => ScriptState::BlockComment,
            _ => return self.jsx(c),
        };
        Transition::Next
    }

    fn jsx(&mut self, c: char) -> Transition<Self> {
        self.state = match (self.state, c) {
            (ScriptState::JsxText | ScriptState::JsxTag, '{') => {
                self.enter(Bracket::Container(self.state))
            }
            (ScriptState::JsxText, '<') => ScriptState::JsxOpening,
            (ScriptState::JsxString(quote), _) if c == quote => ScriptState::JsxTag,
            (ScriptState::JsxText | ScriptState::JsxString(_), _) => self.state,
            // Comments in tags, and `<!--`, are not followed.
            (ScriptState::JsxSlash | ScriptState::JsxEndTag, '/' | '*')
            | (ScriptState::JsxOpening, '!') => {
                return Transition::Lost;
            }
            (_, _) if c.is_whitespace() => self.state,
            (ScriptState::JsxOpening, '/') => ScriptState::JsxEndTag,
            (ScriptState::JsxTag, '/') => ScriptState::JsxSlash,
            (ScriptState::JsxTag, '"' | '\'') => ScriptState::JsxString(c),
            (ScriptState::JsxOpening | ScriptState::JsxTag, '>') => {
                self.open.push(Bracket::Element);
                ScriptState::JsxText
            }
            (ScriptState::JsxEndTag, '>') if self.open.pop() != Some(Bracket::Element) => {
                return Transition::Impossible;
            }
            (ScriptState::JsxEndTag | ScriptState::JsxSlash, '>') => match self.open.last() {
                Some(Bracket::Element) => ScriptState::JsxText,
                _ => self.operand(),
            },
            (ScriptState::JsxEndTag, _) => ScriptState::JsxEndTag,
            (ScriptState::JsxOpening | ScriptState::JsxTag, _)
                if is_word(c) || "-:.=".contains(c) =>
            {
                ScriptState::JsxTag
            }
            // A type argument, or an element as an attribute's value.
            (ScriptState::JsxTag, '<') => return Transition::Lost,
            _ => return Transition::Impossible,
        };
        Transition::Next
    }

    fn enter(&mut self, bracket: Bracket) -> ScriptState {
        self.open.push(bracket);
        self.slash = Slash::Pattern;
        self.role = TokenRole::None;
        ScriptState::Code
    }

    /// A string, pattern or element has ended.
    fn operand(&mut self) -> ScriptState {
        (self.slash, self.role) = words::meaning(words::NAME, self.role);
        ScriptState::Code
    }

    /// A line break can end a statement, after which a `/` starts a pattern.
    fn end_line(&mut self, next: ScriptState) -> ScriptState {
        let has_types = matches!(self.flavour, Flavour::TypeScript | Flavour::Jsx);
        if self.slash == Slash::Division && (has_types || self.role == TokenRole::Declared) {
            self.slash = Slash::Unsure;
        }
        next
    }

    /// Decides on a `/` that starts no comment.
    pub fn settle_slash(&mut self) -> Transition<Self> {
        if self.state != ScriptState::Slash {
            return Transition::Next;
        }
        self.role = TokenRole::None;
        let slash = std::mem::replace(&mut self.slash, Slash::Pattern);
        self.state = if slash == Slash::Pattern { ScriptState::Pattern } else { ScriptState::Code };
        match slash {
            Slash::Unsure => Transition::Fork(Self { state: ScriptState::Pattern, ..self.clone() }),
            Slash::Pattern | Slash::Division => Transition::Next,
        }
    }

    fn after_slash(&mut self, c: char) -> Transition<Self> {
        let Transition::Fork(mut pattern) = self.settle_slash() else { return self.step(c) };
        match (self.step(c), pattern.step(c)) {
            (Transition::Next, Transition::Next) => Transition::Fork(pattern),
            (Transition::Next, Transition::Impossible) => Transition::Next,
            _ => Transition::Lost,
        }
    }

    fn code(&mut self, c: char) -> Transition<Self> {
        if is_word(c) {
            if !self.token.ends_with(is_word) && std::mem::take(&mut self.token) == VALUE {
                self.role = TokenRole::PossibleDot;
            }
            words::extend(&mut self.token, c);
            return Transition::Next;
        }
        let token = self.end_token();
        self.state = match c {
            _ if is_line_end(c) => self.end_line(ScriptState::Code),
            _ if c.is_whitespace() || c == '\u{feff}' => ScriptState::Code,
            '/' => ScriptState::Slash,
            '"' | '\'' => ScriptState::String(c),
            '`' => ScriptState::Template,
            _ => return self.punctuation(token, c),
        };
        Transition::Next
    }

    fn end_token(&mut self) -> String {
        let token = std::mem::take(&mut self.token);
        if token.ends_with(is_word) {
            (self.slash, self.role) = words::meaning(&token, self.role);
        }
        token
    }

    fn punctuation(&mut self, before: String, c: char) -> Transition<Self> {
        let slash = std::mem::replace(&mut self.slash, Slash::Pattern);
        let role = std::mem::replace(&mut self.role, TokenRole::None);
        let written = format!("{before}{c}");
        let operator = OPERATORS.into_iter().find(|operator| written.ends_with(operator));
        operator.unwrap_or_default().clone_into(&mut self.token);
        match c {
            _ if matches!(operator, Some("<!--" | "-->")) => return Transition::Lost,
            _ if matches!(operator, Some("++" | "--")) => self.slash = Slash::Unsure,
            _ if operator == Some("=>") => self.role = TokenRole::Arrow,
            '{' => self.open.push(Bracket::Brace),
            '(' => self.open.push(Bracket::Parenthesis(match (slash, role) {
                (Slash::Unsure, TokenRole::Condition) => Slash::Unsure,
                (_, TokenRole::Condition) => Slash::Pattern,
                _ => Slash::Division,
            })),
            ')' | '}' => match self.open.pop() {
                Some(Bracket::Substitution) => self.state = ScriptState::Template,
                Some(Bracket::Container(state)) => self.state = state,
                Some(Bracket::Parenthesis(slash)) => self.slash = slash,
                _ => self.slash = Slash::Unsure,
            },
            ']' => self.slash = Slash::Division,
            ',' => self.role = TokenRole::Declarer,
            '.' if role == TokenRole::Number => {
                self.slash = Slash::Division;
                self.role = TokenRole::PossibleDot;
            }
            '.' if before != ".." => self.role = TokenRole::Dot,
            // TypeScript's mark for a value that is not null.
            '!' if slash == Slash::Division => self.slash = Slash::Unsure,
            '<' if self.flavour == Flavour::Jsx && before != "<" && slash != Slash::Division => {
                let element =
                    Self { state: ScriptState::JsxOpening, token: String::new(), ..self.clone() };
                if slash == Slash::Unsure {
                    return Transition::Fork(element);
                }
                *self = element;
            }
            _ => {}
        }
        Transition::Next
    }

    pub fn needs_space(&self) -> bool {
        self.token.ends_with('-')
            || self.token == "<!"
            || self.role != TokenRole::Dot && words::takes_operand(&self.token)
    }

    /// Whether a number here would be the rest of a name or of a number, as in `chart{{id}}`.
    pub fn is_in_word(&self) -> bool {
        self.token.ends_with(is_word) || self.token == VALUE || self.token == "."
    }

    pub fn follows_arrow(&self) -> bool {
        self.role == TokenRole::Arrow
    }

    pub fn pass_value(&mut self) {
        if self.state == ScriptState::Code {
            self.end_token();
            let is_declared = matches!(self.role, TokenRole::Declarer | TokenRole::Declared);
            self.role = if is_declared { TokenRole::Declared } else { TokenRole::Number };
            self.slash = Slash::Division;
            self.token = VALUE.to_owned();
        }
    }
}
