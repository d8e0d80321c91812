//! Data contexts, as far as they are known without types.

use std::rc::Rc;

use crate::ir::{Expr, Keeps, Name, Var};

#[derive(Debug)]
pub(super) enum Context {
    /// A variable, the root, or something missing: an expression that costs nothing to repeat.
    Value(Expr),
    /// The Rust variables around `template!`.
    Locals,
    /// Named values, and what other names fall back to.
    Object(Vec<(String, Var)>, Option<Rc<Context>>),
    /// One of two, depending on whether a block kept the context around it.
    Either { keeps: Keeps, kept: Rc<Context>, replaced: Rc<Context>, is_section: bool },
}

/// The current context and those that `..` reaches.
#[derive(Debug)]
pub(super) enum Contexts {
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
    /// The context `up` levels out. `names` asks where bare names are read, rather than `this`.
    ///
    /// Every `Either` counts against `budget`; the result is useless once that is spent.
    pub fn at(&self, up: usize, names: bool, budget: &mut usize) -> Option<Rc<Context>> {
        match self {
            Self::Set(context, _) if up == 0 => Some(context.clone()),
            Self::Set(_, outer) => outer.at(up - 1, names, budget),
            Self::Sealed(inner) if up == 0 => inner.at(0, names, budget),
            Self::Sealed(_) | Self::End => None,
            Self::MaybeSet { here, .. } if up == 0 => Some(here[usize::from(names)].clone()),
            Self::MaybeSet { given, outer, .. } => {
                *budget = budget.checked_sub(1)?;
                let [kept, replaced] = [up, up - 1].map(|up| {
                    outer.at(up, names, budget).unwrap_or_else(|| Context::of(Expr::Nothing))
                });
                let keeps = Keeps { block: *given, names: false, throughout: false };
                Some(Rc::new(Context::Either { keeps, kept, replaced, is_section: true }))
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
        is_section: bool,
        fresh: [Var; 2],
        bindings: &mut Vec<(Var, Expr)>,
    ) -> (Self, Option<Var>) {
        let outer = [false, true]
            .map(|names| self.at(0, names, &mut 0).unwrap_or_else(|| Context::of(Expr::Nothing)));
        let inside = match &*outer[1] {
            Context::Either { keeps, .. } if keeps.names => Some(keeps.block),
            _ => None,
        };
        let here = [false, true].map(|names| {
            let (own, given, outer) = (
                Keeps { block: given, names, throughout: false },
                Context::of(Expr::Var(given)),
                &outer[usize::from(names)],
            );
            let (kept, replaced, is_section) = match &**outer {
                Context::Either { keeps, kept, replaced, is_section: was_section }
                    if inside.is_some() =>
                {
                    let (before, var) = (
                        Context::of(Expr::Gate(Box::new(replaced.value()), *keeps, false)),
                        fresh[usize::from(names)],
                    );
                    bindings.push((
                        var,
                        Context::Either { keeps: own, kept: before, replaced: given, is_section }
                            .value(),
                    ));
                    (kept.clone(), Context::of(Expr::Var(var)), is_section || *was_section)
                }
                _ => (outer.clone(), given, is_section),
            };
            Rc::new(Context::Either {
                keeps: Keeps { throughout: true, ..own },
                kept,
                replaced,
                is_section,
            })
        });
        (Self::MaybeSet { given, here, outer: self }, inside)
    }
}

/// The answers on the way to one side of nested [`Context::Either`]s.
type Gates = Vec<(Keeps, bool)>;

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
    let values = [(sides[0], true), (sides[1], false)].map(|(context, side)| {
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

    /// The context itself: `this`.
    pub fn value(&self) -> Expr {
        self.gated_value(&mut Gates::new())
    }

    fn gated_value(&self, gates: &mut Gates) -> Expr {
        match self {
            Self::Value(value) => *gated(value.clone(), gates),
            Self::Locals => *gated(Expr::Root, gates),
            Self::Object(_, Some(base)) => base.gated_value(gates),
            Self::Object(fields, None) => *gated(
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

    /// The context's member `name`. A `bare` name may also be a helper.
    pub fn member(&self, name: &Name, bare: bool) -> Expr {
        self.gated_member(name, bare, &mut Gates::new())
    }

    fn gated_member(&self, name: &Name, bare: bool, gates: &mut Gates) -> Expr {
        let step = |base: Expr, gates: &Gates| {
            if bare {
                Expr::Bare(gated(base, gates), name.clone())
            } else {
                Expr::Step(gated(base, gates), name.clone())
            }
        };
        match self {
            Self::Value(value) => step(value.clone(), gates),
            Self::Locals if gates.iter().all(|(_, kept)| !kept) => Expr::Local(name.clone()),
            // Naming a local that does not exist is an error that no gate can hold back.
            Self::Locals => step(Expr::Root, gates),
            Self::Object(fields, base) => {
                match (fields.iter().find(|(known, _)| *known == name.text), base) {
                    (Some((_, var)), _) => Expr::Var(*var),
                    (None, Some(base)) => base.gated_member(name, bare, gates),
                    (None, None) => step(Expr::Nothing, gates),
                }
            }
            Self::Either { is_section: false, .. } if bare && self.may_be_locals() => {
                Expr::Local(name.clone())
            }
            Self::Either { keeps, kept, replaced, .. } => {
                either(*keeps, [kept, replaced], gates, &|context, gates| {
                    context.gated_member(name, bare, gates)
                })
            }
        }
    }

    fn may_be_locals(&self) -> bool {
        match self {
            Self::Locals => true,
            Self::Either { kept, is_section: false, .. } => kept.may_be_locals(),
            _ => false,
        }
    }

    /// This context with `fields` added, as a Handlebars partial's hash arguments are.
    pub fn extended(self: Rc<Self>, mut fields: Vec<(String, Var)>) -> Self {
        let Self::Object(older, base) = &*self else { return Self::Object(fields, Some(self)) };
        let kept: Vec<(String, Var)> = older
            .iter()
            .filter(|(name, _)| fields.iter().all(|(new, _)| new != name))
            .cloned()
            .collect();
        fields.extend(kept);
        Self::Object(fields, base.clone())
    }
}
