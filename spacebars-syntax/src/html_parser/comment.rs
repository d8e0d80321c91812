//! What starts with `<!` or `<?`: comments, the doctype, CDATA and processing instructions.

use spacebars_shared::attribute::Role;
use spacebars_shared::xml::{as_comment, is_name};

use super::element::OpenElement;
use super::html_state::HtmlState;
use super::state::BodyParser;
use super::stream::{Extent, Stop, Stream};
use crate::ir::{Node, XmlContext};
use crate::languages::language::Language;
use crate::languages::xml;
use crate::nodes::{append, is_fixed, push_text};
use crate::{Diagnostic, Result};

/// An opener, its closer, and what they make.
type Delimiters = [&'static str; 3];

const COMMENT: Delimiters = ["<!--", "-->", "HTML comment"];
const SECTION: Delimiters = ["<![CDATA[", "]]>", "CDATA section"];
const INSTRUCTION: Delimiters = ["<?", "?>", "processing instruction"];

/// The elements of RSS and Atom whose text is HTML.
const HOLD_HTML: [&str; 4] = ["content", "description", "encoded", "summary"];

fn between([opener, closer, _]: Delimiters, inside: Vec<Node>, out: &mut Vec<Node>) {
    let mut nodes = vec![Node::Text(opener.to_owned())];
    append(&mut nodes, inside);
    push_text(&mut nodes, closer);
    append(out, if is_fixed(&nodes) { nodes } else { vec![Node::Opaque(nodes)] });
}

/// Whether the fixed text of `nodes` has a tag.
fn has_markup(nodes: &[Node]) -> bool {
    let starts_tag = |rest: &str| rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/');
    nodes.iter().any(|node| match node {
        Node::Text(text) => text.split('<').skip(1).any(starts_tag),
        other => other.branches().into_iter().any(|branch| has_markup(branch)),
    })
}

impl BodyParser<'_, '_> {
    pub(super) fn declaration(
        &mut self,
        stream: &mut Stream<'_>,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let text = stream.text();
        if self.in_comment && text.starts_with("<!--") {
            let error = Diagnostic::new(
                stream.span_at(0, 4),
                "this comment would end the conditional comment around it",
            );
            return stream.fail(error.help("write it as `{{! text }}`"));
        }
        if self.conditional_comment(stream, out)? {
            return Ok(());
        }
        if text.starts_with("<!--") {
            let span = stream.here();
            let mut inside = self.delimited(stream, HtmlState::Comment, COMMENT)?;
            match &mut inside[..] {
                _ if !self.namespace.is_xml() => {}
                [Node::Text(text)] => *text = as_comment(text),
                _ => inside = vec![Node::Xml(XmlContext::Comment, inside, span)],
            }
            between(COMMENT, inside, out);
            return Ok(());
        }
        if self.namespace.is_xml() && text.starts_with(SECTION[0]) {
            return self.section(stream, out);
        }
        if self.is_xml_document()
            && text.get(..9).is_some_and(|start| start.eq_ignore_ascii_case("<!doctype"))
            && let Some(end) = xml::end_of_doctype(text)
        {
            self.doctype = ["<!DOCTYPE", &stream.take(end + 1)[9..]].concat();
            self.text(out, &self.doctype);
            return Ok(());
        }
        let in_foreign = self.elements.last().is_some_and(|parent| parent.namespace.is_foreign());
        let closer = match text.get(..9) {
            Some(start) if start.eq_ignore_ascii_case("<!doctype") => ">",
            Some("<![CDATA[") if in_foreign => "]]>",
            // Mails have these for Outlook. To a browser they are comments, up to the first `>`.
            _ if ["<![if ", "<![endif]"].iter().any(|start| text.starts_with(start)) => ">",
            _ => {
                let error = Diagnostic::new(
                    stream.span_at(0, 2),
                    "this `<!` starts neither a comment nor a doctype",
                );
                return stream.fail(error.help("a comment is written `<!-- text -->`"));
            }
        };
        let Some(end) = text.find(closer) else {
            let error = Diagnostic::new(
                stream.span_at(0, 9),
                format!("`{}` is not closed", &text[..text.floor_char_boundary(9)]),
            );
            return stream.fail(error.help(format!("end it with `{closer}`; it cannot hold tags")));
        };
        self.require_no_end_tag(stream, end)?;
        // Where a browser is in HTML after all, the section is a comment up to its first `>`.
        let mut as_html = Language::of_attribute(Role::Document, "", self.options.libraries);
        as_html.read(text[..end + closer.len()].split_once('>').map_or("", |(_, rest)| rest));
        if as_html.value().is_err() {
            let error =
                Diagnostic::new(stream.span_at(0, 9), "this section holds unfinished markup");
            return stream.fail(error.help("write its text with `&lt;` instead"));
        }
        self.text(out, stream.take(end + closer.len()));
        Ok(())
    }

    /// Reads a CDATA section. Values stand in it as they are, unless its readers take it for HTML.
    fn section(&mut self, stream: &mut Stream<'_>, out: &mut Vec<Node>) -> Result<()> {
        let start = *stream;
        let span = stream.here();
        let mut inside = self.delimited(stream, HtmlState::Section(Language::Verbatim), SECTION)?;
        let parent = self.elements.last().map_or("", OpenElement::local_name);
        if is_fixed(&inside) {
            between(SECTION, inside, out);
            return Ok(());
        } else if HOLD_HTML.contains(&parent) || has_markup(&inside) || !self.is_xml_document() {
            *stream = start;
            inside = self.delimited(stream, HtmlState::Section(Language::of_section()), SECTION)?;
        } else {
            self.rely_on_xml(span);
        }
        between(SECTION, vec![Node::Xml(XmlContext::Section, inside, span)], out);
        Ok(())
    }

    /// Reads a processing instruction that browsers do not know.
    pub(super) fn other_instruction(
        &mut self,
        stream: &mut Stream<'_>,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let name = stream.text()[2..].split_once(|c: char| c.is_ascii_whitespace() || c == '?');
        if !name.is_some_and(|(name, _)| is_name(name) && !name.eq_ignore_ascii_case("xml")) {
            let error = Diagnostic::new(
                stream.span_at(0, 2),
                "a processing instruction must start with a fixed name",
            );
            return stream.fail(error.help("write `<?name text?>`"));
        }
        let inside = self.delimited(stream, HtmlState::Instruction, INSTRUCTION)?;
        between(INSTRUCTION, inside, out);
        Ok(())
    }

    /// Reads what may hold tags, and gives the nodes between its delimiters.
    fn delimited(
        &mut self,
        stream: &mut Stream<'_>,
        mut place: HtmlState,
        [opener, closer, what]: Delimiters,
    ) -> Result<Vec<Node>> {
        let start = stream.span_at(0, opener.len());
        let mut nodes = Vec::new();
        stream.take(opener.len());
        if self.read_until_closer(stream, &mut place, &mut nodes, Extent::Whole)? == Stop::End {
            let error = Diagnostic::new(start, format!("this {what} is never closed"));
            return stream.fail(
                error.help(format!("end it with `{closer}`, in the branch where it starts")),
            );
        }
        stream.take(closer.len());
        Ok(nodes)
    }

    /// Reads a processing instruction's text, and says whether it stopped at `?>`.
    pub(super) fn instruction_text(
        &mut self,
        stream: &mut Stream<'_>,
        out: &mut Vec<Node>,
    ) -> Result<bool> {
        let text = stream.text();
        let end = stream.text().find("?>");
        let inside = &text[..end.unwrap_or(text.len())];
        // In HTML it is a comment up to the first `>`.
        let early =
            inside.find('>').filter(|at| !self.is_xml_document() || *at == 0 && stream.is_fresh());
        if let Some(at) = early {
            let error =
                Diagnostic::new(stream.span_at(at, 1), "this could end the processing instruction");
            return stream.fail(error.help("write `&gt;`"));
        } else if inside.contains('>') {
            self.rely_on_xml(stream.here());
        }
        self.text(out, stream.take(inside.len()));
        Ok(end.is_some())
    }

    /// Reads a CDATA section's text, and says whether it stopped at `]]>`.
    pub(super) fn section_text(
        &mut self,
        stream: &mut Stream<'_>,
        language: &mut Language,
        out: &mut Vec<Node>,
    ) -> Result<bool> {
        let text = stream.text();
        if stream.is_fresh() && (text.starts_with('>') || text.starts_with("]>")) {
            let error = Diagnostic::new(stream.here(), "after a `]`, this would end the section");
            return stream.fail(error.help("put a space before it"));
        }
        let end = text.find("]]>");
        let inside = &text[..end.unwrap_or(text.len())];
        self.require_no_end_tag(stream, inside.len())?;
        language.read(inside);
        self.text(out, stream.take(inside.len()));
        Ok(end.is_some())
    }

    /// Reads a comment's text, and says whether it stopped at `-->`.
    pub(super) fn comment_text(
        &mut self,
        stream: &mut Stream<'_>,
        out: &mut Vec<Node>,
    ) -> Result<bool> {
        let text = stream.text();
        let end = text.find("-->");
        let inside = &text[..end.unwrap_or(text.len())];
        // Dashes from `<!--` or from a value would make any of these the comment's end.
        let early =
            [">", "->", "!>", "-!>"].iter().any(|closer| inside.starts_with(closer)).then_some(0);
        if let Some(at) = early.or(inside.find("--!>")) {
            let error =
                Diagnostic::new(stream.span_at(at, 1), "browsers could end the comment here");
            return stream
                .fail(error.help("put a space before the `>`, and end the comment with `-->`"));
        }
        self.require_no_end_tag(stream, inside.len())?;
        self.text(out, stream.take(inside.len()));
        Ok(end.is_some())
    }
}
