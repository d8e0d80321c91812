//! What the failed readings of a form have shown about its type.

use std::collections::{BTreeMap, BTreeSet};

use super::fault::{Fault, Seen};
use super::offers::{Field, Offer, Way};
use crate::action::control::{Kind, bare, unnumbered};
use crate::action::invalid::Invalid;

/// What is true of one field in every row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fact {
    /// Its type has no reading of an unticked box, which therefore counts as not sent.
    IgnoresUnticked,
    /// Its type is no `Upload`, so a file counts as not sent.
    IgnoresFiles,
    /// Its type has no reading of spaces alone, which therefore count as nothing.
    IgnoresSpaces,
    /// It is an unticked box of a struct that serde reads as a map, and has had its turn to be added.
    IsAdded,
    /// It is a map of plain values, whose keys may hold dots and brackets.
    HasWholeKeys,
    /// It is the whole input, and that is a plain value.
    IsOneValue,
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
    said: Option<String>,
    /// The form's count of changes at the last of these.
    time: usize,
}

#[derive(Default)]
pub(super) struct Lessons<'a> {
    pub invalid: Invalid,
    /// Whether the caller wants a value even if the form is wrong.
    pub needs_value: bool,
    /// The places of the files that this reading has taken.
    pub files: Vec<usize>,
    pub offered: Vec<Offered<'a>>,
    /// By path, the fields that are wrong, and the structs that cannot be made without them.
    pub wrong: BTreeMap<String, Instead>,
    facts: BTreeSet<(String, Fact)>,
    /// For each struct, the fields that have no default. Their types are asked what to make of no value.
    required: BTreeMap<String, Vec<&'static str>>,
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

    pub fn begin_reading(&mut self) {
        self.files.clear();
        self.offered.clear();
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

    /// Notes that the field at `path` is wrong, or that its stand-in is too.
    pub fn refuse(&mut self, path: &str, kind: Kind, message: String) -> Fault {
        let instead = match self.wrong.get(path) {
            None => {
                self.invalid.insert(bare(path), message);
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

    /// The one of these `ways` whose turn it is.
    pub fn offer(&mut self, path: &str, field: Field<'a>, ways: Vec<Way>) -> Option<Offer<'a>> {
        // A field without a value is added when serde has got through the others, and so is the next suspect.
        if field.values.is_empty() && !self.attempts.contains_key(path) {
            self.changes += 1;
            self.attempts
                .insert(path.to_owned(), Attempts { time: self.changes, ..Attempts::default() });
        }
        let chosen = self.attempts.get(path).and_then(|attempts| attempts.next);
        let first = chosen.or_else(|| self.likely.get(&unnumbered(path)).copied());
        let mut order = first.filter(|way| ways.contains(way)).into_iter().chain(ways.clone());
        let (way, offer) = order.find_map(|way| Some((way, field.offer(way)?)))?;
        self.offered.push(Offered { path: path.to_owned(), field, way, ways });
        Some(offer)
    }

    /// The field that was `seen` so, among those offered `from` this one on. Of equal ones, the last
    /// to have changed is to blame, since the others have got past their types before.
    pub fn blame(&self, from: usize, seen: Seen) -> Option<Offered<'a>> {
        let matching = self.offered[from..].iter().rev().filter(|offered| {
            offered
                .field
                .offer(offered.way)
                .is_some_and(|offer| offer.appearances().contains(&seen))
        });
        let time = |offered: &&Offered<'_>| self.attempts.get(&offered.path).map(|own| own.time);
        matching.max_by_key(time).cloned()
    }

    /// Moves on to the next way, or else gives the field's message.
    pub fn try_next(&mut self, offered: &Offered<'a>, fault: &Fault) -> Result<(), String> {
        let Offered { path, field, way, ways } = offered;
        self.changes += 1;
        let attempts = self.attempts.entry(path.clone()).or_default();
        attempts.time = self.changes;
        attempts.refused.push(*way);
        if !matches!(fault, Fault::OtherType(_)) && (attempts.said.is_none() || *way == Way::AsSent)
        {
            attempts.said = Some(fault.to_string());
        }
        let is_open = |way: &&Way| !attempts.refused.contains(way) && field.offer(**way).is_some();
        let next = *ways.iter().find(is_open).ok_or_else(|| field.message(attempts.said.take()))?;
        attempts.next = Some(next);
        self.likely.insert(unnumbered(path), next);
        Ok(())
    }

    /// A parser under `flatten` does not say which field it has refused. So this moves all the dates
    /// `from` this field on to their next spelling, and says whether there was one.
    pub fn respell_dates(&mut self, from: usize) -> bool {
        let mut has_moved = false;
        for Offered { path, field, way, .. } in &self.offered[from..] {
            let is_date = matches!(field.kind, Kind::Date | Kind::Time | Kind::DateTime);
            let next = match way {
                Way::AsSent if is_date && field.is_blank() => Way::Nothing,
                Way::AsSent => Way::Spelled(0),
                Way::Spelled(at) => Way::Spelled(at + 1),
                _ => continue,
            };
            let attempts = self.attempts.entry(path.clone()).or_default();
            if field.offer(next).is_some() && !attempts.refused.contains(&next) {
                attempts.refused.push(next);
                attempts.next = Some(next);
                has_moved = true;
            }
        }
        has_moved
    }
}
