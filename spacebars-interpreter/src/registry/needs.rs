//! Works out which parts of its data a template can read, so that the rest need not be copied.

use std::sync::Arc;

use spacebars_shared::builtins::Operands;

use crate::code::{Arguments, Block, Branch, Code, Expr, Op, ROOT, Test};
use crate::stack::with_room;

/// Past this many, a value's possible places are taken whole. Nested sections double them.
const MOST_PLACES: usize = 8;
/// Past this many names, searching them for each field would cost more than copying the field.
const MOST_FIELDS: usize = 128;

/// What is read of one place in the data, such as `posts`, its items, or their `author`.
#[derive(Default)]
pub(super) struct Need {
    /// The names that are read, each with the number of its own need.
    pub fields: Vec<(Arc<str>, usize)>,
    /// Where the need of a list's items is among all needs.
    pub items: Option<usize>,
    /// Whether an object's entries are counted or looped over, as items are.
    pub is_iterated: bool,
    /// Whether anything at all may be read.
    pub is_whole: bool,
}

/// The numbers of the need for everything, and of that of the outermost data.
pub(super) const EVERYTHING: usize = 0;
pub(super) const OUTERMOST: usize = 1;

/// The places in the data that a value may be. One that the template makes itself has none.
type Places = Vec<usize>;

struct Walk<'c> {
    code: &'c Code,
    needs: Vec<Need>,
    slots: Vec<Places>,
    /// Whether each function has been walked.
    walked: Vec<bool>,
}

/// The needs of a template that may read anything.
pub(super) fn everything() -> [Need; 2] {
    [EVERYTHING, OUTERMOST].map(|_| Need { is_whole: true, ..Need::default() })
}

pub(super) fn of(code: &Code) -> Vec<Need> {
    let needs = vec![Need { is_whole: true, ..Need::default() }, Need::default()];
    let slots = vec![Vec::new(); code.slots];
    let walked = vec![false; code.functions.len()];
    let mut walk = Walk { code, needs, slots, walked };
    walk.slots[ROOT] = vec![OUTERMOST];
    walk.branch(&code.body);
    walk.needs
}

