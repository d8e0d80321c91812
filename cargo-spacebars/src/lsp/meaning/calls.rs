//! Which helper a name means, and what a call gives.

use spacebars_shared::builtins::{Builtin, Operands};
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::ir::{Call, Expr, Name};
use spacebars_syntax::signature::keyword_of;
use spacebars_syntax::{may_be_method, snake_case};

use super::evaluator::{Callee, Data, Evaluator, Meaning, Origin};
use crate::index::outline::{ItemKind, Receiver};
use crate::index::{Bindings, ItemId, Member, Namespace, Target, Type};

impl<'a> Evaluator<'a> {
    fn callee(&self, id: ItemId) -> Option<Callee<'a>> {
        let ItemKind::Helper(helper) = &self.index.item(id).kind else { return None };
        Some(Callee {
            function: &helper.function,
            module: id.0,
            bindings: Bindings::default(),
            component: helper.component.as_ref(),
        })
    }

    /// The helpers within `reach` that are `wanted`, by their names. Of two alike, the first wins.
    pub fn helpers(
        &self,
        reach: Reach,
        wanted: impl Fn(&str) -> bool,
    ) -> Vec<(&'a str, Callee<'a>)> {
        let mut all = Vec::new();
        let mut own = self.index.members(&self.view());
        own.retain(|member| match member.block.and_then(|block| block.helpers.as_ref()) {
            Some(Some(template)) => Some(template.as_str()) == self.template_name,
            other => other.is_some(),
        });
        own.sort_by_key(|member| member.block.is_some_and(|block| block.helpers == Some(None)));
        for member in own.iter().filter(|member| wanted(member.name())) {
            if let Origin::Called(callee) = self.read(member).origin {
                all.push((member.name(), callee));
            }
        }
        let mut items: Vec<(&'a str, ItemId)> = Vec::new();
        if let Some(page) = self.page.filter(|_| reach == Reach::Called) {
            let listed = page.options.lowering.helpers.iter().zip(&page.options.helper_paths);
            for (name, path) in listed.filter(|(name, _)| wanted(name)) {
                if let Some(Target::Item(id)) =
                    self.index.resolve(page.module, path, Namespace::Values)
                {
                    items.push((name, id));
                }
            }
            let in_scope = self.index.helpers_in_scope(page.module).iter();
            items.extend(in_scope.map(|(name, id)| (name.as_str(), *id)));
        }
        if let Some(home) = self.home.filter(|_| reach != Reach::Own) {
            items.extend(self.index.crate_of(home).globals.iter().map(|(name, id)| (&**name, *id)));
        }
        let items = items.into_iter().filter(|(name, _)| wanted(name));
        all.extend(items.filter_map(|(name, id)| Some((name, self.callee(id)?))));
        if reach != Reach::Called {
            all.retain(|(_, own)| !own.function.needs_a_call() && own.function.generics.is_empty());
        }
        all
    }

    pub fn helper(&self, name: &str, reach: Reach) -> Option<Callee<'a>> {
        let name = snake_case(name);
        let found = self.helpers(reach, |known| known == name || snake_case(known) == name);
        found.into_iter().next().map(|(_, callee)| callee)
    }

    /// The methods of the page's struct that a binding can call.
    pub fn actions(&self) -> Vec<Member<'a>> {
        let Some(page) = self.page else { return Vec::new() };
        let mut members = self.index.members(&self.view());
        members.retain(|member| {
            let method = member.method(Receiver::Shared).or(member.method(Receiver::Mutable));
            method.is_some()
                && may_be_method(member.name())
                && self.index.can_use(member, page.module)
        });
        members
    }

    pub fn action(&self, name: &str) -> Option<Meaning<'a>> {
        let actions = self.actions();
        actions.iter().find(|own| own.name() == snake_case(name)).map(|own| self.read(own))
    }

    /// What `call` gives, if its name is a helper's, or with arguments a method's.
    pub(super) fn call(&self, call: &Call) -> Option<Meaning<'a>> {
        if let Some(helper) = self.helper(&call.name.text, Reach::Called) {
            return Some(self.result(helper, &call.positional, &call.keywords));
        }
        if call.positional.is_empty() {
            return None;
        }
        let Some(builtin) = Builtin::named(&call.name.text) else {
            return Some(self.method(&self.type_of(&call.context), &call.name, &call.positional));
        };
        let found = match builtin.operands {
            Operands::Equal
            | Operands::Unequal
            | Operands::Order
            | Operands::Not
            | Operands::Contains => self.index.standard("bool"),
            Operands::And | Operands::Or | Operands::Default => self.chosen(&call.positional),
            Operands::Lookup => self.looked_up(&call.positional),
            _ => Type::Unknown,
        };
        Some(Meaning { data: Data::Rust(found), origin: Origin::Builtin(builtin) })
    }

    fn looked_up(&self, arguments: &[Expr]) -> Type {
        let all = self.type_of(&arguments[0]);
        let is_standard = |id: ItemId| self.index.crate_of(id.0).origin.is_none();
        let is_collection = self.content(&all).item().is_some_and(is_standard);
        let is_size = matches!(arguments.get(1), Some(Expr::Text(key)) if key == "length");
        self.item(&all).filter(|_| is_collection && !is_size).unwrap_or(Type::Unknown)
    }

    pub(super) fn method(&self, owner: &Type, name: &Name, arguments: &[Expr]) -> Meaning<'a> {
        let members = self.members(owner);
        let member = Self::member(&members, &name.text, false, false);
        match member.map(|member| self.read(member).origin) {
            Some(Origin::Called(callee)) => self.result(callee, arguments, &[]),
            _ => Meaning::UNKNOWN,
        }
    }

    /// What `callee` returns for these arguments, which may settle its type parameters.
    pub(super) fn result(
        &self,
        mut callee: Callee<'a>,
        positional: &[Expr],
        keywords: &[(Name, Expr)],
    ) -> Meaning<'a> {
        let function = callee.function;
        callee.bindings = callee.bindings.with(&function.generics, &[]);
        for (at, parameter) in
            function.arguments().enumerate().filter(|_| !function.generics.is_empty())
        {
            let key = keyword_of(&parameter.declaration.name);
            let named = || keywords.iter().find(|(name, _)| keyword_of(&name.text) == key);
            let Some(argument) = positional.get(at).or_else(|| Some(&named()?.1)) else { continue };
            // An argument is unwrapped as far as its parameter asks. A bare `T` gets the content.
            for layer in self.layers(&self.type_of(argument), 0).iter().rev() {
                let mut bindings = callee.bindings.clone();
                if self.index.unify(&parameter.written, callee.module, &layer.found, &mut bindings)
                {
                    callee.bindings = bindings;
                    break;
                }
            }
        }
        let found = match function.is_special {
            true => Type::Unknown,
            false => self.index.resolve_type(&function.output, callee.module, &callee.bindings),
        };
        Meaning { data: Data::Rust(found), origin: Origin::Called(callee) }
    }
}
