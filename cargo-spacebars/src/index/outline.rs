//! What one module declares, as far as templates care.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use spacebars_syntax::signature::ParameterRole;
use spacebars_syntax::{Dialect, Options};

pub use super::written::{Generic, Written};

/// A module, or the body of a function that declares items.
#[derive(Default)]
pub struct Outline {
    pub items: Vec<Item>,
    /// Where the items of each name are.
    pub by_name: HashMap<String, Vec<usize>>,
    pub imports: Vec<Import>,
    pub modules: Vec<Submodule>,
    pub impls: Vec<Impl>,
    /// The options of each `template!`.
    pub inline_templates: Vec<TemplateOptions>,
    /// The words in its macros, any of which may have become an item's name.
    pub macro_words: HashSet<String>,
}

pub struct Submodule {
    /// Absent for the body of a function.
    pub name: Option<String>,
    pub visibility: Visibility,
    /// Its `#[path]`.
    pub path: Option<String>,
    /// Absent if it has a file of its own.
    pub inline: Option<Arc<Outline>>,
}

pub struct Import {
    /// Absent for `*`.
    pub name: Option<String>,
    pub path: Vec<String>,
    pub visibility: Visibility,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Visibility {
    Public,
    /// In the module with this path, such as `self` or `crate`.
    In(Vec<String>),
}

/// Where a name stands in a file. Lines count from 0, and columns in UTF-16 units.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub path: Arc<Path>,
    pub line: usize,
    pub columns: std::ops::Range<usize>,
}

/// What items, fields, methods and variants have in common.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: String,
    /// Absent for what `known.txt` describes.
    pub place: Option<Place>,
    /// As it is written, without a body.
    pub text: String,
    pub docs: String,
    pub visibility: Visibility,
    /// Whether it has a `#[cfg]`, so that it may not exist.
    pub is_conditional: bool,
}

pub struct Item {
    pub declaration: Declaration,
    pub generics: Vec<Generic>,
    pub kind: ItemKind,
    /// Whether it derives `Copy`.
    pub is_copy: bool,
    /// Its options, if it derives `Template`.
    pub template: Option<TemplateOptions>,
}

pub enum ItemKind {
    Struct(Vec<Field>),
    Enum(Vec<Variant>),
    Alias(Written),
    Trait(Vec<Function>),
    /// A constant or a static.
    Constant(Written),
    /// A `#[helper]`, or what the derive of a component declares.
    Helper(Box<Helper>),
}

pub struct Helper {
    pub function: Function,
    /// Its name in every template of the crate, if it is `global`.
    pub global: Option<String>,
    /// The options of its struct, if it is a component.
    pub component: Option<TemplateOptions>,
}

/// One entry of `slots(...)`.
pub struct SlotTypes {
    pub declaration: Declaration,
    /// What a fill is given by name.
    pub arguments: Vec<Field>,
    /// What the slot hands to a fill.
    pub values: Vec<Written>,
}

pub struct Field {
    /// That of a tuple is named by its number.
    pub declaration: Declaration,
    pub written: Written,
}

pub struct Variant {
    pub declaration: Declaration,
    pub fields: Vec<Field>,
}

pub struct Function {
    pub declaration: Declaration,
    pub generics: Vec<Generic>,
    pub receiver: Receiver,
    pub parameters: Vec<Parameter>,
    pub output: Written,
    /// Whether it is `async` or `unsafe`, so that rendering cannot call it.
    pub is_special: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Receiver {
    None,
    Shared,
    Mutable,
    /// `self`, or a pointer to it.
    Owned,
}

pub struct Parameter {
    pub declaration: Declaration,
    pub written: Written,
    pub role: ParameterRole,
}

pub struct Impl {
    pub generics: Vec<Generic>,
    pub owner: Written,
    pub implemented: Option<Written>,
    pub functions: Vec<Function>,
    pub constants: Vec<Field>,
    /// Its associated types.
    pub types: Vec<(String, Written)>,
    /// Present with `#[helpers]`, and then the one template that sees them, if it names one.
    pub helpers: Option<Option<String>>,
    pub is_conditional: bool,
}

/// The options of `#[template(...)]` or `template!`.
#[derive(Clone, Default)]
pub struct TemplateOptions {
    pub path: Option<String>,
    pub source: Option<String>,
    pub name: Option<String>,
    pub dialect: Option<Dialect>,
    pub slots: Arc<[SlotTypes]>,
    /// The path of each of `lowering.helpers`.
    pub helper_paths: Vec<Vec<String>>,
    pub lowering: Options,
}

impl TemplateOptions {
    pub fn slot(&self, name: &str) -> Option<&SlotTypes> {
        self.slots.iter().find(|slot| slot.declaration.name == name)
    }
}

impl Function {
    /// The parameters that take one argument each, in order.
    pub fn arguments(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|own| own.role.takes_one())
    }

    pub fn parameter(&self, role: ParameterRole) -> Option<&Parameter> {
        self.parameters.iter().find(|own| own.role == role)
    }

    /// Whether its name alone cannot call it.
    pub fn needs_a_call(&self) -> bool {
        self.parameters.iter().any(|own| own.role.needs_a_call())
    }
}
