//! Expressions: by their provider, or else worked out here.

use std::cell::Cell;

use spacebars_syntax::fingerprint::{Meaning, Surroundings};
use spacebars_syntax::ir::{Call, Expr, Keeps, Name, Side, Slot, Standing, Var, Wide};
use spacebars_syntax::{Diagnostic, Span, snake_case};

use super::seen::{Datum, Purpose, Seen, read, read_all, simple};
use super::state::{Origin, Place, edit_error};
use crate::adapter::{Answers, IsLength};
use crate::buffer::Buffer;
use crate::status::with_room;
use crate::value::traits::Lookup;
use crate::value::{AsValue, Kind, Value};

pub(super) type Then<'t> = &'t dyn Fn(&mut Buffer<'_>, Datum<'_>);

pub(super) fn give(value: impl AsValue, buffer: &mut Buffer<'_>, then: Then<'_>) {
    then(buffer, &simple(value.as_value()));
}

fn span_of(value: &Expr) -> Option<Span> {
    match value {
        Expr::Local(name)
        | Expr::Step(_, name, _)
        | Expr::Method(_, name, _)
        | Expr::Constant(name, _)
        | Expr::Given(_, name) => Some(name.span),
        Expr::Choose(_, span) | Expr::Missing(_, span) => Some(*span),
        other => other.call().map(|call| call.name.span),
    }
}

/// Whether any name can be asked of `value`, as of JSON.
pub(super) fn is_open(value: Value<'_>) -> bool {
    #[cfg(feature = "serde")]
    if value.json().is_some() {
        return true;
    }
    matches!(value.0, Kind::Nothing | Kind::Object(_))
}

