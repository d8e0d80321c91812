//! Data contexts, as far as they are known without types.

use std::collections::HashSet;
use std::rc::Rc;

use crate::Span;
use crate::ir::{Expr, Keeps, Name, Reading, Recipient, Side, Standing, Var};

#[derive(Debug)]
pub(crate) enum Context {
    /// A variable, the root, or something missing: an expression that costs nothing to repeat.
    Value(Expr),
    /// The Rust variables around `template!`.
    Locals,
    /// Named values, and what other names fall back to.
    Object(Vec<(String, Var)>, Behind),
    /// One of two, depending on whether a block kept the context around it.
    Either { keeps: Keeps, kept: Rc<Context>, replaced: Rc<Context>, setter: Setter },
}

/// What is behind named values.
#[derive(Clone, Debug)]
pub(crate) enum Behind {
    /// The context that they were added to.
    Context(Rc<Context>),
    /// Nothing: they are all that this gets.
    Nothing(Recipient),
}

/// A kind of block that may or may not set a context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Setter {
    Helper,
    Section,
}

/// The current context and those that `..` reaches.
#[derive(Debug)]
pub(crate) enum Contexts {
    End,
    Set(Rc<Context>, Rc<Contexts>),
    /// Inside a block that may or may not set a context. `here` is where `this` is read and where
    /// bare names are.
    MaybeSet {
        given: Var,
        here: [Rc<Context>; 2],
        outer: Rc<Contexts>,
    },
    /// Inside a Handlebars partial, from where `..` reaches nothing.
    Sealed(Rc<Contexts>),
}

impl Contexts {
    /// The context `up` levels out.
    ///
    /// Every `Either` counts against `budget`; the result is useless once that is spent.
    pub fn at(&self, up: usize, reading: Reading, budget: &mut usize) -> Option<Rc<Context>> {
        match self {
            Self::Set(context, _) if up == 0 => Some(context.clone()),
            Self::Set(_, outer) => outer.at(up - 1, reading, budget),
            Self::Sealed(inner) if up == 0 => inner.at(0, reading, budget),
            Self::Sealed(_) | Self::End => None,
            Self::MaybeSet { here, .. } if up == 0 => Some(here[reading as usize].clone()),
            Self::MaybeSet { given, outer, .. } => {
                *budget = budget.checked_sub(1)?;
                let [kept, replaced] = [up, up - 1].map(|up| {
                    outer.at(up, reading, budget).unwrap_or_else(|| Context::of(Expr::Nothing))
                });
                let keeps = Keeps { block: *given, reading: Reading::This, throughout: false };
                Some(Rc::new(Context::Either { keeps, kept, replaced, setter: Setter::Section }))
            }
        }
    }

    /// These contexts inside a block that may set `given`, and the block that they were already
    /// inside, if it is of this kind.
    ///
    /// Blocks of this kind that nest are joined into one question, with what they give worked out
    /// once in `bindings`. A name then costs the same at any depth.
    pub fn maybe_set(
        self: Rc<Self>,
        given: Var,
        setter: Setter,
        fresh: [Var; 2],
        bindings: &mut Vec<(Var, Expr)>,
    ) -> (Self, Option<Var>) {
        let outer = [Reading::This, Reading::Names].map(|reading| {
            self.at(0, reading, &mut 0).unwrap_or_else(|| Context::of(Expr::Nothing))
        });
        let inside = match &*outer[1] {
            Context::Either { keeps, .. } if keeps.reading == Reading::Names => Some(keeps.block),
            _ => None,
        };
        let here = [Reading::This, Reading::Names].map(|reading| {
            let own = Keeps { block: given, reading, throughout: false };
            let given = Context::of(Expr::Var(given));
            let outer = &outer[reading as usize];
            let (kept, replaced, setter) = match &**outer {
                Context::Either { keeps, kept, replaced, setter: outer_setter }
                    if inside.is_some() =>
                {
                    let before =
                        Context::of(Expr::Gate(Box::new(replaced.value()), *keeps, Side::Replaced));
                    let var = fresh[reading as usize];
                    bindings.push((
                        var,
                        Context::Either { keeps: own, kept: before, replaced: given, setter }
                            .value(),
                    ));
                    (kept.clone(), Context::of(Expr::Var(var)), setter.max(*outer_setter))
                }
                _ => (outer.clone(), given, setter),
            };
            Rc::new(Context::Either {
                keeps: Keeps { throughout: true, ..own },
                kept,
                replaced,
                setter,
            })
        });
        (Self::MaybeSet { given, here, outer: self }, inside)
    }
}

/// The answers on the way to one side of nested [`Context::Either`]s.
type Gates = Vec<(Keeps, Side)>;

