//! What the failed readings of a form have shown about its type.

use std::collections::{BTreeMap, BTreeSet};

use super::alone::RowReader;
use super::fault::{Fault, Seen};
use super::offers::{Field, Offer, Way};
use crate::action::control::{Kind, bare, unnumbered};
use crate::action::problem::{FieldProblem, Problems};

/// Each marker costs a reading.
const MAX_MARKERS: usize = 200;

/// What is true of one field in every row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fact {
    /// Its type has no reading of an unticked box, which therefore counts as not sent.
    IgnoresUnticked,
    /// Its type is no `Upload`, so a file counts as not sent.
    IgnoresFiles,
    /// Its type has no reading of spaces alone, which therefore count as nothing.
    IgnoresSpaces,
    /// It is an unticked box of a struct that serde reads as a map, and has had its turn to be
    /// added.
    IsAdded,
    /// It is a map of plain values, whose keys may hold dots and brackets.
    HasWholeKeys,
    /// It is the whole input, and that is a plain value.
    IsOneValue,
    /// It is neither a box nor a list, so if a plain form lacks it, it has not been sent.
    IsNoBox,
}

/// What is read in place of a wrong field.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Instead {
    Nothing,
    /// This one of the [`stand_ins`].
    StandIn(usize),
    /// Nothing, since no stand-in will do.
    NoStandIn,
}

/// Texts that the type behind such a control is likely to take.
pub(super) fn stand_ins(kind: Kind) -> &'static [&'static str] {
    const ALL: [&str; 8] = [
        "1",
        "a@example.com",
        "https://example.com/",
        "2000-01-01",
        "2000-01-01T00:00:00",
        "00:00:00",
        "192.0.2.1",
        "00000000-0000-0000-0000-000000000000",
    ];
    match kind {
        Kind::Number => &ALL[..1],
        Kind::Email => &ALL[1..2],
        Kind::Url => &ALL[2..3],
        Kind::Date => &ALL[3..4],
        Kind::DateTime => &ALL[4..5],
        Kind::Time => &ALL[5..6],
        _ => &ALL,
    }
}

/// A field that has been offered in one of several ways during this reading.
#[derive(Clone)]
pub(super) struct Offered<'a> {
    pub path: String,
    pub field: Field<'a>,
    pub way: Way,
    pub ways: Vec<Way>,
}

/// How the offers of one field have fared.
#[derive(Default)]
struct Attempts {
    refused: Vec<Way>,
    next: Option<Way>,
    /// The first thing that its type has said about the value.
    said: Option<FieldProblem>,
    /// The form's count of changes at the last of these.
    time: usize,
    was_marked: bool,
    was_retyped: bool,
}

#[derive(Default)]
pub(super) struct Lessons<'a> {
    pub problems: Problems,
    /// Whether the caller wants a value even if the form is wrong.
    pub needs_value: bool,
    /// The places of the files that this reading has taken.
    pub files: Vec<usize>,
    /// The places of the controls that may be boxes, if the form has rows that depend on it.
    pub boxes: BTreeSet<usize>,
    pub offered: Vec<Offered<'a>>,
    /// By path, the fields that are wrong, and the structs that cannot be made without them.
    pub wrong: BTreeMap<String, Instead>,
    pub rows: RowReader,
    /// The times whose types have not refused an offset that was made up, by path.
    with_invented_offset: BTreeSet<String>,
    facts: BTreeSet<(String, Fact)>,
    /// For each struct, the fields that have no default. Their types are asked what to make of no
    /// value.
    required: BTreeMap<String, Vec<&'static str>>,
    searched: BTreeSet<(String, &'static str)>,
    attempts: BTreeMap<String, Attempts>,
    /// The way that was last chosen for a field in any row. The other rows start with that.
    likely: BTreeMap<String, Way>,
    /// How often a field has been added, or offered in another way.
    changes: usize,
}

impl<'a> Lessons<'a> {
    pub fn for_a_value() -> Self {
        Self { needs_value: true, ..Self::default() }
    }

    /// Gives the places of the controls to read, unless that is all of them.
    pub fn begin_reading(&mut self) -> Option<Vec<usize>> {
        self.files.clear();
        self.offered.clear();
        self.rows.begin()
    }

