//! Blocks that set variables. A provider opens each where it can, so that its values keep their types.

use std::cell::Cell;

use spacebars_shared::dialect::Dialect;
use spacebars_syntax::fingerprint::{Meaning, Surroundings};
use spacebars_syntax::ir::{Accepts, Block, Each, Expr, Function, Match, Node, Turn, Var};

use super::nodes::sink;
use super::offers::Frame;
use super::request::{Answers, NOTHING_KEPT, Setting};
use super::seen::{Datum, Purpose, Seen, simple};
use super::state::{Binding, Level, Origin, Place};
use super::values::is_open;
use crate::adapter::{Wrapper, dynamic_items, key_of, with_last};
use crate::buffer::Buffer;
use crate::helper::block_dispatch::{Single, Undecided, Written, run_block};
use crate::helper::variables::{is_tracked, note_turn};
use crate::value::{AsValue, Kind, Value};

type Inside<'i> = &'i dyn Fn(&Place<'_>, &mut Buffer<'_>);

impl Place<'_> {
    /// Runs `inside` with the `variables` of the block `meaning`. Those past `values` are a provider's.
    fn entered(
        &self,
        meaning: &Meaning,
        variables: &[Var],
        values: &[Value<'_>],
        answers: [Answers; 2],
        buffer: &mut Buffer<'_>,
        inside: Inside<'_>,
    ) {
        let data: Vec<_> = values.iter().map(|value| simple(*value)).collect();
        let binding = |(role, var): (usize, &Var)| {
            let origin = data.get(role).map_or(Origin::Provider, |datum| Origin::Held(datum));
            Binding { var: *var, meaning: meaning.variable(role), origin }
        };
        let bindings = variables.iter().enumerate().map(binding).collect();
        inside(&self.with(&Level { key: meaning.key, bindings, answers, function: None }), buffer);
    }

    fn within<'f>(&'f self, frame: &'f Frame<'f>) -> Place<'f> {
        Place { frame, ..*self }
    }

    pub(super) fn bindings(
        &self,
        bindings: &[(Var, Expr)],
        buffer: &mut Buffer<'_>,
        inside: Inside<'_>,
    ) {
        let Some(((var, value), rest)) = bindings.split_first() else {
            return inside(self, buffer);
        };
        let go_on =
            |place: &Place<'_>, key, meaning, origin: Origin<'_>, buffer: &mut Buffer<'_>| {
                let level = Level {
                    key,
                    bindings: vec![Binding { var: *var, meaning, origin }],
                    ..Level::default()
                };
                place.with(&level).bindings(rest, buffer, inside);
            };
        let [binding, variable] = self.of_binding(value);
        let opened = |buffer: &mut Buffer<'_>, _, frame: &Frame<'_>| {
            go_on(&self.within(frame), binding.key, variable.clone(), Origin::Provider, buffer)
        };
        if !self.opened(&binding, Setting::at(self.position()), self.frame, buffer, &opened) {
            self.value(value, buffer, &|buffer, datum| {
                go_on(self, 0, self.of(value), Origin::Held(datum), buffer)
            });
        }
    }

    /// Runs `inside` with `var` as the `text` that a block has rendered.
    pub(super) fn with_text(
        &self,
        var: Var,
        text: String,
        buffer: &mut Buffer<'_>,
        inside: Inside<'_>,
    ) {
        self.bindings(&[(var, Expr::Text(text))], buffer, inside);
    }

    /// The body of a loop, identified by its item, or else by the variable `fallback`.
    fn turn(&self, turn: Turn, fallback: Option<Var>, body: &[Node], buffer: &mut Buffer<'_>) {
        let key = Cell::new(0);
        let identify = |buffer: &mut Buffer<'_>, datum: Datum<'_>| {
            datum(Purpose::Key(key.get()), self.site(buffer), &mut |seen| {
                if let Seen::Key(own) = seen {
                    key.set(own);
                }
            });
        };
        if buffer.is_recording() {
            fallback
                .into_iter()
                .chain([turn.item])
                .for_each(|var| self.value(&Expr::Var(var), buffer, &identify));
        }
        self.keyed_branch(body, key.get(), 0, buffer);
    }

    pub(super) fn each(&self, each: &Each, buffer: &mut Buffer<'_>) {
        let (meaning, count) = (self.of_block("each", &[&each.sequence]), Cell::new(0));
        let turn = |place: &Place<'_>, values: &[Value<'_>], buffer: &mut Buffer<'_>| {
            count.set(count.get() + 1);
            place.entered(
                &meaning,
                &each.turn.all(),
                values,
                Default::default(),
                buffer,
                &|place, buffer| {
                    let [key, last] = [each.turn.key, each.turn.last].map(Expr::Var);
                    let noted = Cell::new(None);
                    if is_tracked() {
                        place.read(&[&key, &last], Purpose::Print, buffer, &|_, values| {
                            noted.set(note_turn(
                                count.get() - 1,
                                values[0],
                                values[1].as_bool() == Some(true),
                            ));
                        });
                    }
                    place.turn(each.turn, Some(each.turn.key), &each.body, buffer);
                },
            );
        };
        let item = |item: Value<'_>, key: Value<'_>, is_last: bool, buffer: &mut Buffer<'_>| {
            let (index, is_first) = (count.get(), count.get() == 0);
            if !buffer.status.failed() {
                turn(
                    self,
                    &[item, index.as_value(), key, is_first.as_value(), is_last.as_value()],
                    buffer,
                );
            }
        };
        let list = sink(buffer, |out| out.open_list());
        let setting = Setting { dialect: each.dialect, ..Setting::at(self.position()) };
        if !self.opened(&meaning, setting, self.frame, buffer, &|buffer, _, frame| {
            turn(&self.within(frame), &[], buffer)
        }) {
            self.read(
                &[&each.sequence],
                Purpose::Read,
                buffer,
                &|buffer, values| match values[0].0 {
                    Kind::List(items) => {
                        let length: usize = items.length();
                        items.each(&mut |own| {
                            item(own, count.get().as_value(), count.get() + 1 == length, buffer)
                        });
                    }
                    _ if is_open(values[0]) => {
                        let strict =
                            (each.dialect == Dialect::Spacebars).then(|| self.site(buffer));
                        for ((key, own), is_last) in
                            with_last(dynamic_items(Some(&values[0]), strict).into_iter().flatten())
                        {
                            item(own.as_value(), key_of(key, count.get()), is_last, buffer);
                        }
                    }
                    _ => self.needs_build(buffer),
                },
            );
        }
        sink(buffer, |out| out.close(list));
        if !each.otherwise.is_empty() {
            self.branch(if count.get() == 0 { &each.otherwise } else { &[] }, buffer);
        }
    }

    pub(super) fn match_block(&self, block: &Match, buffer: &mut Buffer<'_>) {
        let is_taken = Cell::new(false);
        let arms = block.arms.iter().enumerate();
        for (arm, pattern, body) in arms.flat_map(|(arm, (patterns, body))| {
            patterns.iter().map(move |pattern| (arm, pattern, body))
        }) {
            let (meaning, fields) = (
                self.of_variant(&block.subject, pattern),
                pattern.fields.iter().map(|(_, var)| *var),
            );
            let taken = |buffer: &mut Buffer<'_>, _, frame: &Frame<'_>| {
                is_taken.set(true);
                let body: Inside<'_> =
                    &|place, buffer| place.keyed_branch(body, 0, arm + 1, buffer);
                self.within(frame).entered(
                    &meaning,
                    &fields.clone().collect::<Vec<_>>(),
                    &[],
                    Default::default(),
                    buffer,
                    body,
                );
            };
            if !self.opened(&meaning, Setting::at(self.position()), self.frame, buffer, &taken) {
                return self.at(pattern.span).needs_build(buffer);
            }
            if is_taken.get() {
                return;
            }
        }
        if block.otherwise.is_none()
            && !self.holds(&block.subject, Purpose::Pass, buffer, &|subject| subject.is_nothing())
        {
            return self.needs_build(buffer);
        }
        self.branch(block.otherwise.as_deref().unwrap_or_default(), buffer);
    }

    pub(super) fn played(&self, block: &Block, buffer: &mut Buffer<'_>) {
        let meaning = self.of_played(block);
        let variables: Vec<Var> =
            block.turn.all().into_iter().chain([block.in_list, block.variables]).collect();
        let outer = block
            .inside
            .and_then(|outer| self.binding(outer))
            .map_or([true; 2], |(_, level)| level.answers[1]);
        let turn =
            |place: &Place<'_>, values: &[Value<'_>], own: Answers, buffer: &mut Buffer<'_>| {
                let answers = [own, [own[0] && outer[0], own[1] && outer[1]]];
                place.entered(&meaning, &variables, values, answers, buffer, &|place, buffer| {
                    place.turn(block.turn, None, &block.body, buffer)
                });
            };
        let otherwise = |buffer: &mut Buffer<'_>| {
            self.keyed_branch(block.otherwise.as_deref().unwrap_or_default(), 0, 1, buffer)
        };
        let inverse = block.otherwise.as_ref().map(|_| &otherwise as _);
        let setting = Setting {
            position: self.position(),
            dialect: block.dialect,
            escape: block.escape,
            inverse,
        };
        if self.opened(&meaning, setting, self.frame, buffer, &|buffer, own, frame| {
            turn(&self.within(frame), &[], own, buffer)
        }) {
            return;
        }
        let simply = |item: Value<'_>,
                      own,
                      at: crate::helper::block_dispatch::Turn<'_>,
                      buffer: &mut Buffer<'_>| {
            let (index, flags) =
                (at.index.as_value(), [&at.first, &at.last, &at.in_list].map(AsValue::as_value));
            turn(
                self,
                &[item, index, index, flags[0], flags[1], flags[2], Value::default()],
                own,
                buffer,
            );
        };
        let kept =
            |buffer: &mut Buffer<'_>, (): &(), at: crate::helper::block_dispatch::Turn<'_>| {
                simply(Value::default(), [true; 2], at, buffer)
            };
        self.read(&[&block.value], Purpose::Print, buffer, &|buffer, values| match (
            block.accepts,
            values[0].0,
        ) {
            (_, Kind::Template(template)) => run_block(
                crate::helper::block_dispatch::Component(Some(template)),
                setting.site_of_block(buffer),
                kept,
            ),
            (Accepts::NoData, _) | (_, Kind::Opaque(_)) => self.needs_build(buffer),
            (_, Kind::Bool(is_true)) => {
                run_block(Single(is_true.then_some(())), setting.site_of_block(buffer), kept)
            }
            (Accepts::Value, _) => {
                run_block(Written(values[0]), setting.site_of_block(buffer), kept)
            }
            (Accepts::AnyData, _) if is_open(values[0]) => run_block(
                Undecided(Some(&values[0])),
                setting.site_of_block(buffer),
                |buffer, given, at| {
                    simply(
                        given.inside().as_value(),
                        [given.keeps_this, given.keeps_names],
                        at,
                        buffer,
                    );
                },
            ),
            _ => self.needs_build(buffer),
        });
    }

    pub(super) fn define(&self, function: &Function, buffer: &mut Buffer<'_>) {
        let arguments: Vec<&Expr> = function.parameters.iter().map(|(_, value)| value).collect();
        let meaning = self.of_block("define", &arguments);
        self.call_function(&meaning, (function, &meaning), self, &arguments, buffer);
    }

    pub(super) fn recur(&self, id: usize, arguments: &[Expr], buffer: &mut Buffer<'_>) {
        let arguments: Vec<&Expr> = arguments.iter().collect();
        let found = self.levels().find_map(|(level, home)| {
            Some((level.function.filter(|(function, _)| function.id == id)?, home))
        });
        if let Some((function, home)) = found {
            self.call_function(
                &self.of_block("recur", &arguments),
                function,
                home,
                &arguments,
                buffer,
            );
        }
    }

    /// Makes the `call` of a template that includes itself, and that was first included at `home`.
    fn call_function(
        &self,
        call: &Meaning,
        (function, meaning): (&Function, &Meaning),
        home: &Place<'_>,
        arguments: &[&Expr],
        buffer: &mut Buffer<'_>,
    ) {
        let body = |buffer: &mut Buffer<'_>, _: Answers, frame: &Frame<'_>| {
            let binding = |(role, ((var, _), argument)): (usize, (&(Var, Expr), _))| Binding {
                var: *var,
                meaning: meaning.variable(role),
                origin: Origin::Later(argument, self),
            };
            let bindings = function
                .parameters
                .iter()
                .zip(arguments.iter().copied().chain(std::iter::repeat(&Expr::Unset)))
                .enumerate()
                .map(binding)
                .collect();
            let level = Level {
                key: meaning.key,
                bindings,
                function: Some((function, meaning)),
                ..Level::default()
            };
            home.with(&level).within(frame).branch(&function.body, buffer);
        };
        if !self.opened(call, Setting::at(self.position()), home.frame, buffer, &body) {
            crate::recursion::nested(buffer, self.position(), |buffer| {
                body(buffer, NOTHING_KEPT, home.frame)
            });
        }
    }
}
