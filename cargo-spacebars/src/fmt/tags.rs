//! Writes one tag in braces, or one start tag.

use spacebars_syntax::outline::{TagRole, WrittenTag};

use super::document::{Part, ScannedText, StartTag, is_space};

/// Where a tag is written.
#[derive(Clone, Copy)]
pub struct Line<'t> {
    /// How many steps the line is indented.
    pub level: usize,
    pub ending: &'t str,
}

impl Line<'_> {
    pub const STEP: &'static str = "  ";

    /// Starts a line that is `more` steps further in.
    fn start(self, more: usize, out: &mut String) {
        out.push_str(self.ending);
        out.push_str(&Self::STEP.repeat(self.level + more));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Fits,
    TooLong,
}

/// A word of a tag, or one sign.
struct Token<'t> {
    text: &'t str,
    starts_line: bool,
}

fn tokens<'t>(text: &'t str, tag: &WrittenTag) -> Vec<Token<'t>> {
    let mut tokens = Vec::new();
    let mut words = tag.words.iter().peekable();
    let mut at = tag.range.start;
    while at < tag.range.end {
        let rest = &text[at..tag.range.end];
        let solid = rest.trim_start_matches(is_space);
        let space = &rest[..rest.len() - solid.len()];
        at += space.len();
        let length = match words.next_if(|word| word.start <= at) {
            Some(word) => word.end - at,
            // Such as `else`, `as` and the fields of a pattern.
            None => solid.find(|c| !spacebars_syntax::is_xid_continue(c)).unwrap_or(0).max(1),
        };
        let length = solid.ceil_char_boundary(length);
        tokens.push(Token { text: &solid[..length], starts_line: space.contains(['\n', '\r']) });
        at += length;
    }
    tokens
}

/// The tokens that start the keywords and the `as |x|` of the outermost call.
fn keywords(tokens: &[Token]) -> Vec<usize> {
    let mut depth = 0;
    let mut starts = Vec::new();
    for (at, pair) in tokens.windows(2).enumerate() {
        depth += usize::from(pair[0].text == "(");
        depth -= usize::from(pair[0].text == ")");
        if depth == 0 && (pair[1].text == "=" || pair[0].text == "as" && pair[1].text == "|") {
            starts.push(at);
        }
    }
    starts
}

/// Writes `tag` with single spaces. It keeps its line breaks, and gets some if it is too long.
pub fn write_tag(text: &str, tag: &WrittenTag, line: Line, fit: Fit, out: &mut String) {
    if tag.role == TagRole::Comment {
        return out.push_str(&text[tag.range.clone()]);
    }
    let mut tokens = tokens(text, tag);
    let is_sign = |token: &&Token, signs: &str| token.text.len() == 1 && signs.contains(token.text);
    let first = tokens.iter().take_while(|token| is_sign(token, "{~#^/>&*")).count();
    let closing = tokens[first..].iter().rev().take_while(|token| is_sign(token, "}~")).count();
    let end = tokens.len() - closing;
    let is_pattern = tag.role == TagRole::When;

    let mut has_lines = tokens[first..end].iter().skip(1).any(|token| token.starts_line);
    let keywords = keywords(&tokens);
    if fit == Fit::TooLong && !has_lines && !is_pattern && keywords.len() > 1 {
        keywords.into_iter().chain([end]).for_each(|at| tokens[at].starts_line = true);
        has_lines = true;
    }

    let mut depth = 0;
    let mut is_between_bars = false;
    for (at, token) in tokens.iter().enumerate() {
        let before = tokens[..at].last().map_or("", |before| before.text);
        let is_bar = token.text == "|" && !is_pattern;
        let is_joined = before == "("
            || [before, token.text].contains(&"=")
            || is_between_bars && (is_bar || before == "|");
        depth -= usize::from(token.text == ")");
        if at <= first || at > end {
            out.extend((before == ">").then_some(' '));
        } else if token.starts_line && has_lines && (!is_joined || before == "(") {
            line.start(if at == end { 0 } else { depth + 1 }, out);
        } else if at < end && !is_joined && token.text != ")" {
            out.push(' ');
        }
        out.push_str(token.text);
        depth += usize::from(token.text == "(");
        is_between_bars ^= is_bar;
    }
}

/// Writes the piece `at` with its tags tidied, and its fixed text as it is.
pub fn write_only_tags(document: &ScannedText, at: usize, line: Line, out: &mut String) {
    for (text, tag) in document.texts_and_tags(at) {
        out.push_str(&document.text[text]);
        tag.into_iter().for_each(|tag| write_tag(document.text, tag, line, Fit::Fits, out));
    }
}

/// Writes the start tag that is the piece `at`: on one line, or with one attribute on each.
pub fn write_start_tag(document: &ScannedText, at: usize, line: Line, fit: Fit, out: &mut String) {
    let Some(tag) = document.start_tag(at).filter(|tag| !tag.is_rigid) else {
        return write_only_tags(document, at, line, out);
    };
    let text = document.text;
    let (parts, has_last_space) = match &tag.parts[..] {
        [parts @ .., Part::Space { .. }] => (parts, true),
        parts => (parts, false),
    };
    let wraps = wraps(tag, parts, text, fit);
    let mut own = line;
    for (number, part) in parts.iter().enumerate() {
        match part {
            Part::Text(range) => out.push_str(&text[range.clone()]),
            Part::Tag(tag) => write_tag(text, &document.tags[*tag], own, Fit::Fits, out),
            Part::Space { range, depth } => {
                if !wraps || *depth > 0 && !text[range.clone()].contains(['\n', '\r']) {
                    out.push(' ');
                    continue;
                }
                let ends_branch = matches!(parts[number + 1], Part::Tag(next)
                    if matches!(document.tags[next].role, TagRole::Else | TagRole::Close));
                own.level = line.level + 1 + depth - usize::from(ends_branch);
                own.start(0, out);
            }
        }
    }
    if wraps {
        line.start(0, out);
    } else if tag.closes_itself && has_last_space {
        out.push(' ');
    }
    out.push_str(if tag.closes_itself { "/>" } else { ">" });
}

/// A tag stays wrapped if its author put the first attribute on a new line.
fn wraps(tag: &StartTag, parts: &[Part], text: &str, fit: Fit) -> bool {
    let has_lines = |text: &str| text.contains(['\n', '\r']);
    let spaces = parts.iter().filter_map(|part| match part {
        Part::Space { range, depth } => Some((has_lines(&text[range.clone()]), *depth)),
        Part::Text(_) | Part::Tag(_) => None,
    });
    let mut outer = spaces.clone().filter(|(_, depth)| *depth == 0);
    let was_wrapped = outer.next().is_some_and(|(has_lines, _)| has_lines);
    let has_several = outer.next().is_some();
    has_several && (was_wrapped || fit == Fit::TooLong || tag.texts(text).any(has_lines))
        || spaces.clone().any(|(has_lines, depth)| has_lines && depth > 0)
}
