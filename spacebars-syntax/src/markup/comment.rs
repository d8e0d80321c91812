//! What starts with `<!`: comments, the doctype, and CDATA in SVG, MathML and XML.

use spacebars_shared::attribute::Role;

use super::place::Place;
use super::state::Reader;
use super::stream::{Extent, Stop, Stream};
use crate::html::language::Language;
use crate::ir::Node;
use crate::nodes::{append, is_fixed};
use crate::{Diagnostic, Dialect, Result};

impl Reader<'_, '_> {
    pub(super) fn declaration(
        &mut self,
        stream: &mut Stream<'_>,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let text = stream.text();
        if text.starts_with("<!--") {
            return self.delimited(stream, Place::Comment, ["<!--", "-->", "HTML comment"], out);
        }
        if self.namespace.is_xml() && text.starts_with("<![CDATA[") {
            let place = Place::Section(Language::of_section());
            return self.delimited(stream, place, ["<![CDATA[", "]]>", "CDATA section"], out);
        }
        let in_foreign = self.elements.last().is_some_and(|parent| parent.namespace.is_foreign());
        let closer = match text.get(..9) {
            Some(start) if start.eq_ignore_ascii_case("<!doctype") => ">",
            Some("<![CDATA[") if in_foreign => "]]>",
            // Mails have these for Outlook. To a browser they are comments, up to the first `>`.
            _ if stream.dialect() == Dialect::Handlebars
                && ["<![if ", "<![endif]"].iter().any(|start| text.starts_with(start)) =>
            {
                ">"
            }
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
        let mut as_html = Language::of_attribute(Role::Document);
        as_html.read(text[..end + closer.len()].split_once('>').map_or("", |(_, rest)| rest));
        if as_html.value().is_err() {
            let error =
                Diagnostic::new(stream.span_at(0, 9), "this section holds unfinished markup");
            return stream.fail(error.help("write its text with `&lt;` instead"));
        }
        self.text(out, stream.take(end + closer.len()));
        Ok(())
    }

    /// Reads a comment or section that may hold tags.
    fn delimited(
        &mut self,
        stream: &mut Stream<'_>,
        mut place: Place,
        [opener, closer, what]: [&str; 3],
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let start = stream.span_at(0, opener.len());
        let mut nodes = Vec::new();
        self.text(&mut nodes, stream.take(opener.len()));
        if self.read_until_closer(stream, &mut place, &mut nodes, Extent::Whole)? == Stop::End {
            let error = Diagnostic::new(start, format!("this {what} is never closed"));
            return stream.fail(error.help(format!("end it with `{closer}`")));
        }
        self.text(&mut nodes, stream.take(closer.len()));
        append(out, if is_fixed(&nodes) { nodes } else { vec![Node::Opaque(nodes)] });
        Ok(())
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
