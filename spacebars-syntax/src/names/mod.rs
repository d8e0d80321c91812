//! Binds names to variables, contexts and helpers, as far as that is known without types.

mod asked;
mod call;
mod context;
mod expression;
mod fills;
mod loops;
#[cfg(feature = "fluent")]
mod message;
mod scope;
pub(crate) mod slips;
mod states;

pub(crate) use self::context::{Behind, Context, Contexts, Setter};
pub(crate) use self::expression::{Bound, Resolver, budgeted, content_slot};
pub(crate) use self::fills::{LoopFill, slot_of};
pub(crate) use self::loops::loop_value;
pub(crate) use self::scope::{
    Included, LOOP_NAMES, Loop, Passed, PassedContent, PassedFill, RecursionLevel, Scope, Stack,
};
