//! `@pending`, `@rejected` and `@resolved`, which ask about the values of a `#let`.

use super::asked::{Asked, state_named};
use super::context::Context;
use super::expression::Resolver;
use super::scope::Scope;
use crate::ast::{Argument, Literal, Path};
use crate::ir::{Asks, Expr, LaterState, Name, Var};
use crate::weight::WORD;
use crate::{Diagnostic, Result, Span, nearest};

impl Resolver<'_> {
    /// Says that a `#let` sets `var`, until it is taken out of `lets`.
    pub(crate) fn begin_let(&mut self, var: Var) {
        let asked = Asked { held: self.variable(), asks: Asks::NOTHING, is_asked: false };
        self.lets.insert(var, asked);
    }

    /// The variable of `context`, if a `#let` that is being lowered sets it.
    fn let_variable(&self, context: &Context) -> Option<Var> {
        match context {
            Context::Value(Expr::Var(var)) if self.lets.contains_key(var) => Some(*var),
            _ => None,
        }
    }

    /// Whether the variable that `name` means here is one of a `#let`.
    #[cfg(feature = "editor")]
    pub fn is_set_by_let(&self, name: &str, scope: &Scope) -> bool {
        scope.variable(name).is_some_and(|context| self.let_variable(context).is_some())
    }

    /// The variables of the innermost `#let`.
    fn innermost_let(&self, scope: &Scope) -> Option<Vec<Var>> {
        scope
            .variables
            .iter()
            .filter(|block| !block.is_empty())
            .find_map(|block| block.iter().map(|(_, context)| self.let_variable(context)).collect())
    }

    /// Whether any of the variables with these `names` has the state that `path` names. No names
    /// stand for all of the innermost `#let`. Nothing if this is no such question.
    pub(super) fn ask_for_state(
        &mut self,
        path: &Path,
        names: &[Argument],
        scope: &Scope,
    ) -> Result<Option<Expr>> {
        let state = state_named(path).filter(|_| !self.is_listed_helper(&path.written));
        let Some((state, innermost)) =
            state.and_then(|own| Some((own, self.innermost_let(scope)?)))
        else {
            return Ok(None);
        };
        // A short tag asks about every variable of its `#let`, or searches them all.
        self.weight.add(innermost.len() * WORD, path.span)?;
        let mut variables = if names.is_empty() { innermost } else { Vec::new() };
        for name in names {
            match self.variable_named(path, name, scope) {
                Ok(var) => variables.push(var),
                Err(error) => return self.checks.reject(error, Some(Expr::Nothing)),
            }
        }
        variables.sort();
        variables.dedup();
        let answers: Vec<Expr> = variables.into_iter().map(|var| self.ask(var, state)).collect();
        let answer = any(&answers, path.span);
        let helper = Name { text: path.written.clone(), exact: false, span: path.span };
        let helper = self.helper(&helper, names, &[], scope)?;
        Ok(Some(Expr::CallOr(Box::new(helper), Box::new(answer))))
    }

    fn variable_named(&self, path: &Path, name: &Argument, scope: &Scope) -> Result<Var> {
        let Argument::Literal(Literal::Text(text), span) = name else {
            let example = if let Argument::Path(own) = name { &own.written } else { "name" };
            let message = format!("`{}` takes the names of a `#let` in quotes", path.written);
            let help = format!("write `{} \"{example}\"`", path.written);
            return Err(Diagnostic::new(name.span(), message).help(help));
        };
        scope.variable(text).and_then(|context| self.let_variable(context)).ok_or_else(|| {
            let all = scope.variables.iter().flatten();
            let known = all.filter(|(_, context)| self.let_variable(context).is_some());
            let help = match nearest(text, known.map(|(name, _)| name.as_str())) {
                Some(near) if near != text => format!("did you mean `{near}`?"),
                _ => "give the name before the `=` in `{{#let name=value}}`".to_owned(),
            };
            Diagnostic::new(*span, format!("no `#let` here sets `{text}`")).help(help)
        })
    }

    fn ask(&mut self, var: Var, state: LaterState) -> Expr {
        let Some(asked) = self.lets.get_mut(&var) else { return Expr::Nothing };
        asked.is_asked = true;
        asked.asks.pending |= state == LaterState::Pending;
        asked.asks.rejected |= state == LaterState::Rejected;
        Expr::HasState(Box::new(Expr::Var(asked.held)), state)
    }
}

/// Whether any of `answers` is true. They are halved, so that many do not nest deeply.
fn any(answers: &[Expr], span: Span) -> Expr {
    match answers {
        [] => Expr::Bool(false),
        [only] => only.clone(),
        _ => {
            let (first, second) = answers.split_at(answers.len() / 2);
            Expr::Choose(Box::new([any(first, span), Expr::Bool(true), any(second, span)]), span)
        }
    }
}
