//! The accessors of one template.

use std::collections::BTreeSet;

use super::fingerprint::{Fingerprint, Reach, key_of};
use crate::Span;
use crate::ir::{Block, Expr, Name, Pattern, Var};

/// What a tag wants of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The value, if it is a string, a number, a boolean, JSON or a list of those. Every accessor
    /// can give that, and the interpreter can do anything with it.
    Plain,
    /// The value, for its text, whether it has any or not.
    Inspect,
    /// Its text.
    Print,
    /// Its JSON, for a script.
    Json,
    /// Its JSON, for a place in a script where it must be no string.
    Code,
    /// Its truth.
    Truth,
    /// Whether it is true or the number 0.
    TruthOrZero,
    /// The attributes that it gives.
    Attributes,
    /// The template that it is.
    Template,
    /// Its running of a block.
    Block,
}

/// The first tag that wants a value for some purpose.
#[derive(Clone)]
pub struct Use {
    /// What it wants.
    pub purpose: Purpose,
    /// Where it stands, with the name of the template if it includes one.
    pub tag: Name,
}

/// What an accessor does.
#[derive(Clone)]
pub enum Kind {
    /// Gives a value.
    Value,
    /// Calls a helper with simple values. These variables stand in for the compiled arguments.
    AnyArguments(Vec<Var>),
    /// Sets a variable, and says whether to a path.
    Binding(bool),
    /// Loops over the value at this span.
    Each(Span),
    /// Enters its scope if the value is this variant.
    Variant(Pattern<Var>),
    /// Has rustc check that these are all the variants.
    AllVariants(Vec<Pattern<Var>>, Span),
    /// Runs this block, which is here without its content.
    Block(Box<Block>),
    /// Starts a template that includes itself.
    Define,
    /// Runs the one with this scope again.
    Recur(usize),
}

/// One piece of generated code that the interpreter can call.
pub struct Accessor {
    /// What it computes.
    pub fingerprint: Fingerprint,
    /// What it does.
    pub kind: Kind,
    /// What it gives besides [`Purpose::Plain`].
    pub uses: Vec<Use>,
    /// Its expressions, written in the variables of the scopes.
    pub values: Vec<Expr>,
    /// The variable that stands for each of the fingerprint's literals.
    pub parameters: Vec<Var>,
    /// The scopes whose variables it reads, unless only as a call's context.
    pub needs: BTreeSet<usize>,
    /// The scope that it opens.
    pub inner: Option<usize>,
}

/// The accessors that can see the variables of one block. They become one closure.
#[derive(Default)]
pub struct Scope {
    /// The accessors.
    pub accessors: Vec<Accessor>,
    /// The block's variables.
    pub variables: Vec<Var>,
}

/// The accessors of one template.
pub struct Plan {
    /// The outermost scope comes first.
    pub scopes: Vec<Scope>,
}

impl Plan {
    fn all(&self) -> impl Iterator<Item = &Accessor> {
        self.scopes.iter().flat_map(|scope| &scope.accessors)
    }

    /// Each name that may be a helper's, with the template that it is written in and what it can
    /// find.
    pub fn helper_names(&self) -> BTreeSet<(String, Option<String>, Reach)> {
        let mentions = self.all().flat_map(|accessor| &accessor.fingerprint.mentions);
        mentions
            .map(|own| (own.name.clone(), own.template.clone(), own.reach.max(Reach::Bare)))
            .collect()
    }

    /// A hash by which the program can tell that it has made the same plan as the macro.
    pub fn checksum(&self) -> u64 {
        key_of(self.all().map(|accessor| accessor.fingerprint.exact).collect::<Vec<_>>())
    }
}
