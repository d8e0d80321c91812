//! Adapters that let a tag use a Rust value which has no derive: as text, as a condition, as a
//! list.
//!
//! Which adapter fits a type is decided by the tables in `dispatch`. `probe` explains how.

mod choice;
mod chosen;
pub mod class;
mod comparison;
mod handle;
mod list;
mod optional;
mod outcome;
pub mod probe;
mod search;
mod sequence;
mod special_names;
mod step;
mod truth;
mod type_check;
mod wrapper;

pub use self::choice::*;
pub use self::chosen::*;
pub use self::class::{Arg, FixedClass};
pub use self::comparison::*;
pub use self::handle::*;
pub use self::list::*;
pub use self::optional::*;
pub use self::outcome::*;
pub use self::probe::{Probe, Val, maybe, none, null, probe, some};
pub use self::search::Searches;
pub use self::sequence::*;
pub use self::special_names::*;
pub use self::step::*;
pub use self::truth::*;
pub use self::type_check::*;
pub use self::wrapper::Wrapper;
pub(crate) use self::wrapper::{inside, ok_or_fail, ok_or_tell, target};
