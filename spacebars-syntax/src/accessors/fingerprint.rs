//! What an expression computes, wherever it stands and whatever its literals are.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use crate::ir::{
    Asks, Block, Call, Each, Expr, Function, Match, Name, Pattern, Recipient, Standing, Var,
};
use crate::{Span, snake_case};

/// Which helpers a name can find.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// The template's own.
    Own,
    /// Also the global ones, as for a name that stands alone.
    Bare,
    /// Also those in scope.
    Called,
}

/// A name that may be a helper's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    /// In snake case.
    pub name: String,
    /// The template that it is written in.
    pub template: Option<String>,
    /// What it can find.
    pub reach: Reach,
    /// The key of the data context of a call.
    pub context: u64,
}

/// Tells which accessor computes an expression.
#[derive(Clone, Debug, Default)]
pub struct Fingerprint {
    /// Equal for expressions that the same code computes, if their mentions find the same helpers.
    pub key: u64,
    /// A hash that, unlike `key`, tells a variable from the path that it was set to. So a method
    /// that is bound to a name still runs once.
    pub exact: u64,
    /// Its names that may be helpers'.
    pub mentions: Vec<Mention>,
    /// Its literals, in order.
    pub literals: Vec<Expr>,
    /// Where its names stand, in order.
    pub spans: Vec<Span>,
}

/// A hash that is the same in the macro and in the program, which one compiler builds.
pub fn key_of(parts: impl Hash) -> u64 {
    let mut hasher = Portable(DefaultHasher::new());
    parts.hash(&mut hasher);
    hasher.finish()
}

/// Lengths and variants are hashed as 64 bits, since the program may be for another machine.
struct Portable(DefaultHasher);

impl Hasher for Portable {
    fn finish(&self) -> u64 {
        self.0.finish()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }

    fn write_u64(&mut self, number: u64) {
        self.write(&number.to_le_bytes());
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    fn write_isize(&mut self, number: isize) {
        self.write_u64(number as u64);
    }
}

impl Fingerprint {
    fn new(key: u64) -> Self {
        Self { key, exact: key, ..Self::default() }
    }

    /// The fingerprint of the variable `role` of the block that has this fingerprint.
    fn variable(&self, role: usize) -> Self {
        // Without the word, the first variable would hash as a second block of this kind does.
        let [key, exact] = [self.key, self.exact].map(|block| key_of(("variable", block, role)));
        Self { key, exact, ..Self::default() }
    }

