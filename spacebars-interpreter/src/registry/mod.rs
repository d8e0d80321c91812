//! Templates that are loaded while the program runs.
//!
//! `files` keeps their texts. On its first render a template is lowered and prepared (`prepared`),
//! with its helpers resolved (`linker`). `needs` then works out which parts of the data it can
//! read, and `data` copies just those into an arena for each render.

mod api;
#[allow(missing_docs, reason = "only generated code names these")]
mod arguments;
mod binding;
mod cache;
#[allow(missing_docs, reason = "only generated code names these")]
mod conversion;
mod data;
mod files;
mod helpers;
mod linker;
mod needs;
mod on_disk;
mod options;
#[cfg(feature = "fluent")]
mod own_messages;
mod page;
mod parsed;
mod prepared;
mod reader;
mod render;
mod saved;
mod shown;
mod state;

pub use self::api::Registry;
pub use self::helpers::{Call, Helper};
pub use self::on_disk::{Languages, render_file};
pub use self::options::Options;
pub use crate::limits::Limits;

/// What the code of `#[helper]` names.
#[doc(hidden)]
pub mod generated {
    pub use std::any::type_name;
    pub use std::boxed::Box;

    pub use spacebars_syntax::signature::ParameterRole as Role;

    pub use super::arguments::{__is_number, Invocation};
    pub use super::binding::Parameter;
    pub use super::conversion::{__from_data, Lent};
    pub use super::helpers::Loadable;
    pub use super::shown::Shown;
}
