//! Branches and the tags in them, written as the generated statements write them.

use spacebars_core::buffer::{Buffer, Shape};
use spacebars_core::error::ErrorInternals;
use spacebars_core::print::{Out, Recording, Sink, TextSink};
use spacebars_core::trusted::Trust;
use spacebars_core::value::stringify::ToJson;
use spacebars_core::value::{Kind, ValueInternals};
use spacebars_core::{AsValue, Error, ErrorKind, Value};
use spacebars_syntax::Dialect;
use spacebars_syntax::ir::{Escape, Slot, WhenEmpty};

use super::arena::IsTrue;
use super::state::{Run, Scope};
use crate::code::{Attribute, BYTES_PER_STEP, Branch, Expr, Op, Print, Setting, Spread, Wrapping};
use crate::host::{Answer, Host, OnAnswer};
use crate::limits::Limit;
use crate::stack::with_room;

/// Runs `work` on a sink, which records structure if the buffer does.
pub(super) fn sink<R>(
    buffer: &mut Buffer<'_>,
    work: impl FnOnce(&mut Out<'_, '_, Recording>) -> R,
) -> R {
    let mut out = Out::new(buffer);
    let result = work(&mut out);
    out.finish();
    result
}

impl<'a> Run<'a> {
    pub fn render(&self, host: &dyn Host, buffer: &mut Buffer<'_>) {
        self.with_room_for_values(|| {
            self.branch(&self.code.body, 0, Scope { host, merged: None }, buffer)
        });
    }

    /// Runs `branch`, which a live view knows by `identity` if it is a list's item.
    #[inline]
    pub(super) fn branch(
        &self,
        branch: &'a Branch,
        identity: u64,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
    ) {
        let depth = self.depth.get();
        if depth >= self.limits.depth {
            return self.fail(match self.code.is_typed {
                true => Error::new(
                    ErrorKind::Recursion,
                    "templates include each other too deeply; does the recursion end?",
                ),
                false => self.limits.passed(Limit::Depth),
            });
        }
        self.depth.set(depth + 1);
        if self.step(branch.steps) {
            with_room(|| match buffer.is_recording() {
                true => self.record(branch, identity, scope, buffer),
                false => self.ops::<TextSink>(&branch.ops, scope, buffer),
            });
        }
        self.depth.set(depth);
    }

    #[inline(never)]
    fn record(&self, branch: &'a Branch, identity: u64, scope: Scope<'_>, buffer: &mut Buffer<'_>) {
        let opened = branch.shape.as_ref().map(|(id, text)| {
            buffer.tape.iter_mut().for_each(|tape| tape.define(*id, text));
            sink(buffer, |out| out.open(Shape(*id, ""), identity))
        });
        self.ops::<Recording>(&branch.ops, scope, buffer);
        opened.into_iter().for_each(|opened| sink(buffer, |out| out.close(opened)));
    }

    fn ops<S: Sink>(&self, ops: &'a [Op], scope: Scope<'_>, buffer: &mut Buffer<'_>) {
        for op in ops {
            match op {
                Op::Text(_) if S::RECORDS && buffer.is_recording() => {}
                Op::Text(text) => buffer.push(text),
                Op::Print(print) => match self.path(&print.value) {
                    // With its place as a constant, the most common tag needs few decisions.
                    Some(value) if is_small(value) && print.is_plain_content() => {
                        let mut out = Out::<S>::new(buffer);
                        out.print(
                            &print.before,
                            value,
                            &print.after,
                            Escape::Markup,
                            print.dialect,
                            &print.position,
                        );
                        out.finish();
                    }
                    Some(value) if is_small(value) => write::<S>(print, value, buffer),
                    _ => self.print(print, scope, buffer),
                },
                Op::If(block) => {
                    let (condition, then, otherwise) = &**block;
                    let branch = if self.value(condition, scope, buffer).is_true() {
                        then
                    } else {
                        otherwise
                    };
                    if S::RECORDS || !branch.ops.is_empty() {
                        self.branch(branch, 0, scope, buffer);
                    }
                }
                _ => self.op(op, scope, buffer),
            }
            if buffer.text.len() > self.limits.output {
                return self.fail(self.limits.passed(Limit::Output));
            }
        }
    }

