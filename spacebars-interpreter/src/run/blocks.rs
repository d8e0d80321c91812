//! Blocks that set variables: loops, sections, block helpers, and templates that include
//! themselves.

use std::cell::Cell;

use spacebars_core::buffer::{Buffer, Cursor};
use spacebars_core::error::ErrorInternals;
use spacebars_core::helper::block_dispatch::{Component, Listed, Single, Written, run_block_in};
use spacebars_core::helper::variables::note_turn;
use spacebars_core::value::{Kind, ValueInternals};
use spacebars_core::{AsValue, Error, Value};
use spacebars_syntax::Dialect;
use spacebars_syntax::accessors::Purpose;
use spacebars_syntax::ir::Accepts;

use super::arena::{IsTrue, items_of};
use super::ops::sink;
use super::state::{Run, Scope};
use super::values::flag;
use crate::code::{Arguments, Block, Branch, Each, Expr, HostCall};
use crate::host::{Answer, BlockRequest, Host, Turn};

fn number(number: usize) -> Value<'static> {
    Kind::Unsigned(number as u64).into_value()
}

/// What identifies a plain `item` in a live view.
#[cfg(feature = "recording")]
fn identity(item: Value<'_>, key: Value<'_>, buffer: &Buffer<'_>) -> u64 {
    use spacebars_core::adapter::unless_position;
    use spacebars_core::value::key::of_value;
    let of_key = || unless_position(&key, of_value(key).unwrap_or(0));
    if buffer.is_recording() { of_value(item).unwrap_or_else(of_key) } else { 0 }
}

#[cfg(not(feature = "recording"))]
fn identity(_: Value<'_>, _: Value<'_>, _: &Buffer<'_>) -> u64 {
    0
}

impl<'s> Scope<'s> {
    fn within(self, host: Option<&'s dyn Host>) -> Self {
        Self { host: host.unwrap_or(self.host), ..self }
    }
}

impl<'a> Run<'a> {
    /// Sets the slots of `@index`, `@key`, `@first` and `@last`, which follow that of the item.
    fn set_place(&self, item: usize, index: usize, key: Value<'a>, [is_first, is_last]: [bool; 2]) {
        let values = [number(index), key, flag(is_first), flag(is_last)];
        self.slots[item + 1..].iter().zip(values).for_each(|(slot, value)| slot.set(value));
    }

    pub(super) fn each(&self, each: &'a Each, scope: Scope<'_>, buffer: &mut Buffer<'_>) {
        let outer = self.blamed.replace(&each.position);
        let count = Cell::new(0);
        let list = buffer.is_recording().then(|| sink(buffer, |out| out.open_list()));
        match &each.sequence {
            Expr::Host(call) if call.purpose == Purpose::Block => {
                let on_turn = |buffer: &mut Buffer<'_>, turn: Turn<'_>, host: Option<&dyn Host>| {
                    let _noted = note_turn(turn.index, turn.key, turn.is_last);
                    self.set_place(
                        each.first_slot,
                        turn.index,
                        Value::default(),
                        [turn.index == 0, turn.is_last],
                    );
                    count.set(turn.index + 1);
                    self.branch(&each.body, turn.identity, scope.within(host), buffer);
                };
                let block = BlockRequest { dialect: each.dialect, ..BlockRequest::new(&on_turn) };
                self.ask(call, Some(block), scope, buffer, &|_, _| ());
            }
            sequence => {
                count.set(self.each_of(self.value(sequence, scope, buffer), each, scope, buffer))
            }
        }
        list.into_iter().for_each(|list| sink(buffer, |out| out.close(list)));
        self.blamed.set(outer);
        if let Some(branches) = &each.otherwise {
            self.branch(&branches[usize::from(count.get() > 0)], 0, scope, buffer);
        }
    }

    /// Loops over a plain value, and gives the number of its items.
    fn each_of(
        &self,
        sequence: Value<'a>,
        each: &'a Each,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
    ) -> usize {
        let items = items_of(sequence).unwrap_or_default();
        let entries = if let Kind::Object(entries) = sequence.kind() { entries } else { &[] };
        let is_sequence = matches!(sequence.kind(), Kind::List(_) | Kind::Object(_));
        if !is_sequence && each.dialect == Dialect::Spacebars && sequence.is_true() {
            self.fail(Error::data(format!(
                "`#each` needs a list or an object, but this is {}",
                sequence.describe()
            )));
        }
        let length = items.len() + entries.len();
        for index in (0..length).take_while(|_| !self.status.failed()) {
            let (key, item) = match entries.get(index) {
                Some((key, item)) => (key.as_value(), *item),
                None => (number(index), items[index]),
            };
            self.slots[each.first_slot].set(item);
            if each.reads_place {
                self.set_place(each.first_slot, index, key, [index == 0, index + 1 == length]);
            }
            let _noted = note_turn(index, key, index + 1 == length);
            self.branch(&each.body, identity(item, key, buffer), scope, buffer);
        }
        length
    }

    fn turn(
        &self,
        block: &'a Block,
        context: Value<'a>,
        turn: Turn<'_>,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
    ) {
        let slots = &self.slots[block.first_slot..];
        slots[0].set(context);
        let ends = [turn.in_list && turn.index == 0, turn.is_last];
        self.set_place(block.first_slot, turn.index, number(turn.index), ends);
        slots[Block::IN_LIST].set(flag(turn.in_list));
        slots[Block::VARIABLES].set(self.keep(turn.variables));
        for (reading, keeps) in turn.keeps.into_iter().enumerate() {
            let outer =
                |outer: usize| self.slots[outer + Block::ALL_KEEP + reading].get().is_true();
            slots[Block::KEEPS + reading].set(flag(keeps));
            slots[Block::ALL_KEEP + reading].set(flag(keeps && block.inside.is_none_or(outer)));
        }
        self.branch(&block.body, turn.identity, scope, buffer);
    }

