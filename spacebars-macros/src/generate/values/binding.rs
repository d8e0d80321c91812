//! `{{on "click" remove id}}` and `(action remove id)`. The live crate's `action` explains what
//! their code does.
//!
//! A helper of the user's that has the tag's name comes first, and only rustc knows of one.
//! So both readings are written out, and types make one of the two harmless.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::bindings::{COMMON_EVENTS, OPTIONS};
use spacebars_syntax::ir::{Call, Expr, Name, Standing, Var};
use spacebars_syntax::report::Code;
use spacebars_syntax::{Diagnostic, may_be_method, nearest};

use super::call::CallArguments;
use super::rivals::{note_answer, only_for_helper};
use super::state::{Keeping, Values};
use super::step::Spelled;
use crate::generate::tokens;
use crate::generate::type_errors::{CheckForm, Message, verbatim};
use crate::names::{self, nested_pairs};

/// As many as the live crate's `Method` is implemented for.
const MAX_ARGUMENTS: usize = 8;

/// Functions that traits give to most types, beside the methods that `may_be_method` knows.
const UNIVERSAL_FUNCTIONS: [&str; 4] = ["default", "from", "to_string", "try_from"];

/// Real events that look like slips for those.
#[rustfmt::skip]
const RARER_EVENTS: [&str; 6] = ["auxclick", "drag", "keypress", "mouseover", "resize", "select"];

/// Whether `call` is an `on`, which has an event before its action.
fn has_trigger(call: &Call) -> bool {
    call.name.text == "on"
}

/// Where the action's own arguments start.
fn first_argument(call: &Call) -> usize {
    1 + usize::from(has_trigger(call))
}

/// Whether an action is named as `column.sort` is. Only a fill's argument can be.
fn is_argument_of_fill(action: &Expr) -> bool {
    matches!(action, Expr::Step(_, _, Standing::AfterDot))
}

/// What is wrong with the binding that `call` spells, as far as its text shows.
fn fault(call: &Call) -> Option<String> {
    let event =
        if let Some(Expr::Text(event)) = call.positional.first() { Some(event) } else { None };
    if event.is_some_and(|event| event.is_empty() || event.contains(char::is_whitespace)) {
        return Some("a binding takes one event's name; write an `on` for each".to_owned());
    }
    if call.positional.len() > first_argument(call) + MAX_ARGUMENTS {
        return Some(format!("an action takes at most {MAX_ARGUMENTS} arguments; pass a struct"));
    }
    let is_fixed = |option: &str| {
        let mut given = call.keywords.iter();
        given.any(|(name, value)| name.text == option && matches!(value, Expr::Integer(1..)))
    };
    if is_fixed("debounce") && is_fixed("throttle") {
        return Some("a binding takes `debounce` or `throttle`; remove one of them".to_owned());
    }
    call.keywords.iter().find_map(|(name, value)| match (name.text.as_str(), value) {
        _ if !has_trigger(call) => {
            Some("options belong to the `on` that binds this action".to_owned())
        }
        ("confirm", Expr::Text(_)) => None,
        ("confirm", value) => value
            .is_literal()
            .then(|| "`confirm` is a question, as in `confirm=\"Delete it?\"`".to_owned()),
        ("from", Expr::Text(source))
            if ["window", "outside", "self"].contains(&source.as_str()) =>
        {
            None
        }
        ("from", value) => {
            value.is_literal().then(|| "`from` is \"window\", \"outside\" or \"self\"".to_owned())
        }
        ("debounce" | "throttle", Expr::Integer(0..)) => None,
        (option @ ("debounce" | "throttle"), value) => (value.is_literal())
            .then(|| format!("`{option}` is a number of milliseconds, as in `{option}=300`")),
        ("once", Expr::Bool(_)) => None,
        ("once", value) => value.is_literal().then(|| "`once` is `true` or `false`".to_owned()),
        ("key", _) => (event.is_some_and(|event| !event.starts_with("key")))
            .then(|| "`key` is for the events \"keydown\" and \"keyup\"".to_owned()),
        (other, _) => Some(format!(
            "a binding has no option `{other}`, only `{}`; an action takes its arguments in order",
            OPTIONS.join("`, `")
        )),
    })
}

