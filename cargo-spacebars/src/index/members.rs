//! What a value of some type has: fields, methods, a content, items.

use super::outline::{Declaration, Function, Impl, ItemKind, Receiver, Variant, Written};
use super::tree::{Implementation, Index, ItemId, ModuleId, Target};
use super::types::{Bindings, Type};

#[derive(Clone, Copy)]
pub enum MemberKind<'a> {
    Field(&'a Written),
    /// A method, or a function without `self`.
    Function(&'a Function),
    /// An associated constant.
    Constant(&'a Written),
}

#[derive(Clone)]
pub struct Member<'a> {
    pub declaration: &'a Declaration,
    pub kind: MemberKind<'a>,
    /// Where it is written.
    pub module: ModuleId,
    pub bindings: Bindings,
    /// The trait that must be in scope for it.
    pub needs: Option<ItemId>,
    /// Its `impl` block, if it is in one.
    pub block: Option<&'a Impl>,
    /// Whether neither a `#[cfg]` nor a bound can take it away.
    pub is_certain: bool,
}

impl<'a> Member<'a> {
    pub fn name(&self) -> &'a str {
        &self.declaration.name
    }

    pub fn function(&self) -> Option<&'a Function> {
        if let MemberKind::Function(function) = self.kind { Some(function) } else { None }
    }

    /// The function, if it takes `self` in this way.
    pub fn method(&self, receiver: Receiver) -> Option<&'a Function> {
        self.function().filter(|function| function.receiver == receiver)
    }

    pub fn is_field(&self) -> bool {
        matches!(self.kind, MemberKind::Field(_))
    }

    fn new(kind: MemberKind<'a>, declaration: &'a Declaration, module: ModuleId) -> Self {
        Self {
            declaration,
            kind,
            module,
            bindings: Bindings::default(),
            needs: None,
            block: None,
            is_certain: !declaration.is_conditional,
        }
    }
}

impl Index {
    /// The `impl` blocks that are for `owner`, with what their parameters then are.
    pub(super) fn impls_for(&self, owner: &Type) -> Vec<(&Implementation, Bindings)> {
        let Type::Named { target, .. } = owner else { return Vec::new() };
        let fitting = self.impls.get(target).into_iter().flatten().filter_map(|found| {
            let block = self.impl_of(found);
            let mut bindings = Bindings::of(&block.generics, &[]);
            let fits = self.unify(&block.owner, found.module, owner, &mut bindings);
            fits.then(|| (found, bindings.with_self(owner)))
        });
        fitting.collect()
    }

    /// Whether `block` asks more of its parameters than the type `owner` itself does.
    pub(super) fn has_further_bounds(&self, block: &Impl, owner: &Type) -> bool {
        let own = owner.item().map_or(&[][..], |id| &self.item(id).generics);
        let is_own = |bound| own.iter().any(|generic| generic.bounds.contains(bound));
        !block.generics.iter().flat_map(|generic| &generic.bounds).all(is_own)
    }

