//! What a tag can see: contexts, variables, loops, passed content and inline partials.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::context::{Context, Contexts};
use crate::ast::{BlockTag, Body, Inlines, NamedBody};
use crate::ir::{Expr, Turn, Var};
use crate::options::Root;
use crate::{Diagnostic, Dialect, Result, Span, Template};

/// A stack whose copies share their older items.
pub(crate) struct Stack<T>(Option<Rc<(T, Stack<T>)>>);

impl<T> Clone for Stack<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Stack<T> {
    pub const EMPTY: Self = Self(None);

    pub fn with(&self, item: T) -> Self {
        Self(Some(Rc::new((item, self.clone()))))
    }

    pub fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    /// The newest item and the stack below it.
    pub fn split(&self) -> Option<(&T, &Self)> {
        self.0.as_deref().map(|(item, below)| (item, below))
    }

    /// Newest first.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, below)| below.split()).map(|(item, _)| item)
    }
}

#[derive(Clone)]
pub(crate) struct Scope {
    pub root: Rc<Context>,
    pub contexts: Rc<Contexts>,
    /// Each block's variables.
    pub variables: Stack<Vec<(String, Rc<Context>)>>,
    pub loops: Stack<Loop>,
    pub content: PassedContent,
    pub inlines: Stack<Defined>,
    pub inclusions: Stack<Included>,
}

/// The names after `@` that a loop sets, in the order of its values.
pub(crate) const LOOP_NAMES: [&str; 4] = ["index", "key", "first", "last"];

/// A block that sets `@` variables.
pub(crate) enum Loop {
    Items {
        values: [Var; 4],
        /// A section is a loop only if its value turns out to be a list.
        only_if: Option<Var>,
    },
    /// What a block helper sets, if it sets any.
    Helper(Var),
}

impl Loop {
    pub fn new(turn: Turn, only_if: Option<Var>) -> Self {
        Self::Items { values: [turn.index, turn.key, turn.first, turn.last], only_if }
    }
}

/// What `Template.contentBlock` and `@partial-block` mean.
#[derive(Clone)]
pub(crate) enum PassedContent {
    None,
    /// Whatever is passed when the outermost template is rendered as a component.
    Caller,
    Passed(Rc<Passed>),
}

pub(crate) struct Passed {
    pub main: Arc<Body>,
    pub inverse: Option<Arc<Body>>,
    /// As [`BlockTag::has_content`].
    pub has_content: bool,
    /// Sorted by their slots.
    pub fills: Vec<PassedFill>,
    pub scope: Scope,
}

/// A fill in a layout's block, with the variable of each of its arguments.
pub(crate) struct PassedFill {
    pub written: NamedBody,
    pub arguments: Vec<(String, Var)>,
}

impl Passed {
    /// Where the fills of `slot` are among all.
    pub fn fills_of(&self, slot: &str) -> Range<usize> {
        let start = self.fills.partition_point(|fill| *fill.written.name.text < *slot);
        start..self.fills.partition_point(|fill| *fill.written.name.text <= *slot)
    }
}

/// The inline partials of one body, with the scope that they were written in.
pub(crate) struct Defined {
    pub partials: Inlines,
    pub scope: Scope,
}

/// A template that is being expanded.
pub(crate) struct Included {
    pub body: Arc<Body>,
    /// The tag, unless this is the outermost template.
    pub span: Option<Span>,
    /// Present if it includes itself. `lower::recursion` explains.
    pub level: Option<RecursionLevel>,
}

#[derive(Clone, Copy)]
pub(crate) struct RecursionLevel {
    pub group: usize,
    /// How many calls lead here, as far as that can change a type.
    pub depth: usize,
}

impl Scope {
    pub fn outermost(root: Root, template: &Template) -> Self {
        let root = Rc::new(if root == Root::Locals {
            Context::Locals
        } else {
            Context::Value(Expr::Root)
        });
        let scope = Self {
            contexts: Rc::new(Contexts::Set(root.clone(), Rc::new(Contexts::End))),
            root,
            variables: Stack::EMPTY,
            loops: Stack::EMPTY,
            content: PassedContent::Caller,
            inlines: Stack::EMPTY,
            inclusions: Stack::EMPTY.with(Included {
                body: template.body.clone(),
                span: None,
                level: None,
            }),
        };
        scope.with_inlines(&template.siblings)
    }

    pub fn with_context(&self, context: Rc<Context>) -> Self {
        Self { contexts: Rc::new(Contexts::Set(context, self.contexts.clone())), ..self.clone() }
    }

    pub fn with_any(&self, context: Option<Rc<Context>>) -> Self {
        context.map_or_else(|| self.clone(), |context| self.with_context(context))
    }

    pub fn with_variables(&self, variables: Vec<(String, Rc<Context>)>) -> Self {
        Self { variables: self.variables.with(variables), ..self.clone() }
    }

    /// Binds `as |a b|` to the `values` that the block offers.
    pub fn with_parameters<const N: usize>(
        &self,
        block: &BlockTag,
        values: [Rc<Context>; N],
    ) -> Result<Self> {
        if let Some(extra) = block.parameters.get(N) {
            let offered = ["no block parameters", "one block parameter", "two block parameters"][N];
            return Err(Diagnostic::new(
                extra.span,
                format!("`#{}` offers {offered}", block.call.name()),
            )
            .help(format!("remove `{}`", extra.text)));
        }
        Ok(self.with_variables(
            block.parameters.iter().map(|name| name.text.clone()).zip(values).collect(),
        ))
    }

    pub fn with_inlines(&self, partials: &Inlines) -> Self {
        if partials.is_empty() {
            return self.clone();
        }
        Self {
            inlines: self.inlines.with(Defined { partials: partials.clone(), scope: self.clone() }),
            ..self.clone()
        }
    }

    pub fn variable(&self, name: &str) -> Option<&Rc<Context>> {
        self.variables.iter().flatten().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    /// The inline partial `name`, and the scope that it was written in.
    pub fn inline(&self, name: &str) -> Option<(&Arc<Body>, &Self)> {
        self.inlines.iter().find_map(|defined| Some((defined.partials.get(name)?, &defined.scope)))
    }

    /// Which body each name of an inline partial means.
    pub fn visible_inlines(&self) -> BTreeMap<String, *const Body> {
        let names = self.inlines.iter().flat_map(|defined| defined.partials.iter());
        names
            .filter_map(|(name, _)| Some((name.clone(), Arc::as_ptr(self.inline(name)?.0))))
            .collect()
    }

    /// Gives the innermost inclusion its level.
    pub fn set_level(&mut self, level: RecursionLevel) {
        if let Some((Included { body, span, .. }, outer)) = self.inclusions.split() {
            self.inclusions =
                outer.with(Included { body: body.clone(), span: *span, level: Some(level) });
        }
    }

    pub fn is_handlebars(&self) -> bool {
        self.inclusions
            .iter()
            .next()
            .is_some_and(|included| included.body.dialect == Dialect::Handlebars)
    }

    /// The inclusions that led here, innermost first.
    pub fn chain(&self) -> Vec<Span> {
        self.inclusions.iter().filter_map(|included| included.span).collect()
    }
}
