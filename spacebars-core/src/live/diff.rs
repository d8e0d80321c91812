//! Compares two recorded renders, and writes what changed.

use super::attributes;
use super::moves::{Source, plan};
use super::shape::{Piece, pieces};
use super::wire::{Operation, Wire};
use crate::output::{Entries, Entry};

pub(super) struct Differ<'a> {
    pub wire: Wire<'a>,
    path: Vec<usize>,
}

impl<'a> Differ<'a> {
    pub fn new(wire: Wire<'a>) -> Self {
        Self { wire, path: Vec::new() }
    }

    pub fn entry(&mut self, old: Entry<'_>, new: Entry<'_>) {
        match (old.shape(), new.shape()) {
            _ if old == new => {}
            (Some(before), Some(shape)) if before == shape => {
                self.fragment(shape, old.entries(), new.entries())
            }
            _ if old.is_list() && new.is_list() => self.list(old.entries(), new.entries()),
            _ => self.wire.operation(Operation::Replace, &self.path, |wire| wire.tree(new)),
        }
    }

    #[inline]
    fn part(&mut self, number: usize, old: Entry<'_>, new: Entry<'_>) {
        if old != new {
            self.path.push(number);
            self.entry(old, new);
            self.path.pop();
        }
    }

    fn fragment(&mut self, shape: u64, old: Entries<'_>, new: Entries<'_>) {
        let Some(shape) = self.wire.shapes.get(&shape) else { return };
        let mut slots = old.zip(new);
        let mut parts = 0;
        let mut pieces = pieces(shape);
        while let Some(piece) = pieces.next() {
            parts += usize::from(matches!(piece, Piece::Range | Piece::StartTag(_)));
            match piece {
                Piece::Range => {
                    slots.next().into_iter().for_each(|(old, new)| self.part(parts - 1, old, new))
                }
                Piece::StartTag(_) | Piece::ElementText => {
                    let group = pieces.by_ref().take_while(|piece| *piece != Piece::EndOfGroup);
                    let texts = group.filter_map(|piece| match piece {
                        Piece::Text(text) => Some((text, text)),
                        _ => slots.next().map(|(old, new)| (old.text, new.text)),
                    });
                    let (old, new): (String, String) = texts.unzip();
                    self.element(parts - 1, piece, &old, &new);
                }
                Piece::Text(_) | Piece::Value | Piece::EndOfGroup => {}
            }
        }
    }

    fn element(&mut self, number: usize, group: Piece, old: &str, new: &str) {
        if old == new {
            return;
        }
        let path = [self.path.as_slice(), &[number]].concat();
        if group == Piece::ElementText {
            return self.wire.operation(Operation::Text, &path, |wire| wire.string(new));
        }
        let (set, removed) = attributes::changes(old, new);
        if !set.is_empty() || !removed.is_empty() {
            self.wire.operation(Operation::Attributes, &path, |wire| {
                wire.string(&set);
                removed.iter().for_each(|name| wire.string(name));
            });
        }
    }

    fn list<'e>(&mut self, mut old: Entries<'e>, mut new: Entries<'e>) {
        // Most changes leave the order alone, and need no memory.
        let mut kept = 0;
        let (old, new): (Vec<Entry<'_>>, Vec<Entry<'_>>) = loop {
            match (old.next(), new.next()) {
                (None, None) => return,
                (Some(before), Some(after)) if before.key() == after.key() => {
                    self.part(kept, before, after)
                }
                (before, after) => {
                    break (
                        before.into_iter().chain(old).collect(),
                        after.into_iter().chain(new).collect(),
                    );
                }
            }
            kept += 1;
        };
        let keys = |items: &[Entry<'_>]| items.iter().map(|item| item.key()).collect::<Vec<_>>();
        let sources = plan(&keys(&old), &keys(&new));
        self.wire.operation(Operation::List, &self.path, |wire| {
            let run = |wire: &mut Wire<'_>, first: usize, count: usize, sign: &str| {
                wire.array(|wire| {
                    wire.number(first);
                    wire.number(format_args!("{sign}{count}"));
                });
            };
            if kept > 0 {
                run(wire, 0, kept, "");
            }
            let mut at = 0;
            for sources in sources.chunk_by(|a, b| a.is_followed_by(*b)) {
                match sources[0] {
                    Source::New => wire.tree(new[at]),
                    Source::Stays(first) => run(wire, kept + first, sources.len(), ""),
                    Source::Moves(first) => run(wire, kept + first, sources.len(), "-"),
                }
                at += sources.len();
            }
        });
        for (at, source) in sources.iter().enumerate() {
            if let Source::Stays(before) | Source::Moves(before) = *source {
                self.part(kept + at, old[before], new[at]);
            }
        }
    }
}
