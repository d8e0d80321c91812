//! Branches, as statements that write to the sink `__out`.

mod attribute;
mod block;
mod branch;
mod control;
mod print;
mod recursion;
mod state;

#[cfg(feature = "reload")]
pub(super) use self::control::pattern;
pub(super) use self::state::Statements;
