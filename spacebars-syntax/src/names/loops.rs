//! The names after `@`, as the loops and block helpers around them set them.

use super::scope::{LOOP_NAMES, Loop, Stack};
use crate::ir::{Expr, Name, Standing};

/// The variable `name` of the block `up` levels out, if any block there could set it.
pub(crate) fn loop_value(
    loops: &Stack<Loop>,
    up: usize,
    name: &Name,
    budget: &mut usize,
) -> Option<Expr> {
    let (innermost, outer) = loops.split()?;
    let (inside, only_if) = match (innermost, up) {
        (Loop::Helper(variables), 0) => {
            let own = Expr::Step(Box::new(Expr::Var(*variables)), name.clone(), Standing::AfterDot);
            return Some(match loop_value(outer, 0, name, budget) {
                Some(outside) => Expr::Otherwise(Box::new([own, outside])),
                None => own,
            });
        }
        (Loop::Helper(variables), _) => (loop_value(outer, up - 1, name, budget), Some(*variables)),
        (Loop::Items { values, only_if }, 0) => {
            match LOOP_NAMES.iter().position(|known| *known == name.text) {
                Some(which) => (Some(Expr::Var(values[which])), *only_if),
                None => return loop_value(outer, 0, name, budget),
            }
        }
        (Loop::Items { only_if, .. }, _) => (loop_value(outer, up - 1, name, budget), *only_if),
    };
    let Some(is_level) = only_if else { return inside };
    *budget = budget.checked_sub(1)?;
    let outside = loop_value(outer, up, name, budget);
    if inside.is_none() && outside.is_none() {
        return None;
    }
    let [inside, outside] = [inside, outside].map(|value| value.unwrap_or(Expr::Nothing));
    Some(Expr::Choose(Box::new([Expr::Var(is_level), inside, outside]), name.span))
}

/// Whether a loop, rather than only block helpers, could set one of [`LOOP_NAMES`] so far out.
pub(super) fn has_loop(loops: &Stack<Loop>, up: usize) -> bool {
    loops.iter().any(|block| matches!(block, Loop::Items { .. })) && loops.iter().nth(up).is_some()
}
