//! The tags of Jinja, askama, Svelte and JSX, which are only text here. People write them by habit.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::report::Code;
use crate::{Diagnostic, Dialect, Span, scan};

/// How far the end of such a tag is looked for.
const LONGEST: usize = 300;

/// Elements in which such text is most likely meant.
pub(crate) const QUOTING_ELEMENTS: [&str; 9] =
    ["code", "kbd", "listing", "pre", "samp", "script", "style", "template", "tt"];

/// One tag of another language.
pub(crate) struct ForeignTag<'a> {
    written: &'a str,
    /// Its first word, with Svelte's sign before it: `for`, `#each`, `:else`. A comment's is `!`.
    word: &'a str,
    rest: &'a str,
}

impl<'a> ForeignTag<'a> {
    /// The tag that `text` starts with.
    pub fn starting(text: &'a str) -> Option<Self> {
        let after = text[..text.floor_char_boundary(LONGEST)].strip_prefix('{')?;
        let until = |end: &str| after.find(end).map(|at| &text[..1 + at + end.len()]);
        let comment = |opener: &str, closer: &str| {
            let (inside, _) = after.strip_prefix(opener)?.split_once(closer)?;
            let length = 1 + opener.len() + inside.len() + closer.len();
            is_remark(inside).then(|| Self::comment(&text[..length]))
        };
        let (written, inside) = match after.as_bytes() {
            [b'%', ..] => {
                let written = until("%}")?;
                let is_edge = |c: char| c.is_whitespace() || "{}%-+~".contains(c);
                (written, written.trim_matches(is_edge))
            }
            [b'/', b'*', ..] => return comment("/*", "*/}"),
            [b'#' | b':' | b'@' | b'/', b'a'..=b'z', ..] | [b'>', b' ', b'a'..=b'z', ..] => {
                until("}").map(|written| (written, &written[1..written.len() - 1]))?
            }
            [b'#', ..] => return comment("#", "#}"),
            _ => return None,
        };
        let (word, rest) = inside.split_once(char::is_whitespace).unwrap_or((inside, ""));
        Some(Self { written, word, rest: rest.trim() })
    }

    /// The tag that [`find`] has found at the start of `text`. A comment may hold tags of ours, and
    /// so end after `text` does.
    pub fn found_at(text: &'a str) -> Self {
        let opener = text.split_whitespace().next().unwrap_or(text);
        Self::starting(text).unwrap_or(Self::comment(opener))
    }

    fn comment(written: &'a str) -> Self {
        Self { written, word: "!", rest: "" }
    }

    /// The name of the block that it opens.
    fn opens(&self) -> Option<&'a str> {
        let is_jinjas = matches!(self.word, "for" | "if" | "block" | "match" | "macro" | "raw");
        if is_jinjas { Some(self.word) } else { self.word.strip_prefix('#') }
    }

    /// What it calls each item, and what it loops over.
    fn as_loop(&self) -> Option<(&'a str, &'a str)> {
        let (item, items) = match (self.word, self.rest.split_once(" as ")) {
            ("#each", Some((items, item))) => (item.split([',', ' ']).next()?, items),
            ("for" | "#for" | "#each", _) => self.rest.split_once(" in ")?,
            _ => return None,
        };
        Some((path_or(item, "item"), path_or(items, "items")))
    }

    /// How to write it here. A tag that only ends another has no word of its own.
    fn help(&self, dialect: Dialect) -> Option<String> {
        let rest = self.rest;
        let file = path_or(rest.trim_matches(['"', '\'']).trim_end_matches(".html"), "name");
        let is_spacebars = dialect == Dialect::Spacebars;
        // Braces are spelled as angle brackets here, since a format string would double them.
        let help = match self.word {
            "!" => "a comment is written `<! like this >`".to_owned(),
            "else" | ":else" | "elif" => "write `<else>` or `<else if condition>`".to_owned(),
            "raw" => "write `<<raw>>…<</raw>>`".to_owned(),
            // The others need an argument. A word alone, as in `{%call%}`, is a placeholder.
            _ if rest.is_empty() => return None,
            "for" | "#for" | "#each" => {
                let (item, items) = self.as_loop().unwrap_or(("item", path_or(rest, "items")));
                format!("write `<#each {item} in {items}>…</each>`")
            }
            "if" if rest.starts_with("let ") => {
                "write `<#if value>…</if>`; an `Option` is its content".to_owned()
            }
            "if" | "#if" => format!("write `<#if {}>…</if>`", path_or(rest, "condition")),
            "extends" if is_spacebars => {
                format!("put the page between `<#{file}>` and `</{file}>`")
            }
            "extends" => format!("put the page between `<#^ {file}>` and `</{file}>`"),
            "block" if is_spacebars => "a layout has `<^ Template.contentBlock>`, and `<#*slot \
                                        \"name\">` for each further place"
                .to_owned(),
            "block" => "a layout has `<^ @partial-block>`".to_owned(),
            "include" | ">" => format!("write `<^ {file}>`"),
            "let" | "set" | "@const" => "write `<#let name=value>…</let>`".to_owned(),
            "match" | "when" => "write `<#match value><when Kind::Variant>…</match>`".to_owned(),
            "macro" | "call" | "import" | "#snippet" | "@render" => {
                "make it a template, and include it: `<^ name argument=value>`".to_owned()
            }
            "@html" => {
                format!("write `<{{{}}}>` for markup that you trust", path_or(rest, "value"))
            }
            "#await" => "`.await` it before rendering, and pass its result".to_owned(),
            "#with" | "#unless" | "#let" | "#match" => {
                let name = &self.word[1..];
                format!("a tag has two braces on each side: `<#{name} …>…</{name}>`")
            }
            _ => return None,
        };
        Some(help.replace('<', "{{").replace('>', "}}").replace('^', ">"))
    }

    /// The mistake of writing it at `span`.
    pub fn mistake(&self, span: Span, dialect: Dialect) -> Diagnostic {
        let first_line = self.written.lines().next().unwrap_or_default();
        let message = format!("`{first_line}` is a tag of another language, and only text here");
        let code = self.as_loop().map(|(item, _)| Code::ForeignLoop { variable: item.to_owned() });
        Diagnostic::new(span, message)
            .with_code(code.unwrap_or_default())
            .help(self.help(dialect).unwrap_or_default())
            .help("if it is meant as text, put it in `<code>`, or write its `{` as `&#123;`")
    }
}

