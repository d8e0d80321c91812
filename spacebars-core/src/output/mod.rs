//! Where text goes.
//!
//! A [`Buffer`] is the safe, general destination. A `Cursor` writes into its spare capacity and
//! is the fast path. The [`Out`] sink, which generated code calls, is built on both.

mod buffer;
#[allow(unsafe_code)]
mod cursor;
#[allow(unsafe_code)]
mod kernel;
mod sink;
mod size_hint;
pub(crate) mod tape;
mod values;

pub use self::buffer::Buffer;
pub(crate) use self::kernel::entity;
pub use self::sink::{Out, Recording, Sink, Text};
pub(crate) use self::size_hint::SizeHint;
pub use self::tape::Shape;
pub(crate) use self::values::render_apart;
