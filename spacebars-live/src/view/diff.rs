//! Compares two recorded renders, and writes what changed.

use super::attributes;
use super::entries::{Entries, Entry, KeyedEntries};
use super::moves::{Neighbours, plan};
use super::shape::{Piece, pieces};
use super::splice::Splice;
use super::wire::{Operation, Placed, Tree, Wire, value_html};

/// How many items of a list are compared at once.
const BATCH: usize = 32;

pub(crate) struct Differ<'a> {
    pub wire: Wire<'a>,
    path: Vec<usize>,
}

/// A start tag or an element's text, in two renders.
#[derive(Default)]
struct GroupPair {
    old: String,
    new: String,
    has_changed: bool,
    /// Whether one of its old values is sure to have come in a patch, and so the whole of it.
    is_delivered: bool,
}

impl GroupPair {
    fn push(&mut self, old: &str, new: &str) {
        self.old.push_str(old);
        self.new.push_str(new);
    }
}

impl<'a> Differ<'a> {
    pub fn new(wire: Wire<'a>) -> Self {
        Self { wire, path: Vec::new() }
    }

    pub fn entry(&mut self, old: Entry<'_>, new: Entry<'_>) {
        if old == new {
            return;
        }
        let old = old.content();
        let new = new.content();
        match (old.shape(), new.shape()) {
            (Some(before), Some(shape)) if before == shape => {
                self.fragment(shape, old.entries(), new.entries())
            }
            _ if old.is_list() && new.is_list() => self.list(old.entries(), new.entries()),
            _ if old.is_value() && new.is_value() => self.value(old, new),
            _ => self.wire.push(Operation::Replace { path: &self.path, tree: Tree(new) }),
        }
    }

    fn value(&mut self, old: Entry<'_>, new: Entry<'_>) {
        let path = &self.path;
        if self.wire.delivered.has_source_of(old.text)
            && let html = value_html(new.text)
            && let Some(splice) = self.splice(&value_html(old.text), &html)
        {
            return self.wire.push(Operation::Splice { path, splice });
        }
        self.wire.push(Operation::Replace { path, tree: Tree(new) });
    }

    fn splice<'t>(&self, old: &str, new: &'t str) -> Option<Splice<'t>> {
        let delivered = &self.wire.delivered;
        Splice::between(old, new)
            .filter(|_| delivered.is_verbatim(old) && delivered.is_verbatim(new))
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
                    let mut group = GroupPair::default();
                    for piece in pieces.by_ref().take_while(|piece| *piece != Piece::EndOfGroup) {
                        if let Piece::Text(text) = piece {
                            group.push(text, text);
                        } else if let Some((old, new)) = slots.next() {
                            group.push(old.text, new.text);
                            group.has_changed |= old != new;
                            group.is_delivered |= self.wire.delivered.has_source_of(old.text);
                        }
                    }
                    self.element(parts - 1, piece, &group);
                }
                Piece::Text(_) | Piece::Value | Piece::EndOfGroup | Piece::Hint(_) => {}
            }
        }
    }

    fn element(&mut self, number: usize, kind: Piece, group: &GroupPair) {
        let GroupPair { old, new, has_changed, is_delivered } = group;
        if !has_changed {
            return;
        }
        let path = [self.path.as_slice(), &[number]].concat();
        if kind == Piece::ElementText {
            let operation = match is_delivered.then(|| self.splice(old, new)).flatten() {
                Some(splice) => Operation::Splice { path: &path, splice },
                None => Operation::Text { path: &path, html: new },
            };
            return self.wire.push(operation);
        }
        let (set, removed) = attributes::changes(old, new);
        if !set.is_empty() || !removed.is_empty() {
            self.wire.push(Operation::Attributes { path: &path, set: &set, removed: &removed });
        }
    }

    /// Compares items, the first of them number `first`, for as long as their keys agree. Gives how
    /// many that were.
    fn run(&mut self, first: usize, old: &mut Entries<'_>, new: &mut Entries<'_>) -> usize {
        let mut done = 0;
        loop {
            while old.skip_if_equal(new, BATCH) {
                done += BATCH;
            }
            for _ in 0..BATCH {
                let mut later_old = old.clone();
                let mut later_new = new.clone();
                let Some((before, after)) =
                    later_old.next().zip(later_new.next()).filter(|(a, b)| a.key() == b.key())
                else {
                    return done;
                };
                self.part(first + done, before, after);
                (*old, *new, done) = (later_old, later_new, done + 1);
            }
        }
    }

    fn list(&mut self, mut old: Entries<'_>, mut new: Entries<'_>) {
        // Most changes leave the order alone, and need no memory.
        let kept = self.run(0, &mut old, &mut new);
        let old = KeyedEntries::new(old);
        let new = KeyedEntries::new(new);
        if old.keys.is_empty() && new.keys.is_empty() {
            return;
        }
        let runs = plan(&old.keys, &new.keys);
        let mut items = Vec::with_capacity(runs.len() + 1);
        if kept > 0 {
            items.push(Placed::Old { first: 0, count: kept, stays: true });
        }
        for &Neighbours { at, from, length: count, stays } in &runs {
            match from {
                Some(from) => items.push(Placed::Old { first: kept + from, count, stays }),
                None => items.extend(new.run(at, 1).map(Tree).map(Placed::New)),
            }
        }
        self.wire.push(Operation::List { path: &self.path, items: &items });
        for Neighbours { at, from, length, .. } in runs {
            if let (Some(mut old), mut new) =
                (from.map(|from| old.run(from, length)), new.run(at, length))
                && old != new
            {
                self.run(kept + at, &mut old, &mut new);
            }
        }
    }
}
