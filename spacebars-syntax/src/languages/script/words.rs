//! What a word of JavaScript says about the token after it.

/// What a `/` would mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::languages) enum Slash {
    Pattern,
    Division,
    Unsure,
}

/// What else matters about the last token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenRole {
    None,
    /// A word after it is a property's name.
    Dot,
    /// A number, or a value that may be one.
    Number,
    /// A word after it may be a property's name or a keyword, as after `1.5.` and `1.`.
    PossibleDot,
    /// Its parentheses are followed by a statement.
    Condition,
    /// The name or string after it may be the end of a statement.
    Declarer,
    /// The name or string that is declared.
    /// No `/` could divide it, so one on the next line starts a pattern.
    Declared,
    /// `=>`, after which a brace starts a block.
    Arrow,
}

const KEYWORDS: [(&[&str], Slash, TokenRole); 6] = [
    (
        &[
            "case",
            "debugger",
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
        ],
        Slash::Pattern,
        TokenRole::None,
    ),
    (&["break", "continue", "import", "var"], Slash::Pattern, TokenRole::Declarer),
    (&["from", "let"], Slash::Division, TokenRole::Declarer),
    (&["for", "if", "while", "with"], Slash::Division, TokenRole::Condition),
    (&["await"], Slash::Unsure, TokenRole::Condition),
    (&["of", "yield"], Slash::Unsure, TokenRole::None),
];

/// Stands for every name that is no keyword, so that readings which differ in no more are equal.
pub(super) const NAME: &str = "_";
/// The token that stands for any number.
pub(super) const NUMBER: &str = "0";

pub(super) fn is_word(c: char) -> bool {
    c == '$' || c == '#' || c == '\\' || unicode_ident::is_xid_continue(c)
}

/// Adds `c` to the `word` that is being read.
pub(super) fn extend(word: &mut String, c: char) {
    if word == NAME || word == NUMBER {
        return;
    }
    word.push(c);
    let mut keywords = KEYWORDS.iter().flat_map(|(words, ..)| *words);
    if word.starts_with(|c: char| c.is_ascii_digit()) {
        NUMBER.clone_into(word);
    } else if !keywords.any(|keyword| keyword.starts_with(word.as_str())) {
        NAME.clone_into(word);
    }
}

/// What `word` means after a token of the role `before`.
pub(super) fn meaning(word: &str, before: TokenRole) -> (Slash, TokenRole) {
    let keyword = KEYWORDS.iter().find(|(words, ..)| words.contains(&word));
    match (keyword, before) {
        _ if word == NUMBER => (Slash::Division, TokenRole::Number),
        (None, TokenRole::Declarer) => (Slash::Division, TokenRole::Declared),
        (None, _) | (_, TokenRole::Dot) => (Slash::Division, TokenRole::None),
        (Some((.., role)), TokenRole::PossibleDot) => (Slash::Unsure, *role),
        (Some((_, Slash::Division, TokenRole::Declarer)), TokenRole::Declarer) => {
            (Slash::Unsure, TokenRole::Declarer)
        }
        (Some((_, slash, role)), _) => (*slash, *role),
    }
}

/// Whether a value straight after `word` is meant as its operand, and not as the rest of a name.
pub(super) fn takes_operand(word: &str) -> bool {
    matches!(word, "await" | "case" | "else" | "return" | "throw" | "typeof" | "void" | "yield")
}
