//! The bindings of one render, by id.
//!
//! An id is a hash of the action, its owner, its trigger and its arguments. So it stays the same
//! while its row moves, and means nothing once that is gone. The hash has a secret key, so it tells
//! nothing of them.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use spacebars_core::Error;
use spacebars_core::error::ErrorInternals;
use spacebars_core::status::{OnPending, Status};

use super::owner::{Met, Owner, Subject};
use super::prepared::Prepared;

/// The start of a binding's attribute. `trigger` describes its value.
pub(crate) const ATTRIBUTE: &str = "data-sb-on-";

#[derive(Default)]
pub(crate) struct Bindings {
    /// Differs for each page that is served, so that two pages have no ids in common.
    page: u64,
    /// How many children the page has had, in all its renders.
    pub children_so_far: u64,
    view: Option<Subject>,
    /// Those of this render, in order.
    pub children: Vec<Met>,
    /// A hash of the children that are being rendered, or 0 in the view itself.
    pub within_child: u64,
    /// Whether tracked blocks give their bindings the ids that a render to a string does.
    pub ignores_memos: bool,
    /// The place of the tracked block that is being rendered, or 0. It is part of the ids there,
    /// so that those do not depend on what is outside.
    memo: u64,
    /// Those of that block, or else of the page.
    all: BindingSet,
}

#[derive(Default)]
pub(crate) struct BindingSet {
    own: HashMap<u64, Binding>,
    /// Those of the tracked blocks inside, which renders share.
    inner: Vec<Arc<BindingSet>>,
}

impl BindingSet {
    fn get(&self, id: u64) -> Option<&Binding> {
        self.own.get(&id).or_else(|| self.inner.iter().find_map(|inner| inner.get(id)))
    }
}

/// What is put aside while a tracked block is rendered.
pub(crate) struct OuterBindings {
    memo: u64,
    all: BindingSet,
}

pub(crate) struct Binding {
    pub action: Prepared,
    /// How many later bindings came to the same id, and were given others.
    repeats: usize,
}

impl Bindings {
    /// Those of a page that has not been rendered.
    pub fn new(page: u64) -> Self {
        Self { page, ..Self::default() }
    }

    /// Runs `render`, the next render of `view`, and gives the bindings that it made beside its
    /// result.
    pub fn gather<R>(
        &self,
        view: Subject,
        render: impl FnOnce(&Status) -> Result<R, Error>,
    ) -> Result<(R, Self), Error> {
        let Self { page, children_so_far, ignores_memos, .. } = *self;
        let view = Some(view);
        let empty = Self { page, children_so_far, ignores_memos, view, ..Self::default() };
        let mut status = Status::with_attachment(Box::new(RefCell::new(empty)));
        status.on_pending = OnPending::Patch;
        let result = render(&status)?;
        let gathered = Self::of(&status).map(RefCell::take).unwrap_or_default();
        match gathered.children.iter().find(|child| child.owner.is_gone()) {
            Some(Met { subject, .. }) => Err(Error::data(format!(
                "a `Child<{}>` was made while rendering, and would lose its state at once; keep it \
                 in a field of the view",
                subject.name
            ))),
            None => Ok((result, gathered)),
        }
    }

    /// Where the render of `status` notes its bindings, if it is for a page that answers events.
    #[inline]
    pub fn of(status: &Status) -> Option<&RefCell<Self>> {
        status.attachment()
    }

    pub fn get(&self, id: u64) -> Option<&Binding> {
        self.all.get(id)
    }

    pub fn enter_memo(&mut self, place: u64) -> OuterBindings {
        let memo = std::mem::replace(&mut self.memo, place);
        OuterBindings { memo, all: std::mem::take(&mut self.all) }
    }

    /// Gives the bindings of the block that ends, if it has any.
    pub fn leave_memo(&mut self, outer: OuterBindings) -> Option<Arc<BindingSet>> {
        self.memo = outer.memo;
        let set = std::mem::replace(&mut self.all, outer.all);
        let set = (!set.own.is_empty() || !set.inner.is_empty()).then(|| Arc::new(set))?;
        self.share(set.clone());
        Some(set)
    }

    /// Adds the bindings of a tracked block.
    pub fn share(&mut self, set: Arc<BindingSet>) {
        self.all.inner.push(set);
    }

    /// Who runs the actions of `subject`, with what sets its ids apart from others'.
    pub fn owner_of(&self, subject: Subject, action: &str) -> Result<(Owner, u64), Error> {
        let is_it = |child: &&Met| {
            (child.subject.kind, child.subject.address) == (subject.kind, subject.address)
        };
        match (self.children.iter().rev().find(is_it), self.view) {
            (Some(child), _) => Ok((child.owner.clone(), self.page ^ child.identity)),
            (None, Some(view)) if view.kind == subject.kind => Ok((Owner::View, self.page)),
            (None, view) => Err(Error::data(format!(
                "`{action}` is an action of `{0}`, but this page's view is `{1}`; make it a method \
                 of that, and include this template's file there, or hold this template in a \
                 `live::Child<{0}>`",
                subject.name,
                view.map_or("", |view| view.name)
            ))),
        }
    }

    /// RegionState a binding, and gives its id. That starts as `of_action` does, by which the client sees
    /// that a form's edits and its submit lead to the same action.
    pub fn add(&mut self, of_action: u64, mut identity: DefaultHasher, action: Prepared) -> u64 {
        let id = |identity: &DefaultHasher| of_action >> 48 << 48 | identity.finish() >> 16;
        if self.memo != 0 {
            self.memo.hash(&mut identity);
        }
        if let Some(first) = self.all.own.get_mut(&id(&identity)) {
            first.repeats += 1;
            first.repeats.hash(&mut identity);
        }
        self.all.own.insert(id(&identity), Binding { action, repeats: 0 });
        id(&identity)
    }
}
