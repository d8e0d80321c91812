//! What is gathered while values are written.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_files::Callers;
use spacebars_syntax::Span;
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::ir::{Expr, Name, Var};

use crate::generate::declarations::Declarations;
use crate::generate::positions::Positions;
use crate::generate::subject::CompiledFor;
use crate::generate::tokens;
use crate::generate::type_errors::{Message, TypeChecks};

/// What a value is wanted for. Each has a table in the core crate's `dispatch::layers`.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::generate) enum Use {
    Call,
    Test,
    Print,
    Serialise,
    Read,
    Compare,
    Enter,
}

/// What is done with an iterator or a `Result` that a call returns. The core crate has a type for
/// each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::generate) enum Keeping {
    Collect,
    Stream,
    Whole,
}

/// What the conversion of an argument needs beside its value.
pub(super) struct Extras {
    /// The variable of the handle that it may be the content of.
    pub handle: Option<Ident>,
    /// The argument as it is declared, with its `Option` if it has one.
    pub declared: TokenStream,
    /// Whether an `and` or an `or` gives it.
    pub is_logical: bool,
}

pub(in crate::generate) struct Values<'a> {
    pub subject: &'a CompiledFor,
    pub positions: Positions<'a>,
    pub type_checks: TypeChecks<'a>,
    pub declarations: Declarations,
    /// What stands for positions, in code that several tags share.
    pub shared_positions: Vec<(Span, TokenStream)>,
    /// What to say if the next name that is looked up on the root is not there.
    pub(super) unknown_name: Option<Message>,
    /// The name of the built-in whose code was written last.
    pub(super) in_builtin: Option<Span>,
    /// The name of a call whose result has only this use.
    pub(super) only_use: Option<(Span, Use)>,
    /// By its item, each block that may be a helper or a section: its name, and the block around
    /// it.
    pub sections: HashMap<Var, (String, Option<Var>)>,
    /// The item of the loop that sets each `@index`.
    pub items: HashMap<Var, Var>,
    /// By the variable of each evaluated argument, what else its conversion needs.
    pub(super) extras: HashMap<Ident, Extras>,
    /// The value of each variable that a `#let` or an inclusion sets.
    pub(super) definitions: HashMap<Var, Expr>,
    /// The variables that can also be had as they are declared, and whether that is wanted.
    pub(super) declared: HashMap<Var, bool>,
    /// The variables that hold the literals of a tag whose code is shared.
    pub literals: HashSet<Var>,
    /// The variables that stand in for the arguments of an edited call.
    pub stand_ins: HashSet<Var>,
    /// Whether the code is for the inside of a `#*tracked` block that a live view may skip.
    pub is_in_tracked: bool,
    pub(super) callers: Callers<'a>,
    counter: usize,
    /// The temporaries of the statement that is being written.
    temporaries: Vec<TokenStream>,
    roles: HashMap<Var, &'static str>,
    used: HashSet<Var>,
}

impl<'a> Values<'a> {
    pub fn new(subject: &'a CompiledFor, positions: Positions<'a>) -> Self {
        Self {
            subject,
            positions,
            type_checks: TypeChecks::new(positions),
            declarations: Declarations::default(),
            shared_positions: Vec::new(),
            unknown_name: None,
            in_builtin: None,
            only_use: None,
            sections: HashMap::new(),
            items: HashMap::new(),
            extras: HashMap::new(),
            definitions: HashMap::new(),
            declared: HashMap::new(),
            stand_ins: HashSet::new(),
            literals: HashSet::new(),
            is_in_tracked: false,
            callers: Callers::new(positions.library),
            counter: 0,
            temporaries: Vec::new(),
            roles: HashMap::new(),
            used: HashSet::new(),
        }
    }

    /// The variable that holds what the helper `name` resolves to.
    pub fn helper_variable(&mut self, name: &Name, reach: Reach) -> Ident {
        self.declarations.helper(&name.text, self.positions.library.template_at(name.span), reach)
    }

    /// A new name. Its prefix keeps it from hiding one of the template's variables, such as
    /// `__index_3`.
    pub fn fresh(&mut self, what: &str) -> Ident {
        self.counter += 1;
        tokens::local(&format!("t_{what}"), self.counter)
    }

    /// A variable that lives as long as the statement, so that values can borrow from it.
    ///
    /// Ask for it after generating what it is made from, so that it is dropped first. The code that
    /// sets it must be emitted, or rustc cannot infer its type.
    pub(super) fn temporary(&mut self, what: &str) -> Ident {
        let name = self.fresh(what);
        self.temporaries.push(quote!(let #name;));
        name
    }

    /// A temporary that a method may borrow as `&mut`.
    pub(super) fn mutable_temporary(&mut self, what: &str) -> Ident {
        let name = self.fresh(what);
        self.temporaries.push(quote!(let mut #name;));
        name
    }

    /// A temporary `Val`, which is nothing until it is set.
    pub(super) fn optional_temporary(&mut self, what: &str) -> Ident {
        let name = self.fresh(what);
        self.temporaries.push(quote!(let mut #name = __Val::MISSING;));
        name
    }

    /// The declarations of the temporaries that were asked for since the last call.
    pub fn temporaries(&mut self) -> TokenStream {
        self.temporaries.drain(..).collect()
    }

    /// The value of the plain Rust expression `code`.
    pub(super) fn stored(&mut self, code: &TokenStream) -> TokenStream {
        let stored = self.temporary("stored");
        quote!(({
            #stored = #code;
            __sb::some(&#stored).__peel()
        }))
    }

    /// Gives `var` a name that says what it holds.
    pub fn describe(&mut self, var: Var, role: &'static str) {
        self.roles.insert(var, role);
    }

    pub fn name_of(&self, var: Var) -> Ident {
        tokens::local(self.roles.get(&var).unwrap_or(&"value"), var.0)
    }

    /// Reads `var`.
    pub fn variable(&mut self, var: Var) -> Ident {
        self.used.insert(var);
        self.name_of(var)
    }

    pub fn is_used(&self, var: Var) -> bool {
        self.used.contains(&var)
    }

    /// `span` for errors while rendering.
    pub fn position(&self, span: Span) -> TokenStream {
        match self.shared_positions.iter().find(|(shared, _)| *shared == span) {
            Some((_, variable)) => quote!(#variable),
            None => {
                let position = self.positions.text(span);
                quote!(#position)
            }
        }
    }

    pub fn site(&self, span: Span) -> TokenStream {
        let position = self.position(span);
        quote!(__Site(__status, #position))
    }

    /// What a call at `span` came to.
    pub(super) fn settle(
        &self,
        outcome: &TokenStream,
        span: Span,
        keeping: Keeping,
    ) -> TokenStream {
        let position = self.position(span);
        let way = tokens::variant(keeping);
        let keeping = (keeping != Keeping::Collect).then(|| quote!(.keeping::<__sb::#way>()));
        quote!(#outcome #keeping.__settle(__status, #position))
    }
}
