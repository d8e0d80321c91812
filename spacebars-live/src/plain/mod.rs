//! Forms that a browser submits by itself, read as live ones are.
//!
//! `extractor` takes the request, and `urlencoded` or `multipart` makes controls of its `body`.
//! `action::form` reads those. To show the form again, `submission` finds it in the rendered
//! `page`, and `refill` writes into its fields what was `entered`.

mod body;
mod destination;
mod entered;
mod extractor;
mod limits;
#[cfg(feature = "multipart")]
mod multipart;
mod page;
mod refill;
mod submission;
mod urlencoded;
mod values;
mod zone;

pub use self::entered::Entered;
pub use self::extractor::Submitted;
pub use self::limits::FormLimits;
pub use self::zone::Zone;
