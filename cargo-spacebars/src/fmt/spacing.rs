//! Decides which gaps between pieces can gain or lose white space unseen.
//!
//! A gap that has white space can always get other white space. It can gain or lose all of it only
//! beside a block element's edge, or after a line break that is sure to be written. Handlebars
//! makes that hard: a tag that is alone on its line takes its line break with it, so that the
//! indentation of the next line may be all that parts two words.

use spacebars_syntax::BUILTIN_BLOCKS;
use spacebars_syntax::outline::TagRole;

use super::document::{Kind, ScannedText};
use super::edges::Edges;
use super::kept::Kept;

/// What is known of the template that a tag includes. The default is for an unknown one.
#[derive(Clone, Copy, Default)]
pub struct Included {
    /// Whether its lines can be indented without changing a text or a value.
    pub can_be_indented: bool,
    /// Whether it starts with a block element.
    pub starts_at_edge: bool,
    /// Whether it ends in white space or a block element, if it writes anything.
    pub ends_in_space: bool,
}

/// What a document depends on in the files around it.
pub struct Surroundings {
    pub kept: Kept,
    /// For each piece.
    pub included: Vec<Included>,
    /// Whether it is rendered with `whitespace = "strip"`.
    pub is_stripped: bool,
}

pub struct Spacing<'d> {
    pub document: &'d ScannedText<'d>,
    pub around: Surroundings,
    pub edges: Edges,
    /// For each piece, whether the gap before it writes a line break, however it is laid out.
    has_sure_break: Vec<bool>,
    /// For each piece, whether the output before its gap is sure to end in white space or an edge.
    follows_space: Vec<bool>,
}

impl<'d> Spacing<'d> {
    pub fn of(document: &'d ScannedText<'d>, around: Surroundings) -> Self {
        let edges = Edges::of(document, around.is_stripped);
        let mut spacing =
            Self { document, around, edges, has_sure_break: Vec::new(), follows_space: Vec::new() };
        spacing.has_sure_break =
            (0..document.pieces.len()).map(|at| spacing.writes_line_break(at)).collect();
        spacing.follows_space = spacing.follow(false);
        spacing
    }

    /// What this document is to those that include it, apart from its indentation.
    pub fn summary(&self) -> Included {
        let last = self.document.pieces.len() - 1;
        let is_whole = !self.document.has_sections;
        Included {
            can_be_indented: false,
            starts_at_edge: is_whole && self.edges.before[0] && self.document.has_plain_gap(0),
            ends_in_space: is_whole && (self.has_sure_break[last] || self.follow(true)[last]),
        }
    }

    fn writes_line_break(&self, at: usize) -> bool {
        let document = self.document;
        let Some(before) = at.checked_sub(1) else { return false };
        let survives = if self.around.is_stripped {
            matches!(document.pieces[before].kind, Kind::Words)
                || document.role(before) == Some(TagRole::Value)
        } else {
            let shares_line = before > 0
                && !document.starts_line(before)
                && !matches!(document.pieces[before - 1].kind, Kind::RawText)
                && !self.edges.touch_gap(before)
                && !document.closes_chain(before);
            !document.may_stand_alone(before) || shares_line
        };
        survives
            && document.starts_line(at)
            && document.has_plain_gap(at)
            && !document.is_trimmed(at)
    }

    /// Whether the output ends in white space before each gap, if it does or not at the start.
    fn follow(&self, at_start: bool) -> Vec<bool> {
        // A loop's body can follow itself. So first find the blocks whose every branch ends in
        // white space if it starts after some, by entering each as if it did.
        let is_built_in = |at| {
            self.document.tag(at).is_some_and(|tag| match tag.role {
                TagRole::Block => {
                    let has_arms = self.document.role(at + 1) == Some(TagRole::When);
                    has_arms || BUILTIN_BLOCKS.contains(&&*tag.name)
                }
                TagRole::Else => tag.words.is_empty() || BUILTIN_BLOCKS.contains(&&*tag.name),
                role => matches!(role, TagRole::When | TagRole::Close),
            })
        };
        let mut ends_after_space: Vec<bool> =
            (0..self.document.pieces.len()).map(is_built_in).collect();
        self.walk(at_start, &mut ends_after_space, Entry::AfterSpace);
        self.walk(at_start, &mut ends_after_space, Entry::AsFound)
    }

