//! What an expression means, wherever it stands and whatever its literals are.
//!
//! For reloading, the macro compiles a provider for each meaning in a template, and the interpreter
//! looks those of the edited template up. Both get them from here.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use crate::ir::{Block, Call, Expr, Name, Pattern, Standing, Var};
use crate::{Span, snake_case};

/// The built-in helpers. None of them reads the data context.
#[rustfmt::skip]
pub const BUILTINS: [&str; 24] = [
    "eq", "ne", "lt", "lte", "gt", "gte", "and", "or", "not", "concat", "json", "lookup", "formatdate",
    "len", "add", "sub", "mul", "div", "mod", "range", "join", "contains", "default", "log",
];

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

/// A name that may be a helper's. `Text` is `&str` in generated code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention<Text = String> {
    /// In snake case.
    pub name: Text,
    /// The template that it is written in.
    pub template: Option<Text>,
    /// What it can find.
    pub reach: Reach,
    /// The key of the data context of a call.
    pub context: u64,
}

/// See the module's documentation.
#[derive(Clone, Debug, Default)]
pub struct Meaning {
    /// Equal for expressions that the same code computes, if their mentions find the same helpers.
    pub key: u64,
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

impl Meaning {
    /// The meaning of the variable `role` of the block that this is the meaning of.
    pub fn variable(&self, role: impl Hash) -> Self {
        Self { key: key_of((self.key, role)), ..Self::default() }
    }

    /// The meaning of the helper `name`, where it needs neither arguments nor a context.
    pub fn of_bare_helper(name: &str, template: Option<&str>) -> Self {
        let (name, template) = (snake_case(name), template.map(str::to_owned));
        let key = key_of(("bare", &name));
        Self {
            key,
            mentions: vec![Mention { name, template, reach: Reach::Bare, context: 0 }],
            ..Self::default()
        }
    }

    fn absorb(&mut self, part: Self) {
        self.key = key_of((self.key, part.key));
        self.mentions.extend(part.mentions);
        self.literals.extend(part.literals);
        self.spans.extend(part.spans);
    }
}

/// What is known at one place of a template.
pub trait Surroundings {
    /// The meaning of a variable that is in scope.
    fn of_variable(&self, var: Var) -> Meaning;

    /// The template that `span` is written in.
    fn template_at(&self, span: Span) -> Option<&str>;

    /// Whether the block with this `key` is around this place.
    fn has_open(&self, key: u64) -> bool;

    /// The meaning of `value`.
    fn of(&self, value: &Expr) -> Meaning {
        let name = |name: &Name| key_of((&name.text, name.exact));
        let answer = |keeps: &crate::ir::Keeps| {
            key_of((self.of_variable(keeps.block).key, keeps.reading as u8, keeps.throughout))
        };
        let (own, span) = match value {
            Expr::Var(var) => return self.of_variable(*var),
            Expr::Local(own)
            | Expr::Step(_, own, _)
            | Expr::Method(_, own, _)
            | Expr::Constant(own, _)
            | Expr::UnlessHelper(_, own)
            | Expr::Global(own, _)
            | Expr::Given(_, own)
            | Expr::Unshadowed(own) => (name(own), Some(own.span)),
            Expr::Call(call) | Expr::CallOr(call, _) | Expr::DataOr(_, call) => {
                (shape_of(call), Some(call.name.span))
            }
            Expr::Binding(call, action) => {
                (key_of((shape_of(call), name(action))), Some(call.name.span))
            }
            Expr::List(items) => (key_of(format!("{items:?}")), None),
            Expr::WideInteger(number) => (key_of(number), None),
            Expr::Choose(_, span) => (0, Some(*span)),
            Expr::Either(keeps, _) => (answer(keeps), None),
            Expr::Gate(_, keeps, side) => (key_of((answer(keeps), *side as u8)), None),
            Expr::Object(fields) => {
                (key_of(fields.iter().map(|(name, _)| name).collect::<Vec<_>>()), None)
            }
            Expr::HasContent(slot) => (*slot as u64, None),
            Expr::Indent(outer, more) => (key_of((self.of_variable(*outer).key, more)), None),
            _ => (0, None),
        };
        let mut meaning = Meaning {
            key: key_of((discriminant(value), own)),
            mentions: self.mention(value).into_iter().collect(),
            literals: value.is_literal().then(|| value.clone()).into_iter().collect(),
            spans: span.into_iter().collect(),
        };
        for (at, part) in value.parts().into_iter().enumerate() {
            meaning.absorb(match part {
                Expr::Text(text) if at == 1 && value.is_lookup_of_name() => {
                    Meaning { key: key_of(text), ..Meaning::default() }
                }
                part => self.of(part),
            });
        }
        meaning
    }

