//! The manual. Its pages are the files under `docs/`, and every example in them is a test.
//!
//! A page that needs a feature appears only with that feature.

#[doc = include_str!("../docs/guide.md")]
pub mod guide {}

#[cfg(feature = "serde")]
#[doc = include_str!("../docs/language.md")]
pub mod language {}

#[cfg(feature = "serde")]
#[doc = include_str!("../docs/rust-types.md")]
pub mod rust_types {}

#[doc = include_str!("../docs/helpers.md")]
pub mod helpers {}

#[doc = include_str!("../docs/escaping.md")]
pub mod escaping {}

#[cfg(feature = "dates")]
#[doc = include_str!("../docs/dates.md")]
pub mod dates {}

#[cfg(feature = "axum")]
#[doc = include_str!("../docs/web.md")]
pub mod web {}

#[cfg(all(feature = "live", feature = "axum", feature = "serde"))]
#[doc = include_str!("../docs/live.md")]
pub mod live {}

#[cfg(all(feature = "live", feature = "axum", feature = "serde"))]
#[doc = include_str!("../docs/live-forms.md")]
pub mod live_forms {}

#[cfg(all(feature = "live", feature = "axum", feature = "serde"))]
#[doc = include_str!("../docs/live-applications.md")]
pub mod live_applications {}

#[cfg(all(feature = "live", feature = "axum"))]
#[doc = include_str!("../docs/live-deployment.md")]
pub mod live_deployment {}

#[cfg(all(feature = "live", feature = "axum"))]
#[doc = include_str!("../docs/live-updates.md")]
pub mod live_updates {}

#[cfg(feature = "registry")]
#[doc = include_str!("../docs/loaded.md")]
pub mod loaded {}

#[doc = include_str!("../docs/errors.md")]
pub mod errors {}

#[doc = include_str!("../docs/reloading.md")]
pub mod reloading {}

#[doc = include_str!("../docs/limits.md")]
pub mod limits {}

#[doc = include_str!("../docs/performance.md")]
pub mod performance {}

#[doc = include_str!("../docs/from-askama.md")]
pub mod from_askama {}

#[doc = include_str!("../docs/from-meteor.md")]
pub mod from_meteor {}

#[cfg(feature = "serde")]
#[doc = include_str!("../docs/from-handlebars.md")]
pub mod from_handlebars {}

#[cfg(all(doctest, feature = "live", feature = "axum"))]
#[doc = include_str!("../README.md")]
mod readme {}
