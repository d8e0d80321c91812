//! Renders a template from its files in a debug build, so that an edit shows at once.
//!
//! `source` notices an edit and prepares the files again. `linker` finds the accessor for each part
//! of them, and `accessors` calls those. `accessors` in the syntax crate explains what they are.

mod accessors;
mod dev;
pub mod dispatch;
mod helpers;
mod linker;
mod source;
mod watch;

pub use spacebars_syntax::accessors::Purpose;
pub use spacebars_syntax::{Balance, Output, Root};

pub use self::accessors::Request;
pub use self::dev::start;
pub use self::source::{Cache, Location, Source};
