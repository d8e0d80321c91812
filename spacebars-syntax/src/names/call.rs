//! Calls, and the arguments of blocks and inclusions.

use crate::attribute_keywords::EVENT_PREFIX;
use std::mem::discriminant;
use std::rc::Rc;

use spacebars_shared::attribute::may_have_a_role;

use super::asked::{outside_let, state_named};
use super::context::{Behind, Context};
use super::expression::{Bound, Resolver, unless_helper};
use super::fills::LoopFill;
use super::scope::Scope;
use super::slips;
use crate::ast::{Anchor, Argument, Invocation, Path};
use crate::ir::{self, Expr, Name, Reading, Recipient, Standing, Var};
use crate::{Diagnostic, Result};

impl Resolver<'_> {
    /// The value of a tag's path with its arguments.
    pub(crate) fn call(&mut self, call: &Invocation, scope: &Scope) -> Result<Expr> {
        match call.path() {
            Some(path) if !call.has_arguments() => {
                self.path(path, &path.steps, Standing::Alone, scope)
            }
            _ => self.apply(&call.head, &call.positional, &call.keywords, scope),
        }
    }

    /// The fill that `head` names, if it is the item of a loop over a slot.
    pub(crate) fn fill_named(
        &mut self,
        head: &Argument,
        scope: &Scope,
    ) -> Result<Option<LoopFill>> {
        let context = match head {
            _ if self.fills.items.is_empty() => None,
            Argument::Path(path @ Path { anchor: Anchor::Context(up), .. })
                if path.steps.is_empty() =>
            {
                self.context_at(scope, *up, Reading::This, path.span)?
            }
            Argument::Path(path) => {
                path.single().and_then(|name| scope.variable(&name.text)).cloned()
            }
            _ => None,
        };
        let found = context.and_then(|context| self.fills.items.get(&Rc::as_ptr(&context)));
        Ok(found.map(|(_, fill)| fill.clone()))
    }

    /// The value of a tag in which a name alone also finds a helper that is not listed.
    pub(crate) fn helper_or_data(&mut self, call: &Invocation, scope: &Scope) -> Result<Expr> {
        let name = call.path().and_then(Path::single).filter(|name| {
            scope.variable(&name.text).is_none()
                && !self.is_listed_helper(&name.text)
                && name.rust_path().is_none()
        });
        let Some(name) = name.filter(|_| !call.has_arguments()) else {
            return self.call(call, scope);
        };
        let data = unless_helper(
            self.context(scope, 0, Reading::Names, name.span)?.member(name, Standing::Alone),
            name,
        );
        self.fills.note_read(&data);
        Ok(Expr::CallOr(Box::new(self.helper(name, &[], &[], scope)?), Box::new(data)))
    }

    pub(crate) fn apply(
        &mut self,
        head: &Argument,
        positional: &[Argument],
        keywords: &[(Name, Argument)],
        scope: &Scope,
    ) -> Result<Expr> {
        if positional.is_empty() && keywords.is_empty() {
            return self.argument(head, scope);
        }
        let Argument::Path(path @ Path { steps, .. }) = head else {
            return Err(not_callable(head));
        };
        let Some((name, receiver)) = steps.split_last() else {
            return self.checks.refuse(not_callable(head), Expr::Nothing);
        };
        if path.written == "if" && !self.is_listed_helper("if") {
            self.note_builtin_block("if", path.span, scope);
            return self.inline_if(path, positional, keywords, scope);
        }
        if keywords.is_empty()
            && let Some(state) = self.ask_for_state(path, positional, scope)?
        {
            return Ok(state);
        }
        if state_named(path).is_some() {
            self.checks.refuse(outside_let(path), ())?;
        }
        if path.single().is_some() {
            let call = self.helper(name, positional, keywords, scope)?;
            #[cfg(feature = "fluent")]
            return self.message_or_call(call, positional);
            #[cfg(not(feature = "fluent"))]
            return Ok(Expr::Call(Box::new(call)));
        }
        // A method of the data may well take `in` and `out`, but hardly an `and`.
        if let [Argument::Path(word), ..] = positional
            && !matches!(&*word.written, "in" | "of")
            && let Some(slip) = slips::operator_word(&path.written, positional, scope)
        {
            let as_data = format!("if the data has that name, write `this.{}`", word.written);
            self.checks.refuse(slip.help(as_data), ())?;
        }
        if let Some((keyword, _)) = keywords.first() {
            let error = Diagnostic::new(
                keyword.span,
                format!("`{}` is a method of the data, which takes no keywords", path.written),
            );
            self.checks.refuse(
                error.help("pass the values in order, or make it a `#[spacebars::helper]`"),
                (),
            )?;
        }
        Ok(Expr::Method(
            Box::new(self.path(path, receiver, Standing::AsData, scope)?),
            name.clone(),
            self.arguments(positional, scope)?,
        ))
    }

    fn inline_if(
        &mut self,
        path: &Path,
        positional: &[Argument],
        keywords: &[(Name, Argument)],
        scope: &Scope,
    ) -> Result<Expr> {
        let mut values = self.arguments(positional, scope)?;
        if values.len() == 2 {
            values.push(Expr::Nothing);
        }
        match <[Expr; 3]>::try_from(values) {
            Ok(values) if keywords.is_empty() => {
                Ok(Expr::Choose(Box::new(values), positional[0].span()))
            }
            _ => {
                let error = Diagnostic::new(
                    path.span,
                    "inline `if` takes a condition and one or two values",
                );
                self.checks.reject(
                    error.help("write `(if condition a b)`, or `{{#if condition}}` for a block"),
                    Expr::Nothing,
                )
            }
        }
    }

    pub(crate) fn helper(
        &mut self,
        name: &Name,
        positional: &[Argument],
        keywords: &[(Name, Argument)],
        scope: &Scope,
    ) -> Result<ir::Call> {
        let arguments = self.arguments(positional, scope)?;
        let keywords: Vec<(Name, Expr)> = keywords
            .iter()
            .map(|(key, value)| Ok((key.clone(), self.keyword_value(key, value, scope)?)))
            .collect::<Result<_>>()?;
        let is_literal = |at: &usize| {
            let (key, value) = &keywords[*at];
            may_have_a_role(&key.text) && self.is_spelled(value)
        };
        Ok(ir::Call {
            name: name.clone(),
            positional: arguments,
            literal_keywords: (0..keywords.len()).filter(is_literal).collect(),
            keywords,
            context: self.context(scope, 0, Reading::This, name.span)?.value(),
            slip: slips::operator_word(&name.text, positional, scope),
        })
    }

    /// The value of a helper's keyword. `on:click=(action save)` gives what the tag
    /// `{{on "click" save}}` does.
    fn keyword_value(&mut self, key: &Name, value: &Argument, scope: &Scope) -> Result<Expr> {
        Ok(match (key.text.strip_prefix(EVENT_PREFIX), self.argument(value, scope)?) {
            (Some(event), Expr::Binding(mut call, action)) => {
                "on".clone_into(&mut call.name.text);
                call.positional.insert(0, Expr::Text(event.to_owned()));
                Expr::Binding(call, action)
            }
            (_, value) => value,
        })
    }

    /// One variable for each keyword.
    pub(crate) fn bind_keywords(
        &mut self,
        keywords: &[(Name, Argument)],
        scope: &Scope,
        bindings: &mut Vec<(Var, Expr)>,
    ) -> Result<Vec<(String, Var)>> {
        let mut fields = Vec::new();
        for (name, value) in keywords {
            let value = self.argument(value, scope)?;
            let var = self.variable_for(&value);
            self.literals.extend(value.is_literal().then(|| (var, discriminant(&value))));
            bindings.push((var, value));
            fields.push((name.text.clone(), var));
        }
        Ok(fields)
    }

    /// The data argument of a block or inclusion: a value, a call, or named arguments.
    pub(crate) fn data_argument(
        &mut self,
        positional: &[Argument],
        keywords: &[(Name, Argument)],
        recipient: Recipient,
        scope: &Scope,
    ) -> Result<Bound> {
        let mut bindings = Vec::new();
        let Some((head, rest)) = positional.split_first() else {
            let fields = self.bind_keywords(keywords, scope, &mut bindings)?;
            return Ok((bindings, Rc::new(Context::Object(fields, Behind::Nothing(recipient)))));
        };
        // Passing a whole context on keeps what is known about it, such as an object's names.
        if let (Argument::Path(path), true) = (head, rest.is_empty() && keywords.is_empty()) {
            match (path.anchor, path.single().and_then(|name| scope.variable(&name.text))) {
                (Anchor::Context(up), _) if path.steps.is_empty() => {
                    return Ok((bindings, self.context(scope, up, Reading::This, path.span)?));
                }
                (Anchor::Data(_), _) if path.written == "@root" => {
                    return Ok((bindings, scope.root.clone()));
                }
                (_, Some(variable)) => return Ok((bindings, variable.clone())),
                _ => {}
            }
        }
        let value = self.apply(head, rest, keywords, scope)?;
        let var = self.variable_for(&value);
        Ok((vec![(var, value)], Context::of(Expr::Var(var))))
    }
}

fn not_callable(head: &Argument) -> Diagnostic {
    Diagnostic::new(head.span(), "only a helper or a method can be followed by arguments")
        .help("put the helper's name first, or remove the arguments")
}
