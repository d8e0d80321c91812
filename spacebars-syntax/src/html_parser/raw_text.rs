//! The inside of elements that hold only text: `script`, `style`, `textarea`, `title`.

use super::element::OpenElement;
use super::faults::unclosed;
use super::html_state::{HtmlState, RawText};
use super::lookahead;
use super::state::BodyParser;
use super::stream::{Extent, Stop, Stream};
use crate::ir::{Enclosure, Escape, Node};
use crate::languages::elements::{Model, is_end_tag, is_start_tag};
use crate::languages::language::Language;
use crate::languages::references::{self, Within};
use crate::languages::xml;
use crate::{Diagnostic, Result};
use spacebars_shared::attribute::Role;

impl RawText {
    /// Where a parser of SVG would first see a tag in `text`, or something that hides one.
    fn first_tag(&mut self, text: &str) -> Option<usize> {
        let mut at = 0;
        loop {
            if self.in_section {
                at += text[at..].find("]]>")?;
                self.in_section = false;
            }
            at += text[at..].find('<')? + 1;
            let rest = &text[at..];
            match rest.strip_prefix("!--").and_then(|comment| comment.split_once("-->")) {
                Some((comment, _)) if !comment.contains('<') => {}
                _ if rest.starts_with("![CDATA[") => self.in_section = true,
                _ if rest.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c)) => {
                    return Some(at - 1);
                }
                _ => {}
            }
        }
    }
}

impl BodyParser<'_, '_> {
    /// Reads up to the end tag of `element`.
    pub(super) fn element_text(
        &mut self,
        stream: &mut Stream<'_>,
        element: &OpenElement,
        model: Model,
    ) -> Result<Vec<Node>> {
        let language = match model {
            Model::Script => Language::of_script(self.tag.fixed("type"), self.options.libraries),
            Model::Style => Language::of_style(),
            _ => Language::Text,
        };
        let raw = RawText {
            name: element.name.clone(),
            model,
            namespace: element.namespace,
            language,
            in_comment: false,
            in_section: false,
            after_angle: false,
        };
        let starts_with_tag = stream.peek_tag().is_some();
        let mut nodes = Vec::new();
        if self.read_until_closer(
            stream,
            &mut HtmlState::RawText(raw),
            &mut nodes,
            Extent::Whole,
        )? == Stop::End
        {
            return stream.fail(unclosed(element, stream.here()));
        }
        lookahead::settle(&mut nodes, Role::Text);
        let keeps_newline = starts_with_tag && element.name == "textarea";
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
            Model::Text => drop(stream.decoded(text.len(), Within::Text)?),
            Model::Script => script_comments(stream, text, raw)?,
            _ => {}
        }
        // The other elements hold code, or in a `textarea` perhaps a template to edit.
        if raw.name == "title" {
            self.refuse_foreign_tags(stream, text.len())?;
        }
        self.require_no_end_tag(stream, text.len())?;
        self.require_well_formed_code(stream, text, raw)?;
        self.require_plain_text(stream, text, raw)?;
        raw.language.read(text);
        if raw.namespace.is_foreign() && is_read_as_markup(text) {
            raw.language = Language::Unsure;
        }
        let continues_angle = raw.after_angle
            && (text.starts_with(['/', '!']) || raw.in_comment && text.starts_with(['s', 'S']));
        if continues_angle {
            let error =
                Diagnostic::new(stream.here(), "this could make a tag of the `<` before it");
            return stream.fail(error.help("put a space before it"));
        }
        raw.after_angle = text.ends_with('<');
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
            self.checks.refuse(error.help(fix), ())?;
        }
        stream.take(text.len());
        match raw.model {
            Model::Text => self.text(out, &stream.sealed(text, self.body_end())),
            _ => self.text(out, text),
        }
        Ok(end.is_some())
    }

    /// In XML, script and CSS are text like any other, so a `<` or an `&` needs CDATA around it.
    fn require_well_formed_code(
        &self,
        stream: &Stream<'_>,
        text: &str,
        raw: &RawText,
    ) -> Result<()> {
        let mut rest = text;
        let mut in_section = raw.in_section;
        while self.is_xml_document() && !rest.is_empty() {
            let (piece, after) =
                rest.split_once(if in_section { "]]>" } else { "<![CDATA[" }).unwrap_or((rest, ""));
            let code = piece.replace("<!--", "").replace('>', "");
            if !in_section && xml::well_formed(&code, &self.doctype).as_ref() != Ok(&code) {
                let error = Diagnostic::new(
                    stream.span_at(text.len() - rest.len(), piece.len()),
                    "XML cannot read a `<` or an `&` in this code",
                );
                return stream.fail(error.help("wrap the code in `<![CDATA[` and `]]>`"));
            }
            rest = after;
            in_section = !in_section;
        }
        Ok(())
    }

    /// Looks at `text` as browsers do where the element holds markup: in SVG, MathML and `select`.
    fn require_plain_text(
        &mut self,
        stream: &Stream<'_>,
        text: &str,
        raw: &mut RawText,
    ) -> Result<()> {
        let is_last = text.len() < stream.text().len();
        let tag = raw.first_tag(text).or((is_last && raw.in_section).then_some(0));
        let is_ignored = !matches!(raw.name.as_str(), "script" | "textarea")
            && self.elements.iter().any(|open| open.name == "select");
        if let Some(at) = tag.filter(|_| raw.namespace.is_foreign() || is_ignored) {
            let message = format!(
                "browsers read markup inside this `<{}>`, and would find some here",
                raw.name
            );
            let help = "put a space after the `<`, or wrap the text in `<![CDATA[` and `]]>`";
            return stream.fail(Diagnostic::new(stream.span_at(at, 1), message).help(help));
        }
        let misleads_value = !is_last && raw.model != Model::Text && is_read_as_markup(text);
        let enclosure = raw.namespace.foreign_in();
        if let Some(at) = tag.or(misleads_value.then_some(0))
            && !raw.namespace.is_foreign()
            && enclosure != Enclosure::NONE
        {
            self.fragile.push(Node::Fragile(enclosure, stream.span_at(at, 1)));
        }
        Ok(())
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
    let has_reference = text.contains('&')
        && !references::decode(text, Within::Text).is_ok_and(|decoded| decoded == text);
    has_tag || has_reference || references::unfinished(text).is_some()
}

/// Where `text` ends in something that a value could complete to an end tag or a `<!--`.
fn open_end(text: &str, raw: &RawText) -> Option<usize> {
    let at = text.rfind('<')?;
    let tail = text[at + 1..].to_ascii_lowercase();
    if tail.is_empty()
        && matches!(
            raw.language.clone().value(),
            Ok(Escape::ScriptStatement(_)
                | Escape::ScriptCode(_)
                | Escape::ScriptValue(_)
                | Escape::ScriptOperand(_)
                | Escape::ScriptBody(_))
        )
    {
        return None;
    }
    let in_script = raw.model == Model::Script
        && ("!-".starts_with(&tail) || raw.in_comment && "script".starts_with(&tail));
    (in_script || format!("/{}", raw.name).starts_with(&tail)).then_some(at)
}
