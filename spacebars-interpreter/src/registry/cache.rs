//! The templates that have been prepared since the registry last changed.
//!
//! A template is prepared for all the names that its dynamic inclusions have been given. Doing that
//! anew for each new name would take quadratic time. So a render that meets one prepares the
//! template for its own names alone, and those are merged into the main version once they have cost
//! as much as it did.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use spacebars_core::{Error, ErrorKind};
use spacebars_syntax::limits;

use super::prepared::{Choices, Prepared, Subject};
use super::state::State;

/// Past this weight, the choices of earlier renders are forgotten.
const LARGEST_MERGE: usize = limits::PAGE_MEMORY / 2;
/// About how many passes over a template take as long as preparing it.
const PASSES_PER_PREPARATION: usize = 16;

type ByName = HashMap<String, Versions>;

#[derive(Default)]
pub(super) struct Cache(RwLock<ByName>);

struct Versions {
    /// The one that each render tries first.
    main: Arc<Prepared>,
    /// Other versions, by each tag and name that they have and the main one lacks.
    recent: HashMap<(String, String), Arc<Prepared>>,
    /// What those have cost, in the unit of a weight.
    spent: usize,
}

impl Versions {
    fn of(main: Arc<Prepared>) -> Self {
        Self { main, recent: HashMap::new(), spent: 0 }
    }

    /// A recent version that has all of `choices`.
    fn having(&self, choices: &Choices) -> Option<Arc<Prepared>> {
        let (tag, choice) = choices.iter().next()?;
        let version = self.recent.get(&(tag.to_owned(), choice.to_owned()))?;
        version.choices.includes(choices).then(|| version.clone())
    }

    /// Notes that a render needed `version`. If it is time to merge, gives the choices for that.
    fn add(&mut self, Version { prepared, cost }: &Version) -> Option<Choices> {
        let Self { main, recent, spent } = self;
        let new = prepared.choices.iter().filter(|(tag, name)| !main.choices.has(tag, name));
        recent.extend(new.map(|(tag, name)| ((tag.to_owned(), name.to_owned()), prepared.clone())));
        *spent += cost;
        (*spent >= main.weight).then(|| {
            if main.weight + std::mem::take(spent) > LARGEST_MERGE {
                return prepared.choices.clone();
            }
            let mut merged = main.choices.clone();
            merged.extend(recent.keys().cloned());
            merged
        })
    }
}

/// A template as it was prepared for one render's choices.
pub(super) struct Version {
    pub prepared: Arc<Prepared>,
    /// What it has cost the render that the main version would not do, in the unit of a weight.
    cost: usize,
}

#[cold]
fn prepare(state: &State, subject: Subject<'_>, choices: Choices) -> Result<Arc<Prepared>, Error> {
    let prepared = match subject {
        Subject::Named(_) => state.with_library(|library| state.prepare(subject, choices, library)),
        // A text that is rendered once would stay among the parsed files for nothing.
        Subject::Given(_) => state.prepare(subject, choices, &mut state.library()),
    };
    prepared.map(Arc::new).map_err(|mistakes| mistakes[0].error(ErrorKind::Template))
}

impl Cache {
    fn read(&self) -> RwLockReadGuard<'_, ByName> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, ByName> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// The version of `subject` that a render starts with.
    pub fn main(&self, state: &State, subject: Subject<'_>) -> Result<Version, Error> {
        let known = subject.name().and_then(|name| Some(self.read().get(name)?.main.clone()));
        if let Some(prepared) = known {
            return Ok(Version { prepared, cost: 0 });
        }
        let prepared = prepare(state, subject, Choices::default())?;
        if let Some(name) = subject.name() {
            // Another thread may have been quicker.
            self.write().entry(name.to_owned()).or_insert_with(|| Versions::of(prepared.clone()));
        }
        Ok(Version { prepared, cost: 0 })
    }

    /// A version of `subject` that has all of `choices`.
    pub fn having(
        &self,
        state: &State,
        subject: Subject<'_>,
        choices: &Choices,
    ) -> Result<Version, Error> {
        if let Some(prepared) =
            subject.name().and_then(|name| self.read().get(name)?.having(choices))
        {
            // It has cost only the pass that found the choices.
            return Ok(Version {
                cost: prepared.weight.div_ceil(PASSES_PER_PREPARATION),
                prepared,
            });
        }
        let prepared = prepare(state, subject, choices.clone())?;
        Ok(Version { cost: prepared.weight, prepared })
    }

    /// Keeps the `version` that a render has ended with.
    pub fn keep(&self, state: &State, subject: Subject<'_>, version: &Version) {
        let Some(name) = subject.name().filter(|_| version.cost > 0) else { return };
        let Some(all) = self.write().get_mut(name).and_then(|known| known.add(version)) else {
            return;
        };
        // The names that earlier renders needed may be too much, and are then forgotten.
        let lacks_some = !version.prepared.choices.includes(&all);
        let merged = lacks_some.then(|| prepare(state, subject, all).ok()).flatten();
        let main = merged.unwrap_or_else(|| version.prepared.clone());
        self.write().insert(name.to_owned(), Versions::of(main));
    }
}
