//! The templates that have been prepared since the registry last changed.
//!
//! A template is prepared for all the names that its dynamic inclusions have been given. Doing that anew
//! for each new name would take quadratic time. So a render that meets one prepares the template for its
//! own names alone, and those are merged into the main version once they have cost as much as it did.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};

use spacebars_syntax::limits;

use super::prepared::{Choices, Prepared};

/// Past this weight, the choices of earlier renders are forgotten.
const LARGEST_MERGE: usize = limits::PAGE_MEMORY / 2;

#[derive(Default)]
pub(super) struct Cache(RwLock<HashMap<String, Versions>>);

struct Versions {
    /// The one that each render tries first.
    main: Arc<Prepared>,
    /// The others, by each tag and name that they have and the main one lacks.
    recent: HashMap<(String, String), Arc<Prepared>>,
    /// What those have cost, in the unit of a weight.
    spent: usize,
}

impl Versions {
    fn of(main: Arc<Prepared>) -> Self {
        Self { main, recent: HashMap::new(), spent: 0 }
    }
}

impl Cache {
    pub fn main(&self, name: &str) -> Option<Arc<Prepared>> {
        Some(self.0.read().unwrap_or_else(PoisonError::into_inner).get(name)?.main.clone())
    }

    /// Keeps the first version of `name`, unless another thread was quicker.
    pub fn begin(&self, name: &str, main: Arc<Prepared>) {
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        all.entry(name.to_owned()).or_insert_with(|| Versions::of(main));
    }

    pub fn set_main(&self, name: &str, main: Arc<Prepared>) {
        let versions = Versions::of(main);
        self.0.write().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned(), versions);
    }

    /// A version of the template `name` that has all of `choices`.
    pub fn recent(&self, name: &str, choices: &Choices) -> Option<Arc<Prepared>> {
        let all = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let (tag, choice) = choices.iter().next()?;
        let version = all.get(name)?.recent.get(&(tag.to_owned(), choice.to_owned()))?;
        version.choices.includes(choices).then(|| version.clone())
    }

    /// Notes that a render needed `version`, at some `cost`. Gives the choices of all the versions if it is time to merge them.
    pub fn add(&self, name: &str, version: &Arc<Prepared>, cost: usize) -> Option<Choices> {
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let Versions { main, recent, spent } = all.get_mut(name)?;
        let new = version.choices.iter().filter(|(tag, choice)| !main.choices.has(tag, choice));
        recent.extend(
            new.map(|(tag, choice)| ((tag.to_owned(), choice.to_owned()), version.clone())),
        );
        *spent += cost;
        (*spent >= main.weight).then(|| {
            if main.weight + std::mem::take(spent) > LARGEST_MERGE {
                return version.choices.clone();
            }
            let mut merged = main.choices.clone();
            merged.extend(recent.keys().cloned());
            merged
        })
    }
}
