//! What gives a value, seen through the variables that hold it.

use spacebars_shared::builtins::{Builtin, Operands};
use spacebars_syntax::ir::{Call, Expr};

use super::state::Values;

impl Values<'_> {
    /// `value`, or what it was set to if it is a variable.
    pub(super) fn definition<'e>(&'e self, value: &'e Expr) -> &'e Expr {
        match value {
            Expr::Var(var) if let Some(defined) = self.definitions.get(var) => {
                self.definition(defined)
            }
            Expr::Gate(inner, ..) | Expr::UnlessHelper(inner, _) | Expr::Awaited(inner, _) => {
                self.definition(inner)
            }
            other => other,
        }
    }

    /// The operands of the built-in that gives `value`, if one may.
    pub(super) fn operands_of(&self, value: &Expr) -> Option<Operands> {
        Some(Builtin::named(&self.definition(value).call()?.name.text)?.operands)
    }

    /// Whether `value` is a literal, or stands for those of several tags.
    pub(super) fn is_literal(&self, value: &Expr) -> bool {
        value.is_literal() || matches!(value, Expr::Var(var) if self.literals.contains(var))
    }

    /// Whether `call` is of a built-in that stands in for an operator of comparison or logic.
    pub(super) fn is_operator(&self, call: &Call) -> bool {
        use Operands::{And, Equal, Not, Or, Order, Unequal};
        Builtin::named(&call.name.text)
            .is_some_and(|own| matches!(own.operands, Equal | Unequal | Order | And | Or | Not))
    }

    pub(super) fn is_logical(&self, value: &Expr) -> bool {
        matches!(self.operands_of(value), Some(Operands::And | Operands::Or))
    }

    /// Whether `value` is a choice or the result of a built-in.
    pub(super) fn is_computed(&self, value: &Expr) -> bool {
        matches!(self.definition(value), Expr::Choose(..)) || self.operands_of(value).is_some()
    }
}
