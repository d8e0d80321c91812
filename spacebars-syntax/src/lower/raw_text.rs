//! The inside of elements that hold only text: `script`, `style`, `textarea`, `title`.

use super::Lowerer;
use super::content::{OpenElement, unclosed};
use super::place::Place;
use super::scope::Scope;
use super::stream::{Stop, Stream, sealed};
use crate::html::elements::{Model, is_end_tag, is_start_tag};
use crate::html::language::Language;
use crate::html::references;
use crate::ir::{Escape, Node};
use crate::{Diagnostic, Dialect, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct RawText {
    name: String,
    model: Model,
    is_foreign: bool,
    pub language: Language,
    /// Whether a script is between `<!--` and `-->`.
    pub in_comment: bool,
}

impl Lowerer<'_, '_> {
    /// Reads up to the end tag of `element`.
    pub(super) fn element_text(
        &mut self,
        stream: &mut Stream<'_>,
        scope: &Scope,
        element: &OpenElement,
        model: Model,
    ) -> Result<Vec<Node>> {
        let language = match model {
            Model::Script => Language::of_script(self.tag.fixed_type()),
            Model::Style => Language::of_style(),
            _ => Language::Text,
        };
        let raw = RawText {
            name: element.name.clone(),
            model,
            is_foreign: element.is_foreign,
            language,
            in_comment: false,
        };
        let starts_with_tag = stream.peek_tag().is_some();
        let mut nodes = Vec::new();
        if self.read_until_closer(stream, scope, &mut Place::RawText(raw), &mut nodes, false)?
            == Stop::End
        {
            return stream.fail(unclosed(element, stream.here()));
        }
        let keeps_newline =
            starts_with_tag && element.name == "textarea" && stream.dialect() == Dialect::Spacebars;
        Ok(if keeps_newline { vec![Node::KeepNewline(nodes)] } else { nodes })
    }

    /// Reads fixed text, and says whether it stopped at the end tag.
    pub(super) fn raw_text(
        &mut self,
        stream: &mut Stream<'_>,
        raw: &mut RawText,
        out: &mut Vec<Node>,
    ) -> Result<bool> {
        let text = stream.text();
        let end = text
            .match_indices("</")
            .map(|(at, _)| at)
            .find(|&at| is_end_tag(&text[at..], &raw.name));
        let text = &text[..end.unwrap_or(text.len())];
        match raw.model {
            Model::Text => drop(stream.decoded(text.len(), false)?),
            Model::Script => script_comments(stream, text, raw)?,
            _ => {}
        }
        raw.language.read(text);
        if raw.is_foreign && raw.language != Language::Text && is_read_as_markup(text) {
            raw.language = Language::Unsure;
        }
        if end.is_none()
            && let Some(at) = open_end(text, raw)
        {
            let error = Diagnostic::new(
                stream.span_at(at, text.len() - at),
                format!("what follows could turn this into `</{}>`", raw.name),
            );
            let fix = if raw.model == Model::Text {
                "write `&lt;` for the `<`"
            } else {
                "put a space after the `<`, or write it as `\\x3C` in a string"
            };
            self.refuse(error.help(fix), ())?;
        }
        stream.take(text.len());
        if end.is_none() && raw.model == Model::Text && stream.dialect() == Dialect::Spacebars {
            self.text(out, &sealed(text));
        } else {
            self.text(out, text);
        }
        Ok(end.is_some())
    }
}

/// After `<!--` and `<script>`, a browser does not end the script at the next `</script>`.
fn script_comments(stream: &Stream<'_>, text: &str, raw: &mut RawText) -> Result<()> {
    for (at, _) in text.match_indices(['<', '>']) {
        if text[at..].starts_with("<!--") {
            raw.in_comment = true;
        } else if text[..=at].ends_with("-->") {
            raw.in_comment = false;
        } else if raw.in_comment && is_start_tag(&text[at..], "script") {
            let error = Diagnostic::new(
                stream.span_at(at, 7),
                "`<script` after `<!--` keeps browsers from ending this script",
            );
            return stream.fail(error.help("write `\\x3Cscript`, or remove the `<!--`"));
        }
    }
    Ok(())
}

/// In SVG, a script or style is parsed for tags and references before it is run.
fn is_read_as_markup(text: &str) -> bool {
    let has_tag = text.split('<').skip(1).any(|rest| {
        rest.is_empty()
            || rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/')
            || rest.starts_with("!--")
    });
    let has_reference =
        text.contains('&') && !references::decode(text, false).is_ok_and(|decoded| decoded == text);
    has_tag || has_reference || references::unfinished(text).is_some()
}

/// Where `text` ends in something that a value could complete to an end tag or a `<!--`.
fn open_end(text: &str, raw: &RawText) -> Option<usize> {
    let at = text.rfind('<')?;
    let tail = text[at + 1..].to_ascii_lowercase();
    if tail.is_empty() && matches!(raw.language.clone().value(), Ok(Escape::ScriptValue(_))) {
        return None;
    }
    let in_script = raw.model == Model::Script
        && ("!-".starts_with(&tail) || raw.in_comment && "script".starts_with(&tail));
    (in_script || format!("/{}", raw.name).starts_with(&tail)).then_some(at)
}