    fn walk(
        &self,
        mut is_after_space: bool,
        ends_after_space: &mut [bool],
        entry: Entry,
    ) -> Vec<bool> {
        let mut follows_space = Vec::new();
        // Each open block, and whether the output ended in white space before it.
        let mut blocks: Vec<(usize, bool)> = Vec::new();
        for at in 0..self.document.pieces.len() {
            follows_space.push(is_after_space);
            is_after_space =
                self.has_sure_break[at] || is_after_space && self.document.has_plain_gap(at);
            let Some(tag) = self.document.tag(at) else {
                is_after_space = self.edges.after[at];
                continue;
            };
            if tag.opens() {
                blocks.push((at, is_after_space));
            }
            is_after_space = match (tag.role, blocks.last()) {
                (TagRole::Comment, _) => is_after_space,
                (TagRole::Inclusion, _) => is_after_space && self.around.included[at].ends_in_space,
                (TagRole::Value, _) | (_, None) => false,
                (role, Some(&(opener, was_after_space))) => {
                    if entry == Entry::AfterSpace && !tag.opens() {
                        ends_after_space[opener] &= is_after_space && ends_after_space[at];
                    }
                    let is_assumed = entry == Entry::AfterSpace && role != TagRole::Close;
                    is_assumed || was_after_space && ends_after_space[opener]
                }
            };
            if tag.role == TagRole::Close {
                blocks.pop();
            }
        }
        follows_space
    }

    /// Whether it makes no difference if the gap before the piece writes white space or none.
    pub fn hides_space(&self, at: usize) -> bool {
        self.follows_space[at] || self.edges.before[at] || self.around.included[at].starts_at_edge
    }

    pub fn is_kept(&self, at: usize) -> bool {
        self.around.kept.text[at] || !self.document.has_plain_gap(at)
    }

    /// Whether the gap before the piece can lose white space, as long as a line break stays.
    pub fn can_lose_indentation(&self, at: usize) -> bool {
        self.has_sure_break[at] || self.hides_space(at)
    }

    fn is_partial(&self, at: usize) -> bool {
        self.document.is_handlebars() && self.document.role(at) == Some(TagRole::Inclusion)
    }

    fn ends_line(&self, at: usize) -> bool {
        self.document.starts_line(at + 1) || at + 2 == self.document.pieces.len()
    }

    /// How far the piece's indentation may change, if it starts a line.
    pub fn indentation(&self, at: usize) -> Indentation {
        let document = self.document;
        let is_alone = document.may_stand_alone(at) && self.ends_line(at);
        if is_alone && self.is_partial(at) && !self.around.included[at].can_be_indented {
            return Indentation::Fixed;
        }
        let is_removed = document.is_trimmed(at) || is_alone && !document.closes_chain(at);
        let follows_written_break = match at {
            0 => document.starts_line(0),
            _ => !document.may_stand_alone(at - 1),
        };
        match self.can_lose_indentation(at)
            || !self.is_partial(at) && (is_removed || follows_written_break)
        {
            true => Indentation::Any,
            false => Indentation::SomeOrNone,
        }
    }

    /// Whether the piece can come to be alone on its line.
    pub fn can_be_alone(&self, at: usize) -> bool {
        !self.document.may_stand_alone(at)
            || self.can_lose_indentation(at)
                && self.hides_space(at + 1)
                && !self.is_kept(at)
                && !self.is_kept(at + 1)
                && (!self.is_partial(at) || self.around.included[at].can_be_indented)
    }

    /// Whether a line break can be put before the piece.
    pub fn can_break(&self, at: usize) -> bool {
        let document = self.document;
        // Authors join elements on purpose with a comment, or with a line break in an end tag.
        let is_glue = |at: usize| match document.pieces[at].kind {
            Kind::Comment => true,
            Kind::End(_) => document.written(at).contains(['\n', '\r']),
            _ => document.role(at) == Some(TagRole::Comment),
        };
        let is_between = 0 < at && document.pieces[at].range.start < document.text.len();
        is_between
            && self.edges.touch_gap(at)
            && !self.is_kept(at)
            && [at - 1, at].into_iter().all(|side| !is_glue(side) && self.can_be_alone(side))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    AfterSpace,
    AsFound,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indentation {
    Any,
    /// It may be all that parts two words, so it can change but not come or go.
    SomeOrNone,
    /// It is put before each line of a partial where that would show.
    Fixed,
}
