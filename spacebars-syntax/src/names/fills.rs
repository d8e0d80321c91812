//! `Template.slots.name`: the fills of a slot, as a value.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::context::Context;
use super::scope::{Passed, PassedContent, Scope};
use crate::ast::Path;
use crate::ir::{Expr, Name, Var};

/// The slot that `path` names, and the steps after that.
pub(crate) fn slot_of(path: &Path) -> Option<(&Name, &[Name])> {
    match &path.steps[..] {
        [_, _, slot, rest @ ..] if path.written.starts_with("Template.slots.") => {
            Some((slot, rest))
        }
        _ => None,
    }
}

/// The fill that the item of a loop over `Template.slots.name` is.
#[derive(Clone)]
pub(crate) enum LoopFill {
    /// The one at this index of all that a layout is passed.
    Written(Rc<Passed>, usize),
    /// The one of this slot of a component, whose index the variable holds.
    OfCaller(Name, Var),
}

#[derive(Default)]
pub(crate) struct Fills {
    /// Whether the outermost template's caller can fill its slots.
    pub is_component: bool,
    /// By the address of its context, which is kept so that no other takes that address.
    pub(super) items: HashMap<*const Context, (Rc<Context>, LoopFill)>,
    /// The arguments of layouts' fills that nothing has read so far.
    pub unread: HashSet<Var>,
}

impl Fills {
    /// Whether the slots in `scope` are a component's, whose fills come while rendering.
    pub fn are_callers(&self, scope: &Scope) -> bool {
        self.is_component && matches!(scope.content, PassedContent::Caller)
    }

    pub fn note_item(&mut self, item: &Rc<Context>, fill: LoopFill) {
        self.items.insert(Rc::as_ptr(item), (item.clone(), fill));
    }

    /// Notes that a template reads `value`.
    pub fn note_read(&mut self, value: &Expr) {
        match value {
            _ if self.unread.is_empty() => {}
            Expr::Var(var) => drop(self.unread.remove(var)),
            _ => value.parts().into_iter().for_each(|part| self.note_read(part)),
        }
    }
}
