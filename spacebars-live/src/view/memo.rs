//! The render of a tracked block, which later renders share while its inputs stay the same.

use std::any::Any;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, Weak};

use spacebars_core::ProvidedValues;

use crate::action::bindings::BindingSet;

pub(crate) struct Memo {
    /// No other memo has it.
    pub serial: u64,
    /// Absent if it has read something that can change unseen, and so is never used again.
    pub conditions: Option<Conditions>,
    /// One fragment, cut out of the tape.
    pub words: Box<[u64]>,
    pub text: Box<str>,
    /// Those that are directly inside it.
    pub memos: Memos,
    /// The shapes of all that is inside it.
    pub shapes: Box<[(u64, Cow<'static, str>)]>,
    pub bindings: Option<Arc<BindingSet>>,
}

/// What must be the same for a memo to be used again.
pub(crate) struct Conditions {
    pub inputs: u64,
    /// Absent if it has looked for none.
    pub provided: Option<ProvidedValues>,
    /// What `inputs` has the addresses of.
    pub _contents: Vec<Weak<dyn Any + Send + Sync>>,
}

// A memo never changes.
impl UnwindSafe for Memo {}
impl RefUnwindSafe for Memo {}

/// Memos, by their places.
#[derive(Clone, Default)]
pub(crate) struct Memos(Option<Arc<BTreeMap<u64, Arc<Memo>>>>);

impl Memos {
    pub fn of(all: BTreeMap<u64, Arc<Memo>>) -> Self {
        Self((!all.is_empty()).then(|| Arc::new(all)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn get(&self, place: u64) -> Option<&Arc<Memo>> {
        self.0.as_ref()?.get(&place)
    }
}
