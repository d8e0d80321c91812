//! Spacebars and Handlebars templates, compiled to Rust.

#[doc(hidden)]
pub use spacebars_core::__private;
pub use spacebars_core::*;
pub use spacebars_macros::{Template, check, helper, helpers, template};
