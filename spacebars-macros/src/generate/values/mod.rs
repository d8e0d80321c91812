//! Values. Each becomes a Rust expression of type `Val`, with its wrappers looked through.
//!
//! The walk over an expression is here. The other modules are given its finished operands.

mod binding;
mod blocks;
mod builtin;
mod call;
mod choice;
mod comparison;
mod constant;
mod locals;
mod rivals;
mod state;
mod step;
mod unknown_name;
mod uses;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use spacebars_shared::builtins::{Builtin, Rank};
use spacebars_syntax::Span;
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::ir::{Call, Expr, Keeps, Side, Standing, Var, Wide};

pub(super) use self::blocks::pattern;
use self::call::Arguments;
pub(super) use self::state::{Keeping, Use, Values};
use self::step::Base;
pub(super) use self::uses::{Undecided, content};
use super::tokens;
use super::type_errors::{Message, verbatim};
use crate::names::snake_case;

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

    /// What `value` counts as if its type does not say.
    pub(super) fn undecided(&self, value: &Expr) -> Undecided {
        let generic = &self.subject.generic_members;
        match value {
            Expr::Step(base, name, _)
                if is_root(base) && generic.contains(&snake_case(&name.text)) =>
            {
                Undecided::Refused
            }
            _ => Undecided::True,
        }
    }

    /// As [`Self::value`], with this error if the name that `value` consists of is unknown.
    pub(super) fn value_or_say(&mut self, value: &Expr, message: Message) -> TokenStream {
        self.unknown_name = matches!(value, Expr::Call(_) | Expr::CallOr(..)).then_some(message);
        let code = self.value(value);
        self.unknown_name = None;
        code
    }

    pub(super) fn kept(&mut self, value: &Expr, keeping: Keeping) -> TokenStream {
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
            Expr::Unset => quote!(__sb::none()),
            Expr::Var(var) => {
                let variable = self.variable(*var);
                quote!(#variable)
            }
            Expr::Root => quote!(__root),
            Expr::Local(name) => self.local(name),
            Expr::Constant(name, None) => self.constant(name),
            Expr::Constant(name, Some(data)) => {
                let data = self.kept(data, keeping);
                self.constant_or_data(name, &data)
            }
            Expr::Step(base, name, standing) if self.may_be_local(base, name, *standing) => {
                self.local_in_blocks(base, name, *standing, keeping)
            }
            Expr::Step(base, name, standing) => {
                let value = self.value(base);
                let base = match ungated(base) {
                    Expr::Root => Base::Root(value),
                    Expr::Unlisted(arguments) => Base::Other(self.unlisted(value, name, arguments)),
                    _ => Base::Other(value),
                };
                self.step(base, name, *standing, keeping)
            }
            Expr::Unlisted(_) => quote!(__sb::none::<__sb::NamedArguments>()),
            Expr::DataOr(data, call) => match &**data {
                Expr::Step(base, name, _) if is_root(base) && self.root_lacks(name) => {
                    self.call(call, keeping)
                }
                Expr::Local(name) if !self.has_member(name) => self.call(call, keeping),
                data => self.kept(data, keeping),
            },
            Expr::Global(name, data) => {
                let is_on_root =
                    matches!(&**data, Expr::Step(base, ..) if matches!(**base, Expr::Root));
                match self.has_member(name) {
                    true => self.step(Base::Root(quote!(__root)), name, Standing::Alone, keeping),
                    false if is_on_root || self.root_lacks(name) => self.kept(data, keeping),
                    false => {
                        let (data, root) =
                            (self.value(data), Base::Other(quote!(__root.__if_json())));
                        let of_root = self.step(root, name, Standing::AfterDot, Keeping::Collect);
                        self.otherwise(&data, &of_root)
                    }
                }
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
                    unknown_name::of_helper(name, None),
                )
            }
            Expr::Unshadowed(name) => {
                let helper = self.helper_variable(name, Reach::Called);
                let message = Message::new(format!(
                    "`#{}` could mean your helper or the built-in block",
                    name.text
                ))
                .note(format!(
                    "to mean your helper, list it: `helpers(\"{}\" = function)`",
                    name.text
                ));
                self.type_checks.check(&quote!(#helper.1.is_free()), name.span, message)
            }
            Expr::Call(call) => self.call(call, keeping),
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
            Expr::Method(base, name, arguments) => {
                let (base, receiver) = (self.value(base), self.fresh("receiver"));
                let is_of_result =
                    ["unwrap", "expect"].iter().any(|own| name.text.starts_with(own));
                let base = if is_of_result { base } else { self.seen(&base, Use::Call, name.span) };
                let mut code = quote!(let #receiver = #base.subject(););
                let is_there = quote!(#receiver.is_some());
                let evaluate = |value| self.evaluate(value, Some(&is_there), &mut code);
                let arguments: Vec<Ident> = arguments.iter().map(evaluate).collect();
                self.method(&code, &receiver, name, &arguments, keeping)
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
                let condition = self.test(&condition, self.undecided(&parts[0]), *span);
                self.choose(&condition, &then, &otherwise, *span)
            }
            Expr::Either(keeps, sides) => {
                let answer = answer(*keeps);
                let [kept, replaced] = sides.each_ref().map(|side| self.value(side));
                self.either_reading(
                    &quote!(__sb::keeps(#answer)),
                    &quote!(#kept.if_kept(#answer)),
                    &quote!(#replaced.if_replaced(#answer)),
                )
            }
            Expr::Gate(value, keeps, side) => {
                let (value, answer) = (self.value(value), answer(*keeps));
                match side {
                    Side::Kept => quote!(__sb::probe((#value, #answer)).__gate()),
                    Side::Replaced => quote!(#value.if_replaced(#answer)),
                }
            }
            Expr::Object(fields) => self.object(fields),
            Expr::HasContent(slot) => {
                let content = tokens::slot(*slot);
                quote!(__sb::flag(#content.is_some()))
            }
            Expr::Indent(outer, more) => {
                let (outer, indent) = (self.variable(*outer), self.temporary("indent"));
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

    /// Adds to `code` what evaluates `value`, if `guard` holds, and gives the argument's variable.
    fn evaluate(
        &mut self,
        value: &Expr,
        guard: Option<&TokenStream>,
        code: &mut TokenStream,
    ) -> Ident {
        let may_be_handle = cfg!(feature = "live") && !value.is_literal();
        let mut value = self.value(value);
        if let Some(guard) = guard {
            value = quote!((if #guard { #value } else { __sb::none() }));
        }
        let handle = may_be_handle.then(|| self.temporary("handle"));
        let argument = self.temporary("argument");
        if let Some(handle) = handle {
            code.extend(quote!(#handle = #value.__handle();));
            value = quote!(#handle.content(__status));
            self.handles.insert(argument.clone(), handle);
        }
        code.extend(quote!(#argument = #value.__class();));
        argument
    }

    fn arguments(&mut self, call: &Call, builtin: Option<&Builtin>) -> Arguments {
        let helper = self.helper_variable(&call.name, Reach::Called);
        if Builtin::named(&call.name.text).is_none() {
            self.declarations.called.push(helper.clone());
        }
        let (mut code, mut positional) = (TokenStream::new(), Vec::new());
        for value in &call.positional {
            let is_needed =
                builtin.and_then(|builtin| self.needs_more(builtin, &positional, call.name.span));
            let guard = is_needed.map(|is_needed| quote!(!__sb::keeps(#helper.1) || #is_needed));
            positional.push(self.evaluate(value, guard.as_ref(), &mut code));
        }
        let keywords: Vec<Ident> =
            call.keywords.iter().map(|(_, value)| self.evaluate(value, None, &mut code)).collect();
        let context = self.value(&call.context);
        code.extend(quote!(let __context = #context;));
        let is_read =
            |value: &&Expr| !value.is_literal() && !matches!(value, Expr::Nothing | Expr::Root);
        let mut callee = helper.clone();
        if call.parts().iter().chain([&&call.context]).any(is_read) {
            let all = positional.iter().chain(&keywords);
            callee = self.fresh("callee");
            code.extend(quote! {
                let #callee = &#helper;
                let #helper = (#helper, (__context, #(#all),*)).__unless_wrong();
            });
        }
        Arguments { callee, helper, code, positional, keywords }
    }

    fn call(&mut self, call: &Call, keeping: Keeping) -> TokenStream {
        let message = self.unknown_name.take();
        match call.builtin(cfg!(feature = "dates")) {
            Some(Ok(builtin @ Builtin { rank: Rank::AfterHelpers, .. })) => {
                let arguments = self.arguments(call, Some(builtin));
                let stand_in = self.builtin(builtin, call, &arguments.helper, &arguments);
                self.helper_or_builtin(call, &arguments, &stand_in, keeping)
            }
            Some(Ok(builtin)) => {
                let (arguments, resolution) =
                    (self.arguments(call, None), self.fresh("resolution"));
                self.helper_or_method_or(call, &arguments, &resolution, keeping, |values| {
                    values.builtin(builtin, call, &resolution, &arguments)
                })
            }
            misuse => {
                let is_suspect = misuse.is_some() || call.name.text == "on";
                let unknown = || unknown_name::of_helper(&call.name, misuse.and_then(Result::err));
                let unknown = message.unwrap_or_else(unknown);
                let (check, call) = match is_suspect {
                    true => self.require_users_own(call, unknown.clone()),
                    false => (quote!(), call.clone()),
                };
                let arguments = self.arguments(&call, None);
                let called = self.helper_or_method(&call, &arguments, unknown, keeping);
                if is_suspect { quote!(({ #check #called })) } else { called }
            }
        }
    }

    /// An array of the literals' own type if they have one, and otherwise of `Value`s.
    fn list(&mut self, items: &[Expr]) -> TokenStream {
        let own = |item: &Expr| match item {
            Expr::Text(text) if matches!(items[0], Expr::Text(_)) => Some(quote!(#text)),
            Expr::Integer(number) if matches!(items[0], Expr::Integer(_)) => Some(quote!(#number)),
            _ => None,
        };
        if let Some(all) =
            items.iter().map(own).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
        {
            return quote!(__sb::some(&[#(#all),*]));
        }
        let (count, items) =
            (items.len(), items.iter().map(|item| self.value(item)).collect::<Vec<_>>());
        self.stored(&quote!(__sb::list::<#count>([#(__sb::literal(#items)),*])))
    }

    fn object(&mut self, fields: &[(String, Expr)]) -> TokenStream {
        let mut code = TokenStream::new();
        let values: Vec<Ident> =
            fields.iter().map(|(_, value)| self.evaluate(value, None, &mut code)).collect();
        let (names, entries) = (fields.iter().map(|(name, _)| name), self.temporary("entries"));
        let object = self.stored(&quote!(__sb::Object(&#entries)));
        quote!(({
            #code
            #entries = [#((#names, __sb::value_of(&#values))),*];
            #object
        }))
    }
}