/// Whether the `inside` of `{#…#}` or `{/*…*/}` reads as a comment: a space, and then words.
/// `{###}`, `{#name#}` and `{# of items} {#}` are placeholders.
fn is_remark(inside: &str) -> bool {
    let depth = inside.chars().try_fold(0_usize, |depth, c| match c {
        '{' => Some(depth + 1),
        '}' => depth.checked_sub(1),
        _ => Some(depth),
    });
    inside.trim_start_matches(['-', '+', '~', '*']).starts_with(char::is_whitespace)
        && inside.contains(char::is_alphabetic)
        && depth.is_some()
}

fn path_or<'a>(text: &'a str, example: &'a str) -> &'a str {
    let is_path = text.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'));
    if is_path && !text.is_empty() { text } else { example }
}

/// Where each tag starts that opens a block and has an end. One without is prose about such tags.
fn closed_blocks(source: &str, template: Span) -> HashSet<usize> {
    let mut open: HashMap<&str, Vec<usize>> = HashMap::new();
    let mut closed = HashSet::new();
    for (at, _) in source[template.start..template.end].match_indices('{') {
        let start = template.start + at;
        let Some(tag) = ForeignTag::starting(&source[start..template.end]) else { continue };
        if let Some(name) = tag.opens() {
            open.entry(name).or_default().push(start);
        } else if let Some(name) = tag.word.strip_prefix('/').or(tag.word.strip_prefix("end")) {
            closed.extend(open.get_mut(name).and_then(Vec::pop));
        }
    }
    closed
}

/// The places of such tags that start in the `texts` of `template`, which is a part of `source`.
pub(crate) fn find(
    source: &str,
    template: Span,
    texts: impl Iterator<Item = Range<usize>>,
) -> Vec<Range<usize>> {
    let closed = LazyCell::new(|| closed_blocks(source, template));
    let tag_at = |start: usize, end: usize| {
        let before = &source[template.start..start];
        // Scripts in attributes have such comments too, but those follow code.
        let follows_code = || {
            let before = before.trim_end_matches([' ', '\t']);
            !before.is_empty() && !before.ends_with(['>', '\n']) || before.ends_with("=>")
        };
        let tag = ForeignTag::starting(&source[start..template.end])?;
        let place = start..start + tag.written.len();
        let is_text = before.ends_with('{') || tag.written.starts_with("{/*") && follows_code();
        let is_tag = !is_text
            // Only a comment holds tags of ours by mistake. Any other is written for its engine.
            && (place.end <= end || tag.word == "!")
            && tag.help(Dialect::Spacebars).is_some()
            && (tag.opens().is_none() || closed.contains(&start));
        is_tag.then_some(place)
    };
    let mut found = Vec::new();
    for Range { mut start, end } in texts {
        loop {
            start += scan::before(&source[start..end], b'{');
            if start == end {
                break;
            }
            found.extend(tag_at(start, end));
            start += 1;
        }
    }
    found
}
