//! Joins the steps of a path: as the links of an `if let` chain, or as a value that can go anywhere.

use spacebars_syntax::ir::{Expr, Name};

use super::Generator;
use super::step::{Origin, Parts, Settle};

/// A value as the conditions of an `if let` chain, and its code where they all hold.
///
/// The chain's variables hold what the value borrows, so it needs no temporaries.
#[derive(Default)]
pub(super) struct Chain {
    /// Each with `&&` after it.
    links: String,
    pub value: String,
}

impl Chain {
    /// An `if` that runs `then` where the value is there, and else `otherwise`.
    pub fn around(&self, then: &str, otherwise: impl FnOnce() -> String) -> String {
        match self.links.strip_suffix("&&") {
            Some(links) => format!("if {links}{{{then}}}else{{{}}}", otherwise()),
            None => then.to_owned(),
        }
    }

    /// The condition that the value is there and that `more` holds.
    pub fn and(&self, more: &str) -> String {
        format!("{}{more}", self.links)
    }
}

impl Generator<'_> {
    /// `value` for one statement that uses it at once.
    pub(super) fn chain(&mut self, value: &Expr, settle: Settle) -> Chain {
        let (Expr::Step(base, name) | Expr::Bare(base, name)) = value else {
            return Chain { value: self.settled(value, settle), ..Chain::default() };
        };
        let origin = self.origin(base, name, matches!(value, Expr::Bare(..)));
        let mut chain = self.chain(base, Settle::Collect);
        chain.value = match self.parts(&chain.value, name, origin, settle) {
            Parts::Field(value) => value,
            Parts::Member { picked, settled } => format!("{picked}{settled}.found().__peel()"),
            Parts::Probed { opened, receiver, settled, found, value } => {
                chain.links +=
                    &format!("let __Some((mut {receiver},__b))={opened}&&let {found}={settled}&&");
                value
            }
        };
        chain
    }

    /// One step as a value, which borrows from the statement's temporaries.
    pub(super) fn step(
        &mut self,
        base: &Expr,
        name: &Name,
        is_bare: bool,
        settle: Settle,
    ) -> String {
        let origin = self.origin(base, name, is_bare);
        let base = self.value(base);
        self.step_on(&base, name, origin, settle)
    }

    pub(super) fn step_on(
        &mut self,
        base: &str,
        name: &Name,
        origin: Origin,
        settle: Settle,
    ) -> String {
        match self.parts(base, name, origin, settle) {
            Parts::Field(value) => value,
            Parts::Member { picked, settled } => {
                let (receiver, found) = (self.temporary(), self.temporary());
                format!(
                    "({{{receiver}={picked};{found}={receiver}{settled};{found}.found().__peel()}})"
                )
            }
            Parts::Probed { opened, receiver, settled, found, value } => {
                let code = format!(
                    "(if let __Some((__r,__b))={opened}{{{receiver}=__r;{found}={settled};{value}}}else{{__sb::none()}})"
                );
                self.state.temporaries.extend([receiver, found]);
                code
            }
        }
    }
}
