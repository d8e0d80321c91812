//! Branches and the tags in them, written as the generated statements write them.

use std::cell::{Cell, RefCell};

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::Escape;
use spacebars_syntax::fingerprint::{Surroundings, key_of};
use spacebars_syntax::ir::{Attribute, Condition, Expr, Node, Print, Slot, WhenEmpty};
use spacebars_syntax::layout::{Item, Layout, Position, Scope};

use super::offers::{Frame, Helpers, Known, Offers};
use super::request::Provide;
use super::seen::{Purpose, Seen, read};
use super::source::Edition;
use super::state::{Place, Render, edit_error, lasting};
use crate::buffer::{Buffer, Shape};
use crate::escaping::html::completes_reference;
use crate::print::{Out, Recording};
use crate::status::with_room;
use crate::template::Content;
use crate::value::Kind;
use crate::value::compare::number;
use crate::value::stringify::ToJson;

/// Runs `work` on the sink. It records structure if the buffer does.
pub(super) fn sink<R>(
    buffer: &mut Buffer<'_>,
    work: impl FnOnce(&mut Out<'_, '_, Recording>) -> R,
) -> R {
    let mut out = Out::new(buffer);
    let result = work(&mut out);
    out.finish();
    result
}

struct AnyJson<'a>(&'a dyn ToJson);

impl ToJson for AnyJson<'_> {
    fn write_json(&self, out: &mut String) -> Result<(), crate::Error> {
        self.0.write_json(out)
    }

    fn known(&self) -> Option<crate::Value<'_>> {
        self.0.known()
    }
}

impl Edition {
    pub fn render(
        &self,
        buffer: &mut Buffer<'_>,
        content: Content<'_>,
        helpers: &[Known],
        offers: &'static Offers,
        provide: Provide<'_>,
    ) {
        let program = match &self.program {
            Ok(program) => program,
            Err(mistake) => return buffer.status.fail(edit_error(mistake, &self.library)),
        };
        let render = &Render {
            library: &self.library,
            helpers: Helpers(helpers),
            content,
            positions: &RefCell::default(),
        };
        let frame = &Frame { offers, provide, vacuous: &[], outer: None };
        Place { render, frame, inside: None, span: program.end, merged: None, notes_values: false }
            .branch(&program.body, buffer);
    }
}

