//! Translated messages: the form that they are compiled to, and how a language and a variant are
//! chosen.

mod corrections;
mod fallback;
mod locale;
mod numeral;
pub mod own;
mod pattern;

pub use self::fallback::Locales;
pub use self::locale::{Locale, canonical_tag, shorter_tags};
pub use self::numeral::{NumberFormat, Numeral};
pub use self::pattern::{Items, Pattern, Selection, VariantKey};
