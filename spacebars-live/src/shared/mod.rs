//! State that the views of many visitors have in common.

mod presence;
mod value;

pub use self::presence::Presence;
pub(crate) use self::value::Dependencies;
pub use self::value::Shared;
