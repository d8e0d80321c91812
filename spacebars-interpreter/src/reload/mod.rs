//! Renders an edited template in a running debug build.
//!
//! `source` notices the edit and lowers the files again, with the macros' own code. `nodes` and
//! `blocks` walk the result and write through the sink that compiled code uses.
//!
//! Rust data cannot be read by name, so beside each template the macro compiles *providers*: one
//! closure for each block, which computes any value that the template had there. `values` asks them
//! for each expression by its meaning, as `spacebars_syntax::fingerprint` defines that. What they lack,
//! it works out itself on JSON and on simple values (`builtins`), or else says that a build is needed.
//!
//! A value may borrow from a lock or a temporary, so none is returned: each is passed to a closure.

mod blocks;
mod builtins;
pub(crate) mod dev;
mod nodes;
mod offers;
mod request;
mod seen;
mod source;
mod state;
mod values;

pub use spacebars_syntax::fingerprint::{Mention, Reach};
pub use spacebars_syntax::{Balance, Options, Output, Root};

pub use self::offers::{Entry, Inner, Known, Offers};
pub use self::request::{__stand_in, NOTHING_KEPT, Request};
pub use self::seen::{
    __any_attributes, Purpose, Seen, see_attributes, see_json, see_truth, see_value,
};
#[cfg(all(feature = "live", feature = "axum"))]
pub(crate) use self::source::last_edits;
pub use self::source::{Source, Text};
use crate::buffer::Buffer;
use crate::status::Status;

pub fn status_of<'a>(buffer: &Buffer<'a>) -> &'a Status {
    buffer.status
}

pub fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| (*name).to_owned()).collect()
}
