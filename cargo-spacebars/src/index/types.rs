//! Types with their names resolved.

use std::fmt;

use super::lookup::Namespace;
use super::outline::{Generic, ItemKind, Written};
use super::tree::{Index, ItemId, ModuleId, Target};

/// How many aliases and defaults are followed for one type, which also ends a circle of them.
const ALIASES: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Unknown,
    Named {
        target: Target,
        name: String,
        arguments: Vec<Type>,
    },
    Reference(Box<Type>),
    Slice(Box<Type>),
    Array(Box<Type>),
    Tuple(Vec<Type>),
    /// What is known only by its traits. The word is `impl`, `dyn`, or a type parameter's name.
    Bounded(String, Vec<Type>),
}

/// What type parameters and `Self` stand for.
#[derive(Clone, Default)]
pub struct Bindings(Vec<(String, Type)>);

impl Bindings {
    /// `generics`, each of which is unknown unless it is among `arguments`.
    pub fn of(generics: &[Generic], arguments: &[Type]) -> Self {
        Self::default().with(generics, arguments)
    }

    pub fn with(mut self, generics: &[Generic], arguments: &[Type]) -> Self {
        let values = arguments.iter().cloned().chain(std::iter::repeat(Type::Unknown));
        self.0.extend(generics.iter().map(|generic| generic.name.clone()).zip(values));
        self
    }

    pub fn with_self(mut self, own: &Type) -> Self {
        self.0.push(("Self".to_owned(), own.clone()));
        self
    }

    fn get(&self, name: &str) -> Option<&Type> {
        self.0.iter().rev().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    fn get_mut(&mut self, name: &str) -> Option<&mut Type> {
        self.0.iter_mut().rev().find(|(known, _)| known == name).map(|(_, value)| value)
    }
}

impl Type {
    /// `written`, with each path and its arguments made a type by `named`.
    pub(super) fn of(
        written: &Written,
        named: &mut dyn FnMut(&[String], Vec<Self>) -> Self,
    ) -> Self {
        let mut inner = |inner: &Written| Self::of(inner, named);
        match written {
            Written::Path(path, arguments) => {
                let arguments = arguments.iter().map(inner).collect();
                named(path, arguments)
            }
            Written::Reference(to) => Self::Reference(Box::new(inner(to))),
            Written::Slice(item) => Self::Slice(Box::new(inner(item))),
            Written::Array(item) => Self::Array(Box::new(inner(item))),
            Written::Tuple(parts) => Self::Tuple(parts.iter().map(inner).collect()),
            Written::Bounded(word, traits) => {
                Self::Bounded((*word).to_owned(), traits.iter().map(inner).collect())
            }
            Written::Other => Self::Unknown,
        }
    }

    pub fn item(&self) -> Option<ItemId> {
        if let Self::Named { target: Target::Item(id), .. } = self { Some(*id) } else { None }
    }

    pub fn arguments(&self) -> &[Self] {
        if let Self::Named { arguments, .. } = self { arguments } else { &[] }
    }

    pub fn argument(&self, at: usize) -> Self {
        self.arguments().get(at).cloned().unwrap_or(Self::Unknown)
    }

    pub fn without_references(&self) -> &Self {
        if let Self::Reference(inner) = self { inner.without_references() } else { self }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |all: &[Self], between| {
            all.iter().map(Self::to_string).collect::<Vec<_>>().join(between)
        };
        match self {
            Self::Unknown => write!(f, "_"),
            Self::Named { name, arguments, .. } => match (name.as_str(), joined(arguments, ", ")) {
                _ if arguments.is_empty() => write!(f, "{name}"),
                ("Deref", inner) => write!(f, "{name}<Target = {inner}>"),
                (_, inner) if name.ends_with("Iterator") => write!(f, "{name}<Item = {inner}>"),
                (_, inner) => write!(f, "{name}<{inner}>"),
            },
            Self::Reference(inner) => write!(f, "&{inner}"),
            Self::Slice(inner) => write!(f, "[{inner}]"),
            Self::Array(inner) => write!(f, "[{inner}; _]"),
            Self::Tuple(parts) if parts.len() == 1 => write!(f, "({},)", parts[0]),
            Self::Tuple(parts) => write!(f, "({})", joined(parts, ", ")),
            Self::Bounded(word, traits) if word == "impl" || word == "dyn" => {
                write!(f, "{word} {}", joined(traits, " + "))
            }
            Self::Bounded(parameter, _) => write!(f, "{parameter}"),
        }
    }
}

impl Index {
    pub fn type_of(&self, id: ItemId, arguments: Vec<Type>) -> Type {
        let name = self.item(id).declaration.name.clone();
        Type::Named { target: Target::Item(id), name, arguments }
    }

