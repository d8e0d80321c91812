//! Follows fixed JavaScript just far enough to tell code from strings, comments and patterns.
//!
//! Where only a full parser could tell, the scanner says so, and values are refused.

use spacebars_shared::escape::Escape;

use super::language::Refusal;

/// Words after which a `/` starts a regular expression.
const BEFORE_PATTERN: &[&str] = &[
    "break",
    "case",
    "continue",
    "default",
    "delete",
    "do",
    "else",
    "extends",
    "finally",
    "in",
    "instanceof",
    "new",
    "return",
    "throw",
    "try",
    "typeof",
    "void",
];
/// Words that are keywords in some places and names in others.
const SOMETIMES_KEYWORDS: &[&str] = &["await", "of", "yield"];
/// Words whose parentheses are followed by a statement.
const BEFORE_CONDITION: &[&str] = &["await", "for", "if", "while", "with"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Script {
    /// How a value in code is written.
    escape: Escape,
    state: State,
    slash: Slash,
    /// What the next character may continue: a word, or an operator such as `<!-`.
    token: String,
    /// Whether the last token was one of [`BEFORE_CONDITION`].
    before_condition: bool,
    after_dot: bool,
    /// Whether branches ended in different tokens, so that `token` is not to be trusted.
    blurred: bool,
    open: Vec<Bracket>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Code,
    /// After a `/` in code.
    Slash,
    String(char),
    Template,
    /// After a `$` in a template literal.
    Dollar,
    Pattern,
    PatternClass,
    LineComment,
    BlockComment,
    /// After a `*` in a block comment.
    Star,
    StringEscape(char),
    TemplateEscape,
    PatternEscape {
        in_class: bool,
    },
    Lost,
}

/// What a `/` would mean here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Slash {
    Pattern,
    Division,
    Unsure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Bracket {
    Brace,
    Substitution,
    /// With what a `/` means after it closes.
    Parenthesis(Slash),
}

fn is_word(c: char) -> bool {
    c == '$' || c == '#' || c == '\\' || unicode_ident::is_xid_continue(c)
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

impl Script {
    pub fn new(escape: Escape) -> Self {
        Self {
            escape,
            state: State::Code,
            slash: Slash::Pattern,
            token: String::new(),
            before_condition: false,
            after_dot: false,
            blurred: false,
            open: Vec::new(),
        }
    }

    pub fn read(&mut self, text: &str) {
        for c in text.chars() {
            self.state = self.step(c);
        }
    }

    fn step(&mut self, c: char) -> State {
        match (self.state, c) {
            (State::Lost, _) => State::Lost,
            (State::Code, _) => self.code(c),
            (State::Slash, '/') => State::LineComment,
            (State::Slash, '*') => State::BlockComment,
            (State::Slash, _) => {
                self.state = self.after_slash();
                self.step(c)
            }
            (State::String(quote), '\\') => State::StringEscape(quote),
            (State::String(quote), _) if c == quote => self.operand(),
            (State::String(quote) | State::StringEscape(quote), _) => State::String(quote),
            (State::Dollar, '{') => {
                self.open.push(Bracket::Substitution);
                self.slash = Slash::Pattern;
                State::Code
            }
            (State::Template | State::Dollar, '`') | (State::Pattern, '/') => self.operand(),
            (State::Template | State::Dollar, '\\') => State::TemplateEscape,
            (State::Template | State::Dollar, '$') => State::Dollar,
            (State::Template | State::Dollar | State::TemplateEscape, _) => State::Template,
            (State::Pattern | State::PatternClass, '\\') => {
                State::PatternEscape { in_class: self.state == State::PatternClass }
            }
            (State::Pattern, '[') | (State::PatternEscape { in_class: true }, _) => {
                State::PatternClass
            }
            (State::PatternClass, ']') | (State::PatternEscape { in_class: false }, _) => {
                State::Pattern
            }
            (State::LineComment, _) if is_line_end(c) => State::Code,
            (State::Star, '/') => State::Code,
            (State::BlockComment | State::Star, '*') => State::Star,
            (State::Star, _) => State::BlockComment,
            (state, _) => state,
        }
    }

    /// A string, pattern or value has ended.
    fn operand(&mut self) -> State {
        self.token.clear();
        (self.slash, self.before_condition, self.after_dot, self.blurred) =
            (Slash::Division, false, false, false);
        State::Code
    }

    /// Decides on a `/` that starts no comment.
    fn after_slash(&mut self) -> State {
        match std::mem::replace(&mut self.slash, Slash::Pattern) {
            Slash::Pattern => State::Pattern,
            Slash::Division => State::Code,
            Slash::Unsure => State::Lost,
        }
    }

    fn code(&mut self, c: char) -> State {
        if is_word(c) {
            self.word(c);
            return State::Code;
        }
        let mut token = std::mem::take(&mut self.token);
        let blurred = std::mem::take(&mut self.blurred);
        if c.is_whitespace() || c == '\u{feff}' {
            return State::Code;
        }
        if c == '/' {
            return State::Slash;
        }
        let before_condition = std::mem::take(&mut self.before_condition);
        self.after_dot = c == '.' && !token.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let before = std::mem::replace(&mut self.slash, Slash::Pattern);
        match c {
            '"' | '\'' => return State::String(c),
            '`' => return State::Template,
            '{' => self.open.push(Bracket::Brace),
            '(' => self.open.push(Bracket::Parenthesis(match before {
                Slash::Unsure => Slash::Unsure,
                _ if before_condition => Slash::Pattern,
                _ => Slash::Division,
            })),
            ')' | '}' => match self.open.pop() {
                Some(Bracket::Substitution) => return State::Template,
                Some(Bracket::Parenthesis(slash)) => self.slash = slash,
                _ => self.slash = Slash::Unsure,
            },
            ']' => self.slash = Slash::Division,
            '.' if token.starts_with(|c: char| c.is_ascii_digit()) => self.slash = Slash::Division,
            '+' | '-' | '<' | '!' | '>' | '.' => {
                token = token
                    .chars()
                    .rev()
                    .take(3)
                    .take_while(|c| !is_word(*c))
                    .collect::<String>()
                    .chars()
                    .rev()
                    .collect();
                token.push(c);
                if token.ends_with("<!--") || token.ends_with("-->") {
                    return State::Lost;
                }
                if token.ends_with("++")
                    || token.ends_with("--")
                    || blurred && matches!(c, '+' | '-' | '.')
                {
                    self.slash = Slash::Unsure;
                }
                self.token = token;
            }
            _ => {}
        }
        State::Code
    }

    fn word(&mut self, c: char) {
        if !self.token.ends_with(is_word) {
            // Only the word straight after a dot is a property's name.
            self.after_dot &= self.slash != Slash::Division;
            self.token.clear();
        }
        if self.token.len() < 12 {
            self.token.push(c);
        }
        let is = |words: &[&str]| !self.after_dot && words.contains(&self.token.as_str());
        self.before_condition = is(BEFORE_CONDITION);
        self.slash = match () {
            () if self.blurred || is(SOMETIMES_KEYWORDS) => Slash::Unsure,
            () if is(BEFORE_PATTERN) => Slash::Pattern,
            () => Slash::Division,
        };
    }

    pub fn follows_minus(&self) -> bool {
        self.state == State::Code && (self.token.ends_with('-') || self.token.ends_with("<!"))
    }

    pub fn value(&mut self) -> Result<Escape, Refusal> {
        if self.state == State::Slash {
            self.state = self.after_slash();
        }
        let place = match self.state {
            _ if self.open.contains(&Bracket::Substitution) => "in a JavaScript template literal",
            State::Code => {
                self.operand();
                return Ok(self.escape);
            }
            State::String(_) => return Ok(Escape::ScriptString),
            State::Template | State::Dollar | State::TemplateEscape => {
                "in a JavaScript template literal"
            }
            State::Pattern | State::PatternClass | State::PatternEscape { .. } => {
                "in a JavaScript regular expression"
            }
            State::LineComment | State::BlockComment | State::Star => "in a JavaScript comment",
            State::StringEscape(_) => "straight after a backslash in a JavaScript string",
            State::Slash | State::Lost => {
                "after JavaScript that could be read in two ways, such as a `/` after `}`"
            }
        };
        Err(Refusal {
            place,
            help: "pass the value in a `data-` attribute, or assign it to a variable first: `const name = {{name}};`",
        })
    }

    pub fn join(&self, other: &Self) -> Option<Self> {
        if self.state == State::Lost || other.state == State::Lost {
            return Some(Self { state: State::Lost, ..Self::new(self.escape) });
        }
        if self.state != other.state {
            return None;
        }
        let mut joined = self.clone();
        if self.open != other.open {
            // A bracket may open in one block and close in a later one, which hides no string.
            if self.open.contains(&Bracket::Substitution)
                || other.open.contains(&Bracket::Substitution)
            {
                return None;
            }
            joined.open.clear();
        }
        if (self.slash, self.before_condition, self.after_dot)
            != (other.slash, other.before_condition, other.after_dot)
        {
            (joined.slash, joined.before_condition, joined.after_dot) =
                (Slash::Unsure, false, false);
        }
        if self.token != other.token || other.blurred {
            joined.token = if self.follows_minus() || other.follows_minus() {
                "-".to_owned()
            } else {
                String::new()
            };
            joined.blurred = true;
        }
        Some(joined)
    }
}
