//! Values. Each becomes a Rust expression of type `Val`, with its wrappers looked through.
//!
//! The walk over an expression is here. The other modules are given its finished operands.

mod arguments;
mod binding;
mod blocks;
mod builtin;
mod call;
mod choice;
mod comparison;
mod constant;
mod declared;
mod definition;
mod list;
mod locals;
#[cfg(feature = "fluent")]
mod message;
mod rivals;
mod slots;
mod state;
mod step;
mod tracked;
mod unknown_name;
mod uses;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use spacebars_shared::builtins::asks_presence;
use spacebars_syntax::Span;
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::ir::{Expr, Keeps, Name, Side, Standing, Var, Wide};

use self::arguments::ArgumentTaker;
pub(super) use self::blocks::pattern;
use self::slots::SlotOperands;
pub(super) use self::state::{Keeping, Use, Values};
use self::step::Base;
pub(super) use self::uses::content;
use super::tokens;
use super::type_errors::{Message, verbatim};

/// The variables that say whether the block that gives `item` kept the context outside it, and
/// whether all those around it did too.
pub(super) fn answers(item: Var) -> [Ident; 2] {
    [tokens::local("keeps", item.0), tokens::local("all_keep", item.0)]
}

fn answer(keeps: Keeps) -> TokenStream {
    let answers = &answers(keeps.block)[usize::from(keeps.throughout)];
    let which = Literal::usize_unsuffixed(keeps.reading as usize);
    quote!(#answers.#which)
}

/// `value` without what may only make it nothing.
fn ungated(value: &Expr) -> &Expr {
    match value {
        Expr::Gate(inner, ..) | Expr::UnlessHelper(inner, _) => ungated(inner),
        other => other,
    }
}

fn is_root(value: &Expr) -> bool {
    matches!(ungated(value), Expr::Root)
}

impl Values<'_> {
    pub(super) fn value(&mut self, value: &Expr) -> TokenStream {
        self.kept(value, Keeping::Collect)
    }

    /// `value` with its class, as the tag at `span` uses it.
    pub(super) fn argument(&mut self, value: &Expr, purpose: Use, span: Span) -> TokenStream {
        let value = self.value_for(value, purpose, span);
        quote!(#value.__class())
    }

    /// What is behind the layers of `value`, which the tag at `span` uses only for `purpose`.
    pub(super) fn value_for(&mut self, value: &Expr, purpose: Use, span: Span) -> TokenStream {
        self.only_use = value.call().map(|call| (call.name.span, purpose));
        let value = self.value(value);
        self.only_use = None;
        self.seen(&value, purpose, span)
    }

    /// The slice of the arguments of `call`.
    #[cfg(feature = "fluent")]
    pub(super) fn arguments_of_message(
        &mut self,
        call: &spacebars_syntax::ir::MessageCall,
    ) -> TokenStream {
        let printed = call.arguments.iter().map(|(name, value)| {
            let value = self.argument(value, Use::Print, name.span);
            self.printable(&value, name.span)
        });
        quote!(&[#(__sb::value_of(&#printed)),*])
    }

    /// As [`Self::value`], with this error if the name that `value` consists of is unknown.
    pub(super) fn value_or_say(&mut self, value: &Expr, message: Message) -> TokenStream {
        let named = if value.is_filled() { value.parts()[0] } else { value };
        self.unknown_name = matches!(named, Expr::Call(_) | Expr::CallOr(..)).then_some(message);
        let code = self.value(value);
        self.unknown_name = None;
        code
    }

    /// `value` with any `Option` and pointers around it, if it is what a field or a function gives.
    fn unpeeled(&mut self, value: &Expr, keeping: Keeping) -> Option<TokenStream> {
        Some(match value {
            Expr::Local(name) => self.local(name),
            Expr::Constant(name, None) => self.constant(name),
            Expr::Step(base, name, standing) if !self.may_be_local(base, name, *standing) => {
                self.step_on(base, name, *standing, keeping)
            }
            Expr::Global(name, _) if self.has_member(name) => {
                self.step(Base::Root(quote!(__root)), name, Standing::Alone, keeping, None)
            }
            Expr::Call(call) if !matches!(call.builtin(cfg!(feature = "dates")), Some(Ok(_))) => {
                self.users_call(call, keeping)
            }
            Expr::Method(base, name, arguments) => {
                let base = self.value(base);
                let receiver = self.fresh("receiver");
                let is_of_result =
                    ["unwrap", "expect"].iter().any(|own| name.text.starts_with(own));
                let base = if is_of_result { base } else { self.seen(&base, Use::Call, name.span) };
                let mut code = quote!(let #receiver = #base.subject(););
                let is_there = quote!(#receiver.is_some());
                let evaluate = |value| {
                    self.evaluate(value, Some(&is_there), ArgumentTaker::Function, &mut code)
                };
                let arguments: Vec<Ident> = arguments.iter().map(evaluate).collect();
                self.method(&code, &receiver, name, &arguments, keeping)
            }
            _ => return None,
        })
    }

    /// The step `name` on `base`, after the checks that only the expression `base` can show the
    /// need for.
    fn step_on(
        &mut self,
        base: &Expr,
        name: &Name,
        standing: Standing,
        keeping: Keeping,
    ) -> TokenStream {
        if let Some(wants_some) = asks_presence(&name.text)
            .filter(|_| !name.exact && standing == Standing::AfterDot && !is_root(base))
        {
            let (value, optionality) = self.with_optionality(base);
            let written = &name.text;
            let name_kind = quote!(#optionality.name_kind(
                __sb::IsPresence { wants_some: #wants_some, written: #written }
            ));
            let value = self.seen(&value, Use::Enter, name.span);
            return self.step(Base::Other(value), name, standing, keeping, Some(name_kind));
        }
        let value = self.value(base);
        let base = match ungated(base) {
            Expr::Root => Base::Root(value),
            Expr::Unlisted(arguments, recipient) => {
                Base::Other(self.unlisted(value, name, standing, arguments, *recipient))
            }
            _ if self.is_computed(base) => Base::Other(self.unless_computed(&value, name)),
            _ => Base::Other(value),
        };
        self.step(base, name, standing, keeping, None)
    }

    fn gate(value: &TokenStream, keeps: Keeps, side: Side) -> TokenStream {
        let answer = answer(keeps);
        match side {
            Side::Kept => quote!(__sb::probe((#value, #answer)).__gate()),
            Side::Replaced => quote!(#value.if_replaced(#answer)),
        }
    }

    fn either(&mut self, keeps: Keeps, kept: &TokenStream, replaced: &TokenStream) -> TokenStream {
        let answer = answer(keeps);
        self.either_reading(
            &quote!(__sb::keeps(#answer)),
            &quote!(#kept.if_kept(#answer)),
            &quote!(#replaced.if_replaced(#answer)),
        )
    }

    pub(super) fn kept(&mut self, value: &Expr, keeping: Keeping) -> TokenStream {
        if let Some(value) = self.unpeeled(value, keeping) {
            return quote!(#value.__peel());
        }
        match value {
            Expr::Nothing => quote!(__sb::null()),
            Expr::Bool(value) => quote!(__sb::some(&#value)),
            Expr::Integer(value) => quote!(__sb::some(&#value)),
            Expr::WideInteger(Wide::Positive(value)) if let Ok(value) = u64::try_from(*value) => {
                quote!(__sb::some(&#value))
            }
            Expr::WideInteger(Wide::Positive(value)) => quote!(__sb::some(&#value)),
            Expr::WideInteger(Wide::Negative(value)) => quote!(__sb::some(&#value)),
            Expr::Float(value) if value.is_infinite() => {
                let sign = value.signum();
                quote!(__sb::some(&(#sign / 0.0)))
            }
            Expr::Float(value) => quote!(__sb::some(&#value)),
            Expr::Text(text) => quote!(__sb::some(#text)),
            Expr::List(items) => self.list(items),
            Expr::Unset => quote!(__Val::MISSING),
            Expr::Var(var) => {
                let variable = self.variable(*var);
                quote!(#variable)
            }
            Expr::Root => quote!(__root),
            Expr::Local(_) | Expr::Constant(_, None) | Expr::Method(..) => {
                unreachable!("`unpeeled` gives these")
            }
            Expr::Items(items, span) => self.items(items, *span),
            Expr::Optional(value, span, has_some) => self.optional(value, *span, *has_some),
            Expr::Constant(name, Some(data)) => {
                let data = self.kept(data, keeping);
                self.constant_or_data(name, &data)
            }
            Expr::Step(base, name, standing) => {
                self.local_in_blocks(base, name, *standing, keeping)
            }
            Expr::Unlisted(..) => quote!(__sb::none::<__sb::NamedArguments>()),
            Expr::DataOr(data, call) => match &**data {
                Expr::Step(base, name, _) if is_root(base) && self.root_lacks(name) => {
                    self.kept(&Expr::Call(call.clone()), keeping)
                }
                Expr::Local(name) if !self.has_member(name) => {
                    self.kept(&Expr::Call(call.clone()), keeping)
                }
                data => self.kept(data, keeping),
            },
            Expr::Global(name, data) => {
                let is_on_root =
                    matches!(&**data, Expr::Step(base, ..) if matches!(**base, Expr::Root));
                if is_on_root || self.root_lacks(name) {
                    return self.kept(data, keeping);
                }
                let data = self.value(data);
                let root = Base::Other(quote!(__root.__if_json()));
                let of_root = self.step(root, name, Standing::AfterDot, Keeping::Collect, None);
                self.otherwise(&data, &quote!(#of_root.__peel()))
            }
            Expr::Otherwise(values) => {
                let [first, second] = values.each_ref().map(|value| self.value(value));
                match values[1].call() {
                    // A helper's result keeps its names, whatever a block may set in its place.
                    Some(call) => self.otherwise_as_it_is(&first, &second, call.name.span),
                    None => self.otherwise(&first, &second),
                }
            }
            Expr::Given(value, name) => {
                let value = self.value(value);
                self.type_checks.check(
                    &quote!(#value.__given()),
                    name.span,
                    unknown_name::of_loop_variable(name),
                )
            }
            Expr::Required(value, _) => self.kept(value, keeping),
            Expr::Awaited(value, awaited) => {
                let value = self.kept(value, keeping);
                let value = self.awaited(&value, awaited);
                quote!(#value.__peel())
            }
            Expr::HasState(value, state) => {
                let value = self.value(value);
                let state = tokens::variant(state);
                quote!(__sb::flag(#value.__state_of_later(__status) == __sb::LaterState::#state))
            }
            Expr::Call(call) => self.builtin_call(call, keeping),
            #[cfg(feature = "fluent")]
            Expr::Message(call) => {
                let arguments = self.arguments_of_message(call);
                self.message(call, &arguments)
            }
            #[cfg(not(feature = "fluent"))]
            Expr::Message(_) => unreachable!("the library has no source language"),
            Expr::Whole(value) => self.kept(value, Keeping::Whole),
            Expr::Binding(call, action) => {
                let (question, call) = self.ask_whether_bound(call);
                let arguments = self.arguments(&call, None);
                let binding = self.binding(&call, &arguments, action, keeping);
                quote!(({ #question #binding }))
            }
            Expr::CallOr(call, data) => {
                let message = self.unknown_name.take();
                let arguments = self.arguments(call, None);
                self.unknown_name = message;
                let data = self.kept(data, keeping);
                self.helper_or_data(call, &arguments, &data, keeping)
            }
            Expr::UnlessHelper(value, name) => {
                let value = self.value(value);
                let helper = match name.rust_path() {
                    Some(path) => {
                        self.declarations.constant(&path, self.positions.origin(name.span, None))
                    }
                    None => self.helper_variable(name, Reach::Called),
                };
                quote!(#value.if_kept(#helper.1))
            }
            Expr::Choose(parts, span) => {
                let [condition, then, otherwise] = parts.each_ref().map(|part| self.value(part));
                let condition = self.seen(&condition, Use::Test, *span);
                let condition = self.test(&condition, *span);
                self.choose(&condition, &then, &otherwise, *span)
            }
            Expr::Either(keeps, sides) => {
                let [kept, replaced] = sides.each_ref().map(|side| self.value(side));
                self.either(*keeps, &kept, &replaced)
            }
            Expr::Gate(value, keeps, side) => Self::gate(&self.value(value), *keeps, *side),
            Expr::Object(fields) => self.object(fields),
            Expr::Tracked(named) => self.always_rendered(named),
            Expr::HasContent(slot) => {
                let content = tokens::slot(*slot);
                quote!(__sb::flag(#content.is_some()))
            }
            Expr::Slot(kind, operands) => {
                let first = operands.first().map(|first| self.value(first));
                let mut code = TokenStream::new();
                let evaluate =
                    |value| self.evaluate(value, None, ArgumentTaker::Function, &mut code);
                let arguments = operands.iter().skip(1).map(evaluate).collect();
                self.slot_value(kind, &SlotOperands { first, code, arguments })
            }
            Expr::Indent(outer, more) => {
                let outer = self.variable(*outer);
                let indent = self.temporary("indent");
                quote!(({
                    #indent = __sb::indent(#outer.subject(), #more);
                    __sb::some(#indent.as_str())
                }))
            }
            Expr::Missing(message, span) => self.type_checks.check(
                &quote!(__root.__missing()),
                *span,
                Message::new(verbatim(message)),
            ),
        }
    }

    /// A statement that fails to compile if a helper that is not listed has the `name` of a
    /// built-in block.
    pub(super) fn require_no_helper(&mut self, name: &Name) -> TokenStream {
        let helper = self.helper_variable(name, Reach::Called);
        let message =
            Message::new(format!("`#{}` could mean your helper or the built-in block", name.text))
                .note(format!(
                    "to mean your helper, list it: `helpers(\"{}\" = function)`",
                    name.text
                ));
        let check = self.type_checks.check(&quote!(#helper.1.is_free()), name.span, message);
        quote!(let _ = #check;)
    }

    fn object(&mut self, fields: &[(String, Expr)]) -> TokenStream {
        let mut code = TokenStream::new();
        let values: Vec<Ident> = fields
            .iter()
            .map(|(_, value)| self.evaluate(value, None, ArgumentTaker::Builtin, &mut code))
            .collect();
        let names = fields.iter().map(|(name, _)| name);
        let entries = self.temporary("entries");
        let object = self.stored(&quote!(__sb::Object(&#entries)));
        quote!(({
            #code
            #entries = [#((#names, __sb::value_of(&#values))),*];
            #object
        }))
    }
}
