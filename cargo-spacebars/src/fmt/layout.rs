//! Writes a document with its new white space.
//!
//! The author's line breaks stay. An element or a block that has several lines, or is too long for
//! one, is spread out: its content and its block elements start new lines, where that cannot show.

use super::document::{Kind, Nesting, ScannedText};
use super::spacing::{Indentation, Spacing};
use super::tags::{Fit, Line, write_only_tags, write_start_tag, write_tag};

/// The most characters that a line should have.
const WIDTH: usize = 100;

/// What was decided for a piece that opens something.
#[derive(Clone, Copy, Default)]
struct Opened {
    /// The level of the line that it starts on.
    level: usize,
    /// Whether the block elements in it start lines.
    is_spread: bool,
    /// Whether its content starts a line, as do the tags that divide and close it.
    frames_content: bool,
}

struct Writer<'d> {
    spacing: &'d Spacing<'d>,
    document: &'d ScannedText<'d>,
    /// For each piece, the width of all that is before it and of its gap, and then of itself too.
    columns: Vec<(usize, usize)>,
    opened: Vec<Opened>,
    line: Line<'d>,
    out: String,
}

pub fn write(spacing: &Spacing) -> String {
    let document = spacing.document;
    let ending = line_endings(document.text).next().unwrap_or("\n");
    let ending = if ending == "\r" && document.is_handlebars() { "\n" } else { ending };
    let mut writer = Writer {
        spacing,
        document,
        columns: Vec::new(),
        opened: vec![Opened::default(); document.pieces.len()],
        line: Line { level: 0, ending },
        out: String::new(),
    };
    writer.measure();
    for at in 0..document.pieces.len() {
        writer.gap(at);
        writer.open(at);
        writer.piece(at, writer.fit(at, at));
    }
    writer.out
}

fn line_endings(text: &str) -> impl Iterator<Item = &str> {
    text.match_indices(['\r', '\n']).filter_map(|(at, found)| match found {
        "\r" if text[at..].starts_with("\r\n") => Some("\r\n"),
        "\n" if text[..at].ends_with('\r') => None,
        _ => Some(found),
    })
}

/// What has several lines counts as too wide for one.
fn width(text: &str) -> usize {
    if text.contains(['\n', '\r']) { WIDTH + 1 } else { text.chars().count() }
}

impl Writer<'_> {
    fn measure(&mut self) {
        let mut column = 0;
        for at in 0..self.document.pieces.len() {
            self.piece(at, Fit::Fits);
            let start = column + width(self.document.gap(at));
            column = start + width(&self.out);
            self.columns.push((start, column));
            self.out.clear();
        }
    }

    /// Whether the pieces from `first` to `last` would fit on a line of their own.
    fn fit(&self, first: usize, last: usize) -> Fit {
        let needed = self.columns[last].1 - self.columns[first].0;
        if self.line.level * Line::STEP.len() + needed <= WIDTH { Fit::Fits } else { Fit::TooLong }
    }

    fn piece(&mut self, at: usize, fit: Fit) {
        let document = self.document;
        let piece = &document.pieces[at];
        let written = document.written(at);
        match &piece.kind {
            _ if self.spacing.around.kept.tags[at] => self.out.push_str(written),
            _ if self.spacing.around.kept.text[at] => {
                write_only_tags(document, at, self.line, &mut self.out);
            }
            Kind::Start(_) => write_start_tag(document, at, self.line, fit, &mut self.out),
            Kind::Tag => {
                let tag = &document.tags[piece.tags.start];
                write_tag(document.text, tag, self.line, fit, &mut self.out);
            }
            Kind::End(_) if !written.contains(['\n', '\r']) => {
                self.out.push_str(written[..written.len() - 1].trim_ascii_end());
                self.out.push('>');
            }
            _ => self.out.push_str(written),
        }
    }

    /// Whether the gap before the piece lies just inside what its parent opens.
    fn is_on_frame(&self, at: usize) -> bool {
        let pieces = &self.document.pieces;
        matches!(pieces[at].nesting, Nesting::Arm | Nesting::Divides | Nesting::Closes)
            || at > 0 && !matches!(pieces[at - 1].nesting, Nesting::Leaf | Nesting::Closes)
    }

    fn open(&mut self, at: usize) {
        let document = self.document;
        let spacing = self.spacing;
        let piece = &document.pieces[at];
        let is_spread = piece.last > at && self.fit(at, piece.last) == Fit::TooLong;
        let has_frame = document.closer(at).is_some() || piece.nesting == Nesting::Arm;
        let can_frame = |child: usize| {
            let is_own_tag =
                matches!(document.pieces[child].nesting, Nesting::Divides | Nesting::Closes);
            let can_start_line = document.starts_line(child) || spacing.can_break(child);
            (!self.is_on_frame(child) || can_start_line)
                && (!is_own_tag || spacing.can_be_alone(child))
        };
        let frames_content = is_spread && has_frame && document.children(at).all(can_frame);
        self.opened[at] = Opened { level: self.line.level, is_spread, frames_content };
    }

    fn gap(&mut self, at: usize) {
        let document = self.document;
        let piece = &document.pieces[at];
        let parent = piece.parent.map(|parent| self.opened[parent]);
        // Nothing tells where a paragraph without an end tag ends, so it indents nothing.
        let is_in_open_paragraph = piece.parent.is_some_and(|parent| {
            document.start_tag(parent).is_some_and(|tag| tag.name == "p")
                && document.closer(parent).is_none()
        });
        let level = parent.map_or(0, |parent| match piece.nesting {
            _ if is_in_open_paragraph => parent.level,
            Nesting::Divides | Nesting::Closes => parent.level,
            Nesting::Leaf | Nesting::Opens | Nesting::Arm => parent.level + 1,
        });
        let wants_break = parent.is_none_or(|parent| match self.is_on_frame(at) {
            true => parent.frames_content,
            false => parent.is_spread,
        });
        if self.spacing.is_kept(at) {
            self.out.push_str(document.gap(at));
        } else if at == 0 && self.spacing.edges.before[0] {
            // Nothing before a block element shows.
        } else if at == 0 || document.starts_line(at) {
            self.reindent(at, level);
        } else if wants_break && self.spacing.can_break(at) {
            self.out.push_str(self.line.ending);
            self.out.push_str(&Line::STEP.repeat(level));
            self.line.level = level;
        } else {
            self.out.push_str(document.gap(at));
        }
        if document.starts_line(at) {
            self.line.level = level;
        }
    }

    /// Writes the gap's own line ends, with at most one blank line, and new indentation.
    fn reindent(&mut self, at: usize, level: usize) {
        let gap = self.document.gap(at);
        let is_last = at + 1 == self.document.pieces.len();
        let needs_blank_line = at > 0
            && self.document.may_stand_alone(at - 1)
            && !self.spacing.can_lose_indentation(at);
        self.out.extend(line_endings(gap).take(if is_last && !needs_blank_line { 1 } else { 2 }));
        let old = &gap[gap.trim_end_matches([' ', '\t']).len()..];
        let new = Line::STEP.repeat(level);
        self.out.push_str(match self.spacing.indentation(at) {
            Indentation::SomeOrNone if old.is_empty() != new.is_empty() => old,
            Indentation::Fixed => old,
            Indentation::Any | Indentation::SomeOrNone => &new,
        });
    }
}