    /// The fields, functions and constants of `owner` itself, whoever can see them.
    pub fn members(&self, owner: &Type) -> Vec<Member<'_>> {
        let mut all = Vec::new();
        if let Some(id) = owner.item()
            && let ItemKind::Struct(fields) = &self.item(id).kind
        {
            let bindings = Bindings::of(&self.item(id).generics, owner.arguments());
            all.extend(fields.iter().map(|field| Member {
                bindings: bindings.clone().with_self(owner),
                ..Member::new(MemberKind::Field(&field.written), &field.declaration, id.0)
            }));
        }
        for (found, bindings) in self.impls_for(owner) {
            let block = self.impl_of(found);
            let needs = match (&block.implemented, &found.implemented) {
                (None, _) => None,
                (_, Some(Target::Item(id))) if self.crate_of(id.0).origin.is_some() => Some(*id),
                // Whether another crate's trait is in scope cannot be told.
                _ => continue,
            };
            let is_certain = !block.is_conditional && !self.has_further_bounds(block, owner);
            let functions = block
                .functions
                .iter()
                .map(|own| Member::new(MemberKind::Function(own), &own.declaration, found.module));
            let constants = block.constants.iter().map(|own| {
                Member::new(MemberKind::Constant(&own.written), &own.declaration, found.module)
            });
            let is_replaced = |provided: &Member<'_>| {
                block.functions.iter().any(|own| own.declaration.name == provided.name())
            };
            let provided = needs.into_iter().flat_map(|id| self.of_trait(id, owner, &[]));
            let provided = provided.filter(|member| !is_replaced(member));
            let own =
                functions.chain(constants).map(|own| Member { bindings: bindings.clone(), ..own });
            all.extend(own.chain(provided).map(|member| Member {
                needs,
                block: Some(block),
                is_certain: is_certain && member.is_certain,
                ..member
            }));
        }
        if let Type::Bounded(word, traits) = owner {
            for (id, bound) in traits.iter().filter_map(|bound| Some((bound.item()?, bound))) {
                let needs = (word == "impl").then_some(id);
                let functions = self.of_trait(id, owner, bound.arguments());
                all.extend(functions.into_iter().map(|member| Member { needs, ..member }));
            }
        }
        // Rust tries a type's own methods before those of its traits.
        all.sort_by_key(|member| member.needs.is_some());
        all
    }

    fn of_trait(&self, id: ItemId, owner: &Type, arguments: &[Type]) -> Vec<Member<'_>> {
        let ItemKind::Trait(functions) = &self.item(id).kind else { return Vec::new() };
        let bindings = Bindings::of(&self.item(id).generics, arguments).with_self(owner);
        let member = |own| Member {
            bindings: bindings.clone(),
            ..Member::new(MemberKind::Function(own), &own.declaration, id.0)
        };
        functions.iter().map(member).collect()
    }

    /// Whether a template can call the methods of the traits of `owner`. It takes an `Option`, a
    /// pointer, a `String` and a `Vec` for their content before it looks for a name.
    pub fn keeps_its_traits(&self, owner: &Type) -> bool {
        !self.is(owner, "std", "Vec")
            && self.associated(owner, ("std", "SeenThrough"), "Target").is_none()
    }

    /// Whether code in `module` can use `member`.
    pub fn can_use(&self, member: &Member<'_>, module: ModuleId) -> bool {
        self.is_visible(&member.declaration.visibility, member.module, module)
            && member.needs.is_none_or(|id| self.has_trait_in_scope(module, id))
    }

    /// The type of a field or a constant, or what a function returns.
    pub fn member_type(&self, member: &Member<'_>) -> Type {
        let (written, generics) = match member.kind {
            MemberKind::Field(written) | MemberKind::Constant(written) => (written, &[][..]),
            MemberKind::Function(function) if function.is_special => return Type::Unknown,
            MemberKind::Function(function) => (&function.output, &function.generics[..]),
        };
        self.resolve_type(written, member.module, &member.bindings.clone().with(generics, &[]))
    }

    pub fn variants(&self, owner: &Type) -> &[Variant] {
        match owner.item().map(|id| &self.item(id).kind) {
            Some(ItemKind::Enum(variants)) => variants,
            _ => &[],
        }
    }

    /// The associated type `name` in the impl for `owner` of a trait that `known.txt` has.
    ///
    /// It is absent if there is no such impl, and unknown if that lacks the type.
    pub fn associated(&self, owner: &Type, (home, name): (&str, &str), of: &str) -> Option<Type> {
        let wanted = self.known(home, name)?;
        if let Type::Bounded(_, traits) = owner {
            let is_it = |bound: &&Type| bound.item() == Some(wanted);
            return traits.iter().find(is_it).map(|bound| bound.argument(0));
        }
        let is_it =
            |(found, _): &(&Implementation, _)| found.implemented == Some(Target::Item(wanted));
        let (found, bindings) = self.impls_for(owner).into_iter().find(is_it)?;
        let written = self.impl_of(found).types.iter().find(|(known, _)| known == of);
        Some(
            written.map_or(Type::Unknown, |(_, it)| self.resolve_type(it, found.module, &bindings)),
        )
    }
}
