//! Expressions: a call of the host where it has one, and else what the interpreter computes.

use crate::stack::with_room;
use spacebars_shared::builtins::{BUILTINS, Builtin, Operands, asks_presence};
use spacebars_syntax::Span;
use spacebars_syntax::accessors::Purpose;
use spacebars_syntax::ir::{self, Condition, Keeps, LaterState, Name, Side, Standing, Wide};

use super::state::{Link, Preparer, Unknown, Variable};
use crate::code::{
    BYTES_PER_STEP, Block, BuiltinCall, Expr, HostCall, Literal, ROOT, Reads, Step, Test,
};

fn span_of(value: &ir::Expr) -> Option<Span> {
    match value {
        ir::Expr::Local(name)
        | ir::Expr::Step(_, name, _)
        | ir::Expr::Method(_, name, _)
        | ir::Expr::Constant(name, _)
        | ir::Expr::Given(_, name) => Some(name.span),
        ir::Expr::Choose(_, span) | ir::Expr::Missing(_, span) => Some(*span),
        ir::Expr::Slot(kind, _) => kind.span(),
        other => other.call().map(|call| call.name.span),
    }
}

fn literal(value: &ir::Expr) -> Option<Literal> {
    Some(match value {
        ir::Expr::Nothing | ir::Expr::Unset | ir::Expr::Unlisted(..) => Literal::Nothing,
        ir::Expr::Tracked(_) => Literal::Bool(true),
        ir::Expr::Bool(value) => Literal::Bool(*value),
        ir::Expr::Integer(value) => Literal::Signed((*value).into()),
        ir::Expr::WideInteger(Wide::Negative(value)) => Literal::Signed(*value),
        ir::Expr::WideInteger(Wide::Positive(value)) => Literal::Unsigned(*value),
        ir::Expr::Float(value) => Literal::Float(*value),
        ir::Expr::Text(value) => Literal::Text(value.as_str().into()),
        _ => return None,
    })
}

/// Whether `value` is the context of a `#*tracked` block, asked for a name that it lacks.
fn is_tracked_context(value: &ir::Expr) -> bool {
    match value {
        ir::Expr::Gate(inner, ..) | ir::Expr::UnlessHelper(inner, _) => is_tracked_context(inner),
        other => matches!(other, ir::Expr::Unlisted(_, ir::Recipient::Tracked)),
    }
}

/// `value`, even if it is a Rust value that only the host can use.
pub(super) fn plain_or_not(value: Expr) -> Expr {
    match value {
        Expr::Plain(parts) => {
            let [value, _] = *parts;
            value
        }
        other => other,
    }
}

