//! Conditional comments, as in `<!--[if mso]><a href="{{url}}"><![endif]-->`.
//!
//! To a browser they are comments, but Outlook reads their markup. So a value in one is escaped for
//! its place in that markup, and the finished text must still be one comment.

use super::balance::Closable;
use super::state::BodyParser;
use super::stream::Stream;
use super::{HtmlState, read};
use crate::Result;
use crate::ir::{Node, XmlContext};
use crate::languages::elements::starts_conditional_comment;

impl BodyParser<'_, '_> {
    /// Reads a conditional comment with tags, if one comes next, and says whether it did.
    pub(super) fn conditional_comment(
        &mut self,
        stream: &mut Stream<'_>,
        out: &mut Vec<Node>,
    ) -> Result<bool> {
        let has_tags = starts_conditional_comment(stream.text()) && !stream.text().contains("-->");
        if !has_tags || self.namespace.is_xml() {
            return Ok(false);
        }
        let span = stream.span_at(0, "<!--".len());
        let mut inside = *stream;
        inside.take("<!--".len());
        // The `<![endif]` before the `-->` is no markup, nor is the `<!` of a `<!-->`.
        let end = inside.ahead(|text| {
            let before = &text[..text.find("-->")?];
            Some(
                before
                    .rfind("<!")
                    .filter(|at| !before[*at..].contains('>'))
                    .unwrap_or(before.len()),
            )
        });
        let Some(mut end) = end else {
            return Ok(false);
        };

        let outer = std::mem::replace(&mut self.in_comment, true);
        let markup =
            read(&inside.body_until(&end), Closable::Own, &mut HtmlState::Content, self.tags);
        self.in_comment = outer;
        let mut markup = markup?;
        let last = end.text().find("-->").unwrap_or_default();
        self.require_no_end_tag(&end, last)?;
        self.text(&mut markup, end.take(last));
        end.take("-->".len());
        *stream = end;

        let [opener, closer] = ["<!--", "-->"].map(|text| Node::Text(text.to_owned()));
        let checked = Node::Xml(XmlContext::ConditionalComment, markup, span);
        out.push(Node::Opaque(vec![opener, checked, closer]));
        Ok(true)
    }
}
