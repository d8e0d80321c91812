//! Reads a body's texts with the module for their place, and hands its tags on.

use super::balance::Closable;
use super::branching_name::take_branching_name;
use super::html_state::HtmlState;
use super::state::{BodyParser, Tags};
use super::stream::{Extent, Stop, Stream};
use crate::ast::Body;
use crate::ir::Node;
use crate::{Diagnostic, Result};

/// Lowers a whole branch or template, which must end in the kind of place where it starts.
pub(crate) fn read(
    body: &Body,
    reach: Closable,
    place: &mut HtmlState,
    tags: &mut dyn Tags<'_>,
) -> Result<Vec<Node>> {
    let mut reader = BodyParser { tags };
    let mut out = Vec::new();
    reader.depth += 1;
    reader.read(&mut Stream::new(body), reach, place, &mut out)?;
    reader.depth -= 1;
    Ok(out)
}

impl BodyParser<'_, '_> {
    fn read(
        &mut self,
        stream: &mut Stream<'_>,
        reach: Closable,
        place: &mut HtmlState,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let what = match place {
            HtmlState::Content => return self.content(stream, reach, out),
            HtmlState::Plain(_) | HtmlState::Comment => "comment",
            HtmlState::Instruction => "processing instruction",
            HtmlState::Section(_) => "CDATA section",
            HtmlState::StartTag(_) => "start tag",
            HtmlState::Value(_) => "attribute value",
            HtmlState::RawText(_) => "element",
        };
        if self.read_until_closer(stream, place, out, Extent::Branch)? == Stop::End {
            return Ok(());
        }
        let message = format!("this ends the {what}, which began outside this block");
        stream.fail(
            Diagnostic::new(stream.here(), message)
                .help(format!("close the block first, or put the whole {what} inside it")),
        )
    }

    /// Reads texts and tags until `place` is closed or the body ends.
    pub(super) fn read_until_closer(
        &mut self,
        stream: &mut Stream<'_>,
        place: &mut HtmlState,
        out: &mut Vec<Node>,
        extent: Extent,
    ) -> Result<Stop> {
        while !stream.is_over() {
            if matches!(place, HtmlState::StartTag(_))
                && let Some(tag) = take_branching_name(stream)?
            {
                self.tags.tag(&tag, stream.dialect(), place, out)?;
                continue;
            }
            if let Some(tag) = stream.take_tag() {
                self.tags.tag(tag, stream.dialect(), place, out)?;
                continue;
            }
            let is_closed = match place {
                HtmlState::Content | HtmlState::Plain(_) => {
                    self.text(out, stream.take(stream.text().len()));
                    false
                }
                HtmlState::Comment => self.comment_text(stream, out)?,
                HtmlState::Instruction => self.instruction_text(stream, out)?,
                HtmlState::Section(language) => self.section_text(stream, language, out)?,
                HtmlState::StartTag(tag) => self.start_tag_text(stream, tag, out)?,
                HtmlState::Value(value) => self.value_text(stream, value, out, extent)?,
                HtmlState::RawText(raw) => self.raw_text(stream, raw, out)?,
            };
            if is_closed {
                return Ok(Stop::Closer);
            }
        }
        Ok(Stop::End)
    }
}
