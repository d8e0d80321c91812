//! The offers that depend on Rust types: data, helpers, actions and variants.

use std::borrow::Cow;

use spacebars_shared::builtins::asks_presence;
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::bindings::{COMMON_EVENTS, OPTIONS};
use spacebars_syntax::inspection::{CallForm, CallPart, Sighting, WordRole};
use spacebars_syntax::ir::Expr;
use spacebars_syntax::signature::{ParameterRole, keyword_of};
use spacebars_syntax::{Dialect, snake_case};

use super::offer::{OfferKind, Offers};
use crate::index::outline::{Function, Receiver, Written};
use crate::index::{Member, MemberKind, Type};
use crate::lsp::meaning::{Callee, Data, Evaluator};
use crate::lsp::query::callee;

/// The form of the call that the word starts, if it starts one.
pub fn started(sighting: &Sighting) -> Option<CallForm> {
    (sighting.call.part == CallPart::Head).then_some(sighting.call.form)
}

/// Whether `function` gives nothing but success or failure.
fn gives_nothing(function: &Function) -> bool {
    match &function.output {
        Written::Path(_, arguments) if function.output.last_name() == Some("Result") => {
            arguments.first().is_none_or(|own| *own == Written::UNIT)
        }
        other => *other == Written::UNIT,
    }
}

fn detail(found: &Type) -> String {
    if *found == Type::Unknown { String::new() } else { found.to_string() }
}

/// Whether a value of the type `found` can stand where the word is.
fn fits(evaluator: &Evaluator<'_>, sighting: &Sighting, found: impl FnOnce() -> Type) -> bool {
    started(sighting) != Some(CallForm::Inclusion) || evaluator.is_template(&found())
}

impl<'a> Offers<'a> {
    /// Variables, helpers and the names of the data context, in the order in which they win.
    pub fn add_names(
        &mut self,
        evaluator: &Evaluator<'a>,
        sighting: &'a Sighting,
        dialect: Dialect,
    ) {
        // Only Handlebars has sections.
        let takes_data =
            started(sighting) != Some(CallForm::Block) || dialect == Dialect::Handlebars;
        for (name, value) in sighting.variables.iter().filter(|_| takes_data) {
            let data = evaluator.meaning(value).data;
            let is_fill = matches!(data, Data::Fill(_));
            let found = data.into_type();
            if is_fill || fits(evaluator, sighting, || found.clone()) {
                self.add_detailed(name, OfferKind::Variable, detail(&found));
            }
        }
        let listed = evaluator.page.iter().flat_map(|page| &page.options.lowering.helpers);
        let listed: Vec<&String> = listed.collect();
        let mut bare = evaluator.helpers(Reach::Bare, |_| true);
        bare.extend(evaluator.helpers(Reach::Called, |name| listed.iter().any(|own| *own == name)));
        let called = started(sighting).map(|_| evaluator.helpers(Reach::Called, |_| true));
        for (name, helper) in called.as_ref().unwrap_or(&bare) {
            let is_bare = bare.iter().any(|(known, _)| known == name);
            if !name.starts_with('@') && Self::takes(evaluator, sighting, helper, is_bare) {
                let kind = if helper.component.is_some() {
                    OfferKind::Component
                } else {
                    OfferKind::Helper
                };
                self.add_declared(*name, kind, &helper.function.declaration);
            }
        }
        if takes_data {
            let is_root = matches!(sighting.context, Expr::Root);
            self.add_data(evaluator, sighting, &evaluator.meaning(&sighting.context).data, is_root);
        }
    }

    /// Whether `helper` can stand where the word is. If it `is_bare`, its name alone finds it.
    fn takes(
        evaluator: &Evaluator<'_>,
        sighting: &Sighting,
        helper: &Callee<'_>,
        is_bare: bool,
    ) -> bool {
        let function = helper.function;
        let has_block = function.parameter(ParameterRole::Block).is_some();
        let takes_any = function.parameters.iter().any(|own| {
            own.role.takes_one()
                || matches!(own.role, ParameterRole::Rest | ParameterRole::Keywords)
        });
        let result =
            || evaluator.index.resolve_type(&function.output, helper.module, &helper.bindings);
        match started(sighting) {
            _ if function.is_special || function.receiver == Receiver::Mutable => false,
            Some(CallForm::Block) => {
                has_block
                    || helper.component.is_some()
                    || takes_any && function.output.last_name() == Some("bool")
            }
            _ if has_block => false,
            Some(CallForm::Inclusion) => evaluator.is_template(&result()),
            _ if helper.component.is_some() => started(sighting) == Some(CallForm::Nested),
            Some(CallForm::Nested) => true,
            Some(_) => is_bare || takes_any,
            None => !function.needs_a_call(),
        }
    }