impl Values<'_> {
    /// A statement that asks whether `call` means a binding, and `call` with its action's name
    /// depending on that.
    pub(super) fn ask_whether_bound(&mut self, call: &Call) -> (TokenStream, Call) {
        let helper = self.helper_variable(&call.name, Reach::Called);
        let mut call = call.clone();
        let action = first_argument(&call) - 1;
        if !is_argument_of_fill(&call.positional[action]) {
            only_for_helper(&mut call.positional[action]);
        }
        (note_answer(&quote!(#helper.1)), call)
    }

    /// What the user's helper gives, or else `action`: for an `on` its attribute, and otherwise
    /// itself.
    pub(super) fn binding(
        &mut self,
        call: &Call,
        arguments: &CallArguments,
        action: &Name,
        keeping: Keeping,
    ) -> TokenStream {
        let helper = &arguments.helper;
        let warning = self.event_warning(call, helper);
        let method = self.action(call, arguments, action);
        let signature = self.signature(call, action);
        let bound = self.bound(call, arguments, action);
        let name = &action.text;
        let site = self.site(action.span);
        let position = self.positions.text(action.span);
        let options = call.keywords.iter().zip(&arguments.keywords);
        let option = |wanted: &str| {
            let given = options.clone().find(|((name, _), _)| name.text == wanted);
            let field = Ident::new(wanted, Span::call_site());
            let value = tokens::option(given.map(|(_, value)| quote!(__sb::value_of(&#value))));
            quote!(#field: #value)
        };
        let result = if has_trigger(call) {
            let event = &arguments.positional[0];
            let options = OPTIONS.map(option);
            let trigger = quote!(__sb::Trigger { event: __sb::value_of(&#event), #(#options),* });
            quote!(#trigger.bind(__action, #site))
        } else {
            quote!(__action)
        };
        let ours = self.stored(&quote!({
            #warning
            #method
            let __signature = #signature;
            let __action = match (__passed, __sb::binder(#helper.1, #name, #position, #site)) {
                (__None, __Some(mut __binder)) => #bound,
                (__passed, _) => __passed,
            }
            .unwrap_or_default();
            #result
        }));
        self.helper_or_ours(call, arguments, &ours, keeping)
    }

    /// Pages may have events of their own, so a misspelt one is only a warning.
    fn event_warning(&mut self, call: &Call, helper: &Ident) -> Option<TokenStream> {
        let Some(Expr::Text(event)) = call.positional.first() else { return None };
        let is_slip = |known: &&str| known.len().abs_diff(event.len()) < 2 && known != event;
        let near = (COMMON_EVENTS
            .into_iter()
            .find(|known| event.strip_prefix("on") == Some(known)))
        .or_else(|| nearest(event, COMMON_EVENTS).filter(is_slip))
        .filter(|_| {
            !COMMON_EVENTS.contains(&event.as_str()) && !RARER_EVENTS.contains(&event.as_str())
        })?;
        let message = format!("browsers have no event \"{event}\"");
        let warning = Diagnostic::new(call.name.span, message);
        let warning = warning.help(format!("did you mean \"{near}\"?"));
        let text = crate::compile::worded(self.positions.library, &warning);
        Some(self.declarations.warnings.warn(&quote!(#helper.1.if_ours()), text, self.subject.span))
    }

    /// The variable or the field that has the action's name, which may hold an action that was
    /// passed.
    fn passed_action(&self, call: &Call, arguments: &CallArguments, action: &Name) -> TokenStream {
        let at = first_argument(call) - 1;
        let argument = &arguments.positional[at];
        let member = self.member(action, &Spelled::of(action));
        match (&call.positional[at..], member) {
            _ if fault(call).is_some() => quote!(()),
            ([Expr::Var(_) | Expr::Nothing], _) => quote!(#argument.val()),
            ([only], _) if is_argument_of_fill(only) => quote!(#argument.val()),
            // The block does not name the field, and would miss a change to it.
            _ if self.is_in_tracked => quote!(()),
            ([_], Some((_, place))) => quote!(__sb::some(&#place).__peel()),
            _ => quote!(()),
        }
    }

    /// Sets `__method` to the view's method, or `__passed` to the action that stands in for one.
    fn action(&mut self, call: &Call, arguments: &CallArguments, action: &Name) -> TokenStream {
        let helper = &arguments.helper;
        let word = names::snake_case(&action.text);
        let owner = &self.subject.owner;
        let is_taken = !may_be_method(&word) || UNIVERSAL_FUNCTIONS.contains(&word.as_str());
        let refused = |text: &str| (quote!(__sb::NoAction), Message::new(verbatim(text)));
        let (method, message) = match (fault(call), &self.subject.view) {
            (Some(fault), _) => refused(&fault),
            (_, None) => refused("actions are methods, so a binding needs `#[derive(Template)]`"),
            _ if is_taken => refused(&format!(
                "`{word}` belongs to a trait, and cannot be an action; rename the method"
            )),
            (None, Some(view)) => {
                let name = names::token(&word, Span::call_site());
                let path = self.positions.blamed(&quote!(#view::#name), action.span);
                let method = quote!({
                    trait __Actions { const #name: __sb::NoAction = __sb::NoAction; }
                    impl<T: ?__sb::Sized> __Actions for T {}
                    #path
                });
                let message = Message::new(verbatim(&format!(
                    "`{owner}` has no action `{}`",
                    action.text
                )))
                .code(Code::UnknownAction { owner: owner.clone() })
                .note(verbatim(&format!(
                    "an action is a method that this module can call: `fn {name}(&mut self)`"
                )));
                let is_variable = matches!(call.positional[first_argument(call) - 1], Expr::Var(_));
                let passing = format!("or pass an action in: `{word}=(action method)`");
                (method, if is_variable { message.note(verbatim(&passing)) } else { message })
            }
        };
        let message = match self.is_in_tracked && self.has_member(action) {
            true => message.note("an action that is passed in must be bound outside `#*tracked`"),
            false => message,
        };
        let passed = self.passed_action(call, arguments, action);
        let checked = self.type_checks.check(&quote!(__named.__action()), action.span, message);
        quote! {
            let __named =
                __sb::probe((#helper.or(__sb::Unbound, #method), #passed, #helper.or(&(), __this)));
            let (__method, __passed) = (#checked, __named.__passed());
        }
    }

    /// What `__method` takes, if it can be an action with that number of arguments.
    fn signature(&mut self, call: &Call, action: &Name) -> TokenStream {
        let count = call.positional.len() - first_argument(call);
        let name = verbatim(&action.text);
        let given = match count {
            0 => String::new(),
            1 => ", and then 1 argument".to_owned(),
            _ => format!(", and then {count} arguments"),
        };
        let miscounted = Message::new(format!("`{name}` must take `&self` or `&mut self`{given}"))
            .form(CheckForm::Call)
            .note(
                "give it a parameter for each argument after its name, and perhaps a last \
                 `live::Input<T>` for the form",
            );
        let questions = [
            (
                quote!(__takes_only_input),
                "has a parameter of the type `{A}` that nothing fills",
                "write an argument for it after the action's name; or, for what the form sends, \
                 make it `live::Input<{A}>`; a provided value is no parameter, so read that with \
                 `spacebars::provided`",
            ),
            (
                quote!(__reads_input),
                "takes an `Input<{A}>`, but a form cannot be read as that",
                "add `#[derive(serde::Deserialize)]` to `{A}`, which must own its data",
            ),
            (
                quote!(__finishes),
                "returns `{A}`, which an action cannot",
                "return nothing, or `Result<(), E>` where `E` is an error or a string; to show a \
                 value, keep it in a field",
            ),
            (
                quote!(__is_send),
                "holds something that is not `Send` across an `.await`",
                "end the block of a lock's guard or an `Rc` before the `.await`; with `&self`, the \
                 view must be `Sync`; a `Box<dyn Error>` needs `+ Send + Sync`",
            ),
        ];
        let [units, types] =
            [quote!(()), quote!(_)].map(|one| nested_pairs(std::iter::repeat_n(one, count)));
        let mut shape = self.type_checks.check(
            &quote!(__method.counted::<#units>()),
            action.span,
            miscounted.clone(),
        );
        for (table, fault, fix) in questions {
            let message = Message::new(format!("`{name}` {fault}")).note(fix);
            shape = self.type_checks.check(&quote!(#shape.probe().#table()), action.span, message);
        }
        let way = self.type_checks.check(&quote!(&__unchecked), action.span, miscounted);
        quote!({
            let __unchecked = #shape.method().of::<#types>();
            #way.confirm(__unchecked)
        })
    }

    /// Converts and keeps the arguments, and gives `__binder`'s action.
    fn bound(&mut self, call: &Call, arguments: &CallArguments, action: &Name) -> TokenStream {
        let mut converted = vec![];
        let mut passed = vec![];
        let mut kept = vec![];
        let mut identities = vec![];
        let given = call.positional.iter().zip(&arguments.positional).skip(first_argument(call));
        for (at, (value, argument)) in given.enumerate() {
            let label = format!("argument {} of `{}`", at + 1, action.text);
            let name = tokens::local("passed", at);
            converted.push(self.converted(
                &quote!(__sb::UNDECLARED),
                argument,
                &label,
                action.span,
            ));
            let about = |fault: &str| {
                Message::new(format!("{} has the type `{{A}}`, {fault}", verbatim(&label)))
            };
            let message = about("which cannot be kept until the event")
                .note("it must be `Clone`, `Send` and `Sync`; or pass an id");
            kept.push(self.type_checks.check(
                &quote!(__signature.probe(&#name).__keep()),
                action.span,
                message,
            ));
            let message = about("whose values cannot be told apart")
                .note("derive `Hash`, `Debug` or `live::Keyed` for it, or pass an id");
            let identity =
                quote!(__signature.probe(__Some(&#name)).__peel().__identity(&mut __binder));
            let identity = self.type_checks.check(&identity, action.span, message);
            identities.push(match self.key_of_row_at(value) {
                Some(key) => quote!(if !__binder.row(#key) { #identity; }),
                None => quote!(#identity;),
            });
            passed.push(name);
        }
        let all = nested_pairs(passed.iter().map(|name| quote!(#name)));
        let kept = nested_pairs(kept.into_iter());
        quote!(match (#(#converted.0,)*) {
            (#(__Some(#passed),)*) => {
                let #all = __signature.arguments(#all);
                #(#identities)*
                __binder.finish(&__signature, #kept, |__method, __view, __kept, __sent| {
                    __sb::Method::run(__method, __view, __sb::Lend::lend(__kept), __sent)
                })
            }
            _ => __None,
        })
    }

    /// Notes that `var` is an `@index` if its `value` is one.
    pub(super) fn pass_index_on(&mut self, var: Var, value: &Expr) {
        if let Expr::Var(index) = value
            && let Some(&item) = self.items.get(index)
        {
            self.items.insert(var, item);
        }
    }

    /// The key of the item whose `@index` is `value`, if it is one.
    fn key_of_row_at(&mut self, value: &Expr) -> Option<TokenStream> {
        let Expr::Var(index) = value else { return None };
        let item = *self.items.get(index).filter(|_| cfg!(feature = "live"))?;
        let item = self.variable(item);
        Some(quote!(#item.__key(0)))
    }
}