impl Walk<'_> {
    fn new_need(&mut self) -> usize {
        self.needs.push(Need::default());
        self.needs.len() - 1
    }

    fn field(&mut self, place: usize, name: &Arc<str>) -> usize {
        // An item that is read by its number may be any of them.
        self.needs[place].is_whole |= name.parse::<usize>().is_ok();
        let known =
            self.needs[place].fields.iter().find(|(own, _)| own == name).map(|(_, need)| *need);
        known.unwrap_or_else(|| {
            if self.needs[place].fields.len() >= MOST_FIELDS {
                self.needs[place].is_whole = true;
                return EVERYTHING;
            }
            let need = self.new_need();
            self.needs[place].fields.push((name.clone(), need));
            need
        })
    }

    fn items(&mut self, places: &[usize], of_objects: bool) -> Places {
        let items = |&place: &usize| {
            self.needs[place].is_iterated |= of_objects;
            let items = self.needs[place].items.unwrap_or_else(|| self.new_need());
            *self.needs[place].items.insert(items)
        };
        places.iter().map(items).collect()
    }

    fn bounded(&mut self, mut places: Places) -> Places {
        places.sort_unstable();
        places.dedup();
        if places.len() > MOST_PLACES {
            places.drain(..).for_each(|place| self.needs[place].is_whole = true);
        }
        places
    }

    fn whole(&mut self, value: &Expr) {
        self.value(value).into_iter().for_each(|place| self.needs[place].is_whole = true);
    }

    fn any_of(&mut self, values: &[Expr]) -> Places {
        let places = values.iter().flat_map(|value| self.value(value)).collect();
        self.bounded(places)
    }

    fn value(&mut self, value: &Expr) -> Places {
        match value {
            Expr::Slot(slot) => return self.slots[*slot].clone(),
            Expr::Step(step) => {
                return self
                    .value(&step.base)
                    .into_iter()
                    .map(|place| self.field(place, &step.name))
                    .collect();
            }
            Expr::Required(value, _) => return self.value(value),
            Expr::Choose(parts) => {
                self.value(&parts[0]);
                return self.any_of(&parts[1..]);
            }
            Expr::Otherwise(values) | Expr::Plain(values) => return self.any_of(&values[..]),
            Expr::Builtin(call) => match call.builtin.operands {
                Operands::And | Operands::Or | Operands::Default | Operands::Not => {
                    return self.any_of(&call.arguments);
                }
                Operands::Len => {
                    let places = self.any_of(&call.arguments);
                    self.items(&places, true);
                }
                _ => call.arguments.iter().for_each(|value| self.whole(value)),
            },
            #[cfg(feature = "fluent")]
            Expr::Message(call) => call.arguments.iter().for_each(|value| self.whole(value)),
            Expr::Host(call) => call.arguments.iter().for_each(|value| self.whole(value)),
            Expr::Object(fields) => fields.iter().for_each(|(_, value)| self.whole(value)),
            Expr::List(items) => items.iter().for_each(|value| self.whole(value)),
            Expr::Test(Test::IsTrueOrZero, value) => drop(self.value(value)),
            Expr::Test(_, value) => self.whole(value),
            Expr::Literal(_) | Expr::HasContent(_) => {}
        }
        Vec::new()
    }

    /// Walks `branch`, before which `count` slots are set: the `first` to one of `places`.
    fn with_slots(&mut self, first: usize, count: usize, places: Places, branch: &Branch) {
        self.slots[first..first + count].fill(Vec::new());
        if count > 0 {
            self.slots[first] = self.bounded(places);
        }
        self.branch(branch);
    }

    fn branch(&mut self, branch: &Branch) {
        with_room(|| branch.ops.iter().for_each(|op| self.op(op)));
    }

    fn op(&mut self, op: &Op) {
        match op {
            Op::Print(print) => self.whole(&print.value),
            Op::Spread(spread) => self.whole(&spread.value),
            Op::UnknownTemplate(value, _) => self.whole(value),
            Op::Indented(partial) => self.branch(&partial.0),
            Op::Set(slot, value) => self.slots[*slot] = self.value(value),
            Op::If(block) => {
                self.value(&block.0);
                [&block.1, &block.2].into_iter().for_each(|branch| self.branch(branch));
            }

            Op::Each(each) => {
                let sequence = self.value(&each.sequence);
                let items = self.items(&sequence, true);
                self.with_slots(each.first_slot, Block::IN_LIST, items, &each.body);
                each.otherwise.iter().flatten().for_each(|branch| self.branch(branch));
            }
            Op::Block(block) => {
                // What is no section may be printed in place of the block.
                if block.accepts != spacebars_syntax::ir::Accepts::AnyData {
                    self.whole(&block.value);
                }
                let value = self.value(&block.value);
                let contexts = [self.items(&value, false), value].concat();
                self.with_slots(block.first_slot, Block::SLOTS, contexts, &block.body);
                block.otherwise.iter().for_each(|branch| self.branch(branch));
            }
            Op::Run(number, arguments, _) => {
                if let Arguments::Values(values) = arguments {
                    values.iter().for_each(|value| self.whole(value));
                }
                let function = &self.code.functions[*number];
                if !std::mem::replace(&mut self.walked[*number], true) {
                    self.with_slots(
                        function.first_slot,
                        function.parameters,
                        Vec::new(),
                        &function.body,
                    );
                }
            }
            Op::Capture(slot, branch) => {
                self.branch(branch);
                self.slots[*slot].clear();
            }
            Op::Wrapped(_, branch) => self.branch(branch),
            Op::Enter(block) => {
                [&block.1, &block.2].into_iter().for_each(|branch| self.branch(branch))
            }
            Op::Attribute(attribute) => [&attribute.before, &attribute.value]
                .into_iter()
                .for_each(|branch| self.branch(branch)),
            Op::Text(_) | Op::Content(_) | Op::Fragile(..) | Op::Rearranged(..) => {}
        }
    }
}
