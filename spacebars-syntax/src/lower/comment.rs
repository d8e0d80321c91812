//! What starts with `<!`: comments, the doctype, and CDATA in SVG and MathML.

use super::place::Place;
use super::scope::Scope;
use super::stream::{Stop, Stream};
use super::{Lowerer, append, is_fixed};
use crate::ir::Node;
use crate::{Diagnostic, Result};

impl Lowerer<'_, '_> {
    pub(super) fn declaration(
        &mut self,
        stream: &mut Stream<'_>,
        scope: &Scope,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let text = stream.text();
        if text.starts_with("<!--") {
            return self.comment(stream, scope, out);
        }
        let in_foreign = self.elements.last().is_some_and(|parent| parent.is_foreign);
        let closer = match text.get(..9) {
            Some(start) if start.eq_ignore_ascii_case("<!doctype") => ">",
            Some("<![CDATA[") if in_foreign => "]]>",
            _ => {
                let error = Diagnostic::new(
                    stream.span_at(0, 2),
                    "this `<!` starts neither a comment nor a doctype",
                );
                return stream.fail(error.help("a comment is written `<!-- text -->`"));
            }
        };
        let Some(end) = text.find(closer) else {
            let error =
                Diagnostic::new(stream.span_at(0, 9), format!("`{}` is not closed", &text[..9]));
            return stream.fail(error.help(format!("end it with `{closer}`; it cannot hold tags")));
        };
        self.text(out, stream.take(end + closer.len()));
        Ok(())
    }

    fn comment(
        &mut self,
        stream: &mut Stream<'_>,
        scope: &Scope,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let start = stream.span_at(0, 4);
        let mut nodes = Vec::new();
        self.text(&mut nodes, stream.take(4));
        if self.read_until_closer(stream, scope, &mut Place::Comment, &mut nodes, false)?
            == Stop::End
        {
            return stream.fail(
                Diagnostic::new(start, "this HTML comment is never closed")
                    .help("end it with `-->`"),
            );
        }
        self.text(&mut nodes, stream.take(3));
        append(out, if is_fixed(&nodes) { nodes } else { vec![Node::Opaque(nodes)] });
        Ok(())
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
        self.text(out, stream.take(inside.len()));
        Ok(end.is_some())
    }
}
