//! Tags that mean one thing, unless they turn out to call something of the user's.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use spacebars_shared::builtins::Builtin;
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::ir::{Call, Expr, Keeps, Reading, Side, Var};

use super::answers;
use super::state::{Keeping, Values};
use super::step::may_take_arguments;
use crate::generate::type_errors::Message;
use crate::names;

/// Whether `call` has a name of ours, which only a helper can take, and no method.
pub(super) fn is_reserved(call: &Call) -> bool {
    call.name.text == "on" || Builtin::named(&call.name.text).is_some()
}

/// Whether `call` can mean a method of its context.
pub(super) fn may_be_a_method(call: &Call) -> bool {
    !is_reserved(call)
        && call.keywords.is_empty()
        && !call.positional.is_empty()
        && may_take_arguments(&names::snake_case(&call.name.text))
}

/// The question whether the tag is ours. No block has this variable.
const IS_OURS: Keeps = Keeps { block: Var(0), reading: Reading::This, throughout: false };

/// A statement that makes `answer` the one to that question.
pub(super) fn note_answer(answer: &TokenStream) -> TokenStream {
    let [variable, _] = answers(IS_OURS.block);
    quote!(let #variable = (#answer,);)
}

fn gate(value: &mut Expr) {
    *value = Expr::Gate(Box::new(value.clone()), IS_OURS, Side::Replaced);
}

/// Has `value` read only if the tag is the user's own.
pub(super) fn only_for_helper(value: &mut Expr) {
    match value {
        Expr::Step(base, ..) if !matches!(**base, Expr::Step(..)) => gate(base),
        Expr::Call(call) => gate_call(call),
        Expr::Step(..) | Expr::Either(..) | Expr::Otherwise(_) => {
            value.parts_mut().into_iter().for_each(only_for_helper)
        }
        _ => {}
    }
}

fn gate_call(call: &mut Call) {
    gate(&mut call.context);
    call.parts_mut().into_iter().for_each(only_for_helper);
}

impl Values<'_> {
    /// `Kept` if the user has nothing that `call` could mean, and otherwise `Replaced`.
    fn is_ours(&mut self, call: &Call) -> TokenStream {
        let helper = self.helper_variable(&call.name, Reach::Called);
        if !may_be_a_method(call) {
            return quote!(#helper.1);
        }
        let word = names::identifier(&names::snake_case(&call.name.text));
        let name = names::token(&word, Span::call_site());
        let count = call.positional.len();
        let any = std::iter::repeat_n(quote!(__sb::never_passed()), count);
        let method = quote!(__receiver.#name(#(#any),*));
        let method = self.declarations.with_fallback(&method, &word, count);
        let context = self.value(&call.context);
        let called = quote!(__sb::called(match #context.if_kept(#helper.1).__context_receiver() {
            __Some(__receiver) if false => __Some(#method),
            _ => __None,
        }));
        let settled = self.settle(&called, call.name.span, Keeping::Collect);
        quote!(#helper.or(#helper.1, #settled.answer()))
    }

    /// For a `call` that is a mistake unless it is the user's own: the check of that, and the call
    /// with its arguments behind the check. If it fails with `message`, rustc says nothing of them.
    pub(super) fn require_users_own(
        &mut self,
        call: &Call,
        message: Message,
    ) -> (TokenStream, Call) {
        let mut answer = self.is_ours(call);
        let mut call = call.clone();
        if let Expr::Gate(_, outer, _) = call.context {
            // If this call is an argument of one that is wrong, that error is enough.
            let outer = super::answer(outer);
            answer = quote!((#answer, #outer).__unless_wrong());
        }
        let checked = self.type_checks.check(&quote!(#answer.is_taken()), call.name.span, message);
        gate_call(&mut call);
        (note_answer(&quote!(#checked.answer())), call)
    }
}