fn gated(value: Expr, gates: &Gates) -> Box<Expr> {
    gates
        .iter()
        .fold(Box::new(value), |value, (keeps, side)| Box::new(Expr::Gate(value, *keeps, *side)))
}

fn either(
    keeps: Keeps,
    sides: [&Context; 2],
    gates: &mut Gates,
    read: &dyn Fn(&Context, &mut Gates) -> Expr,
) -> Expr {
    let values = [(sides[0], Side::Kept), (sides[1], Side::Replaced)].map(|(context, side)| {
        gates.push((keeps, side));
        let value = read(context, gates);
        gates.pop();
        value
    });
    Expr::Either(keeps, Box::new(values))
}

impl Context {
    pub fn of(value: Expr) -> Rc<Self> {
        Rc::new(Self::Value(value))
    }

    /// The most bytes that the name at `span` gains by being read here, behind so many `gates`.
    pub fn weight(&self, span: Span, gates: usize) -> usize {
        let own = gates * size_of::<Expr>() + gates.min(1) * (span.end - span.start);
        match self {
            Self::Value(_) | Self::Locals => own,
            Self::Object(fields, behind) => {
                let names: usize =
                    fields.iter().map(|(name, _)| size_of::<(String, Expr)>() + name.len()).sum();
                match behind {
                    Behind::Context(base) => fields.len() + base.weight(span, gates),
                    Behind::Nothing(_) => own + names,
                }
            }
            Self::Either { kept, replaced, .. } => {
                kept.weight(span, gates + 1) + replaced.weight(span, gates + 1)
            }
        }
    }

    /// The context itself: `this`.
    pub fn value(&self) -> Expr {
        self.gated_value(&mut Gates::new())
    }

    fn gated_value(&self, gates: &mut Gates) -> Expr {
        match self {
            Self::Value(value) => *gated(value.clone(), gates),
            Self::Locals => *gated(Expr::Root, gates),
            Self::Object(_, Behind::Context(base)) => base.gated_value(gates),
            Self::Object(fields, Behind::Nothing(_)) => *gated(
                Expr::Object(
                    fields.iter().map(|(name, var)| (name.clone(), Expr::Var(*var))).collect(),
                ),
                gates,
            ),
            Self::Either { keeps, kept, replaced, .. } => {
                either(*keeps, [kept, replaced], gates, &Self::gated_value)
            }
        }
    }

    /// The context's member `name`.
    pub fn member(&self, name: &Name, standing: Standing) -> Expr {
        self.gated_member(name, standing, &mut Gates::new())
    }

    fn gated_member(&self, name: &Name, standing: Standing, gates: &mut Gates) -> Expr {
        let step =
            |base: Expr, gates: &Gates| Expr::Step(gated(base, gates), name.clone(), standing);
        match self {
            Self::Value(value) => step(value.clone(), gates),
            Self::Locals if gates.iter().all(|(_, side)| *side == Side::Replaced) => {
                Expr::Local(name.clone())
            }
            // Naming a local that does not exist is an error that no gate can hold back.
            Self::Locals => step(Expr::Root, gates),
            Self::Object(fields, base) => {
                match (fields.iter().find(|(known, _)| *known == name.text), base) {
                    (Some((_, var)), _) => Expr::Var(*var),
                    (None, Behind::Context(base)) => base.gated_member(name, standing, gates),
                    (None, Behind::Nothing(Recipient::Slot)) => step(Expr::Nothing, gates),
                    (None, Behind::Nothing(recipient)) => step(
                        Expr::Unlisted(
                            fields.iter().map(|(known, _)| known.clone()).collect(),
                            *recipient,
                        ),
                        gates,
                    ),
                }
            }
            Self::Either { setter: Setter::Helper, .. }
                if standing != Standing::AfterDot && self.may_be_locals() =>
            {
                Expr::Local(name.clone())
            }
            Self::Either { keeps, kept, replaced, .. } => {
                either(*keeps, [kept, replaced], gates, &|context, gates| {
                    context.gated_member(name, standing, gates)
                })
            }
        }
    }

    fn may_be_locals(&self) -> bool {
        match self {
            Self::Locals => true,
            Self::Either { kept, setter: Setter::Helper, .. } => kept.may_be_locals(),
            _ => false,
        }
    }

    /// This context with `fields` added, as a Handlebars partial's hash arguments are.
    pub fn extended(self: Rc<Self>, mut fields: Vec<(String, Var)>) -> Self {
        let Self::Object(older, base) = &*self else {
            return Self::Object(fields, Behind::Context(self));
        };
        let new: HashSet<&String> = fields.iter().map(|(name, _)| name).collect();
        let kept: Vec<(String, Var)> =
            older.iter().filter(|(name, _)| !new.contains(name)).cloned().collect();
        fields.extend(kept);
        Self::Object(fields, base.clone())
    }
}
