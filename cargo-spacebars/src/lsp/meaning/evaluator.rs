//! What is known while the expressions of one page are worked out.

use std::cell::Cell;
use std::collections::HashMap;

use spacebars_shared::builtins::Builtin;
use spacebars_syntax::inspection::Inspection;
use spacebars_syntax::ir::{Expr, Var};

use crate::index::outline::{Declaration, Function, ItemKind, TemplateOptions};
use crate::index::{Bindings, Index, ItemId, ModuleId, Type};
use crate::lsp::pages::CompiledPage;

/// How many expressions are looked at for one sighting. Variables can make that grow steeply.
const STEPS: usize = 5_000;

/// A template that makes rustc name a type, to be compiled for a struct in place of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    pub page: ItemId,
    pub text: String,
}

/// The type that rustc has named for each question. It is unknown if rustc named none.
pub type Answers = HashMap<Question, Type>;

/// A value.
#[derive(Clone, Debug)]
pub enum Data {
    Rust(Type),
    /// Named arguments, and what other names are looked for in.
    Arguments(Vec<(String, Expr)>, Option<Box<Data>>),
    /// In a component, one fill of the slot with this name.
    Fill(String),
}

/// A helper, a component or a method.
#[derive(Clone)]
pub struct Callee<'a> {
    pub function: &'a Function,
    /// Where it is written.
    pub module: ModuleId,
    pub bindings: Bindings,
    /// The options of its struct, if it is a component.
    pub component: Option<&'a TemplateOptions>,
}

/// What a name was found to be.
#[derive(Clone)]
pub enum Origin<'a> {
    Unnamed,
    /// A field, a constant or a variant.
    Declared(&'a Declaration),
    Called(Callee<'a>),
    Builtin(&'static Builtin),
    Variable(Var),
}

#[derive(Clone)]
pub struct Meaning<'a> {
    pub data: Data,
    pub origin: Origin<'a>,
}

#[derive(Clone)]
pub struct Evaluator<'a> {
    pub index: &'a Index,
    pub page: Option<&'a CompiledPage>,
    pub inspection: &'a Inspection,
    pub(super) answers: &'a Answers,
    /// The crate whose global helpers can be called.
    pub(super) home: Option<ModuleId>,
    /// The name of the template that the expressions are written in.
    pub(super) template_name: Option<&'a str>,
    pub(super) steps_left: Cell<usize>,
}

impl Data {
    pub const UNKNOWN: Self = Self::Rust(Type::Unknown);

    /// Its type. Named arguments have none of their own.
    pub fn into_type(self) -> Type {
        match self {
            Self::Rust(found) => found,
            Self::Fill(_) => Type::Unknown,
            Self::Arguments(_, behind) => behind.map_or(Type::Unknown, |data| data.into_type()),
        }
    }
}

impl<'a> Meaning<'a> {
    pub const UNKNOWN: Self = Self { data: Data::UNKNOWN, origin: Origin::Unnamed };

    pub fn of(found: Type) -> Self {
        Self { data: Data::Rust(found), origin: Origin::Unnamed }
    }

    pub fn declared(found: Type, declaration: &'a Declaration) -> Self {
        Self { data: Data::Rust(found), origin: Origin::Declared(declaration) }
    }

    pub fn declaration(&self) -> Option<&'a Declaration> {
        match &self.origin {
            Origin::Declared(declaration) => Some(declaration),
            Origin::Called(callee) => Some(&callee.function.declaration),
            _ => None,
        }
    }
}

impl<'a> Evaluator<'a> {
    /// For a `page` of the package with the number `package`.
    pub fn new(
        index: &'a Index,
        answers: &'a Answers,
        package: Option<usize>,
        page: Option<&'a CompiledPage>,
        inspection: &'a Inspection,
        template_name: Option<&'a str>,
    ) -> Self {
        let first_crate = || {
            let is_own = |(own, _)| Some(own) == package;
            index.crates.iter().find(|own| own.origin.is_some_and(is_own)).map(|own| own.root)
        };
        let home = page.map(|page| page.module).or_else(first_crate);
        Self { index, page, inspection, answers, home, template_name, steps_left: Cell::new(STEPS) }
    }

    /// The page's struct.
    pub fn view(&self) -> Type {
        self.page.and_then(|page| page.item).map_or(Type::Unknown, |id| self.index.own_type(id))
    }

    /// The page's data: its struct, or the one field of a newtype.
    pub(super) fn root(&self) -> Type {
        let view = self.view();
        let is_newtype = view.item().is_some_and(|id| {
            matches!(&self.index.item(id).kind, ItemKind::Struct(fields)
                if fields.len() == 1 && fields[0].declaration.name == "0")
        });
        let members = if is_newtype { self.index.members(&view) } else { Vec::new() };
        members.first().map_or(view, |only| self.index.member_type(only))
    }
}
