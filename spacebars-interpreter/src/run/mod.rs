//! Renders [`Code`](crate::code::Code).

pub(crate) mod arena;
mod blocks;
mod builtins;
#[cfg(feature = "serde")]
pub(crate) mod json;
mod ledger;
#[cfg(feature = "fluent")]
pub(crate) mod messages;
mod ops;
mod sizes;
mod state;
mod values;

pub(crate) use self::state::Run;