    /// The name that `value` starts with, if it may be a helper's.
    fn mention(&self, value: &Expr) -> Option<Mention> {
        let (name, reach, context) = match value {
            Expr::Step(_, name, Standing::Alone) if !name.exact => (name, Reach::Bare, 0),
            Expr::Step(_, name, Standing::AsData) if !name.exact => (name, Reach::Own, 0),
            _ => {
                let call = value.call()?;
                let Meaning { key, literals, .. } = self.of(&call.context);
                (&call.name, Reach::Called, key_of((key, format!("{literals:?}"))))
            }
        };
        let template = self.template_at(name.span).map(str::to_owned);
        Some(Mention { name: snake_case(&name.text), template, reach, context })
    }

    /// The meaning of a helper's `call` with any simple values as its arguments.
    fn of_any_arguments(&self, call: &Call) -> Meaning {
        let mentions = self.mention(&Expr::Call(Box::new(call.clone()))).into_iter().collect();
        Meaning {
            key: key_of(("any", shape_of(call))),
            mentions,
            literals: Vec::new(),
            spans: vec![call.name.span],
        }
    }

    /// The meaning of a block of some `kind` that takes `values`. It differs from those around it.
    fn of_block(&self, kind: impl Hash, values: &[&Expr]) -> Meaning
    where
        Self: Sized,
    {
        let mut meaning = Meaning { key: key_of(kind), ..Meaning::default() };
        values.iter().for_each(|value| meaning.absorb(self.of(value)));
        while self.has_open(meaning.key) {
            meaning.key = key_of(meaning.key);
        }
        meaning
    }

    /// The meanings of a binding of `value`, and of its variable. That of a path is the path's own.
    fn of_binding(&self, value: &Expr) -> [Meaning; 2]
    where
        Self: Sized,
    {
        let (binding, own) = (self.of_block("let", &[value]), self.of(value));
        let variable =
            if is_path(value) && own.literals.is_empty() { own } else { binding.variable("value") };
        [binding, variable]
    }

    /// The meaning of a block that Rust code runs.
    fn of_played(&self, block: &Block) -> Meaning
    where
        Self: Sized,
    {
        let inside = block.inside.map(|outer| self.of_variable(outer).key);
        self.of_block(("play", block.accepts as u8, inside), &[&block.value])
    }

    /// The meaning of one variant of a `#match`.
    fn of_variant(&self, subject: &Expr, pattern: &Pattern<Var>) -> Meaning
    where
        Self: Sized,
    {
        let fields: Vec<&String> = pattern.fields.iter().map(|(name, _)| name).collect();
        self.of_block(("when", &pattern.variant, fields), &[subject])
    }
}

fn shape_of(call: &Call) -> u64 {
    let keywords: Vec<&String> = call.keywords.iter().map(|(name, _)| &name.text).collect();
    key_of((&call.name.text, call.positional.len(), keywords))
}

/// Whether `value` only reads names, so that it may be read again in place of its variable.
fn is_path(value: &Expr) -> bool {
    match value {
        Expr::Step(base, ..) => is_path(base),
        other => matches!(
            other,
            Expr::Root
                | Expr::Local(_)
                | Expr::Var(_)
                | Expr::Nothing
                | Expr::Unlisted(_)
                | Expr::Constant(_, None)
        ),
    }
}
