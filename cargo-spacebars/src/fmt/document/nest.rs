//! Pairs start tags with end tags, and blocks with their closing tags.
//!
//! An element may lack its end tag, or have it in another block. It then reaches to the end of the
//! branch that it starts in.

use spacebars_syntax::elements::{self, Model};
use spacebars_syntax::outline::{TagRole, WrittenTag};

use super::piece::{DEEPEST, Kind, Nesting, Piece};

enum Open {
    Element(String),
    Block {
        is_match: bool,
        /// How many elements from outside it has closed.
        strays: usize,
    },
    Arm,
}

#[derive(Default)]
struct Nester {
    /// Each with the number of its piece.
    open: Vec<(usize, Open)>,
    /// The elements that blocks have left open, each with the depth of its block.
    left_open: Vec<(usize, String)>,
}

pub fn nest(pieces: &mut [Piece], tags: &[WrittenTag]) -> Option<()> {
    let mut nester = Nester::default();
    for at in 0..pieces.len() {
        let (nesting, opened) = match &pieces[at].kind {
            Kind::Start(tag) => {
                nester.end_implied_by(&tag.name);
                let is_empty = elements::model(&tag.name) == Model::Void
                    || tag.closes_itself && !elements::is_preformatted(&tag.name);
                match is_empty {
                    true => (Nesting::Leaf, None),
                    false => (Nesting::Opens, Some(Open::Element(tag.name.clone()))),
                }
            }
            Kind::End(name) => (nester.end_tag(name), None),
            Kind::Tag => nester.tag(&tags[pieces[at].tags.start])?,
            Kind::EndOfFile if nester.innermost_block().is_some() => return None,
            Kind::EndOfFile => break,
            _ => (Nesting::Leaf, None),
        };
        pieces[at].nesting = nesting;
        pieces[at].parent = nester.open.last().map(|(opener, _)| *opener);
        if nesting == Nesting::Closes {
            nester.open.pop();
        }
        nester.open.extend(opened.map(|opened| (at, opened)));
        while nester.left_open.pop_if(|(depth, _)| *depth > nester.open.len()).is_some() {}
        if nester.open.len() > DEEPEST {
            return None;
        }
    }
    for at in (0..pieces.len()).rev() {
        if let Some(parent) = pieces[at].parent {
            pieces[parent].last = pieces[parent].last.max(pieces[at].last);
        }
    }
    Some(())
}

/// Whether the start of `next` ends the element `open`, which has no end tag.
fn is_ended_by(open: &str, next: &str) -> bool {
    let is_table_section = matches!(next, "tbody" | "tfoot" | "thead");
    match open {
        "p" => {
            elements::is_block(next) && !matches!(next, "br" | "defs" | "g" | "option" | "title")
        }
        "li" => next == "li",
        "dd" | "dt" => matches!(next, "dd" | "dt"),
        "option" => matches!(next, "optgroup" | "option"),
        "optgroup" => next == "optgroup",
        "td" | "th" => matches!(next, "td" | "th" | "tr") || is_table_section,
        "tr" => next == "tr" || is_table_section,
        "caption" | "colgroup" | "tbody" | "thead" => is_table_section,
        "head" => next == "body",
        _ => false,
    }
}

impl Nester {
    fn innermost_block(&self) -> Option<usize> {
        self.open.iter().rposition(|(_, open)| matches!(open, Open::Block { .. }))
    }

    fn end_implied_by(&mut self, next: &str) {
        let is_ended =
            |(_, open): &mut _| matches!(open, Open::Element(name) if is_ended_by(name, next));
        while self.open.pop_if(is_ended).is_some() {}
    }

    fn end_tag(&mut self, name: &str) -> Nesting {
        let block = self.innermost_block();
        let own = block.map_or(0, |block| block + 1);
        let is_start = |(_, open): &_| matches!(open, Open::Element(open) if open == name);
        let start = self.open[own..].iter().rposition(is_start).map(|at| own + at);
        let is_nearer = |(depth, open): &mut (usize, String)| {
            open == name && start.is_none_or(|start| start < *depth)
        };
        if self.left_open.pop_if(is_nearer).is_some() {
            return Nesting::Leaf;
        }
        if let Some(start) = start {
            self.open.truncate(start + 1);
            return Nesting::Closes;
        }
        if let Some((_, Open::Block { strays, .. })) = block.map(|block| &mut self.open[block]) {
            *strays += 1;
        }
        // It closes an element from elsewhere, and with that those inside which need no end tag.
        let is_ended = |(_, open): &mut _| match open {
            Open::Element(open) => elements::is_block(name) && elements::has_optional_end(open),
            Open::Block { .. } | Open::Arm => false,
        };
        while self.open.pop_if(is_ended).is_some() {}
        Nesting::Leaf
    }

    fn tag(&mut self, tag: &WrittenTag) -> Option<(Nesting, Option<Open>)> {
        if tag.opens() {
            let block = Open::Block { is_match: tag.name == "match", strays: 0 };
            return Some((Nesting::Opens, Some(block)));
        }
        if !matches!(tag.role, TagRole::Else | TagRole::When | TagRole::Close) {
            return Some((Nesting::Leaf, None));
        }
        let block = self.innermost_block()?;
        let inside = self.open.split_off(block + 1);
        let Open::Block { is_match, strays } = self.open[block].1 else { return None };
        if tag.role == TagRole::Close {
            let unclosed = inside.into_iter().filter_map(|(_, open)| match open {
                Open::Element(name) if !elements::has_optional_end(&name) => Some((block, name)),
                _ => None,
            });
            while self.left_open.pop_if(|(depth, _)| *depth > block).is_some() {}
            self.left_open.extend(unclosed.skip(strays));
            return Some((Nesting::Closes, None));
        }
        // A helper of the user's may be called `match`, and has no `{{when}}`.
        let follows_arm = is_match && matches!(inside.first(), Some((_, Open::Arm)));
        Some(match tag.role == TagRole::When || follows_arm {
            true => (Nesting::Arm, Some(Open::Arm)),
            false => (Nesting::Divides, None),
        })
    }
}
