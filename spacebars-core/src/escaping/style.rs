//! Values in CSS.
//!
//! Nothing is dropped: a character that could end the value is written as a CSS escape, which
//! means the same in a string or a `url()` and is inert elsewhere.

use super::byte_set::ByteSet;
use super::spelling::{Spelling, replace_found};

/// All that can matter to a value or a string, in CSS or in HTML, and a few bytes between those.
const NOTABLE: ByteSet<8> = ByteSet::new([
    0..=0x1F,
    b'"'..=b'"',
    b'&'..=b'*',
    b'/'..=b'/',
    b';'..=b'@',
    b'['..=b']',
    b'`'..=b'`',
    b'{'..=0x7F,
]);

#[inline(never)]
fn next_notable(text: &str) -> Option<usize> {
    NOTABLE.find_far(text)
}

/// Whether `text` is sure to stand unchanged in a value or a string, in an element or an attribute.
#[inline]
pub(crate) fn is_plain(text: &str) -> bool {
    next_notable(text).is_none()
}

/// How deep brackets may nest in a value that keeps them.
const NESTING: usize = 32;

fn is_bracket_or_quote(c: char) -> bool {
    matches!(c, '(' | ')' | '[' | ']' | '"' | '\'')
}

fn is_never_safe(c: char) -> bool {
    c.is_ascii_control() || matches!(c, '{' | '}' | '<' | '>' | '&' | '\\')
}

fn is_unsafe_in_string(c: char) -> bool {
    is_never_safe(c) || is_bracket_or_quote(c) || c == ';' || c == '*'
}

/// Writes text into a string with either kind of quote.
pub(crate) fn string_content(text: &str, out: &mut dyn FnMut(&str)) {
    replace_found(text, next_notable, out, |_, c| {
        is_unsafe_in_string(c).then_some(Spelling::Style)
    });
}

/// Writes text into a `url()` without quotes, which a space would make invalid.
pub(crate) fn url_content(text: &str, out: &mut dyn FnMut(&str)) {
    const NOTABLE_IN_URL: ByteSet<4> =
        ByteSet::new([0..=b'*', b';'..=b'>', b'['..=b']', b'{'..=0x7F]);
    replace_found(
        text,
        |rest| NOTABLE_IN_URL.find(rest),
        out,
        |_, c| (is_unsafe_in_string(c) || c == ' ').then_some(Spelling::Style),
    );
}

/// The quotes and brackets that are open.
#[derive(Default)]
struct OpenBrackets {
    quote: Option<char>,
    closers: [char; NESTING],
    depth: usize,
}

impl OpenBrackets {
    /// Follows `c`, or fails if it closes what is not open.
    fn read(&mut self, c: char) -> Option<()> {
        match (self.quote, c) {
            (Some(quote), _) => self.quote = Some(quote).filter(|quote| *quote != c),
            (None, '"' | '\'') => self.quote = Some(c),
            (None, '(' | '[') => {
                *self.closers.get_mut(self.depth)? = if c == '(' { ')' } else { ']' };
                self.depth += 1;
            }
            (None, ')' | ']') => {
                self.depth = self.depth.checked_sub(1).filter(|depth| self.closers[*depth] == c)?
            }
            _ => {}
        }
        Some(())
    }

    fn is_empty(&self) -> bool {
        self.quote.is_none() && self.depth == 0
    }
}

/// Whether old browsers would run something in `text`.
fn names_script(text: &str) -> bool {
    let is =
        |part: Option<&str>, word: &str| part.is_some_and(|part| part.eq_ignore_ascii_case(word));
    text.match_indices('(').any(|(at, _)| {
        let mut words =
            text[..at].trim_end().rsplit(|c: char| !c.is_alphanumeric() && !"-/_".contains(c));
        let inside = text[at + 1..].trim_start_matches(|c: char| c <= ' ' || c == '"' || c == '\'');
        let scheme = inside
            .get(..inside.floor_char_boundary(11))
            .and_then(|start| start.split_once(':'))
            .map(|(scheme, _)| scheme);
        is(words.next(), "expression") || is(scheme, "javascript") || is(scheme, "vbscript")
    })
}

fn may_keep_brackets(text: &str) -> bool {
    let mut open = OpenBrackets::default();
    let mut rest = text;
    while let Some(at) = next_notable(rest) {
        if open.read(rest.as_bytes()[at].into()).is_none() {
            return false;
        }
        rest = &rest[at + 1..];
    }
    open.is_empty() && !names_script(text)
}

/// How much CSS a text may be.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Value,
    Declarations,
}

/// Writes one value, or any number of declarations.
///
/// Quotes and brackets are kept if they all close within the text.
pub(crate) fn code(text: &str, extent: Extent, out: &mut dyn FnMut(&str)) {
    let mut open = OpenBrackets::default();
    let mut verdict = None;
    replace_found(text, next_notable, out, |at, c| {
        let in_string = open.quote.is_some_and(|quote| quote != c);
        let keeps_brackets =
            is_bracket_or_quote(c) && *verdict.get_or_insert_with(|| may_keep_brackets(text));
        if keeps_brackets {
            open.read(c);
        }
        let is_unsafe = match c {
            '\t' | '\n' | '\r' => in_string,
            ';' => !(extent == Extent::Declarations && open.is_empty()),
            // Either could make `/*` with what stands beside it.
            '*' => at == 0 || text[..at].ends_with('/'),
            '/' => at + 1 == text.len(),
            '@' => open.is_empty(),
            // It could end a comment or a CDATA section that is around the CSS.
            '>' => at == 0 || text[..at].ends_with([']', '-', '!']),
            // In a malformed `url(`, browsers see no strings and stop at the first `)`.
            _ if is_bracket_or_quote(c) => in_string || !keeps_brackets,
            _ => is_never_safe(c),
        };
        is_unsafe.then_some(Spelling::Style)
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each pair of ASCII characters, far apart and close together.
    fn texts() -> impl Iterator<Item = String> {
        let pairs = ('\0'..='\x7F').flat_map(|one| ('\0'..='\x7F').map(move |other| (one, other)));
        pairs.flat_map(|(one, other)| [1, 20].map(|gap| format!("{one}{}{other}", "я".repeat(gap))))
    }

    #[test]
    fn searching_agrees_with_reading_each_character() {
        for text in texts() {
            let mut open = OpenBrackets::default();
            let is_closed = text.chars().all(|c| open.read(c).is_some()) && open.is_empty();
            assert_eq!(may_keep_brackets(&text), is_closed, "{text:?}");

            let spell = |c: char| match is_unsafe_in_string(c) || c == ' ' {
                true => format!("\\{:02x} ", u32::from(c)),
                false => c.to_string(),
            };
            let mut url = String::new();
            url_content(&text, &mut |piece| url.push_str(piece));
            assert_eq!(url, text.chars().map(spell).collect::<String>());
        }
    }
}