impl Place<'_> {
    /// Calls `then` with `value`, unless the render fails first.
    pub(super) fn value(&self, value: &Expr, buffer: &mut Buffer<'_>, then: Then<'_>) {
        let here = self.at(span_of(value).unwrap_or(self.span));
        with_room(|| match value {
            Expr::Nothing | Expr::Unset | Expr::Unlisted(_) => give((), buffer, then),
            Expr::Bool(value) => give(value, buffer, then),
            Expr::Integer(value) => give(value, buffer, then),
            Expr::WideInteger(Wide::Negative(value)) => give(value, buffer, then),
            Expr::WideInteger(Wide::Positive(value)) => give(value, buffer, then),
            Expr::Float(value) => give(value, buffer, then),
            Expr::Text(value) => give(value, buffer, then),
            Expr::Var(var) => self.variable(*var, buffer, then),
            _ if here.provided(&self.of(value), &[], buffer, then) => {}
            _ => here.work_out(value, buffer, then),
        });
    }

    /// The same for `values`, after those that are `done`.
    pub(super) fn values(
        &self,
        values: &[&Expr],
        done: &[Datum<'_>],
        buffer: &mut Buffer<'_>,
        then: &dyn Fn(&mut Buffer<'_>, &[Datum<'_>]),
    ) {
        match values.split_first() {
            Some((first, rest)) => self.value(first, buffer, &|buffer, datum| {
                self.values(rest, &[done, &[datum]].concat(), buffer, then)
            }),
            None => then(buffer, done),
        }
    }

    /// Runs `work` on what `values` are for `purpose`.
    pub(super) fn read(
        &self,
        values: &[&Expr],
        purpose: Purpose,
        buffer: &mut Buffer<'_>,
        work: &dyn Fn(&mut Buffer<'_>, &[Value<'_>]),
    ) {
        self.values(values, &[], buffer, &|buffer, data| {
            read_all(data, purpose, self.site(buffer), &[], &mut |values| work(buffer, values))
        });
    }

    /// Whether `work` holds of what `value` is for `purpose`.
    pub(super) fn holds(
        &self,
        value: &Expr,
        purpose: Purpose,
        buffer: &mut Buffer<'_>,
        work: &dyn Fn(Value<'_>) -> bool,
    ) -> bool {
        let holds = Cell::new(false);
        self.read(&[value], purpose, buffer, &|_, values| holds.set(work(values[0])));
        holds.get()
    }

    pub(super) fn is_true(&self, datum: Datum<'_>, buffer: &Buffer<'_>) -> bool {
        let mut is_true = false;
        datum(Purpose::Test, self.site(buffer), &mut |seen| match seen {
            Seen::Truth(truth) => is_true = truth,
            _ => self.needs_build(buffer),
        });
        is_true
    }

    fn variable(&self, var: Var, buffer: &mut Buffer<'_>, then: Then<'_>) {
        let Some((binding, _)) = self.binding(var) else { return self.needs_build(buffer) };
        match binding.origin {
            Origin::Held(datum) => then(buffer, datum),
            _ if self.provided(&binding.meaning, &[], buffer, then) => {}
            Origin::Later(value, place) => place.value(value, buffer, then),
            Origin::Provider => self.needs_build(buffer),
        }
    }

    fn keeps(&self, keeps: Keeps) -> bool {
        self.binding(keeps.block).is_some_and(|(_, level)| {
            level.answers[usize::from(keeps.throughout)][keeps.reading as usize]
        })
    }

    fn has_helper(&self, value: &Expr) -> bool {
        self.mention(value).is_some_and(|mention| self.render.helpers.find(&mention).is_some())
    }

    fn work_out(&self, value: &Expr, buffer: &mut Buffer<'_>, then: Then<'_>) {
        match value {
            Expr::Step(_, name, _) if self.has_helper(value) => {
                self.bare_helper(value, name, buffer, then)
            }
            Expr::Step(base, name, standing) => self.step(base, name, *standing, buffer, then),
            Expr::Local(name) if snake_case(&name.text) != name.text => {
                self.value(
                    &Expr::Local(Name { text: snake_case(&name.text), ..name.clone() }),
                    buffer,
                    then,
                );
            }
            Expr::Call(call) if self.has_helper(value) || !self.builtin(call, buffer, then) => {
                self.call(call, buffer, then)
            }
            Expr::Call(_) => {}
            Expr::CallOr(call, _) if self.has_helper(value) => {
                self.value(&Expr::Call(call.clone()), buffer, then)
            }
            Expr::CallOr(_, inner)
            | Expr::DataOr(inner, _)
            | Expr::UnlessHelper(inner, _)
            | Expr::Given(inner, _) => self.value(inner, buffer, then),
            Expr::Global(name, _) => self.value(
                &Expr::Step(Box::new(Expr::Root), name.clone(), Standing::Alone),
                buffer,
                then,
            ),
            Expr::Unshadowed(_) => give((), buffer, then),
            Expr::Choose(parts, _) => {
                let is_true = Cell::new(false);
                self.value(&parts[0], buffer, &|buffer, datum| {
                    is_true.set(self.is_true(datum, buffer))
                });
                self.value(&parts[if is_true.get() { 1 } else { 2 }], buffer, then);
            }
            Expr::Otherwise(values) => {
                let is_missing = self.holds(&values[0], Purpose::Pass, buffer, &|first| {
                    matches!(first.0, Kind::Nothing)
                });
                self.value(&values[usize::from(is_missing)], buffer, then);
            }
            Expr::Either(keeps, sides) => {
                self.value(&sides[usize::from(!self.keeps(*keeps))], buffer, then)
            }
            Expr::Gate(inner, keeps, side) if self.keeps(*keeps) == (*side == Side::Kept) => {
                self.value(inner, buffer, then)
            }
            Expr::Gate(..) => give((), buffer, then),
            Expr::Object(fields) => {
                self.read(&value.parts(), Purpose::Pass, buffer, &|buffer, values| {
                    let entries: Vec<_> = fields
                        .iter()
                        .map(|(name, _)| name.as_str())
                        .zip(values.iter().copied())
                        .collect();
                    give(Value(Kind::Object(&entries)), buffer, then);
                })
            }
            Expr::List(items) => self.read(
                &items.iter().collect::<Vec<_>>(),
                Purpose::Pass,
                buffer,
                &|buffer, values| give(values.to_vec(), buffer, then),
            ),
            Expr::HasContent(Slot::Main) => give(self.render.content.main.is_some(), buffer, then),
            Expr::HasContent(Slot::Inverse) => {
                give(self.render.content.inverse.is_some(), buffer, then)
            }
            Expr::Indent(outer, more) => {
                self.read(&[&Expr::Var(*outer)], Purpose::Pass, buffer, &|buffer, outer| {
                    give(crate::helper::builtins::indent(outer[0].as_str(), more), buffer, then);
                })
            }
            Expr::Missing(..) if self.holds(&Expr::Root, Purpose::Pass, buffer, &is_open) => {
                give((), buffer, then)
            }
            Expr::Missing(message, span) => buffer
                .status
                .fail(edit_error(&Diagnostic::new(*span, message), self.render.library)),
            _ => self.needs_build(buffer),
        }
    }

    fn bare_helper(&self, step: &Expr, name: &Name, buffer: &mut Buffer<'_>, then: Then<'_>) {
        let facts = self.mention(step).and_then(|mention| self.render.helpers.find(&mention));
        let meaning = Meaning::of_bare_helper(&name.text, self.template_at(name.span));
        if facts.is_none_or(|facts| facts.reads_context)
            || !self.provided(&meaning, &[], buffer, then)
        {
            self.needs_build(buffer);
        }
    }

    /// A helper that was compiled with other arguments.
    fn call(&self, call: &Call, buffer: &mut Buffer<'_>, then: Then<'_>) {
        self.read(&call.parts(), Purpose::Pass, buffer, &|buffer, arguments| {
            if !self.provided(&self.of_any_arguments(call), arguments, buffer, then) {
                self.needs_build(buffer);
            }
        });
    }

    pub(super) fn step(
        &self,
        base: &Expr,
        name: &Name,
        standing: Standing,
        buffer: &mut Buffer<'_>,
        then: Then<'_>,
    ) {
        let on = |base: &Expr, name: Name| Expr::Step(Box::new(base.clone()), name, standing);
        match base {
            Expr::UnlessHelper(inner, _) => {
                return self.value(&on(inner, name.clone()), buffer, then);
            }
            Expr::Gate(inner, keeps, side) if self.keeps(*keeps) == (*side == Side::Kept) => {
                return self.value(&on(inner, name.clone()), buffer, then);
            }
            _ => {}
        }
        let in_rust = on(base, Name { text: snake_case(&name.text), ..name.clone() });
        self.value(base, buffer, &|buffer, datum| {
            read(datum, Purpose::Pass, self.site(buffer), |base| match name.text.as_str() {
                "length"
                    if is_open(base)
                        || base.as_str().is_some()
                        || matches!(base.0, Kind::List(_)) =>
                {
                    give(IsLength.answer(Some(&base)), buffer, then);
                }
                key if matches!(base.0, Kind::Object(_)) => give(base.get(key), buffer, then),
                key if is_open(base) => give(base.lookup(key), buffer, then),
                _ if !name.exact && self.provided(&self.of(&in_rust), &[], buffer, then) => {}
                _ => self.needs_build(buffer),
            });
        });
    }
}