impl Preparer<'_> {
    pub(super) fn call(
        &mut self,
        Link { number, purpose, arguments, reads }: Link,
        tag: Span,
    ) -> HostCall {
        let arguments = arguments.iter().map(|value| self.plain(value, tag)).collect();
        HostCall { number, purpose, arguments, reads, position: self.linker.position(tag) }
    }

    pub(super) fn refusal(&mut self, unknown: Unknown<'_>, is_sure: bool) -> Expr {
        let number = self.linker.refuse(unknown, is_sure);
        let purpose = Purpose::Plain;
        Expr::Host(Box::new(HostCall {
            number,
            purpose,
            arguments: Box::default(),
            reads: Reads::TextsFrom(0),
            position: "".into(),
        }))
    }

    fn must_be_plain(&mut self, value: Expr, span: Span) -> Expr {
        match self.linker.is_typed() {
            true => {
                Expr::Plain(Box::new([value, self.refusal(Unknown::Rust("this", span), false)]))
            }
            false => value,
        }
    }

    pub(super) fn plain(&mut self, value: &ir::Expr, tag: Span) -> Expr {
        self.value(value, Purpose::Plain, tag)
    }

    /// `value` as the tag at `tag` wants it. Only a call of the host gives anything but a plain
    /// value.
    pub(super) fn value(&mut self, value: &ir::Expr, purpose: Purpose, tag: Span) -> Expr {
        self.steps += 1;
        if let Some(literal) = literal(value) {
            return Expr::Literal(literal);
        }
        #[cfg(feature = "fluent")]
        if let ir::Expr::Message(call) = value {
            let arguments = (call.arguments.iter())
                .map(|(name, value)| with_room(|| self.value(value, Purpose::Print, name.span)));
            return Expr::Message(Box::new(crate::code::MessageUse {
                translated: call.translated.clone(),
                arguments: arguments.collect(),
                landing: call.landing,
                position: self.linker.position(call.span),
            }));
        }
        let span = span_of(value).unwrap_or(tag);
        let Some(link) = self.linker.value(value, purpose) else {
            return with_room(|| self.computed(value, purpose, span));
        };
        // A typed host has the position of each helper itself, and needs the tag's for printing.
        let blames_tag = purpose != Purpose::Plain && self.linker.is_typed();
        let call = self.call(link, if blames_tag { tag } else { span });
        match call.purpose {
            Purpose::Plain => self.must_be_plain(Expr::Host(Box::new(call)), span),
            _ => Expr::Host(Box::new(call)),
        }
    }

    /// Whether `condition` holds, as a value.
    pub(super) fn condition(&mut self, condition: &Condition) -> Expr {
        let (value, purpose, span) = condition.question();
        let value = self.value(value, purpose, span);
        let test = match condition {
            Condition::Truthy(..) => return value,
            Condition::TruthyOrZero(..) => Test::IsTrueOrZero,
            Condition::Is(_, text, _) => Test::Reads(text.as_str().into()),
            Condition::Precedes(_, text, _) => Test::Precedes(text.as_str().into()),
            Condition::CompletesReference(..) => Test::CompletesReference,
            Condition::NamesTemplate(_, inlines, _) => {
                let arguments = Box::new([value]);
                let position = self.linker.position(span);
                let call = |number| HostCall {
                    number,
                    purpose: Purpose::Plain,
                    arguments,
                    // A list becomes the text of all its items.
                    reads: Reads::Everything,
                    position,
                };
                let call = self.linker.names_template(inlines, span).map(call);
                return call.map_or(Expr::NOTHING, |call| Expr::Host(Box::new(call)));
            }
        };
        Expr::Test(test, Box::new(value))
    }

    fn keeps(&self, keeps: Keeps) -> Expr {
        let answers = if keeps.throughout { Block::ALL_KEEP } else { Block::KEEPS };
        let slot = |first: &usize| Expr::Slot(first + answers + keeps.reading as usize);
        self.blocks.get(&keeps.block).map_or(Expr::NOTHING, slot)
    }

    fn computed(&mut self, value: &ir::Expr, purpose: Purpose, span: Span) -> Expr {
        let is_helper = self.linker.is_helper(value);
        match value {
            ir::Expr::Var(var) => match self.variables.get(var).copied() {
                Some(Variable::Slot(slot)) => {
                    self.slots[slot] = true;
                    Expr::Slot(slot)
                }
                Some(Variable::MaybePlain(slot)) => self.must_be_plain(Expr::Slot(slot), span),
                _ => self.refusal(Unknown::Rust("this variable", span), true),
            },
            ir::Expr::Root => Expr::Slot(ROOT),
            ir::Expr::DataOr(inner, _)
            | ir::Expr::UnlessHelper(inner, _)
            | ir::Expr::Given(inner, _)
            | ir::Expr::Whole(inner)
            | ir::Expr::Optional(inner, ..)
            | ir::Expr::Constant(_, Some(inner)) => self.value(inner, purpose, span),
            ir::Expr::CallOr(call, _) if is_helper => {
                self.value(&ir::Expr::Call(call.clone()), purpose, span)
            }
            ir::Expr::CallOr(_, data) => self.value(data, purpose, span),
            _ if is_helper => self.refusal(Unknown::Rust("this helper", span), true),
            ir::Expr::Step(base, name, standing) => self.step(base, name, *standing),
            ir::Expr::Call(call) => self.builtin(call),
            ir::Expr::Global(name, data) => {
                let of_root =
                    ir::Expr::Step(Box::new(ir::Expr::Root), name.clone(), Standing::AfterDot);
                Expr::Otherwise(Box::new([self.plain(data, span), self.plain(&of_root, span)]))
            }
            ir::Expr::Choose(parts, _) => {
                let condition = self.value(&parts[0], Purpose::Truth, span);
                Expr::Choose(Box::new([
                    condition,
                    self.plain(&parts[1], span),
                    self.plain(&parts[2], span),
                ]))
            }
            ir::Expr::Otherwise(values) => {
                Expr::Otherwise(Box::new(values.each_ref().map(|value| self.plain(value, span))))
            }
            ir::Expr::Either(keeps, sides) => {
                let [kept, replaced] = sides.each_ref().map(|side| self.plain(side, span));
                Expr::Choose(Box::new([self.keeps(*keeps), kept, replaced]))
            }
            ir::Expr::Gate(inner, keeps, side) => {
                let keeps = self.keeps(*keeps);
                let inner = self.plain(inner, span);
                Expr::Choose(Box::new(match side {
                    Side::Kept => [keeps, inner, Expr::NOTHING],
                    Side::Replaced => [keeps, Expr::NOTHING, inner],
                }))
            }
            ir::Expr::Object(fields) => Expr::Object(
                fields
                    .iter()
                    .map(|(name, value)| (name.as_str().into(), self.plain(value, span)))
                    .collect(),
            ),
            ir::Expr::List(items) | ir::Expr::Items(items, _) => {
                Expr::List(items.iter().map(|item| self.plain(item, span)).collect())
            }
            ir::Expr::Required(inner, tag) => Expr::Required(
                Box::new(self.value(inner, purpose, span)),
                self.linker.position(*tag),
            ),
            ir::Expr::HasContent(slot) => Expr::HasContent(*slot),
            ir::Expr::Awaited(inner, _) => self.value(inner, purpose, span),
            // A plain value is resolved. Any other needs the host, which is asked for it here.
            ir::Expr::HasState(inner, state) => {
                let answer = || Expr::Literal(Literal::Bool(*state == LaterState::Resolved));
                Expr::Choose(Box::new([self.plain(inner, span), answer(), answer()]))
            }
            ir::Expr::Indent(outer, more) => {
                let parts = [ir::Expr::Var(*outer), ir::Expr::Text(more.clone())];
                let name = Name { text: "concat".to_owned(), exact: false, span };
                let context = ir::Expr::Nothing;
                self.builtin(&ir::Call {
                    name,
                    positional: parts.into(),
                    keywords: Vec::new(),
                    literal_keywords: Vec::new(),
                    context,
                    slip: None,
                })
            }
            // On Rust's types this is an error, unless the root is JSON.
            ir::Expr::Missing(..) if self.linker.is_typed() => Expr::Choose(Box::new([
                self.plain(&ir::Expr::Root, span),
                Expr::NOTHING,
                Expr::NOTHING,
            ])),
            ir::Expr::Method(..) => self.refusal(Unknown::Rust("a method of the data", span), true),
            ir::Expr::Slot(..) => {
                let what = "a fill, except in the block of another loaded template";
                // Whatever has no code here stands beside the fills, which have been refused.
                self.refusal(Unknown::Rust(what, span), value.is_filled())
            }
            ir::Expr::Binding(..) => self.refusal(Unknown::Rust("a binding", span), true),
            ir::Expr::Local(_) | ir::Expr::Constant(..) => {
                self.refusal(Unknown::Rust("a name of the Rust code", span), true)
            }
            _ => Expr::NOTHING,
        }
    }

    fn step(&mut self, base: &ir::Expr, name: &Name, standing: Standing) -> Expr {
        let on = |base: &ir::Expr| ir::Expr::Step(Box::new(base.clone()), name.clone(), standing);
        // The host may have the step on what is behind these.
        let behind = match base {
            ir::Expr::Unlisted(_, ir::Recipient::Tracked) => {
                return self.refusal(Unknown::Untracked(name), false);
            }
            _ if !self.linker.is_typed() && !is_tracked_context(base) => None,
            // Only a build can tell whether any inclusion passes the name.
            ir::Expr::Unlisted(..) => Some(ir::Expr::Missing(String::new(), name.span)),
            ir::Expr::UnlessHelper(inner, _) => Some(on(inner)),
            ir::Expr::Gate(inner, keeps, side) => {
                Some(ir::Expr::Gate(Box::new(on(inner)), *keeps, *side))
            }
            ir::Expr::Either(keeps, sides) => {
                Some(ir::Expr::Either(*keeps, Box::new(sides.each_ref().map(on))))
            }
            _ => None,
        };
        if let Some(behind) = behind {
            return self.plain(&behind, name.span);
        }
        self.steps += name.text.len() / BYTES_PER_STEP;
        let base = plain_or_not(self.plain(base, name.span));
        let presence =
            asks_presence(&name.text).filter(|_| !name.exact && standing == Standing::AfterDot);
        let refusal =
            self.linker.is_typed().then(|| self.refusal(Unknown::Rust("this", name.span), false));
        Expr::Step(Box::new(Step { base, name: self.intern(&name.text), presence, refusal }))
    }

    fn builtin(&mut self, call: &ir::Call) -> Expr {
        let span = call.name.span;
        let builtin = match call.builtin(cfg!(feature = "dates")) {
            Some(Ok(builtin)) => builtin,
            misuse => {
                return self
                    .refusal(Unknown::Helper(&call.name, misuse.and_then(Result::err)), true);
            }
        };
        let mut arguments = call.parts();
        let operands = builtin.operands;
        match (operands, &arguments[..]) {
            (Operands::Lookup, [table, ir::Expr::Text(key)]) => {
                let name = Name { text: key.clone(), exact: false, span };
                return self.plain(
                    &ir::Expr::Step(Box::new((*table).clone()), name, Standing::AfterDot),
                    span,
                );
            }
            (Operands::Log, _) if call.keywords.is_empty() => {
                arguments.insert(0, &ir::Expr::Nothing)
            }
            (Operands::Log, _) => arguments.rotate_right(1),
            _ => {}
        }
        let purpose = match operands {
            Operands::Not => Purpose::Truth,
            Operands::Texts | Operands::FormatDate => Purpose::Print,
            Operands::Json if self.linker.is_typed() => Purpose::Json,
            _ => Purpose::Plain,
        };
        let arguments =
            arguments.into_iter().map(|value| self.value(value, purpose, span)).collect();
        let is_it = |other: &Builtin| other.name == builtin.name;
        let number = BUILTINS.iter().position(is_it).unwrap_or_default();
        let position = self.linker.position(span);
        let call = Expr::Builtin(Box::new(BuiltinCall { builtin, number, arguments, position }));
        // Two strings are ordered by their types, which the interpreter may not know.
        if operands == Operands::Order { self.must_be_plain(call, span) } else { call }
    }
}
