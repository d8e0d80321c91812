//! Parses one Fluent file into its messages, terms and attributes.

use fluent_syntax::ast;
use fluent_syntax::parser::{self, ErrorKind, ParserError};

use super::flaw::{Flaw, Spot};
use crate::with_room;

/// The parser recurses for each `{` and `(`, with no limit of its own.
const MOST_BRACKETS: usize = 200;

/// A file's text, with its place among a catalogue's files.
#[derive(Clone, Copy)]
pub(super) struct Resource<'s> {
    pub file: usize,
    pub text: &'s str,
}

/// The value or one attribute of a message or a term.
pub(super) struct Definition<'s> {
    /// As in `key`, `key.attribute` or `-term`.
    pub key: String,
    pub spot: Spot,
    pub resource: Resource<'s>,
    /// Absent for a message that has only attributes.
    pub pattern: Option<ast::Pattern<&'s str>>,
}

/// Whether `line` is the first of a message or a term. No line inside another one looks like that.
fn starts_entry(line: &str) -> bool {
    let name = line.strip_prefix('-').unwrap_or(line);
    let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_-".contains(c));
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && rest.trim_start_matches(' ').starts_with('=')
}

/// The fix for `line`, if it starts with something that looks right and is not.
fn help_for_line(line: &str) -> Option<&'static str> {
    let text = line.trim_start_matches(' ');
    let is_attribute = text.strip_prefix('.').is_some_and(starts_entry);
    Some(match text.chars().next()? {
        '\t' | '\u{a0}' if text == line => "indent with spaces; a tab or a no-break space is text",
        '\u{feff}' => "remove the invisible byte order mark at the start of this line",
        '#' if text == line && line.trim_start_matches('#').starts_with(|c| c != ' ') => {
            "put a space after the `#` of a comment"
        }
        '.' if !is_attribute => r#"at the start of a line, write a `.` as `{ "." }`"#,
        '*' if !text.starts_with("*[") => r#"at the start of a line, write a `*` as `{ "*" }`"#,
        _ => return None,
    })
}

impl<'s> Resource<'s> {
    /// Where `part`, which is a slice of the text, stands.
    pub fn spot(self, part: &str) -> Spot {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Spot { file: self.file, start, end: start + part.len() }
    }

    /// The text in pieces, each with at most one entry.
    fn pieces(self) -> Vec<&'s str> {
        let lines = self.text.split_inclusive('\n').filter(|line| starts_entry(line));
        let starts = lines.map(|line| self.spot(line).start);
        let bounds: Vec<usize> = [0].into_iter().chain(starts).chain([self.text.len()]).collect();
        bounds.windows(2).map(|pair| &self.text[pair[0]..pair[1]]).collect()
    }

    pub fn definitions(self, flaws: &mut Vec<Flaw>) -> Vec<Definition<'s>> {
        let mut definitions = Vec::new();
        for piece in self.pieces() {
            match self.parse(piece) {
                Ok(entries) => {
                    entries.into_iter().for_each(|entry| self.define(entry, &mut definitions));
                }
                Err(flaw) => flaws.push(*flaw),
            }
        }
        definitions
    }

    fn parse(self, piece: &'s str) -> Result<Vec<ast::Entry<&'s str>>, Box<Flaw>> {
        self.require_fit_for_parser(piece)?;
        match with_room(|| parser::parse(piece)) {
            Ok(resource) => Ok(resource.body),
            Err((_, errors)) => Err(self.syntax_error(piece, &errors[0])),
        }
    }

    /// Refuses what would overflow the parser's stack, or make it panic.
    fn require_fit_for_parser(self, piece: &str) -> Result<(), Box<Flaw>> {
        let lines = || piece.lines().filter(|line| !line.starts_with('#'));
        if let Some(bracket) = lines().flat_map(|line| line.matches(['{', '('])).nth(MOST_BRACKETS)
        {
            let message = format!("a message has more than the limit of {MOST_BRACKETS} brackets");
            return Err(Flaw::new(self.spot(bracket), message).help("split it into several"));
        }
        for escape in lines().flat_map(|line| line.split('\\').skip(1)) {
            let length = match escape.as_bytes() {
                [b'u', ..] => 4,
                [b'U', ..] => 6,
                _ => continue,
            };
            let other = escape[1..].chars().take(length).find(|c| !c.is_ascii_hexdigit());
            if other.is_some_and(|c| !c.is_ascii()) {
                let message = format!("this escape needs {length} hexadecimal digits");
                let help = r#"write a backslash as `{ "\\" }`"#;
                return Err(Flaw::new(self.spot(&escape[..1]), message).help(help));
            }
        }
        Ok(())
    }

    fn syntax_error(self, piece: &str, error: &ParserError) -> Box<Flaw> {
        // What is left open is noticed only after the entry, but belongs to its last line.
        let start = piece.floor_char_boundary(error.pos.start.min(piece.trim_end().len()));
        let mut message = error.to_string();
        message[..1].make_ascii_lowercase();
        let help = match error.kind {
            ErrorKind::MissingDefaultVariant => "mark one variant with a star, as in `*[other]`",
            _ if piece.lines().any(|line| line.contains("-> ") && line.contains("*[")) => {
                message = "the variants of a selector stand on one line".to_owned();
                "put each variant on a line of its own, and the closing brace too"
            }
            ErrorKind::UnbalancedClosingBrace if piece.contains("->") => {
                r#"end a selector with a brace on a line of its own, or write a brace as `{ "}" }`"#
            }
            ErrorKind::ExpectedLiteral => {
                "a named argument is a string or a number, and no variable"
            }
            _ if piece[..start].trim_end_matches(' ').ends_with('[') => {
                "a variant is a number or a word in ASCII, and is not translated"
            }
            ErrorKind::UnbalancedClosingBrace => r#"write a brace as `{ "}" }`"#,
            _ if piece[start..].trim_start().starts_with('[') && !piece.contains("->") => {
                r#"at the start of a line, write a `[` as `{ "[" }`"#
            }
            ErrorKind::TermAttributeAsPlaceable => {
                message = "a term's attribute can only be a selector".to_owned();
                "make it a term of its own"
            }
            _ => piece.lines().find_map(help_for_line).unwrap_or(
                "a message is written as `key = Text with { $name }`, with further lines indented",
            ),
        };
        Flaw::new(self.spot(&piece[start..start]), message).help(help)
    }

    fn define(self, entry: ast::Entry<&'s str>, definitions: &mut Vec<Definition<'s>>) {
        let (sign, id, value, attributes) = match entry {
            ast::Entry::Message(own) => ("", own.id, own.value, own.attributes),
            ast::Entry::Term(own) => ("-", own.id, Some(own.value), own.attributes),
            _ => return,
        };
        let mut add = |key, name, pattern| {
            definitions.push(Definition { key, spot: self.spot(name), resource: self, pattern });
        };
        add(format!("{sign}{}", id.name), id.name, value);
        for ast::Attribute { id: own, value } in attributes {
            add(format!("{sign}{}.{}", id.name, own.name), own.name, Some(value));
        }
    }
}
