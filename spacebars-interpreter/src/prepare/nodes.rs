//! Branches, and the tags and blocks in them.

use spacebars_syntax::accessors::{Opening, Purpose, key_of};
use spacebars_syntax::ir::{self, Accepts, Escape, Node, Var};
use spacebars_syntax::layout::{Item, Items, Layout, Position, Scope, next_text};
use spacebars_syntax::{Dialect, Span};

use super::state::{Preparer, Unknown, Variable};
use super::values::plain_or_not;
use crate::code::{
    Arguments, Attribute, BYTES_PER_STEP, Block, Branch, Each, Expr, Function, Op, Print, Setting,
    Spread, Wrapping,
};
use crate::stack::with_room;

/// The variables for the subjects of `#match` are numbered from here, past any template's own.
const FIRST_SUBJECT: usize = 500_000_000;

/// Whether `value` is the result of a helper or a built-in, or may be anything in Rust.
fn is_computed(value: &Expr) -> bool {
    match value {
        Expr::Host(_) | Expr::Builtin(_) | Expr::Plain(_) => true,
        Expr::Choose(parts) => parts[1..].iter().any(is_computed),
        _ => false,
    }
}

impl Preparer<'_> {
    /// The ops that `fill` adds, with their own count of steps. The slots that it takes are freed.
    fn run_of(&mut self, fill: impl FnOnce(&mut Self, &mut Vec<Op>)) -> Branch {
        let outer = std::mem::take(&mut self.steps);
        let slots = self.slots.len();
        let mut ops = Vec::new();
        with_room(|| fill(self, &mut ops));
        self.slots.truncate(slots);
        let steps = std::mem::replace(&mut self.steps, outer) + ops.len() + 1;
        Branch { ops: ops.into(), steps, shape: None }
    }

    /// `choice` tells the branch from the others of its block.
    pub(super) fn branch(&mut self, nodes: &[Node], choice: usize) -> Branch {
        let Layout { items, refusals, shape, .. } =
            if self.linker.is_typed() { Layout::of(nodes) } else { Layout::without_shape(nodes) };
        let length = |item: &Item<'_>| if let Item::Text(text) = item { text.len() } else { 0 };
        let bytes: usize = items.iter().map(length).sum();
        let mut branch = self.run_of(|this, ops| {
            refusals.into_iter().for_each(|node| this.node(node, ops));
            this.items(&mut items.into_iter().peekable(), ops);
        });
        branch.steps += bytes / BYTES_PER_STEP;
        branch.shape =
            self.linker.is_typed().then(|| (key_of((&shape, choice)).max(1), shape.into()));
        branch
    }

    /// The items up to the end of their scope.
    fn items(&mut self, items: &mut Items<'_>, ops: &mut Vec<Op>) {
        loop {
            let before = next_text(items);
            let item = items.next();
            let is_grouped =
                self.linker.is_typed() && matches!(item, Some(Item::Node(_, Position::InGroup)));
            // Markup may be a template, which must not record its structure inside a group.
            if let Some(Item::Node(Node::Print(print), _)) = item
                && !(is_grouped && matches!(print.escape, Escape::Markup | Escape::Raw))
            {
                ops.push(self.print(print, [&before, &next_text(items)], None));
                continue;
            }
            ops.extend((!before.is_empty()).then(|| Op::Text(before.into())));
            match item {
                None | Some(Item::Leave | Item::End) => return,
                Some(Item::Text(text)) => ops.push(Op::Text(text.into())),
                Some(Item::Enter(scope)) => self.scope(&scope, items, ops),
                Some(Item::Node(node @ Node::UnknownTemplate(..), _)) => self.node(node, ops),
                Some(Item::Node(node, _)) if is_grouped => ops.push(Op::Wrapped(
                    Wrapping::OneValue,
                    self.run_of(|this, ops| this.node(node, ops)),
                )),
                Some(Item::Node(node, _)) => self.node(node, ops),
            }
        }
    }

    fn scope(&mut self, scope: &Scope<'_>, items: &mut Items<'_>, ops: &mut Vec<Op>) {
        let slots = self.slots.len();
        let mut inside = |this: &mut Self, ops: &mut Vec<Op>| this.items(items, ops);
        match *scope {
            Scope::Variables(bindings) => self.bindings(bindings, ops, &mut inside),
            Scope::Capture(var, nodes) => {
                let text = self.branch(nodes, 0);
                ops.push(Op::Capture(self.take_slots(&[var], 1), text));
                self.linker.enter(Opening::Captured(var));
                inside(self, ops);
                self.linker.leave();
            }
            Scope::FirstLine => ops.push(Op::Wrapped(Wrapping::KeepNewline, self.run_of(inside))),
            Scope::Control => ops.push(Op::Wrapped(Wrapping::Control, self.run_of(inside))),
            Scope::Indented(whole, own) => {
                let whole = self.plain(whole, self.tag);
                ops.push(Op::Indented(Box::new((self.run_of(inside), whole, own))));
            }
            Scope::Fragment(number) => {
                ops.push(Op::Wrapped(Wrapping::Fragment(number), self.run_of(inside)))
            }
            Scope::Guarded(regions) => {
                ops.push(Op::Wrapped(Wrapping::Guarded(regions.clone()), self.run_of(inside)))
            }
            Scope::Enclosed(enclosure) => {
                ops.push(Op::Wrapped(Wrapping::Enclosed(enclosure), self.run_of(inside)))
            }
        }
        self.slots.truncate(slots);
    }

    fn bindings(
        &mut self,
        bindings: &[(Var, ir::Expr)],
        ops: &mut Vec<Op>,
        inside: &mut dyn FnMut(&mut Self, &mut Vec<Op>),
    ) {
        let tag = self.tag;
        for (at, (var, value)) in bindings.iter().enumerate() {
            if let Some(link) = self.linker.enter(Opening::Binding(*var, value)) {
                let call = self.call(link, tag);
                self.leave_to_host(&[*var]);
                let rest = self.run_of(|this, ops| this.bindings(&bindings[at + 1..], ops, inside));
                ops.push(Op::Enter(Box::new((call, rest, Branch::default()))));
                return (0..=at).for_each(|_| self.linker.leave());
            }
            let value = value.unawaited();
            if let ir::Expr::Var(other) = value {
                self.variables.extend(self.variables.get(other).map(|same| (*var, *same)));
                continue;
            }
            let value = self.plain(value, tag);
            let slot = self.take_slots(&[*var], 1);
            if matches!(value, Expr::Plain(_)) {
                self.variables.insert(*var, Variable::MaybePlain(slot));
            }
            ops.push(Op::Set(slot, plain_or_not(value)));
        }
        inside(self, ops);
        bindings.iter().for_each(|_| self.linker.leave());
    }

    fn print(
        &mut self,
        print: &ir::Print,
        [before, after]: [&str; 2],
        whole: Option<Setting>,
    ) -> Op {
        let &ir::Print { escape, dialect, span, .. } = print;
        let names_helper = dialect == Dialect::Handlebars
            && print.value.bare_name().is_some_and(|name| self.linker.is_bare_helper(name));
        let escape = if names_helper { escape.for_helper() } else { escape };
        let is_part = self.notes_values && escape != Escape::Raw;
        Op::Print(Box::new(Print {
            before: before.into(),
            value: self.value(&print.value, print.purpose(), span),
            after: after.into(),
            escape,
            dialect,
            position: self.linker.position(span),
            setting: whole.unwrap_or(if is_part {
                Setting::PartOfAttribute
            } else {
                Setting::Ordinary
            }),
        }))
    }

    fn node(&mut self, node: &Node, ops: &mut Vec<Op>) {
        let op = match node {
            Node::Text(_)
            | Node::Let(..)
            | Node::Capture(..)
            | Node::Element { .. }
            | Node::DroppedNewline
            | Node::Indented(..)
            | Node::Control(_)
            | Node::Fragment(..)
            | Node::Guarded(..)
            | Node::Enclosed(..) => {
                return self.items(
                    &mut Layout::of(std::slice::from_ref(node)).items.into_iter().peekable(),
                    ops,
                );
            }
            Node::Print(print) => self.print(print, ["", ""], None),
            Node::Embed(value, name) => self.embed(value, name),
            Node::Content(slot) => Op::Content(*slot),

            Node::If(condition, then, otherwise) => Op::If(Box::new((
                self.condition(condition),
                self.branch(then, 0),
                self.branch(otherwise, 1),
            ))),
            Node::Each(each) => self.each(each),
            // Only Rust's types can hold a `Later`.
            Node::Await(.., body) if !self.linker.is_typed() => {
                let items = Layout::without_shape(body).items;
                return with_room(|| self.items(&mut items.into_iter().peekable(), ops));
            }
            Node::Await(place, number, body) => {
                Op::Wrapped(Wrapping::Await(*place, *number), self.branch(body, 0))
            }
            Node::Match(block) => return self.match_block(block, ops),
            Node::Block(block) => self.block(block),
            Node::Define(function) => self.define(function),
            Node::Recur { id, arguments, span } => self.recur(*id, arguments, *span),
            Node::Opaque(nodes) => Op::Wrapped(Wrapping::OneValue, self.branch(nodes, 0)),
            Node::Xml(context, nodes, span) => Op::Wrapped(
                Wrapping::Xml(*context, self.linker.position(*span)),
                self.branch(nodes, 0),
            ),
            Node::Attribute(attribute) => self.attribute(attribute),
            &Node::Merge { ref attributes, name_bits, is_xml } => {
                Op::Wrapped(Wrapping::Merge { name_bits, is_xml }, self.branch(attributes, 0))
            }
            Node::Spread { value, element, libraries, dialect, span } => {
                Op::Spread(Box::new(Spread {
                    value: self.value(value, Purpose::Attributes, *span),
                    element: element.as_str().into(),
                    libraries: *libraries,
                    dialect: *dialect,
                    position: self.linker.position(*span),
                }))
            }
            Node::KeepNewline(nodes) => Op::Wrapped(Wrapping::KeepNewline, self.branch(nodes, 0)),
            Node::Fragile(enclosure, span) => Op::Fragile(*enclosure, self.linker.position(*span)),
            Node::Rearranged(..) if !self.linker.is_typed() => return,
            Node::Rearranged(reason, span) => {
                Op::Rearranged(reason.as_str().into(), self.linker.position(*span))
            }
            Node::UnknownTemplate(name, span) => Op::UnknownTemplate(
                self.value(name, Purpose::Inspect, *span),
                self.linker.position(*span),
            ),
        };
        ops.push(op);
    }

    fn embed(&mut self, value: &ir::Expr, name: &ir::Name) -> Op {
        let link = self
            .linker
            .value(value, Purpose::Template)
            .filter(|link| link.purpose == Purpose::Template);
        let value = match link {
            Some(link) => Expr::Host(Box::new(self.call(link, name.span))),
            None => self.refusal(Unknown::Template(name), true),
        };
        let before = "".into();
        let after = "".into();
        let position = self.linker.position(name.span);
        let escape = Escape::Markup;
        let dialect = Dialect::Spacebars;
        let setting = Setting::Ordinary;
        Op::Print(Box::new(Print { before, value, after, escape, dialect, position, setting }))
    }

    fn attribute(&mut self, attribute: &ir::Attribute) -> Op {
        let &ir::Attribute { ref before, ref value, ref after, when_empty, url } = attribute;
        // One tag can be judged before anything is written.
        if let ([Node::Text(before)], [Node::Print(print)]) = (before.as_slice(), value.as_slice())
            && attribute.can_be_judged_by(print)
        {
            return self.print(
                print,
                [before, after],
                Some(Setting::WholeAttribute(when_empty, url)),
            );
        }
        let before = self.branch(before, 0);
        let outer = std::mem::replace(&mut self.notes_values, true);
        let value = self.branch(value, 0);
        self.notes_values = outer;
        Op::Attribute(Box::new(Attribute {
            before,
            value,
            after: after.as_str().into(),
            when_empty,
            url,
        }))
    }

    /// Enters `block`, and gives the call that runs it, or else its `value`.
    fn open(
        &mut self,
        block: Opening<'_>,
        value: &ir::Expr,
        purpose: Purpose,
        tag: Span,
    ) -> (Expr, bool) {
        match self.linker.enter(block) {
            Some(link) => (Expr::Host(Box::new(self.call(link, tag))), true),
            None => (self.value(value, purpose, tag), false),
        }
    }

    fn each(&mut self, each: &ir::Each) -> Op {
        let outer = std::mem::replace(&mut self.tag, each.span);
        let (sequence, is_hosted) =
            self.open(Opening::Each(each), &each.sequence, Purpose::Plain, each.span);
        let first_slot = self.take_slots(&each.turn.all(), each.turn.all().len());
        if is_hosted {
            self.leave_to_host(&[each.turn.item, each.turn.key]);
        }
        let body = self.branch(&each.body, 0);
        let reads_place = self.slots.drain(first_slot..).skip(1).any(|is_read| is_read);
        self.linker.leave();
        self.tag = outer;
        let otherwise = (!each.otherwise.is_empty())
            .then(|| [self.branch(&each.otherwise, 0), self.branch(&[], 1)]);
        let dialect = each.dialect;
        let position = self.linker.position(each.span);
        Op::Each(Box::new(Each {
            sequence,
            first_slot,
            reads_place,
            body,
            otherwise,
            dialect,
            position,
        }))
    }

    fn block(&mut self, block: &ir::Block) -> Op {
        let opening = Opening::Block(block);
        let purpose = if self.linker.is_typed() { Purpose::Plain } else { Purpose::Block };
        let (value, is_hosted) = self.open(opening, &block.value, purpose, block.span);
        let is_sure = block.accepts != Accepts::AnyData && !is_computed(&value);
        let refusal = self.refusal(Unknown::Block(block), is_sure);
        let first_slot = self.take_slots(&opening.variables(), Block::SLOTS);
        if is_hosted {
            self.leave_to_host(&[block.turn.item, block.variables]);
        }
        self.blocks.insert(block.turn.item, first_slot);
        let body = self.branch(&block.body, 0);
        self.linker.leave();
        // A helper may render this branch between two turns, which set every slot again.
        self.slots.truncate(first_slot);
        Op::Block(Box::new(Block {
            value,
            accepts: block.accepts,
            first_slot,
            inside: block.inside.and_then(|outer| self.blocks.get(&outer).copied()),
            body,
            otherwise: block.otherwise.as_ref().map(|nodes| self.branch(nodes, 1)),
            escape: block.escape,
            dialect: block.dialect,
            position: self.linker.position(block.span),
            refusal,
        }))
    }

    fn match_block(&mut self, block: &ir::Match, ops: &mut Vec<Op>) {
        let subject = Var(FIRST_SUBJECT + self.variables.len());
        let arms = block.arms.iter().enumerate();
        let arms: Vec<_> = arms
            .flat_map(|(at, (patterns, body))| patterns.iter().map(move |own| (at, own, body)))
            .collect();
        ops.push(Op::Wrapped(
            Wrapping::Nothing,
            self.run_of(|this, ops| {
                this.bindings(&[(subject, block.subject.clone())], ops, &mut |this, ops| {
                    let mut rest = this.branch(block.otherwise.as_deref().unwrap_or_default(), 0);
                    if block.otherwise.is_none() {
                        if this.linker.enter(Opening::AllVariants(subject, block)).is_none() {
                            rest = this.refused(block.span);
                        }
                        this.linker.leave();
                    }
                    for &(at, pattern, body) in arms.iter().rev() {
                        let variant = Opening::Variant(subject, pattern);
                        rest = match this.linker.enter(variant) {
                            Some(link) => this.run_of(|this, ops| {
                                this.leave_to_host(&variant.variables());
                                let call = this.call(link, block.span);
                                ops.push(Op::Enter(Box::new((
                                    call,
                                    this.branch(body, at + 1),
                                    rest,
                                ))));
                            }),
                            None => this.refused(if this.linker.is_typed() {
                                pattern.span
                            } else {
                                block.span
                            }),
                        };
                        this.linker.leave();
                    }
                    ops.push(Op::Wrapped(Wrapping::Nothing, rest));
                });
            }),
        ));
    }

    /// A branch that fails, since the `#match` at `span` needs Rust code.
    fn refused(&mut self, span: Span) -> Branch {
        self.run_of(|this, ops| {
            let refusal = this.refusal(Unknown::Rust("`#match` on a Rust enum", span), true);
            ops.push(Op::Set(this.take_slots(&[], 1), refusal));
        })
    }

    fn define(&mut self, function: &ir::Function) -> Op {
        let opening = Opening::Define(function);
        let number = self.functions.len();
        let link = self.linker.enter(opening);
        let is_hosted = link.is_some();
        let variables = opening.variables();
        let arguments = match link {
            Some(link) => Arguments::Hosted(self.call(link, function.span)),
            None => self.passed(&opening.values(), function.span),
        };
        let first_slot = self.take_slots(&variables, variables.len());
        if is_hosted {
            self.leave_to_host(&variables);
        } else if self.linker.is_typed() {
            self.variables.extend(
                variables
                    .iter()
                    .zip(first_slot..)
                    .map(|(var, at)| (*var, Variable::MaybePlain(at))),
            );
        }
        self.functions.push(Function::default());
        self.function_numbers.insert(function.id, (number, is_hosted));
        let body = self.branch(&function.body, 0);
        self.functions[number] = Function { first_slot, parameters: variables.len(), body };
        self.slots.truncate(first_slot);
        self.linker.leave();
        Op::Run(number, arguments, self.linker.position(function.span))
    }

    fn passed(&mut self, values: &[ir::Expr], tag: Span) -> Arguments {
        Arguments::Values(values.iter().map(|value| plain_or_not(self.plain(value, tag))).collect())
    }

    fn recur(&mut self, id: usize, arguments: &[ir::Expr], span: Span) -> Op {
        let (number, is_hosted) = self.function_numbers.get(&id).copied().unwrap_or_default();
        let link = self.linker.enter(Opening::Recur(id, arguments));
        self.linker.leave();
        let arguments = match (is_hosted, link) {
            (true, Some(link)) => Arguments::Hosted(self.call(link, span)),
            (true, None) => {
                Arguments::Values(Box::new([self.refusal(Unknown::Rust("this", span), true)]))
            }
            (false, _) => self.passed(arguments, span),
        };
        Op::Run(number, arguments, self.linker.position(span))
    }
}
