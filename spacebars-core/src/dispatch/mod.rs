//! The tables that choose an adapter for each Rust type. In each, the first case whose bounds hold
//! is taken.
//!
//! A case that gives `Unfit` is a compile error, worded by the tag's check. The methods start with
//! two underscores, since a method of one of the user's traits would be found before a later case.

mod builtins;
mod choices;
mod comparisons;
mod laters;
mod layers;
mod lists;
mod names;
mod presence;
mod slots;
mod steps;
mod tags;
mod values;

pub use self::builtins::*;
pub use self::choices::*;
pub use self::comparisons::*;
pub use self::laters::*;
pub use self::layers::*;
pub use self::lists::*;
pub use self::names::*;
pub use self::presence::*;
pub use self::slots::*;
pub use self::steps::*;
pub use self::tags::*;
pub use self::values::*;
use crate::adapter::Arg;

/// The subject of a [`Val`](crate::adapter::Val).
type Ref<'a, T> = Option<&'a T>;

/// Two arguments.
type Both<'a, 'b, T, C, U, D> = (Arg<'a, T, C>, Arg<'b, U, D>);
