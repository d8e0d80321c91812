//! Calls of helpers and of the data's methods.
//!
//! Whether a helper exists is known only to rustc. So a call is always written out, along with
//! what stands in if there is none, and types make one of the two harmless.

use spacebars_syntax::ir::{Call, Expr, Name};
use spacebars_syntax::{Span, nearest};

use super::builtin::{self, Builtin};
use super::claim::{Form, verbatim};
use super::step::{Settle, may_take_arguments};
use super::{Generator, literal};
use crate::names;

fn nested_pairs(items: &[String]) -> String {
    items.iter().map(|item| format!("({item},")).collect::<String>()
        + "()"
        + &")".repeat(items.len())
}

impl Generator<'_> {
    /// Adds to `code` what evaluates `value`, if `guard` holds, and gives the argument's variable.
    fn evaluate(&mut self, value: &Expr, guard: Option<String>, code: &mut String) -> String {
        let mut evaluated = self.value(value);
        if let Some(guard) = guard {
            evaluated = format!("(if {guard}{{{evaluated}}}else{{__sb::none()}})");
        }
        let argument = self.temporary();
        *code += &format!("{argument}={evaluated}.__arg();");
        argument
    }

    /// The argument converted for `slot`. `label` says which argument of what it is.
    fn converted(&mut self, slot: &str, argument: &str, label: &str, span: Span) -> String {
        let conversion =
            format!("{slot}.argument(&{argument},{},{})", literal(label), self.site(span));
        self.claim_as(
            Form::Conversion,
            &conversion,
            span,
            &format!("{} must be `{{P}}`, but it is `{{A}}`", verbatim(label)),
            &[],
        )
    }

    pub(super) fn call(&mut self, call: &Call, data: Option<&Expr>, settle: Settle) -> String {
        let own_message = if data.is_none() { self.state.root_message.take() } else { None };
        let (name, helper) = (&call.name, self.helper(&call.name.text));
        let builtin = if data.is_none() { Builtin::of(call) } else { None };
        let mut code = String::new();
        let mut positional: Vec<String> = Vec::new();
        for value in &call.positional {
            let needed =
                builtin.iter().flatten().find_map(|builtin| builtin.needs_more(&positional));
            let guard = needed.map(|needed| format!("!__sb::keeps({helper}.1)||{needed}"));
            positional.push(self.evaluate(value, guard, &mut code));
        }
        let keywords: Vec<String> =
            call.keywords.iter().map(|(_, value)| self.evaluate(value, None, &mut code)).collect();
        code += &format!("let __c={};", self.value(&call.context));
        if let Some(Ok(builtin)) = builtin {
            let called = self.overriding(call, &positional, settle);
            let stand_in = self.builtin(builtin, call, &positional, &helper);
            return self.called_or(&code, &helper, &called, &stand_in);
        }
        let called = self.called(call, [&positional, &keywords], settle);
        if let Some(data) = data {
            let data = self.settled(data, settle);
            let stand_in = format!("if __sb::keeps({helper}.1){{{data}}}else{{__sb::none()}}");
            return self.called_or(&code, &helper, &called, &stand_in);
        }
        let spelled = names::snake_case(&name.text);
        let either = if builtin.is_none()
            && keywords.is_empty()
            && !positional.is_empty()
            && may_take_arguments(&spelled)
        {
            let receiver = format!("__c.if_kept({helper}.1).__receiver()");
            format!(
                "{helper}.or({called},{})",
                self.method_call(&receiver, name, &positional, true, settle)
            )
        } else {
            called
        };
        let (message, notes) =
            own_message.unwrap_or_else(|| unknown_helper(name, builtin.and_then(Result::err)));
        let checked = self.claim(
            &either,
            name.span,
            &message,
            &notes.iter().map(String::as_str).collect::<Vec<_>>(),
        );
        let result = self.temporary();
        format!("({{{code}{result}={checked};{result}.found().__peel()}})")
    }

    /// After `code`, the value of `called` if there is such a `helper`, and otherwise `stand_in`.
    fn called_or(&mut self, code: &str, helper: &str, called: &str, stand_in: &str) -> String {
        let result = self.temporary();
        format!("({{{code}{result}={called};{helper}.or({result}.found().__peel(),{stand_in})}})")
    }

    /// What a user's helper of a built-in's name gives in the context `__c`, or `NotFound`.
    fn overriding(&mut self, call: &Call, arguments: &[String], settle: Settle) -> String {
        let (helper, span) = (self.helper(&call.name.text), call.name.span);
        let arguments: Vec<String> =
            arguments.iter().map(|argument| format!("&{argument}")).collect();
        let (name, arguments, site) =
            (literal(&call.name.text), nested_pairs(&arguments), self.site(span));
        let called = format!("{helper}.0.call({helper}.overriding({name},__c,{arguments},{site}))");
        self.settle(&format!("({})", self.placed(&called, span)), span, settle)
    }

    /// What the helper gives in the context `__c`, or `NotFound`.
    fn called(
        &mut self,
        call: &Call,
        [positional, keywords]: [&[String]; 2],
        settle: Settle,
    ) -> String {
        let (helper, span) = (self.helper(&call.name.text), call.name.span);
        let shown = &format!("`{}`", call.name.text);
        let in_order = |(at, argument): (usize, &String)| {
            let slot = format!(
                "{helper}.position::<{}__sb::First{}>()",
                "__sb::Next<".repeat(at),
                ">".repeat(at)
            );
            self.converted(&slot, argument, &format!("argument {} of {shown}", at + 1), span)
        };
        let positional: Vec<String> = positional.iter().enumerate().map(in_order).collect();
        let by_name = |((key, _), argument): (&(Name, Expr), &String)| {
            let slot = format!("{helper}.keyword({}).__slot()", self.keyword(&key.text));
            let message = verbatim(&format!("{shown} has no parameter `{}`", key.text));
            let slot = self.claim(&slot, key.span, &message, &["a keyword names one of the function's parameters, unless one of them is marked `#[keywords]`"]);
            let converted =
                self.converted("__slot", argument, &format!("`{}` of {shown}", key.text), key.span);
            format!(
                "{{let __slot={slot};let __passed={converted};(__slot,{},__passed)}}",
                literal(&key.text)
            )
        };
        let keywords: Vec<String> = call.keywords.iter().zip(keywords).map(by_name).collect();
        let bound = format!(
            "{helper}.bind(__c,{},{},{})",
            nested_pairs(&positional),
            nested_pairs(&keywords),
            self.site(span)
        );
        let given = match (positional.len(), keywords.len()) {
            (1, 0) => "1 argument".to_owned(),
            (count, 0) => format!("{count} arguments"),
            (count, named) => format!("{count} positional and {named} keyword arguments"),
        };
        let message = format!("{} cannot be called with {given} here", verbatim(shown));
        let notes = [
            "it has {__R} required and {__O} optional parameters, each to be given once; a `#[context]` parameter must take `&{A}`",
        ];
        let bound = self.claim_as(Form::Call, &bound, span, &message, &notes);
        // A generic helper's own bounds are checked at this call, where no claim can reach.
        let called = self.placed(&format!("{helper}.0.call(__x)"), span);
        self.settle(&format!("({{let __x={bound};{called}}})"), span, settle)
    }

    pub(super) fn method(
        &mut self,
        base: &Expr,
        name: &Name,
        arguments: &[Expr],
        settle: Settle,
    ) -> String {
        let receiver = self.fresh("e");
        let mut code = format!("let {receiver}={}.option();", self.value(base));
        let arguments: Vec<String> = arguments
            .iter()
            .map(|value| self.evaluate(value, Some(format!("{receiver}.is_some()")), &mut code))
            .collect();
        let called = self.method_call(&receiver, name, &arguments, false, settle);
        let result = self.temporary();
        format!("({{{code}{result}={called};{result}.found().__peel()}})")
    }

    /// Calls a method on the `Option` in `receiver`. A type that `may_lack` it gives `NotFound`.
    fn method_call(
        &mut self,
        receiver: &str,
        name: &Name,
        arguments: &[String],
        may_lack: bool,
        settle: Settle,
    ) -> String {
        let (mut converted, mut patterns, mut list) = (String::new(), String::new(), String::new());
        for (at, argument) in arguments.iter().enumerate() {
            let label = format!("argument {} of `{}`", at + 1, name.text);
            converted += &format!(
                "{}.0,",
                self.converted(
                    "__sb::Slot::<(),__sb::Undeclared>::NEW",
                    argument,
                    &label,
                    name.span
                )
            );
            patterns += &format!("__Some(__p{at}),");
            list += &format!("__p{at},");
        }
        let method = names::identifier(&names::snake_case(&name.text));
        let call = format!("__x.{method}({list})");
        let call = if may_lack {
            self.with_fallback(&call, &method, arguments.len())
        } else {
            self.placed(&call, name.span)
        };
        let settled = self.settle(&format!("__sb::outcome({call})"), name.span, settle);
        format!(
            "match {receiver}{{__Some(__x)if!__status.failed()=>if let({patterns})=({converted}){{{settled}}}else{{__sb::skipped()}},_=>__sb::skipped()}}"
        )
    }
}

/// The error for a name with arguments that nothing answers to. `misuse` is a built-in's own.
fn unknown_helper(name: &Name, misuse: Option<String>) -> (String, Vec<String>) {
    if let Some(misuse) = misuse {
        return (verbatim(&misuse), Vec::new());
    }
    let help = match nearest(&name.text, builtin::names()).filter(|_| name.text.len() > 2) {
        _ if matches!(name.text.as_str(), "elseif" | "elsif" | "elif") => {
            "write `{{else if condition}}`".to_owned()
        }
        Some(near) => format!("did you mean the built-in `{near}`?"),
        None if names::is_identifier(&names::snake_case(&name.text)) => {
            format!(
                "mark `fn {}` with `#[spacebars::helper]` and import it here, or with `#[spacebars::helper(global)]`",
                names::snake_case(&name.text)
            )
        }
        None => format!("mark a function with `#[spacebars::helper(global = {:?})]`", name.text),
    };
    (verbatim(&format!("there is no helper named `{}`", name.text)), vec![verbatim(&help)])
}