    pub fn knows(&self, path: &str, fact: Fact) -> bool {
        !self.facts.is_empty() && self.facts.contains(&(unnumbered(path), fact))
    }

    /// Says whether it is news.
    pub fn learn(&mut self, path: &str, fact: Fact) -> bool {
        self.facts.insert((unnumbered(path), fact))
    }

    pub fn required(&self, path: &str) -> Vec<&'static str> {
        self.required.get(&unnumbered(path)).cloned().unwrap_or_default()
    }

    /// Says whether it is news.
    pub fn require(&mut self, path: &str, field: &'static str) -> bool {
        let fields = self.required.entry(unnumbered(path)).or_default();
        let is_news = !fields.contains(&field);
        fields.extend(is_news.then_some(field));
        is_news
    }

    /// serde has buffered the struct at `path`, and misses `field` though that has it. So a struct
    /// inside it does, and this tries the next one. Says whether there was one.
    pub fn require_inside(&mut self, path: &str, from: usize, field: &'static str) -> bool {
        let outer = |offered: &Offered<'_>| {
            Some(unnumbered(&offered.path[..bare(&offered.path).rfind(['.', '['])?]))
        };
        let structs: BTreeSet<String> = self.offered[from..].iter().filter_map(outer).collect();
        let own = unnumbered(path);
        let mut inner = structs.iter().filter(|inner| **inner != own);
        let Some(next) = inner.find(|inner| self.searched.insert((inner.to_string(), field)))
        else {
            return false;
        };
        for other in structs.iter().chain([&own]) {
            self.required.entry(other.clone()).or_default().retain(|name| *name != field);
        }
        self.require(next, field)
    }

    /// Notes that the field at `path` is wrong, or that its stand-in is too.
    pub fn refuse(&mut self, path: &str, kind: Kind, problem: FieldProblem) -> Fault {
        let instead = match self.wrong.get(path) {
            None => {
                self.problems.insert(bare(path), problem);
                if self.needs_value { Instead::StandIn(0) } else { Instead::Nothing }
            }
            Some(Instead::StandIn(at)) if at + 1 < stand_ins(kind).len() => {
                Instead::StandIn(at + 1)
            }
            Some(Instead::StandIn(_)) => Instead::NoStandIn,
            Some(_) => return Fault::Finished,
        };
        self.attempts.remove(path);
        self.wrong.insert(path.to_owned(), instead);
        Fault::Again
    }

    /// Refuses the times that were taken only with an offset that was made up. Says whether there
    /// were any.
    pub fn refuse_invented(&mut self, problem: &FieldProblem) -> bool {
        let mut paths = std::mem::take(&mut self.with_invented_offset);
        paths.retain(|path| !self.wrong.contains_key(path));
        for path in &paths {
            self.refuse(path, Kind::DateTime, problem.clone());
        }
        !paths.is_empty()
    }

    /// The one of these `ways` whose turn it is.
    pub fn offer(&mut self, path: &str, field: Field<'a>, ways: Vec<Way>) -> Option<Offer<'a>> {
        // A field without a value is added when serde has got through the others, and so is the
        // next suspect.
        if field.values.is_empty() && !self.attempts.contains_key(path) {
            self.changes += 1;
            self.attempts
                .insert(path.to_owned(), Attempts { time: self.changes, ..Attempts::default() });
        }
        let chosen = self.attempts.get(path).and_then(|attempts| attempts.next);
        let first = chosen.or_else(|| self.likely.get(&unnumbered(path)).copied());
        let mut order = first
            .filter(|way| ways.contains(way) || matches!(way, Way::Marker(_)))
            .into_iter()
            .chain(ways.clone());
        let (way, offer) = order.find_map(|way| Some((way, field.offer(way)?)))?;
        if field.invents_offset(way) {
            self.with_invented_offset.insert(path.to_owned());
        }
        self.offered.push(Offered { path: path.to_owned(), field, way, ways });
        Some(offer)
    }

    /// The field that was `seen` so, among those offered `from` this one on. Of equal ones, that is
    /// one whose way is untried or has changed last, since the others have got past their types
    /// before.
    pub fn blame(&self, from: usize, seen: Seen) -> Option<Offered<'a>> {
        let matching = self.offered[from..].iter().rev().filter(|offered| {
            offered
                .field
                .offer(offered.way)
                .is_some_and(|offer| offer.appearances().contains(&seen))
        });
        let suspicion = |offered: &&Offered<'_>| {
            (self.is_borrowed(offered), self.attempts.get(&offered.path).map(|own| own.time))
        };
        matching.max_by_key(suspicion).cloned()
    }

    /// Whether its way was only that of another row.
    fn is_borrowed(&self, offered: &Offered<'_>) -> bool {
        offered.ways.first() != Some(&offered.way)
            && self.attempts.get(&offered.path).is_none_or(|own| own.next.is_none())
            && self.likely.get(&unnumbered(&offered.path)) == Some(&offered.way)
    }

    /// Moves on to the next way, or else gives the field's problem.
    pub fn try_next(&mut self, offered: &Offered<'a>, fault: &Fault) -> Result<(), FieldProblem> {
        let Offered { path, field, way, ways } = offered;
        let is_borrowed = self.is_borrowed(offered);
        self.with_invented_offset.remove(path);
        self.changes += 1;
        let attempts = self.attempts.entry(path.clone()).or_default();
        attempts.time = self.changes;
        // Such a one may have been blamed for an equal value beside it, and so gets another chance.
        attempts.refused.extend(Some(*way).filter(|_| !is_borrowed));
        if !matches!(fault, Fault::OtherType(_))
            && !matches!(way, Way::Marker(_))
            && (attempts.said.is_none() || *way == Way::AsSent)
        {
            attempts.said = Some(fault.problem());
        }
        let is_open = |way: &&Way| !attempts.refused.contains(way) && field.offer(**way).is_some();
        let next = *ways.iter().find(is_open).ok_or_else(|| field.problem(attempts.said.take()))?;
        attempts.next = Some(next);
        if !matches!(way, Way::Marker(_)) {
            self.likely.insert(unnumbered(path), next);
        }
        Ok(())
    }

    /// A parser under `flatten` does not say which field it has refused. So this puts a marker in
    /// place of each field `from` this one on. serde refuses those in turn, and each then gets its
    /// value back. When the parser fails again, it is about the last of them. Says whether any was
    /// left to mark.
    pub fn mark(&mut self, from: usize) -> bool {
        let is_long = self.offered.len() - from > MAX_MARKERS;
        let mut patterns = BTreeSet::new();
        let mut has_marked = false;
        for (number, Offered { path, .. }) in self.offered.iter().enumerate().skip(from) {
            // In a long form, the first row stands for the others.
            if patterns.insert(unnumbered(path)) || !is_long {
                let attempts = self.attempts.entry(path.clone()).or_default();
                if !std::mem::replace(&mut attempts.was_marked, true) {
                    attempts.next = Some(Way::Marker(number));
                    has_marked = true;
                }
            }
        }
        has_marked
    }

    /// The field that was changed last, among those offered `from` this one on.
    pub fn last_changed(&self, from: usize) -> Option<Offered<'a>> {
        let time = |offered: &&Offered<'_>| self.attempts.get(&offered.path).map(|own| own.time);
        let real =
            self.offered[from..].iter().filter(|offered| !matches!(offered.way, Way::Marker(_)));
        real.max_by_key(time).cloned()
    }

    /// Says whether a reading that has succeeded must be done again: if a type has taken a marker,
    /// or has quietly `refused` a text that could be a number.
    pub fn improve(&mut self, refused: &[Seen]) -> bool {
        let mut is_better = false;
        let addresses: BTreeSet<_> = refused.iter().filter_map(Seen::address).collect();
        for Offered { path, field, way, .. } in &self.offered {
            let is_refused =
                field.text().is_some_and(|text| addresses.contains(&text.as_ptr().addr()));
            let next = match way {
                Way::Marker(_) => None,
                Way::AsSent if is_refused && let Some(typed) = field.typed_way() => Some(typed),
                _ => continue,
            };
            let attempts = self.attempts.entry(path.clone()).or_default();
            if next.is_none() || !std::mem::replace(&mut attempts.was_retyped, true) {
                self.changes += 1;
                attempts.next = next;
                attempts.time = self.changes;
                is_better = true;
            }
        }
        is_better
    }
}