    fn absorb(&mut self, part: Self) {
        self.key = key_of((self.key, part.key));
        self.exact = key_of((self.exact, part.exact));
        self.mentions.extend(part.mentions);
        self.literals.extend(part.literals);
        self.spans.extend(part.spans);
    }
}

/// The start of a block whose content sees Rust values.
#[derive(Clone, Copy)]
pub enum Opening<'a> {
    /// One variable with its value.
    Binding(Var, &'a Expr),
    /// A variable for text that is only known while rendering.
    Captured(Var),
    /// A loop.
    Each(&'a Each),
    /// One variant of the enum in this variable.
    Variant(Var, &'a Pattern<Var>),
    /// The end of a `#match` on this variable, which must have named every variant.
    AllVariants(Var, &'a Match),
    /// A block helper, a component or a section.
    Block(&'a Block),
    /// The first call of a template that includes itself.
    Define(&'a Function),
    /// A later call of the one with this id.
    Recur(usize, &'a [Expr]),
}

impl Opening<'_> {
    /// The values that the block takes.
    pub fn values(self) -> Vec<Expr> {
        match self {
            Self::Binding(_, value) => vec![value.clone()],
            Self::Captured(_) => Vec::new(),
            Self::Each(each) => vec![each.sequence.clone()],
            Self::Variant(subject, _) | Self::AllVariants(subject, _) => vec![Expr::Var(subject)],
            Self::Block(block) => vec![block.value.clone()],
            Self::Define(function) => {
                function.parameters.iter().map(|(_, value)| value.clone()).collect()
            }
            Self::Recur(_, arguments) => arguments.to_vec(),
        }
    }

    /// The variables that it sets.
    pub fn variables(self) -> Vec<Var> {
        match self {
            Self::Binding(var, _) | Self::Captured(var) => vec![var],
            Self::Each(each) => each.turn.all().to_vec(),
            Self::Variant(_, pattern) => pattern.fields.iter().map(|(_, var)| *var).collect(),
            Self::Block(block) => {
                [&block.turn.all()[..], &[block.in_list, block.variables]].concat()
            }
            Self::Define(function) => function.parameters.iter().map(|(var, _)| *var).collect(),
            Self::AllVariants(..) | Self::Recur(..) => Vec::new(),
        }
    }

    /// Whether this only gives a name to a path. Its block can then be entered from anywhere.
    pub fn names_a_path(self) -> bool {
        matches!(self, Self::Binding(_, value) if is_path(value))
    }
}

/// The blocks that are open at one place of a template, and what their variables hold.
pub struct Scopes<'a> {
    template_at: &'a dyn Fn(Span) -> Option<String>,
    variables: HashMap<Var, Fingerprint>,
    open: Vec<u64>,
}

impl<'a> Scopes<'a> {
    /// The start of a template. `template_at` names the template that a span is written in.
    pub fn new(template_at: &'a dyn Fn(Span) -> Option<String>) -> Self {
        Self { template_at, variables: HashMap::new(), open: Vec::new() }
    }

    fn of_variable(&self, var: Var) -> Fingerprint {
        self.variables.get(&var).cloned().unwrap_or_default()
    }

    /// The fingerprint of `value`.
    pub fn of(&self, value: &Expr) -> Fingerprint {
        let name = |name: &Name| key_of((&name.text, name.exact));
        let answer = |keeps: &crate::ir::Keeps| {
            key_of((self.of_variable(keeps.block).key, keeps.reading as u8, keeps.throughout))
        };
        let (own, span) = match value {
            Expr::Var(var) => return self.of_variable(*var),
            // The interpreter passes its text as it does a literal, so an edit needs no build.
            Expr::Message(_) if value.is_fixed_message() => {
                let text = self.of(&Expr::Text(String::new()));
                return Fingerprint { literals: vec![value.clone()], ..text };
            }
            Expr::Message(call) => (key_of((call.checksum(), call.landing as u8)), Some(call.span)),
            // Nearly all are no `Later`, so an edit may add or remove such a `#let`.
            Expr::Awaited(inner, awaited) if awaited.asks == Asks::NOTHING => {
                let inner = self.of(inner);
                return Fingerprint { exact: key_of(("awaited", inner.exact)), ..inner };
            }
            Expr::Awaited(_, awaited) => (key_of(awaited.asks), None),
            Expr::HasState(_, state) => (*state as u64, None),
            Expr::Local(own)
            | Expr::Step(_, own, _)
            | Expr::Method(_, own, _)
            | Expr::Constant(own, _)
            | Expr::UnlessHelper(_, own)
            | Expr::Global(own, _)
            | Expr::Given(_, own) => (name(own), Some(own.span)),
            Expr::Call(call) | Expr::CallOr(call, _) | Expr::DataOr(_, call) => {
                (shape_of(call), Some(call.name.span))
            }
            Expr::Binding(call, action) => {
                (key_of((shape_of(call), name(action))), Some(call.name.span))
            }
            Expr::List(items) => (key_of(format!("{items:?}")), None),
            Expr::WideInteger(number) => (key_of(number), None),
            Expr::Choose(_, span) => (0, Some(*span)),
            Expr::Items(items, _) => (key_of(items.len()), None),
            // Whether a name may be missing depends on who gets the arguments.
            Expr::Unlisted(_, Recipient::Template(end) | Recipient::With(end)) => {
                (key_of((self.template_at)(*end)), None)
            }
            Expr::Either(keeps, _) => (answer(keeps), None),
            Expr::Gate(_, keeps, side) => (key_of((answer(keeps), *side as u8)), None),
            Expr::Object(fields) => {
                (key_of(fields.iter().map(|(name, _)| name).collect::<Vec<_>>()), None)
            }
            Expr::HasContent(slot) => (*slot as u64, None),
            Expr::Slot(kind, _) => (key_of(kind.key()), kind.span()),
            Expr::Indent(outer, more) => (key_of((self.of_variable(*outer).key, more)), None),
            _ => (0, None),
        };
        let mut fingerprint = Fingerprint {
            mentions: self.mention(value).into_iter().collect(),
            literals: value.is_literal().then(|| value.clone()).into_iter().collect(),
            spans: span.into_iter().collect(),
            ..Fingerprint::new(key_of((discriminant(value), own)))
        };
        for (at, part) in value.parts().into_iter().enumerate() {
            fingerprint.absorb(match part {
                Expr::Text(text) if at == 1 && value.is_lookup_of_name() => {
                    Fingerprint::new(key_of(text))
                }
                part => self.of(part),
            });
        }
        fingerprint
    }

    /// The name that `value` starts with, if it may be a helper's.
    pub fn mention(&self, value: &Expr) -> Option<Mention> {
        let (name, reach, context) = match value {
            Expr::Step(_, name, Standing::Alone) if !name.exact => (name, Reach::Bare, 0),
            Expr::Step(_, name, Standing::AsData) if !name.exact => (name, Reach::Own, 0),
            _ => {
                let call = value.call()?;
                let Fingerprint { key, literals, .. } = self.of(&call.context);
                (&call.name, Reach::Called, key_of((key, format!("{literals:?}"))))
            }
        };
        let template = (self.template_at)(name.span);
        Some(Mention { name: snake_case(&name.text), template, reach, context })
    }

    /// The fingerprint of a helper's `call` with any simple values as its arguments.
    pub fn of_any_arguments(&self, call: &Call) -> Fingerprint {
        let mentions = self.mention(&Expr::Call(Box::new(call.clone()))).into_iter().collect();
        let spans = vec![call.name.span];
        Fingerprint { mentions, spans, ..Fingerprint::new(key_of(("any", shape_of(call)))) }
    }

    /// The fingerprint of `block`. It differs from those of the blocks around it.
    pub fn of_block(&self, block: Opening<'_>) -> Fingerprint {
        let details = match block {
            Opening::Variant(_, pattern) => {
                let fields: Vec<&String> = pattern.fields.iter().map(|(name, _)| name).collect();
                key_of((&pattern.variant, fields))
            }
            Opening::AllVariants(_, block) => {
                let patterns = block.arms.iter().flat_map(|(patterns, _)| patterns);
                key_of(patterns.map(|pattern| &pattern.variant).collect::<Vec<_>>())
            }
            Opening::Block(block) => {
                key_of((block.accepts as u8, block.inside.map(|outer| self.of_variable(outer).key)))
            }
            _ => 0,
        };
        let mut fingerprint = Fingerprint::new(key_of((discriminant(&block), details)));
        block.values().iter().for_each(|value| fingerprint.absorb(self.of(value)));
        while self.open.contains(&fingerprint.key) {
            fingerprint.absorb(Fingerprint::default());
        }
        fingerprint
    }

    /// Enters `block`. Without an accessor for it, a variable stands for its value.
    pub fn enter(&mut self, block: Opening<'_>, has_accessor: bool) {
        let fingerprint = self.of_block(block);
        for (role, var) in block.variables().into_iter().enumerate() {
            let own = fingerprint.variable(role);
            let own = match block {
                Opening::Captured(_) => {
                    let text = self.of(&Expr::Text(String::new()));
                    Fingerprint { literals: vec![Expr::Var(var)], ..text }
                }
                Opening::Binding(_, value) if !has_accessor => self.of(value),
                Opening::Binding(_, value) if is_path(value) && fingerprint.literals.is_empty() => {
                    Fingerprint { exact: own.exact, ..self.of(value) }
                }
                _ => own,
            };
            self.variables.insert(var, own);
        }
        self.open.push(if has_accessor { fingerprint.key } else { 0 });
    }

    /// Leaves the innermost block.
    pub fn leave(&mut self) {
        self.open.pop();
    }
}

fn shape_of(call: &Call) -> u64 {
    let keywords: Vec<&String> = call.keywords.iter().map(|(name, _)| &name.text).collect();
    key_of((&call.name.text, call.positional.len(), keywords, &call.literal_keywords))
}

/// Whether `value` only reads names, so that it may be read again in place of its variable.
fn is_path(value: &Expr) -> bool {
    match value {
        Expr::Step(base, ..) => is_path(base),
        Expr::Awaited(inner, awaited) => awaited.asks == Asks::NOTHING && is_path(inner),
        other => matches!(
            other,
            Expr::Root
                | Expr::Local(_)
                | Expr::Var(_)
                | Expr::Nothing
                | Expr::Unlisted(..)
                | Expr::Constant(_, None)
        ),
    }
}