    pub(super) fn block(&self, block: &'a Block, scope: Scope<'_>, buffer: &mut Buffer<'_>) {
        let outer = self.blamed.replace(&block.position);
        let on_turn = |buffer: &mut Buffer<'_>, turn: Turn<'_>, host: Option<&dyn Host>| {
            let context = turn.context.map(|context| self.keep_answer(context)).unwrap_or_default();
            self.turn(block, context, turn, scope.within(host), buffer);
        };
        let otherwise = |cursor: &mut Cursor<'_, '_>| {
            if let Some(branch) = &block.otherwise {
                cursor.with(|buffer| self.branch(branch, 0, scope, buffer));
            }
        };
        let inverse = block.otherwise.as_ref().map(|_| &otherwise as _);
        let request = BlockRequest {
            on_turn: &on_turn,
            inverse,
            dialect: block.dialect,
            escape: block.escape,
        };
        match &block.value {
            Expr::Host(call) => {
                self.ask(call, Some(request), scope, buffer, &|buffer, answer| match answer {
                    Answer::Value(value) if let Kind::Template(template) = value.kind() => {
                        run_block_in(
                            Component(Some(template)),
                            request.site(&block.position),
                            buffer,
                            |buffer, (), turn| {
                                self.turn(
                                    block,
                                    Value::default(),
                                    Turn::of_block(&turn, [true; 2]),
                                    scope,
                                    buffer,
                                );
                            },
                        );
                    }
                    _ => self.section(self.keep_answer(answer), block, request, scope, buffer),
                })
            }
            value => self.section(self.value(value, scope, buffer), block, request, scope, buffer),
        }
        self.blamed.set(outer);
    }

    /// Runs a block that opens with a plain `value`.
    fn section(
        &self,
        value: Value<'a>,
        block: &'a Block,
        request: BlockRequest<'_>,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
    ) {
        let once = |context: Value<'a>, keeps: [bool; 2], buffer: &mut Buffer<'_>| {
            self.turn(block, context, Turn { keeps, ..Turn::default() }, scope, buffer);
        };
        let site = request.site(&block.position);
        match (block.accepts, value.kind()) {
            (Accepts::NoData, _) | (_, Kind::Opaque(_)) => self.refuse(block, scope, buffer),
            (Accepts::Value, _) => run_block_in(Written(value), site, buffer, |buffer, (), _| {
                once(value, [true; 2], buffer)
            }),
            (_, Kind::Bool(_) | Kind::Nothing) => {
                let is_true = value.is_true().then_some(());
                run_block_in(Single(is_true), site, buffer, |buffer, (), _| {
                    once(value, [true; 2], buffer)
                });
            }
            (Accepts::Bool, _) => self.refuse(block, scope, buffer),
            (_, Kind::List(_)) => {
                run_block_in(Listed(items_of(value)), site, buffer, |buffer, item, turn| {
                    let identity = identity(**item, Value::default(), buffer);
                    self.turn(
                        block,
                        **item,
                        Turn { identity, ..Turn::of_block(&turn, [false; 2]) },
                        scope,
                        buffer,
                    );
                })
            }
            (_, kind) => {
                let keeps = [false, !matches!(kind, Kind::Object(_))];
                run_block_in(Single(Some(())), site, buffer, |buffer, (), _| {
                    once(value, keeps, buffer)
                });
            }
        }
    }

    fn refuse(&self, block: &'a Block, scope: Scope<'_>, buffer: &mut Buffer<'_>) {
        self.value(&block.refusal, scope, buffer);
    }

    /// Runs `inside` with the variables that `call` sets, or `otherwise` if it sets none.
    pub(super) fn enter(
        &self,
        call: &'a HostCall,
        inside: &'a Branch,
        otherwise: &'a Branch,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
    ) {
        let is_entered = Cell::new(false);
        let on_turn = |buffer: &mut Buffer<'_>, _: Turn<'_>, host: Option<&dyn Host>| {
            is_entered.set(true);
            self.branch(inside, 0, scope.within(host), buffer);
        };
        self.ask(call, Some(BlockRequest::new(&on_turn)), scope, buffer, &|_, _| ());
        if !is_entered.get() {
            self.branch(otherwise, 0, scope, buffer);
        }
    }

    pub(super) fn function(
        &self,
        number: usize,
        arguments: &'a Arguments,
        position: &'a str,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
    ) {
        let function = &self.code.functions[number];
        let outer = self.blamed.replace(position);
        // The caller may be this function too, so its variables are put back afterwards.
        let slots = &self.slots[function.first_slot..];
        let saved: Vec<Value<'a>> = slots.iter().map(Cell::get).collect();
        self.work_through(size_of_val(slots));
        // Each call that is running holds such a copy.
        self.has_room(size_of_val(slots) * self.depth.get());
        match arguments {
            Arguments::Hosted(call) => {
                self.enter(call, &function.body, &function.body, scope, buffer)
            }
            Arguments::Values(values) => {
                let mut values: Vec<_> =
                    values.iter().map(|value| self.value(value, scope, buffer)).collect();
                values.resize(function.parameters, Value::default());
                slots.iter().zip(values).for_each(|(slot, value)| slot.set(value));
                self.branch(&function.body, 0, scope, buffer);
            }
        }
        slots.iter().zip(saved).for_each(|(slot, value)| slot.set(value));
        self.blamed.set(outer);
    }
}
