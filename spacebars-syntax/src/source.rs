//! Template texts, and positions in them.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::sync::Arc;

use crate::Dialect;

/// Names one text of a [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(usize);

impl FileId {
    /// For a text that is only searched, whose spans are never shown.
    pub(crate) const NONE: Self = Self(usize::MAX);
}

/// A range of bytes in one text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    /// The text.
    pub file: FileId,
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Span {
    /// The bytes `start..end` of `file`.
    pub fn new(file: FileId, start: usize, end: usize) -> Self {
        Self { file, start, end }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }
}

/// Bytes between two entries of [`Source::chars_before`].
const STRIDE: usize = 64;

struct SourceText {
    id: FileId,
    name: String,
    text: String,
    line_starts: Vec<u32>,
    /// Keeps finding a column cheap in a file that is one long line. Empty for ASCII.
    chars_before: Vec<usize>,
}

fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| **byte & 0xC0 != 0x80).count()
}

impl SourceText {
    fn char_offset(&self, offset: usize) -> usize {
        match self.chars_before.get(offset / STRIDE) {
            Some(before) => {
                before + count_chars(&self.text.as_bytes()[offset / STRIDE * STRIDE..offset])
            }
            None => offset,
        }
    }
}

/// Every text that one compilation reads.
#[derive(Default)]
pub struct Sources(Vec<Arc<SourceText>>);

impl Sources {
    /// Adds `text` under the `name` that errors will show.
    ///
    /// Spacebars reads every line ending as LF, as HTML does; Handlebars keeps them.
    pub fn add(&mut self, name: String, mut text: String, dialect: Dialect) -> FileId {
        if dialect == Dialect::Spacebars && text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| at as u32 + 1));
        let mut chars_before = Vec::new();
        if !text.is_ascii() {
            let mut total = 0;
            for chunk in text.as_bytes().chunks(STRIDE) {
                chars_before.push(total);
                total += count_chars(chunk);
            }
            chars_before.push(total);
        }
        let id = FileId(self.0.last().map_or(0, |last| last.id.0 + 1));
        self.0.push(Arc::new(SourceText { id, name, text, line_starts, chars_before }));
        id
    }

    /// Just the texts `files`, under the same ids. No text is copied.
    pub fn only(&self, files: BTreeSet<FileId>) -> Self {
        Self(files.into_iter().map(|file| self.source(file).clone()).collect())
    }

    fn source(&self, file: FileId) -> &Arc<SourceText> {
        &self.0[self.0.partition_point(|source| source.id < file)]
    }

    /// The name that errors show for `file`.
    pub fn name(&self, file: FileId) -> &str {
        &self.source(file).name
    }

    /// The text of `file`.
    pub fn text(&self, file: FileId) -> &str {
        &self.source(file).text
    }

    /// The line and the column, in characters, where `span` starts. Both count from 1.
    pub fn line_and_column(&self, span: Span) -> (usize, usize) {
        let source = self.source(span.file);
        let start = span.start.min(source.text.len());
        let line = source.line_starts.partition_point(|&at| at as usize <= start);
        let column =
            source.char_offset(start) - source.char_offset(source.line_starts[line - 1] as usize);
        (line, column + 1)
    }

    /// `file:line:column` for the start of `span`.
    pub fn position(&self, span: Span) -> String {
        let (line, column) = self.line_and_column(span);
        let name = self.name(span.file);
        let mut position = String::with_capacity(name.len() + 12);
        position.push_str(name);
        write!(position, ":{line}:{column}").ok();
        position
    }

    /// The text of `span`, as far as it is on one line, and no more than fits in a message.
    pub fn written(&self, span: Span) -> &str {
        let text = self.text(span.file).get(span.start..span.end).unwrap_or_default();
        text[..text.floor_char_boundary(120)].lines().next().unwrap_or_default()
    }

    /// The text of a line, without its ending.
    pub(crate) fn line(&self, file: FileId, line: usize) -> &str {
        let source = self.source(file);
        let end = source.line_starts.get(line).map_or(source.text.len(), |at| *at as usize);
        source.text[source.line_starts[line - 1] as usize..end].trim_end_matches(['\r', '\n'])
    }
}