    /// The names that `data` has. If it `is_root`, the derive sees its fields.
    pub fn add_data(
        &mut self,
        evaluator: &Evaluator<'a>,
        sighting: &Sighting,
        data: &Data,
        is_root: bool,
    ) {
        let owner = match data {
            Data::Rust(owner) => owner,
            Data::Fill(slot) => {
                for (own, _) in evaluator.fill_arguments(slot) {
                    self.add_declared(&own.declaration.name, OfferKind::Field, &own.declaration);
                }
                return;
            }
            Data::Arguments(fields, behind) => {
                self.has_arguments = true;
                for (name, value) in fields {
                    let found = evaluator.type_of(value);
                    if fits(evaluator, sighting, || found.clone()) {
                        self.add_detailed(name.clone(), OfferKind::Argument, detail(&found));
                    }
                }
                return behind
                    .iter()
                    .for_each(|data| self.add_data(evaluator, sighting, data, false));
            }
        };
        let content = evaluator.content(owner);
        self.is_open |= content.item().is_none() || evaluator.entry(&content).is_some();
        let members = evaluator.members(owner);
        let is_first = matches!(sighting.role, WordRole::First);
        let is_root = is_root && evaluator.is_view(owner);
        // What follows the name of a block or an inclusion is not the arguments of a method.
        let takes_arguments = matches!(
            started(sighting),
            Some(CallForm::Printed | CallForm::Nested | CallForm::Data)
        );
        for member in members.iter().filter(|member| member.is_certain) {
            let is_meant = |is_exact| {
                Evaluator::member(&members, member.name(), is_exact, is_root)
                    .is_some_and(|meant| std::ptr::eq(meant, member))
            };
            let (label, kind): (Cow<'a, str>, _) = match member.function() {
                Some(method)
                    if method.receiver == Receiver::Mutable
                        || method.is_special
                        || gives_nothing(method) =>
                {
                    continue;
                }
                Some(_) if is_first && asks_presence(member.name()).is_some() => continue,
                Some(method) if !method.parameters.is_empty() && !takes_arguments => continue,
                Some(_) if is_meant(false) => (member.name().into(), OfferKind::Method),
                None if is_meant(false) && is_word(member.name()) => {
                    (member.name().into(), OfferKind::Field)
                }
                None if is_meant(true) => (format!("[{}]", member.name()).into(), OfferKind::Field),
                _ => continue,
            };
            if fits(evaluator, sighting, || evaluator.index.member_type(member)) {
                self.add_declared(label, kind, member.declaration);
            }
        }
        if let Type::Tuple(parts) = &content {
            for (at, part) in parts.iter().enumerate() {
                self.add_detailed(format!("[{at}]"), OfferKind::Field, detail(part));
            }
        }
    }

    pub fn add_loop_names(&mut self, evaluator: &Evaluator<'a>, sighting: &Sighting) {
        let is_known = |value| evaluator.type_of(value) != Type::Unknown;
        let is_in_loop =
            sighting.loop_names.iter().any(|(name, value)| *name == "index" && is_known(value));
        for (name, value) in
            sighting.loop_names.iter().filter(|(name, _)| is_in_loop || *name == "root")
        {
            self.add_detailed(*name, OfferKind::Variable, detail(&evaluator.type_of(value)));
        }
    }

    /// The keywords that the call has not got yet, each with this `ending`.
    pub fn add_keywords(&mut self, evaluator: &Evaluator<'a>, sighting: &Sighting, ending: &str) {
        let call = &sighting.call;
        let filled = match (call.part, &sighting.role) {
            (_, WordRole::Keyword | WordRole::FillKeyword(_)) => call.positional,
            (CallPart::Positional(at), _) if at + 1 == call.positional => at,
            _ => return,
        };
        let others = call.keywords.iter().filter(|given| given.span != sighting.word.span);
        let given: Vec<String> = others.map(|name| keyword_of(&name.text)).collect();
        let is_left = |name: &str| name != "_" && !given.contains(&keyword_of(name));
        match callee(evaluator, sighting) {
            found if let WordRole::FillKeyword(slot) = &sighting.role => {
                let slot = found.and_then(|callee| callee.component?.slot(slot));
                for own in slot.iter().flat_map(|slot| &slot.arguments).map(|own| &own.declaration)
                {
                    if is_left(&own.name) {
                        self.add_declared(format!("{}{ending}", own.name), OfferKind::Keyword, own);
                    }
                }
            }
            // A method of the data takes no keywords.
            Some(Callee { function, .. })
                if evaluator.helper(&call.name, Reach::Called).is_some() =>
            {
                for own in function.arguments().skip(filled).map(|own| &own.declaration) {
                    if is_left(&own.name) {
                        let name = own.name.trim_start_matches('_');
                        self.add_declared(format!("{name}{ending}"), OfferKind::Keyword, own);
                    }
                }
            }
            None if call.name == "on" && filled >= 2 => {
                for name in OPTIONS.into_iter().filter(|name| is_left(name)) {
                    self.add(format!("{name}{ending}"), OfferKind::Keyword);
                }
            }
            _ => {}
        }
    }

