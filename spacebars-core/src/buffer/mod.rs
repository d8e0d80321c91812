//! Where text goes. Nothing here knows of values; `print` turns those into text.
//!
//! A [`Buffer`] is the safe, general destination. A `Cursor` writes into its spare capacity and
//! is the fast path.

#[allow(unsafe_code)]
mod cursor;
mod destination;
#[allow(unsafe_code)]
mod kernel;
mod size_hint;
pub mod tape;

pub use self::cursor::Cursor;
pub(crate) use self::cursor::{Fork, Gap};
pub use self::destination::AttributeState;
pub use self::destination::Buffer;
pub(crate) use self::destination::Capture;
pub(crate) use self::kernel::Kernel;
pub use self::size_hint::SizeHint;
pub use self::tape::Shape;
