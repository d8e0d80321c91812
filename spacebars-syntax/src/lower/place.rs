//! The kinds of place in HTML where a tag or a branch can stand.

use super::Lowerer;
use super::attribute::Value;
use super::raw_text::RawText;
use super::scope::Scope;
use super::start_tag::StartTag;
use super::stream::{Stop, Stream};
use crate::html::language::Language;
use crate::ir::{Escape, Node};
use crate::{Diagnostic, Result, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// Where an element could stand.
    Content,
    /// Text that is not read as HTML, where every value is escaped this way.
    Plain(Escape),
    Comment,
    /// A CDATA section of an XML document.
    Section(Language),
    StartTag(StartTag),
    Value(Value),
    RawText(RawText),
}

impl Place {
    pub fn language(&mut self) -> Option<&mut Language> {
        match self {
            Self::Value(Value { language, .. })
            | Self::RawText(RawText { language, .. })
            | Self::Section(language) => Some(language),
            _ => None,
        }
    }

    pub fn is_in_start_tag(&self) -> bool {
        matches!(self, Self::StartTag(_) | Self::Value(_))
    }

    /// Whether markup may be written here.
    pub fn takes_markup(&self) -> bool {
        matches!(self, Self::Content | Self::Plain(_))
    }

    /// Makes this the place after a block, one of whose branches ended here and one at `other`.
    pub fn join(&mut self, mut other: Self) -> bool {
        if let (Some(mine), Some(theirs)) = (self.language(), other.language()) {
            let Some(joined) = mine.join(theirs) else { return false };
            *mine = joined;
        }
        match (self, other) {
            (Self::StartTag(mine), Self::StartTag(theirs)) => mine.gap = mine.gap.max(theirs.gap),
            (Self::RawText(mine), Self::RawText(theirs)) => mine.join(&theirs),
            _ => {}
        }
        true
    }
}

impl Lowerer<'_, '_> {
    /// Reads all of a body in `place`.
    pub(super) fn read(
        &mut self,
        stream: &mut Stream<'_>,
        scope: &Scope,
        place: &mut Place,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let what = match place {
            Place::Content => return self.content(stream, scope, out),
            Place::Plain(_) | Place::Comment => "comment",
            Place::Section(_) => "CDATA section",
            Place::StartTag(_) => "start tag",
            Place::Value(_) => "attribute value",
            Place::RawText(_) => "element",
        };
        if self.read_until_closer(stream, scope, place, out, true)? == Stop::End {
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
        scope: &Scope,
        place: &mut Place,
        out: &mut Vec<Node>,
        in_block: bool,
    ) -> Result<Stop> {
        while !stream.is_over() {
            if let Some(tag) = stream.take_tag() {
                self.tag(tag, stream.dialect(), scope, place, out)?;
                continue;
            }
            let is_closed = match place {
                Place::Content | Place::Plain(_) => {
                    self.text(out, stream.take(stream.text().len()));
                    false
                }
                Place::Comment => self.comment_text(stream, out)?,
                Place::Section(language) => self.section_text(stream, language, out)?,
                Place::StartTag(tag) => self.start_tag_text(stream, scope, tag, out)?,
                Place::Value(value) => self.value_text(stream, value, out, in_block)?,
                Place::RawText(raw) => self.raw_text(stream, raw, out)?,
            };
            if is_closed {
                return Ok(Stop::Closer);
            }
        }
        Ok(Stop::End)
    }

    pub(super) fn join(&self, place: &mut Place, other: Place, block: Span) -> Result<()> {
        if place.join(other) {
            return Ok(());
        }
        let error = Diagnostic::new(
            block,
            "the branches of this block end in different places of the script or CSS",
        );
        self.refuse(error.help("close every string and comment in the branch that opens it"), ())
    }

    /// Lowers branches that may run any number of times, so that each can follow itself.
    pub(super) fn repeatedly<T>(
        &mut self,
        place: &mut Place,
        block: Span,
        mut lower: impl FnMut(&mut Self, &mut Place) -> Result<T>,
    ) -> Result<T> {
        loop {
            let (start, mut end) = (place.clone(), place.clone());
            let lowered = lower(self, &mut end)?;
            self.join(place, end, block)?;
            if *place == start {
                return Ok(lowered);
            }
        }
    }
}