impl Place<'_> {
    pub(super) fn branch(&self, nodes: &[Node], buffer: &mut Buffer<'_>) {
        self.keyed_branch(nodes, 0, 0, buffer);
    }

    /// A branch with its `key` in a list. `choice` tells it from a block's other branches.
    pub(super) fn keyed_branch(
        &self,
        nodes: &[Node],
        key: u64,
        choice: usize,
        buffer: &mut Buffer<'_>,
    ) {
        let Layout { items, refusals, shape } = Layout::of(nodes);
        refusals.into_iter().for_each(|node| self.node(node, buffer));
        let shape =
            buffer.is_recording().then(|| Shape(key_of((&shape, choice)).max(1), lasting(&shape)));
        let opened = shape.map(|shape| sink(buffer, |out| out.open(shape, key)));
        with_room(|| self.items(&items, buffer));
        opened.into_iter().for_each(|opened| sink(buffer, |out| out.close(opened)));
    }

    fn items(&self, mut items: &[Item<'_>], buffer: &mut Buffer<'_>) {
        while let Some((item, rest)) = items.split_first() {
            items = rest;
            match item {
                Item::Text(text) => sink(buffer, |out| out.fixed(text)),
                Item::Node(node @ (Node::Unindent(..) | Node::UnknownTemplate(..)), _)
                | Item::Node(node, Position::BetweenElements) => self.node(node, buffer),
                Item::Node(node, Position::InGroup) => {
                    buffer.as_one_value(|buffer| self.node(node, buffer))
                }
                Item::Enter(scope) => {
                    let inside;
                    (inside, items) = rest.split_at(length_of_scope(rest));
                    self.scope(scope, inside, buffer);
                }
                Item::Leave | Item::End => {}
            }
        }
    }

    fn scope(&self, scope: &Scope<'_>, items: &[Item<'_>], buffer: &mut Buffer<'_>) {
        let inside = |place: &Place<'_>, buffer: &mut Buffer<'_>| place.items(items, buffer);
        match scope {
            Scope::Variables(bindings) => self.bindings(bindings, buffer, &inside),
            Scope::Capture(var, nodes) => self.with_text(
                *var,
                buffer.capture(|buffer| self.branch(nodes, buffer)),
                buffer,
                &inside,
            ),
            Scope::FirstLine => first_line(buffer, |buffer| inside(self, buffer)),
            Scope::Enclosed(enclosure) => {
                let outer = sink(buffer, |out| out.enclose(*enclosure));
                inside(self, buffer);
                sink(buffer, |out| out.leave(outer));
            }
        }
    }

    fn node(&self, node: &Node, buffer: &mut Buffer<'_>) {
        match node {
            Node::Text(_)
            | Node::Let(..)
            | Node::Capture(..)
            | Node::Element { .. }
            | Node::DroppedNewline
            | Node::Enclosed(..) => self.branch(std::slice::from_ref(node), buffer),
            Node::Print(print) => self.at(print.span).print(print, buffer),
            Node::Embed(value, name) => self.at(name.span).embed(value, buffer),
            Node::Content(Slot::Main) => sink(buffer, |out| out.content(self.render.content.main)),
            Node::Content(Slot::Inverse) => {
                sink(buffer, |out| out.content(self.render.content.inverse))
            }
            Node::If(condition, then, _) if self.is_met(condition, buffer) => {
                self.branch(then, buffer)
            }
            Node::If(_, _, otherwise) => self.keyed_branch(otherwise, 0, 1, buffer),
            Node::Each(each) => self.at(each.span).each(each, buffer),
            Node::Match(block) => self.at(block.span).match_block(block, buffer),
            Node::Block(block) => self.at(block.span).played(block, buffer),
            Node::Define(function) => self.at(function.span).define(function, buffer),
            Node::Recur { id, arguments, span } => self.at(*span).recur(*id, arguments, buffer),
            Node::Opaque(nodes) => buffer.as_one_value(|buffer| self.branch(nodes, buffer)),
            Node::Xml(place, nodes, span) => buffer.as_one_value(|buffer| {
                let start = buffer.hold();
                self.branch(nodes, buffer);
                sink(buffer, |out| out.end_xml(start, *place, self.at(*span).position()));
            }),
            Node::Attribute(attribute) => self.attribute(attribute, buffer),
            Node::Merge(nodes, names) => {
                let merged = sink(buffer, |out| out.merge(*names));
                Place { merged: Some(&merged), ..*self }.branch(nodes, buffer);
                buffer.release();
            }
            Node::Spread { value, element, dialect, span } => {
                self.at(*span).spread(value, element, *dialect, buffer)
            }
            Node::KeepNewline(nodes) => first_line(buffer, |buffer| self.branch(nodes, buffer)),
            Node::Unindent(_, _) if buffer.is_recording() => {}
            Node::Unindent(whole, own) => {
                self.read(&[whole], Purpose::Pass, buffer, &|buffer, whole| {
                    buffer.unindent(whole[0].as_str().unwrap_or_default(), *own)
                })
            }
            Node::Fragile(enclosure, span) => {
                sink(buffer, |out| out.fragile(*enclosure, self.at(*span).position()))
            }
            Node::Rearranged(reason, span) => {
                sink(buffer, |out| out.rearranged(reason, self.at(*span).position()))
            }
            Node::UnknownTemplate(name, span) => {
                self.read(&[name], Purpose::Print, buffer, &|buffer, name| {
                    sink(buffer, |out| out.unknown_template(name[0], self.at(*span).position()));
                })
            }
        }
    }

    /// What the condition holds, such as a lock's guard, is dropped before the branch runs.
    fn is_met(&self, condition: &Condition, buffer: &mut Buffer<'_>) -> bool {
        match condition {
            Condition::Is(value, text) => {
                self.holds(value, Purpose::Pass, buffer, &|value| value.reads(text))
            }
            Condition::CompletesReference(value) => {
                self.holds(value, Purpose::Pass, buffer, &|value| {
                    value.with_text(completes_reference).unwrap_or(false)
                })
            }
            Condition::Truthy(value, span) | Condition::TruthyOrZero(value, span) => {
                let (here, is_met) = (self.at(*span), Cell::new(false));
                here.value(value, buffer, &|buffer, datum| {
                    is_met.set(here.is_true(datum, buffer));
                    if !is_met.get() && matches!(condition, Condition::TruthyOrZero(..)) {
                        read(datum, Purpose::Read, here.site(buffer), |value| {
                            is_met.set(number(value) == Some(0.0))
                        });
                    }
                });
                is_met.get()
            }
        }
    }

    fn print(&self, &Print { ref value, escape, dialect, .. }: &Print, buffer: &mut Buffer<'_>) {
        let is_json = escape.is_json();
        self.value(value, buffer, &|buffer, datum| {
            let site = self.site(buffer);
            if self.notes_values && escape != Escape::Raw {
                read(datum, Purpose::Print, site, |value| sink(buffer, |out| out.note("", value)));
            }
            datum(if is_json { Purpose::Serialise } else { Purpose::Print }, site, &mut |seen| {
                match seen {
                    Seen::Json(json) => {
                        sink(buffer, |out| out.json("", AnyJson(json), "", escape, dialect, site.1))
                    }
                    Seen::Value(value) => {
                        sink(buffer, |out| out.print("", value, "", escape, dialect, site.1))
                    }
                    _ => self.needs_build(buffer),
                }
            });
        });
    }

    fn embed(&self, value: &Expr, buffer: &mut Buffer<'_>) {
        // Nothing may be an absent template, but on JSON it is the name of a partial that is not there.
        let is_compiled = self.frame.route(&self.of(value), self.render.helpers).is_some();
        self.read(&[value], Purpose::Print, buffer, &|buffer, values| match (
            values[0].0,
            is_compiled,
        ) {
            (Kind::Template(_), _) | (Kind::Nothing, true) => {
                sink(buffer, |out| {
                    out.print(
                        "",
                        values[0],
                        "",
                        Escape::Markup,
                        Dialect::Spacebars,
                        self.position(),
                    )
                });
            }
            _ => self.needs_build(buffer),
        });
    }

    fn attribute(&self, attribute: &Attribute, buffer: &mut Buffer<'_>) {
        let start = buffer.hold();
        self.branch(&attribute.before, buffer);
        let mark = sink(buffer, |out| out.begin_attribute_value(start));
        Place { notes_values: true, ..*self }.branch(&attribute.value, buffer);
        // One tag that gives nothing takes its attribute away, even where it would be written `null`.
        let is_alone = matches!(
            (&attribute.before[..], &attribute.value[..]),
            ([Node::Text(_)], [Node::Print(_)])
        );
        if is_alone && attribute.when_empty == WhenEmpty::Removed && !buffer.attribute.is_present {
            buffer.text.truncate(buffer.attribute.start);
        }
        sink(buffer, |out| {
            out.end_attribute(mark, attribute.when_empty, attribute.url, &attribute.after)
        });
    }

    fn spread(&self, value: &Expr, element: &str, dialect: Dialect, buffer: &mut Buffer<'_>) {
        let merged = self.merged.filter(|_| dialect == Dialect::Spacebars);
        self.value(value, buffer, &|buffer, datum| {
            datum(Purpose::Spread, self.site(buffer), &mut |seen| match seen {
                Seen::Attributes(attributes) => {
                    sink(buffer, |out| out.spread(attributes, element, merged, self.position()))
                }
                _ => self.needs_build(buffer),
            });
        });
    }
}

/// How many of `items` belong to the scope that starts before them.
fn length_of_scope(items: &[Item<'_>]) -> usize {
    let mut depth = 1_usize;
    let ends = |item: &Item<'_>| {
        match item {
            Item::Enter(_) => depth += 1,
            Item::Leave | Item::End => depth -= 1,
            _ => {}
        }
        depth == 0
    };
    items.iter().position(ends).unwrap_or(items.len())
}

fn first_line(buffer: &mut Buffer<'_>, write: impl FnOnce(&mut Buffer<'_>)) {
    let watch = sink(buffer, |out| out.watch_newline());
    write(buffer);
    sink(buffer, |out| out.keep_newline(watch));
}