    /// A type of the standard library that takes no arguments.
    pub fn standard(&self, name: &str) -> Type {
        self.known("std", name).map_or(Type::Unknown, |id| self.type_of(id, Vec::new()))
    }

    /// Whether `found` is the type `name` of the crate `owner`.
    pub fn is(&self, found: &Type, owner: &str, name: &str) -> bool {
        found.item().is_some_and(|id| self.known(owner, name) == Some(id))
    }

    /// The type `id` as its own `impl` sees it, with only the bounds of its parameters known.
    pub fn own_type(&self, id: ItemId) -> Type {
        let generics = &self.item(id).generics;
        let unknown = Bindings::of(generics, &[]);
        let parameter = |generic: &Generic| {
            let traits =
                generic.bounds.iter().map(|bound| self.resolve_type(bound, id.0, &unknown));
            Type::Bounded(generic.name.clone(), traits.collect())
        };
        self.type_of(id, generics.iter().map(parameter).collect())
    }

    /// What `written` means in `module`.
    pub fn resolve_type(&self, written: &Written, module: ModuleId, bindings: &Bindings) -> Type {
        self.expand(written, module, bindings, &mut { ALIASES })
    }

    fn expand(
        &self,
        written: &Written,
        module: ModuleId,
        bindings: &Bindings,
        aliases: &mut usize,
    ) -> Type {
        Type::of(written, &mut |path, arguments| {
            if let Some(bound) = path.first().and_then(|first| bindings.get(first)) {
                return if path.len() == 1 { bound.clone() } else { Type::Unknown };
            }
            let name = path.last().cloned().unwrap_or_default();
            match self.resolve(module, path, Namespace::Types) {
                Some(Target::Item(id)) => self.expand_item(id, arguments, aliases),
                Some(target @ (Target::Unseen(..) | Target::Foreign(_))) => {
                    Type::Named { target, name, arguments }
                }
                _ => Type::Unknown,
            }
        })
    }

    /// The item `id` with its default arguments added, or what it means if it is an alias.
    fn expand_item(&self, id: ItemId, mut arguments: Vec<Type>, aliases: &mut usize) -> Type {
        let item = self.item(id);
        let mut meant = |written: &Written, arguments: &[Type]| match aliases.checked_sub(1) {
            Some(left) => {
                *aliases = left;
                self.expand(written, id.0, &Bindings::of(&item.generics, arguments), aliases)
            }
            None => Type::Unknown,
        };
        let omitted = item.generics.iter().skip(arguments.len());
        for default in omitted.map_while(|generic| generic.default.as_ref()) {
            arguments.push(meant(default, &arguments));
        }
        match &item.kind {
            ItemKind::Alias(written) => meant(written, &arguments),
            _ => self.type_of(id, arguments),
        }
    }

    /// Binds the parameters in `pattern` to the parts of `actual`, and says whether the two are
    /// known to be alike. References are left aside.
    pub fn unify(
        &self,
        pattern: &Written,
        module: ModuleId,
        actual: &Type,
        bindings: &mut Bindings,
    ) -> bool {
        if let Written::Path(path, _) = pattern
            && let [name] = &path[..]
            && let Some(bound) = bindings.get_mut(name)
        {
            *bound = actual.clone();
            return true;
        }
        let (patterns, parts) = match (pattern, actual.without_references()) {
            (Written::Reference(inner), actual) => {
                return self.unify(inner, module, actual, bindings);
            }
            (Written::Slice(item), Type::Slice(part) | Type::Array(part)) => {
                return self.unify(item, module, part, bindings);
            }
            (Written::Slice(item), list) if self.is(list, "std", "Vec") => {
                return self.unify(item, module, &list.argument(0), bindings);
            }
            (Written::Tuple(patterns), Type::Tuple(parts)) => (patterns, parts),
            (Written::Path(path, patterns), actual @ Type::Named { target, arguments, .. }) => {
                if self.resolve(module, path, Namespace::Types).as_ref() != Some(target) {
                    return self.resolve_type(pattern, module, bindings) == *actual;
                }
                (patterns, arguments)
            }
            _ => return false,
        };
        patterns.iter().zip(parts).all(|(inner, part)| self.unify(inner, module, part, bindings))
    }
}
