//! The tags of askama, tera and Jinja, which are only text here. People write them out of habit.

use std::ops::Range;

use crate::ast::{Body, Node};
use crate::report::Code;
use crate::{Diagnostic, Dialect};

/// How far the end of such a tag is looked for.
pub(crate) const LONGEST: usize = 300;
/// Elements in which such text is most likely meant.
pub(crate) const QUOTING_ELEMENTS: [&str; 7] =
    ["code", "kbd", "listing", "pre", "samp", "template", "tt"];

/// A tag of theirs in a text.
pub(crate) struct Found {
    pub range: Range<usize>,
    /// Our spelling.
    pub help: String,
    pub code: Code,
}

impl Found {
    pub const MESSAGE: &str =
        "this is printed as text, since it is a tag of another template language";
}

/// Each tag in `text` that starts something. Its end needs no word of its own.
pub(crate) fn tags(text: &str, dialect: Dialect) -> impl Iterator<Item = Found> {
    text.match_indices('{').filter_map(move |(start, _)| {
        let rest = &text[start + 1..text.floor_char_boundary(start + LONGEST)];
        let (inside, help) = match rest.strip_prefix('%') {
            Some(rest) => {
                let (inside, _) = rest.split_once("%}")?;
                (
                    inside,
                    spelling(
                        inside.trim_matches(|c: char| c.is_whitespace() || "-+~".contains(c)),
                        dialect,
                    )?,
                )
            }
            None => (
                rest.strip_prefix('#')?.split_once("#}")?.0,
                "a comment is written `{{! like this }}`".to_owned(),
            ),
        };
        let code =
            match inside.trim_start_matches(['-', '+', '~']).split_whitespace().collect::<Vec<_>>()
                [..]
            {
                ["for", variable, "in", ..] => Code::ForeignLoop { variable: variable.to_owned() },
                _ => Code::Other,
            };
        Some(Found { range: start..start + inside.len() + 4, help, code })
    })
}

fn spelling(inside: &str, dialect: Dialect) -> Option<String> {
    let (word, rest) = inside
        .split_once(char::is_whitespace)
        .map_or((inside, ""), |(word, rest)| (word, rest.trim()));
    let is_path = |text: &&str| {
        !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'))
    };
    let or = |text, example| Some(text).filter(is_path).unwrap_or(example);
    let file = or(rest.trim_matches(['"', '\'']).trim_end_matches(".html"), "name");
    let is_spacebars = dialect == Dialect::Spacebars;
    // Braces are spelled as angle brackets here, since a format string would have to double them.
    let help = match word {
        "for" => {
            let (item, items) = rest.split_once(" in ").unwrap_or_default();
            format!("write `<#each {} in {}>…</each>`", or(item, "item"), or(items, "items"))
        }
        "if" if rest.starts_with("let ") => "write `<#if value>…</if>`; an `Option` is its content".to_owned(),
        "if" => format!("write `<#if {}>…</if>`", or(rest, "condition")),
        "elif" | "else" => "write `<else>` or `<else if condition>`".to_owned(),
        "extends" if is_spacebars => format!("put the page between `<#{file}>` and `</{file}>`"),
        "extends" => format!("put the page between `<#^ {file}>` and `</{file}>`"),
        "block" if is_spacebars => "a layout has `<^ Template.contentBlock>`, and `<#*slot \"name\">` for each further place".to_owned(),
        "block" => "a layout has `<^ @partial-block>`".to_owned(),
        "include" => format!("write `<^ {file}>`"),
        "let" | "set" => "write `<#let name=value>…</let>`".to_owned(),
        "match" | "when" => "write `<#match value><when Kind::Variant>…</match>`".to_owned(),
        "macro" | "call" | "import" => "make it a template, and include it: `<^ name argument=value>`".to_owned(),
        _ => return None,
    };
    Some(help.replace('<', "{{").replace('>', "}}").replace('^', ">"))
}

/// `error`, with a word on the first such tag of `body`, which may well be its cause.
pub(crate) fn explain(error: Diagnostic, body: &Body) -> Diagnostic {
    let is_before = |text: &&crate::ast::Text| {
        error
            .span()
            .is_some_and(|span| span.file == text.file && text.span(0, 0).start <= span.start)
    };
    let texts = body
        .nodes
        .iter()
        .filter_map(|node| if let Node::Text(text) = node { Some(text) } else { None });
    let found = texts
        .filter(is_before)
        .find_map(|text| tags(&text.text, body.dialect).next().map(|found| (text, found)));
    match found {
        Some((text, Found { range, help, .. })) => {
            error.help(format!("`{}` is only text here; {help}", &text.text[range]))
        }
        None => error,
    }
}