    #[inline(never)]
    fn op(&self, op: &'a Op, scope: Scope<'_>, buffer: &mut Buffer<'_>) {
        match op {
            Op::Text(_) | Op::Print(_) | Op::If(_) => {
                self.ops::<Recording>(std::slice::from_ref(op), scope, buffer)
            }
            Op::Set(slot, value) => self.slots[*slot].set(self.value(value, scope, buffer)),

            Op::Each(each) => self.each(each, scope, buffer),
            Op::Block(block) => self.block(block, scope, buffer),
            Op::Enter(block) => self.enter(&block.0, &block.1, &block.2, scope, buffer),
            Op::Run(function, arguments, position) => {
                self.function(*function, arguments, position, scope, buffer)
            }
            Op::Capture(slot, branch) => {
                let text = buffer.capture(|buffer| self.branch(branch, 0, scope, buffer));
                self.slots[*slot].set(self.keep_text(&text).as_value());
            }
            Op::Wrapped(wrapping, branch) => self.wrapped(wrapping, branch, scope, buffer),
            Op::Attribute(attribute) => self.attribute(attribute, scope, buffer),
            Op::Spread(spread) => self.spread(spread, scope, buffer),
            Op::Content(Slot::Main) => sink(buffer, |out| out.content(self.content.main)),
            Op::Content(Slot::Inverse) => sink(buffer, |out| out.content(self.content.inverse)),
            Op::Indented(partial) => {
                let (body, whole, own) = &**partial;
                let start = buffer.position();
                self.branch(body, 0, scope, buffer);
                let whole = self.value(whole, scope, buffer);
                sink(buffer, |out| out.unindent(start, whole.as_str(), *own));
            }
            Op::Fragile(enclosure, position) => {
                sink(buffer, |out| out.fragile(*enclosure, position))
            }
            Op::Rearranged(reason, position) => {
                sink(buffer, |out| out.rearranged(reason, position))
            }
            Op::UnknownTemplate(name, position) => {
                let name = self.value(name, scope, buffer);
                if self.code.is_typed {
                    sink(buffer, |out| out.unknown_template(name, position));
                } else if name.is_true() {
                    self.status
                        .at(position)
                        .fail(Error::data(format!("{} names no template", name.describe())));
                }
            }
        }
    }

    /// Runs `work` on `value`. What the host gives is not copied for that.
    fn with_answer(
        &self,
        value: &'a Expr,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
        work: OnAnswer<'_>,
    ) {
        match value {
            Expr::Host(call) => self.ask(call, None, scope, buffer, work),
            _ => {
                let value = self.value(value, scope, buffer);
                work(buffer, Answer::Value(value));
            }
        }
    }

    #[inline(never)]
    fn print(&self, print: &'a Print, scope: Scope<'_>, buffer: &mut Buffer<'_>) {
        #[cfg(feature = "fluent")]
        if let (Expr::Message(call), true) = (&print.value, print.is_plain_content()) {
            let Print { before, after, dialect, position, .. } = print;
            let is_prose = call.landing == spacebars_syntax::ir::Landing::Prose;
            let message = &call.message();
            return self.with_message_arguments(call, &[], scope, buffer, &|arguments, buffer| {
                sink(buffer, |out| {
                    out.message([before, after], message, arguments, is_prose, *dialect, position);
                });
            });
        }
        self.with_answer(&print.value, scope, buffer, &|buffer, answer| match answer {
            Answer::Value(value) => {
                self.refuse_if_missing(&print.value, value, &print.position);
                // The limit on output does not see what is taken back, as a refused URL is.
                if self.work_through(self.size_of_answer(value)) {
                    self.with_room_for_values(|| write::<Recording>(print, value, buffer));
                }
            }
            Answer::Json(json) => {
                // The attribute needs to know only whether there is a value, and whether it is
                // trusted.
                let value = json.known().unwrap_or(Kind::Trusted(Trust::Json, "").into_value());
                write_with(print, value, buffer, |out: &mut Out<'_, '_, Recording>, before| {
                    out.json(
                        before,
                        json,
                        &print.after,
                        print.escape,
                        print.dialect,
                        &print.position,
                    )
                });
            }
            // Nothing else is given for printing.
            _ => {}
        });
    }

