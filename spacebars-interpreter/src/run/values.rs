//! Computes expressions.

use std::cell::Cell;

use spacebars_core::adapter::length_of;
use spacebars_core::buffer::Buffer;
use spacebars_core::error::{ErrorInternals, quoted};
use spacebars_core::escaping::html::completes_reference;
use spacebars_core::value::compare::{number, order_of_strings};
use spacebars_core::value::{Kind, ValueInternals};
use spacebars_core::{AsValue, Error, Value};
use spacebars_shared::builtins::Operands;
use spacebars_syntax::ir::Slot;
use spacebars_syntax::nearest;

use super::arena::{IsTrue, items_of, list};
use super::builtins::FUNCTIONS;
use super::sizes::text_size;
use super::state::{Run, Scope};
use crate::code::{BuiltinCall, Expr, HostCall, Literal, Reads, Step, Test};
use crate::host::{BlockRequest, OnAnswer, Request};
use crate::stack::with_room;

/// Up to this many arguments need no allocation.
const FEW: usize = 4;

pub(super) fn flag(value: bool) -> Value<'static> {
    Kind::Bool(value).into_value()
}

impl<'a> Run<'a> {
    /// The value of `value`. After a failure that is nothing.
    #[inline(always)]
    pub(super) fn value(
        &self,
        value: &'a Expr,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
    ) -> Value<'a> {
        self.path(value).unwrap_or_else(|| with_room(|| self.computed(value, scope, buffer)))
    }

    /// The value of what is most common by far: a variable, with steps into objects that have them.
    #[inline(always)]
    pub(super) fn path(&self, value: &'a Expr) -> Option<Value<'a>> {
        let step = match value {
            Expr::Step(step) => step,
            Expr::Slot(slot) => return Some(self.slots[*slot].get()),
            _ => return None,
        };
        match step.base {
            Expr::Slot(slot) => self.member(self.slots[slot].get(), &step.name),
            _ => self.longer_path(step),
        }
    }

    fn longer_path(&self, step: &'a Step) -> Option<Value<'a>> {
        self.member(self.path(&step.base)?, &step.name)
    }

    fn computed(&self, value: &'a Expr, scope: Scope<'_>, buffer: &mut Buffer<'_>) -> Value<'a> {
        match value {
            Expr::Slot(slot) => self.slots[*slot].get(),
            Expr::Literal(literal) => match literal {
                Literal::Nothing => Value::default(),
                Literal::Bool(value) => value.as_value(),
                Literal::Signed(number) => number.as_value(),
                Literal::Unsigned(number) => number.as_value(),
                Literal::Float(number) => number.as_value(),
                Literal::Text(text) => text.as_value(),
            },
            Expr::Step(step) => self.take_step(step, scope, buffer),
            Expr::Builtin(call) => self.builtin(call, scope, buffer),
            #[cfg(feature = "fluent")]
            Expr::Message(call) => {
                let result = Cell::new(Value::default());
                self.with_message_arguments(call, &[], scope, buffer, &|arguments, _| {
                    result.set(self.message_value(call, arguments));
                });
                result.get()
            }
            Expr::Host(call) => {
                let result = Cell::new(Value::default());
                self.ask(call, None, scope, buffer, &|_, answer| {
                    result.set(self.keep_answer(answer))
                });
                result.get()
            }
            Expr::Choose(parts) => {
                let is_true = self.value(&parts[0], scope, buffer).is_true();
                self.value(&parts[if is_true { 1 } else { 2 }], scope, buffer)
            }
            Expr::Otherwise(values) => match self.value(&values[0], scope, buffer) {
                first if matches!(first.kind(), Kind::Nothing) => {
                    self.value(&values[1], scope, buffer)
                }
                first => first,
            },
            Expr::Plain(values) => match self.value(&values[0], scope, buffer) {
                plain if matches!(plain.kind(), Kind::Opaque(_)) => {
                    self.value(&values[1], scope, buffer)
                }
                plain => plain,
            },
            Expr::Required(inner, position) => {
                let value = self.value(inner, scope, buffer);
                if value.is_nothing()
                    && let Some(error) = self.missing_name(inner)
                {
                    self.status.at(position).fail(error);
                }
                value
            }
            Expr::Object(fields) if self.reserve(2 * fields.len(), 0) => {
                let entries =
                    fields.iter().map(|(name, value)| (&**name, self.value(value, scope, buffer)));
                self.if_bounded(
                    Kind::Object(self.arena.alloc_slice_fill_iter(entries)).into_value(),
                )
            }
            Expr::List(items) if self.reserve(items.len() + 1, 0) => {
                let items = items.iter().map(|item| self.value(item, scope, buffer));
                self.if_bounded(list(self.arena.alloc_slice_fill_iter(items), self.arena))
            }
            Expr::Object(_) | Expr::List(_) => Value::default(),
            Expr::HasContent(Slot::Main) => flag(self.content.main.is_some()),
            Expr::HasContent(Slot::Inverse) => flag(self.content.inverse.is_some()),
            Expr::Test(test, value) => {
                let value = self.value(value, scope, buffer);
                let read = if let Test::IsTrueOrZero = test {
                    text_size(value)
                } else {
                    self.size_of(value)
                };
                flag(
                    self.work_through(read)
                        && self.with_room_for_values(|| match test {
                            Test::IsTrueOrZero => value.is_true() || number(value) == Some(0.0),
                            Test::Reads(text) => value.reads(text),
                            Test::Precedes(text) => {
                                value.with_text(|own| own < &**text).unwrap_or(false)
                            }
                            Test::CompletesReference => {
                                value.with_text(completes_reference).unwrap_or(false)
                            }
                        }),
                )
            }
        }
    }

    /// An `object` or a list, unless it is too large. One that holds another twice doubles at each
    /// level of a recursion.
    fn if_bounded(&self, object: Value<'a>) -> Value<'a> {
        let is_bounded = self.has_room(self.size_of(object)) && !self.status.failed();
        if is_bounded { object } else { Value::default() }
    }

    fn take_step(&self, step: &'a Step, scope: Scope<'_>, buffer: &mut Buffer<'_>) -> Value<'a> {
        let base = self.value(&step.base, scope, buffer);
        let is_index = || items_of(base).is_some() && step.name.parse::<usize>().is_ok();
        match (base.kind(), &step.refusal) {
            (Kind::Text(text) | Kind::Trusted(_, text), _) if &*step.name == "length" => {
                self.work_through(text.len());
                length_of(base)
            }
            (Kind::List(_), _) if &*step.name == "length" => length_of(base),
            (kind, _)
                if let Some(wants_some) = step.presence
                    && !matches!(kind, Kind::Opaque(_)) =>
            {
                self.member(base, &step.name).unwrap_or(flag(base.is_nothing() != wants_some))
            }
            (Kind::Nothing, _) => Value::default(),
            (_, Some(refusal)) if !matches!(base.kind(), Kind::Object(_)) && !is_index() => {
                self.value(refusal, scope, buffer)
            }
            _ => self.member(base, &step.name).unwrap_or_default(),
        }
    }

    /// Runs `work` on the values of `arguments`.
    fn with_values<R>(
        &self,
        arguments: &'a [Expr],
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
        work: impl FnOnce(&[Value<'a>], &mut Buffer<'_>) -> R,
    ) -> R {
        let mut few = [Value::default(); FEW];
        let mut many = Vec::new();
        let values = few.get_mut(..arguments.len()).unwrap_or_else(|| {
            many.resize(arguments.len(), Value::default());
            &mut many
        });
        for (value, argument) in values.iter_mut().zip(arguments) {
            *value = self.value(argument, scope, buffer);
        }
        work(values, buffer)
    }

    /// Runs `work` on the arguments of a message, of which the `first` ones are known. What the
    /// host gives is not copied, so a template among them is written in its place.
    #[cfg(feature = "fluent")]
    pub(super) fn with_message_arguments(
        &self,
        call: &'a crate::code::MessageUse,
        first: &[Value<'_>],
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
        work: &dyn Fn(&[Value<'_>], &mut Buffer<'_>),
    ) {
        let mut known = first.to_vec();
        for argument in &call.arguments[first.len()..] {
            if let (Expr::Host(asked), true) = (argument, self.code.is_typed) {
                return self.ask(asked, None, scope, buffer, &|buffer, answer| {
                    if let crate::host::Answer::Value(value) = answer {
                        let known = [&known[..], &[value]].concat();
                        with_room(|| {
                            self.with_message_arguments(call, &known, scope, buffer, work)
                        });
                    }
                });
            }
            let value = self.value(argument, scope, buffer);
            self.refuse_if_missing(argument, value, &call.position);
            known.push(value);
        }
        if self.has_room_for_message(call, &known) {
            self.with_room_for_values(|| work(&known, buffer));
        }
    }

    /// Makes a `call` of the host, for `block` if there is one.
    pub(super) fn ask(
        &self,
        call: &'a HostCall,
        block: Option<BlockRequest<'_>>,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
        on_answer: OnAnswer<'_>,
    ) {
        self.with_values(&call.arguments, scope, buffer, |arguments, buffer| {
            let values = arguments.iter().copied();
            let read = match call.reads {
                Reads::TextsFrom(first) => values.skip(first).map(text_size).sum(),
                Reads::Everything => values.map(|value| self.size_of(value)).sum(),
            };
            if self.work_through(read) {
                let block = block.unwrap_or(BlockRequest::new(&|_, _, _| ()));
                let request = Request {
                    purpose: call.purpose,
                    position: &call.position,
                    arguments,
                    count_copy: &|at, copying| self.count_copy(arguments[at], copying),
                    on_answer,
                    block,
                };
                let lent = self.lent.get();
                self.with_room_for_values(|| scope.host.call(call.number, &request, buffer));
                self.take_back_all_but(lent);
            }
        });
    }

    fn builtin(
        &self,
        call: &'a BuiltinCall,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
    ) -> Value<'a> {
        let operands = call.builtin.operands;
        if let Operands::And | Operands::Or = operands {
            // These stop at the argument that decides.
            let mut value = Value::default();
            for argument in &call.arguments {
                value = self.value(argument, scope, buffer);
                if value.is_true() == (operands == Operands::Or) {
                    break;
                }
            }
            return value;
        }
        self.with_values(&call.arguments, scope, buffer, |arguments, _| {
            let size = || arguments.iter().map(|value| self.size_of(*value)).sum::<usize>();
            let (read, made) = match (operands, arguments) {
                (Operands::Lookup, &[table, key]) if !key.is_nothing() => {
                    return self.member_under(table, key).unwrap_or_default();
                }
                (Operands::Contains, &[table, key]) if matches!(table.kind(), Kind::Object(_)) => {
                    return flag(!key.is_nothing() && self.member_under(table, key).is_some());
                }
                (Operands::Equal | Operands::Unequal, &[a, b]) => {
                    let are_equal = self.are_equal(a, b, self.status.at(&call.position));
                    return flag(are_equal == (operands == Operands::Equal));
                }
                (Operands::Not, [value]) => return flag(!value.is_true()),
                (Operands::Numbers | Operands::Default | Operands::Lookup, _) => (0, 0),
                (Operands::Order, &[a, b])
                    if self.code.is_typed
                        && order_of_strings(a, b)
                            .is_some_and(|order| order != a.as_str().cmp(&b.as_str())) =>
                {
                    return Kind::Opaque("Rust value").into_value();
                }
                (Operands::Len, [items]) => (items.as_str().map_or(0, str::len), 0),
                (Operands::Join, &[items, separator]) => {
                    let separators = self
                        .size_of(separator)
                        .saturating_mul(items_of(items).map_or(0, <[_]>::len));
                    (separators.saturating_add(self.size_of(items)), 1)
                }
                (Operands::Texts | Operands::Join | Operands::Json | Operands::FormatDate, _) => {
                    (size(), 1)
                }
                (Operands::Log, _) if !self.reserve(0, size()) => return Value::default(),
                _ => (size(), 0),
            };
            match self.has_room(read * made) && self.work_through(read) {
                true => self.with_room_for_values(|| {
                    FUNCTIONS[call.number](self, arguments, self.status.at(&call.position))
                }),
                false => Value::default(),
            }
        })
    }

    /// What `table` holds under the text of `key`.
    fn member_under(&self, table: Value<'a>, key: Value<'a>) -> Option<Value<'a>> {
        let member = || key.with_text(|key| self.member(table, key)).ok().flatten();
        self.work_through(self.size_of(key)).then(|| self.with_room_for_values(member))?
    }

    /// In strict mode, fails if the printed `expression` has given no `value` for lack of a name.
    pub(super) fn refuse_if_missing(&self, expression: &'a Expr, value: Value<'_>, position: &str) {
        if self.is_strict
            && value.is_nothing()
            && let Some(error) = self.missing_name(expression)
        {
            self.status.at(position).fail(error);
        }
    }

    /// For strict mode: the error for `value`, which is nothing, if that is because a name is
    /// missing.
    fn missing_name(&self, value: &'a Expr) -> Option<Error> {
        let step = match value {
            Expr::Step(step) => step,
            _ => return self.missing_name(self.chosen(value)?),
        };
        let mut base = &step.base;
        while let Some(side) = self.chosen(base) {
            base = side;
        }
        let Some(owner) = self.path(base) else { return self.missing_name(base) };
        if self.member(owner, &step.name).is_some() {
            return None;
        }
        let names = if let Kind::Object(entries) = owner.kind() { entries } else { &[] };
        let advice = match nearest(&step.name, names.iter().map(|(name, _)| *name)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "put the tag in an `{{#if}}` if the name may be missing".to_owned(),
        };
        Some(Error::data(format!("the data has no {} here; {advice}", quoted(&step.name))))
    }

    /// The side that `value` gives, if it is a choice that a variable makes, as between two
    /// contexts.
    fn chosen(&self, value: &'a Expr) -> Option<&'a Expr> {
        let Expr::Choose(parts) = value else { return None };
        Some(&parts[if self.path(&parts[0])?.is_true() { 1 } else { 2 }])
    }
}
