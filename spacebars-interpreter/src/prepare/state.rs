//! What is gathered while a template is prepared, and what its host is asked meanwhile.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use spacebars_syntax::Diagnostic;
use spacebars_syntax::Span;
use spacebars_syntax::accessors::{Opening, Purpose};
use spacebars_syntax::ir::{self, Name, Var};

use crate::code::{Function, Position, ROOT, Reads};

/// A call that the host has agreed to run.
pub(crate) struct Link {
    pub number: usize,
    /// What it answers for, which may be [`Purpose::Plain`] whatever was wanted.
    pub purpose: Purpose,
    /// The values that it wants with each request.
    pub arguments: Vec<ir::Expr>,
    pub reads: Reads,
}

/// What neither the interpreter nor the host can compute.
pub(crate) enum Unknown<'a> {
    /// A call of a name that is no helper's. A built-in of that name says why it does not fit.
    Helper(&'a Name, Option<Diagnostic>),
    /// An inclusion of a name that is no template's.
    Template(&'a Name),
    /// A block that nothing can run.
    Block(&'a ir::Block),
    /// A name that its `#*tracked` block does not list.
    Untracked(&'a Name),
    /// Something that needs Rust's types, such as a method.
    Rust(&'a str, Span),
}

/// Decides which parts of a template its [`Host`](crate::host::Host) computes.
pub(crate) trait Linker {
    /// Whether the data is of Rust's types, and may be rendered for a live view.
    fn is_typed(&self) -> bool;

    fn position(&self, span: Span) -> Position;

    /// The call that gives `value`, if the host has one.
    fn value(&mut self, value: &ir::Expr, purpose: Purpose) -> Option<Link>;

    /// Whether the name that `value` starts with is that of a helper of the user's.
    fn is_helper(&self, value: &ir::Expr) -> bool;

    /// Whether `name` alone calls a helper.
    fn is_bare_helper(&self, name: &Name) -> bool;

    /// Enters `block`, and gives the call that runs it if the host keeps its variables.
    fn enter(&mut self, _block: Opening<'_>) -> Option<Link> {
        None
    }

    /// Leaves the block that was entered last.
    fn leave(&mut self) {}

    /// The call that answers [`NamesTemplate`](ir::Condition::NamesTemplate), if there can be more
    /// templates.
    fn names_template(&mut self, _inlines: &[String], _tag: Span) -> Option<usize> {
        None
    }

    /// A call that fails the render with the error for `unknown`. It may not be reached unless
    /// `is_sure`.
    fn refuse(&mut self, unknown: Unknown<'_>, is_sure: bool) -> usize;
}

/// Where a variable is.
#[derive(Clone, Copy)]
pub(super) enum Variable {
    Slot(usize),
    /// In a slot, where it may be a Rust value that only the host can use.
    MaybePlain(usize),
    /// Only the host has it.
    Hosted,
}

pub(super) struct Preparer<'l> {
    pub linker: &'l mut dyn Linker,
    pub variables: HashMap<Var, Variable>,
    /// The first slot of each block, by its item.
    pub blocks: HashMap<Var, usize>,
    /// Whether each slot that is in use has been read. Slots are given out as on a stack.
    pub slots: Vec<bool>,
    pub most_slots: usize,
    /// One copy of each name of a step, so that names can be compared by their addresses.
    names: HashSet<Arc<str>>,
    pub functions: Vec<Function>,
    /// Each function's place among those, by its id, and whether the host keeps its parameters.
    pub function_numbers: HashMap<usize, (usize, bool)>,
    /// What to blame for a value that stands in no tag of its own.
    pub tag: Span,
    /// The steps of the branch so far.
    pub steps: usize,
    /// Whether values are going into an attribute that must hear of each.
    pub notes_values: bool,
}

impl<'l> Preparer<'l> {
    pub fn new(linker: &'l mut dyn Linker, tag: Span) -> Self {
        Self {
            tag,
            linker,
            variables: HashMap::new(),
            blocks: HashMap::new(),
            slots: vec![true; ROOT + 1],
            most_slots: ROOT + 1,
            names: HashSet::new(),
            functions: Vec::new(),
            function_numbers: HashMap::new(),
            steps: 0,
            notes_values: false,
        }
    }

    /// Takes `count` slots, of which the first are for `variables`, and gives the first.
    pub fn take_slots(&mut self, variables: &[Var], count: usize) -> usize {
        let first = self.slots.len();
        self.slots.resize(first + count, false);
        self.most_slots = self.most_slots.max(self.slots.len());
        self.variables
            .extend(variables.iter().zip(first..).map(|(var, at)| (*var, Variable::Slot(at))));
        first
    }

    pub fn intern(&mut self, name: &str) -> Arc<str> {
        let name = self.names.get(name).cloned().unwrap_or_else(|| name.into());
        self.names.insert(name.clone());
        name
    }

    pub fn leave_to_host(&mut self, variables: &[Var]) {
        self.variables.extend(variables.iter().map(|var| (*var, Variable::Hosted)));
    }
}
