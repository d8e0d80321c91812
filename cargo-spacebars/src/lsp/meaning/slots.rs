//! The values that pass between a component's slots and their fills.

use spacebars_syntax::inspection::Source;
use spacebars_syntax::ir::{Expr, SlotValue};

use super::evaluator::{Evaluator, Meaning, Origin};
use crate::index::outline::Field;
use crate::index::{Bindings, Type};

impl<'a> Evaluator<'a> {
    pub(super) fn slot_value(&self, kind: &SlotValue, operands: &[Expr]) -> Option<Meaning<'a>> {
        match (kind, operands.first()?) {
            (SlotValue::Filled(..), component) => Some(self.meaning(component)),
            (SlotValue::Handed(slot, at, _), Expr::Var(block)) => {
                let Source::Given { value, .. } = self.inspection.sources.get(block)? else {
                    return None;
                };
                let Origin::Called(callee) = self.meaning(value).origin else { return None };
                let handed = callee.component?.slot(&slot.text)?.values.get(*at)?;
                Some(Meaning::of(self.index.resolve_type(handed, callee.module, &callee.bindings)))
            }
            _ => None,
        }
    }

    /// The arguments that the page, which is a component, gets with each fill of `slot`.
    pub fn fill_arguments(&self, slot: &str) -> Vec<(&'a Field, Type)> {
        let view = self.view();
        let Some((page, id)) = self.page.zip(view.item()) else { return Vec::new() };
        let bindings = Bindings::of(&self.index.item(id).generics, view.arguments());
        let arguments = page.options.slot(slot).into_iter().flat_map(|slot| &slot.arguments);
        arguments.map(|own| (own, self.index.resolve_type(&own.written, id.0, &bindings))).collect()
    }
}