    fn wrapped(
        &self,
        wrapping: &'a Wrapping,
        branch: &'a Branch,
        scope: Scope<'_>,
        buffer: &mut Buffer<'_>,
    ) {
        match wrapping {
            Wrapping::Nothing => self.branch(branch, 0, scope, buffer),
            Wrapping::OneValue => {
                buffer.as_one_value(|buffer| self.branch(branch, 0, scope, buffer))
            }
            Wrapping::KeepNewline => {
                let watch = sink(buffer, |out| out.watch_newline());
                self.branch(branch, 0, scope, buffer);
                sink(buffer, |out| out.keep_newline(watch));
            }
            Wrapping::Enclosed(enclosure) => {
                let outer = sink(buffer, |out| out.enclose(*enclosure));
                self.branch(branch, 0, scope, buffer);
                sink(buffer, |out| out.leave(outer));
            }
            Wrapping::Xml(context, position) => buffer.as_one_value(|buffer| {
                let start = buffer.hold();
                self.branch(branch, 0, scope, buffer);
                sink(buffer, |out| out.end_xml(start, *context, position));
            }),
            Wrapping::Guarded(regions) => {
                if self.selected.wants(regions.start, regions.end) {
                    self.branch(branch, 0, scope, buffer);
                }
            }
            Wrapping::Fragment(number) => {
                let is_cut = sink(buffer, |out| out.begin_fragment(&self.selected, *number));
                self.branch(branch, 0, scope, buffer);
                sink(buffer, |out| out.end_fragment(&self.selected, is_cut));
            }
            Wrapping::Await(place, number) => {
                if let Some(entered) = sink(buffer, |out| out.begin_let(*number, *place)) {
                    self.branch(branch, 0, scope, buffer);
                    sink(buffer, |out| out.end_let(entered));
                }
            }
            Wrapping::Control => {
                let start = buffer.hold();
                self.branch(branch, 0, scope, buffer);
                sink(buffer, |out| out.end_control(start));
            }
            Wrapping::Merge { name_bits, is_xml } => {
                let merged = sink(buffer, |out| out.merge(*name_bits, *is_xml));
                self.branch(branch, 0, Scope { merged: Some(&merged), ..scope }, buffer);
                buffer.release();
            }
        }
    }

    fn attribute(&self, attribute: &'a Attribute, scope: Scope<'_>, buffer: &mut Buffer<'_>) {
        let start = buffer.hold();
        self.branch(&attribute.before, 0, scope, buffer);
        let mark = sink(buffer, |out| out.begin_attribute_value(start));
        self.branch(&attribute.value, 0, scope, buffer);
        sink(buffer, |out| {
            out.end_attribute(mark, attribute.when_empty, attribute.url, &attribute.after)
        });
    }

    fn spread(&self, spread: &'a Spread, scope: Scope<'_>, buffer: &mut Buffer<'_>) {
        let Spread { value, element, libraries, dialect, position } = spread;
        let element = (&**element, *libraries);
        let merged = scope.merged.filter(|_| *dialect == Dialect::Spacebars);
        self.with_answer(value, scope, buffer, &|buffer, answer| match answer {
            Answer::Attributes(attributes) => {
                sink(buffer, |out| out.spread(attributes, element, merged, position))
            }
            _ => {
                let value = if let Answer::Value(value) = answer {
                    value
                } else {
                    self.keep_answer(answer)
                };
                if self.work_through(self.size_of_answer(value)) {
                    self.with_room_for_values(|| {
                        sink(buffer, |out| out.spread(value, element, merged, position))
                    });
                }
            }
        });
    }
}

/// Whether printing `value` is little enough work to count as one step.
#[inline(always)]
fn is_small(value: Value<'_>) -> bool {
    match value.kind() {
        Kind::Text(text) | Kind::Trusted(_, text) => text.len() < 8 * BYTES_PER_STEP,
        Kind::List(_) | Kind::Object(_) => false,
        _ => true,
    }
}

#[inline(always)]
fn write<S: Sink>(print: &Print, value: Value<'_>, buffer: &mut Buffer<'_>) {
    let &Print { ref after, escape, dialect, ref position, setting, .. } = print;
    write_with(print, value, buffer, |out: &mut Out<'_, '_, S>, before| match setting {
        _ if escape.is_json() => out.json(before, value, after, escape, dialect, position),
        Setting::WholeAttribute(_, Some(rule)) => {
            out.url(before, value, after, rule, dialect, position)
        }
        _ => out.print(before, value, after, escape, dialect, position),
    });
}

/// Tells the attribute around `print` of its `value`. Then `write` writes it, after the text that
/// it gets.
#[inline(always)]
fn write_with<S: Sink>(
    print: &Print,
    value: Value<'_>,
    buffer: &mut Buffer<'_>,
    write: impl FnOnce(&mut Out<'_, '_, S>, &str),
) {
    if matches!(print.setting, Setting::WholeAttribute(WhenEmpty::Removed, _)) && value.is_absent()
    {
        return;
    }
    let mut out = Out::new(buffer);
    let mut before = &*print.before;
    if let Setting::PartOfAttribute = print.setting {
        out.note(std::mem::take(&mut before), value);
    }
    write(&mut out, before);
    out.finish();
}
