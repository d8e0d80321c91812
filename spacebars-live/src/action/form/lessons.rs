//! What the failed readings of a form have shown about its type.

use std::collections::{BTreeMap, BTreeSet};

use super::fault::Fault;
use super::names::pattern;
use crate::action::invalid::Invalid;

/// Texts to read in place of a wrong one. serde looks for missing fields only if the others parse.
const STAND_INS: [&str; 8] = [
    "1",
    "2000-01-01",
    "2000-01-01T00:00:00",
    "2000-01-01T00:00:00Z",
    "00:00:00",
    "192.0.2.1",
    "00000000-0000-0000-0000-000000000000",
    "mailto:a@example.com",
];

/// What is true of one field in every row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fact {
    /// It has no default, so its type is asked what to make of no value.
    IsRequired,
    /// Its type has no reading of an unticked box, which therefore counts as not sent.
    IgnoresUnticked,
    /// Its type is no `Upload`, so a file counts as not sent.
    IgnoresFiles,
    /// Its type has no reading of spaces alone, which therefore count as nothing.
    IgnoresSpaces,
    /// It is a map of plain values, whose keys may hold dots and brackets.
    HasWholeKeys,
    /// It is the whole input, and that is a plain value.
    IsOneValue,
}

#[derive(Default)]
pub(super) struct Lessons {
    pub invalid: Invalid,
    /// The places of the files that this reading has taken.
    pub files: Vec<usize>,
    /// The crate of the form's type, whose own messages are meant for people.
    own_crate: &'static str,
    facts: BTreeSet<(String, Fact)>,
    /// By pattern, which spelling of a text is being tried.
    spellings: BTreeMap<String, usize>,
    /// By path, how many spellings have failed.
    failures: BTreeMap<String, usize>,
    /// By the path of a wrong field, which stand-in is being tried.
    stand_ins: BTreeMap<String, usize>,
}

fn crate_of(type_name: &str) -> &str {
    type_name.split("::").next().unwrap_or(type_name)
}

impl Lessons {
    pub fn new(form: &'static str) -> Self {
        Self { own_crate: crate_of(form), ..Self::default() }
    }

    pub fn is_own(&self, type_name: &str) -> bool {
        crate_of(type_name) == self.own_crate
    }

    pub fn knows(&self, path: &str, fact: Fact) -> bool {
        !self.facts.is_empty() && self.facts.contains(&(pattern(path), fact))
    }

    /// Says whether it is news.
    pub fn learn(&mut self, path: &str, fact: Fact) -> bool {
        self.facts.insert((pattern(path), fact))
    }

    /// The fields of the struct at `path` that are known to be required.
    pub fn required(&self, path: &str) -> Vec<String> {
        let start = pattern(path) + "\n";
        let required = self.facts.iter().filter(|(_, fact)| *fact == Fact::IsRequired);
        required.filter_map(|(key, _)| key.strip_prefix(&start)).map(str::to_owned).collect()
    }

    pub fn require(&mut self, path: &str, field: &str) -> bool {
        self.facts.insert((format!("{}\n{field}", pattern(path)), Fact::IsRequired))
    }

    pub fn spelling(&self, path: &str) -> usize {
        if self.spellings.is_empty() {
            0
        } else {
            self.spellings.get(&pattern(path)).copied().unwrap_or(0)
        }
    }

    /// Moves on to the next of `count` spellings, unless all have failed.
    pub fn respell(&mut self, path: &str, count: usize) -> bool {
        let failures = self.failures.entry(path.to_owned()).or_default();
        *failures += 1;
        let has_more = *failures < count;
        *self.spellings.entry(pattern(path)).or_default() += usize::from(count > 1);
        has_more
    }

    /// For a wrong field, the text to read instead, or none if it must be left out.
    pub fn stand_in(&self, path: &str) -> Option<Option<&'static str>> {
        self.stand_ins.get(path).map(|at| STAND_INS.get(*at).copied())
    }

    /// Notes that the field at `path` is wrong, or that its stand-in is too.
    pub fn refuse(&mut self, path: &str, message: String) -> Fault {
        match self.stand_ins.get_mut(path) {
            Some(at) if *at >= STAND_INS.len() => return Fault::Finished,
            Some(at) => *at += 1,
            None => {
                self.stand_ins.insert(path.to_owned(), 0);
                self.invalid.insert(path.trim_end_matches("[]"), message);
            }
        }
        Fault::Again
    }
}
