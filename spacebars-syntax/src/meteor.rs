//! Finds the top-level `<template name>`, `<head>` and `<body>` elements of a Meteor file.

use crate::languages::elements::{is_end_tag, is_space, is_start_tag};
use crate::weight::{NODE, Weight};
use crate::{Diagnostic, FileId, Result, Span};

pub(crate) enum MeteorKind {
    Template(String),
    Head,
    Body,
}

pub(crate) struct Section {
    pub kind: MeteorKind,
    pub start_tag: Span,
    /// What stands between the element's name and its `>`.
    pub attributes: Span,
    /// The contents, without the whitespace around them.
    pub contents: Span,
}

/// Fills `sections` with the file's, or leaves it empty if the file is plain markup.
pub(crate) fn read(text: &str, file: FileId, sections: &mut Vec<Section>) -> Result<()> {
    let mut at = 0;
    loop {
        at = text.len() - text[at..].trim_start().len();
        if let Some(length) = comment(&text[at..]) {
            at += length;
            continue;
        }
        if at == text.len() {
            return Ok(());
        }

        match section(text, file, at)? {
            Some((section, end)) => {
                Weight::require(sections.len() * NODE, section.start_tag)?;
                sections.push(section);
                at = end;
            }
            None if sections
                .iter()
                .any(|section| matches!(section.kind, MeteorKind::Template(_))) =>
            {
                let error = Diagnostic::new(
                    Span::new(file, at, at + 1),
                    "this stands outside the file's templates",
                );
                return Err(error.help(
                    "a file with a `<template name>` holds only such elements, `<head>`, `<body>` \
                     and comments",
                ));
            }
            None => {
                sections.clear();
                return Ok(());
            }
        }
    }
}

/// The sections up to any fault. One that is never closed ends with the text.
pub(crate) fn read_mended(text: &str, file: FileId) -> Vec<Section> {
    let mut sections = Vec::new();
    if read(text, file, &mut sections).is_err() {
        let mut closed = Vec::new();
        // A start tag that is still being written would end in what is added.
        if read(&format!("{text}</template>"), file, &mut closed).is_ok()
            && closed.iter().all(|section| section.contents.end <= text.len())
        {
            return closed;
        }
    }
    sections
}

/// The length of the HTML or template comment that `text` starts with.
fn comment(text: &str) -> Option<usize> {
    let kinds = [("<!--", "-->"), ("{{!--", "--}}"), ("{{!", "}}")];
    let (_, close) = kinds.into_iter().find(|(open, _)| text.starts_with(open))?;
    text[2..].find(close).map(|end| 2 + end + close.len())
}

/// The section that starts at `start`, and where it ends.
fn section(text: &str, file: FileId, start: usize) -> Result<Option<(Section, usize)>> {
    let Some(element) =
        ["template", "head", "body"].into_iter().find(|name| is_start_tag(&text[start..], name))
    else {
        return Ok(None);
    };
    let after_name = start + 1 + element.len();
    let Some(close) = start_tag_end(&text[after_name..]).map(|length| after_name + length) else {
        return Ok(None);
    };
    let kind = match (element, name_attribute(&text[after_name..close])) {
        ("head", _) => MeteorKind::Head,
        ("body", _) => MeteorKind::Body,
        (_, Some(name)) => MeteorKind::Template(name.to_owned()),
        (_, None) => return Ok(None),
    };
    let start_tag = Span::new(file, start, close + 1);
    let ends = end_tag(&text[start_tag.end..], element).and_then(|length| {
        let at = start_tag.end + length;
        Some((at, at + text[at..].find('>')? + 1))
    });
    let Some((contents_end, end)) = ends else {
        return Err(Diagnostic::new(start_tag, format!("`<{element}>` is never closed"))
            .help(format!("add `</{element}>` where it ends")));
    };
    let trimmed = text[start_tag.end..contents_end].trim_start_matches(is_space);
    let first = contents_end - trimmed.len();
    let contents = Span::new(file, first, first + trimmed.trim_end_matches(is_space).len());
    Ok(Some((
        Section { kind, start_tag, attributes: Span::new(file, after_name, close), contents },
        end,
    )))
}

fn start_tag_end(text: &str) -> Option<usize> {
    let mut quote = None;
    text.bytes().position(|byte| {
        match byte {
            _ if quote == Some(byte) => quote = None,
            b'"' | b'\'' if quote.is_none() => quote = Some(byte),
            _ => {}
        }
        byte == b'>' && quote.is_none()
    })
}

fn name_attribute(mut rest: &str) -> Option<&str> {
    loop {
        let (before, after) = rest.split_once('=')?;
        let after = after.trim_start();
        let (value, next) = match after.chars().next()? {
            quote @ ('"' | '\'') => after[1..].split_once(quote)?,
            _ => after.split_once(is_space).unwrap_or((after, "")),
        };
        if before.split_whitespace().next_back()?.eq_ignore_ascii_case("name") {
            return Some(value);
        }
        rest = next;
    }
}

/// Where the end tag of `element` is, past any native `<template>` elements inside it.
fn end_tag(text: &str, element: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let mut at = 0;
    // After one comment that is never closed, looking for more would take quadratic time.
    let mut comments_close = true;
    loop {
        at += text.as_bytes()[at..].iter().position(|byte| matches!(byte, b'<' | b'{'))?;
        let rest = &text[at..];
        if comments_close && (rest.starts_with("<!--") || rest.starts_with("{{!")) {
            let length = comment(rest);
            comments_close = length.is_some();
            at += length.unwrap_or(1);
            continue;
        }
        if is_end_tag(rest, element) {
            let Some(outer) = depth.checked_sub(1) else { return Some(at) };
            depth = outer;
        }
        depth += usize::from(element == "template" && is_start_tag(rest, element));
        at += 1;
    }
}