    pub fn add_events(&mut self, evaluator: &Evaluator<'a>, sighting: &Sighting) {
        let call = &sighting.call;
        if call.name == "on"
            && call.part == CallPart::Positional(0)
            && callee(evaluator, sighting).is_none()
        {
            COMMON_EVENTS.into_iter().for_each(|event| self.add(event, OfferKind::Event));
        }
    }

    /// The methods that a binding can call, and the actions that were passed in.
    pub fn add_actions(&mut self, evaluator: &Evaluator<'a>, sighting: &'a Sighting) {
        let is_action =
            |found: &Type| evaluator.index.is(&evaluator.content(found), "spacebars", "Action");
        let is_offered =
            |own: &&Member<'_>| own.is_certain && own.function().is_some_and(gives_nothing);
        for action in evaluator.actions().iter().filter(is_offered) {
            self.add_declared(action.name(), OfferKind::Method, action.declaration);
        }
        let context = evaluator.meaning(&sighting.context).data;
        let arguments = if let Data::Arguments(fields, _) = &context { &fields[..] } else { &[] };
        for (name, value) in sighting.variables.iter().chain(arguments) {
            if matches!(value, Expr::Binding(..)) || is_action(&evaluator.type_of(value)) {
                self.add_detailed(name.clone(), OfferKind::Variable, "Action");
            }
        }
        for field in evaluator.members(&context.into_type()).iter().filter(|own| own.is_field()) {
            if is_action(&evaluator.index.member_type(field)) {
                self.add_declared(field.name(), OfferKind::Field, field.declaration);
            }
        }
    }

    /// The unit variants and the constants of the type that `path` starts with.
    pub fn add_constants(&mut self, evaluator: &Evaluator<'a>, path: &str) {
        let Some(((start, _), page)) = path.rsplit_once("::").zip(evaluator.page) else { return };
        let owner = evaluator.type_at(&start.split("::").collect::<Vec<_>>());
        for own in evaluator.index.variants(&owner).iter().filter(|own| own.fields.is_empty()) {
            let label = format!("{start}::{}", own.declaration.name);
            self.add_declared(label, OfferKind::Variant, &own.declaration);
        }
        for own in evaluator.index.members(&owner) {
            if matches!(own.kind, MemberKind::Constant(_))
                && own.is_certain
                && evaluator.index.can_use(&own, page.module)
            {
                self.add_declared(
                    format!("{start}::{}", own.name()),
                    OfferKind::Constant,
                    own.declaration,
                );
            }
        }
    }

    pub fn add_variants(&mut self, evaluator: &Evaluator<'a>, subject: &Expr) {
        let index = evaluator.index;
        let layers = evaluator.layers(&evaluator.type_of(subject), 1);
        self.is_open = layers.last().is_none_or(|layer| layer.found == Type::Unknown);
        for owner in layers.iter().map(|layer| &layer.found) {
            let Some((id, page)) = owner.item().zip(evaluator.page) else { continue };
            let is_standard = index.crate_of(id.0).origin.is_none();
            let path = if is_standard { Some(Vec::new()) } else { index.path_to(id, page.module) };
            for (own, path) in
                index.variants(owner).iter().filter_map(|own| Some((own, path.as_ref()?)))
            {
                let label =
                    [&path[..], std::slice::from_ref(&own.declaration.name)].concat().join("::");
                self.add_declared(label, OfferKind::Variant, &own.declaration);
            }
        }
    }

    pub fn add_variant_fields(
        &mut self,
        evaluator: &Evaluator<'a>,
        subject: &Expr,
        path: &[String],
    ) {
        for (field, _) in evaluator.variant_fields(subject, path) {
            let own = &field.declaration;
            if is_word(&own.name) && snake_case(&own.name) == own.name {
                self.add_declared(format!("{}=", own.name), OfferKind::Field, own);
            }
        }
    }
}

/// Whether a template can spell `name` without brackets.
fn is_word(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_ascii_digit())
        && !matches!(name, "this" | "else" | "null" | "undefined" | "true" | "false")
}
