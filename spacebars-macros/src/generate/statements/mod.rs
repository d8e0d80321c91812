//! Branches, as statements that write to the sink `__out`.

mod attribute;
mod block;
mod branch;
mod control;
#[cfg(feature = "fluent")]
mod messages;
mod print;
mod recursion;
mod regions;
mod state;

pub(super) use self::state::Statements;
