//! For reloading: which pieces of Rust code a template needs, so that an edit can use them too.
//!
//! Rust data cannot be read by name. So the macro compiles an *accessor* for each value and block
//! of a template, and the interpreter calls those. [`Plan`] lists them. The macro and the running
//! program each make the plan from the same text, and a [`Fingerprint`] tells which accessor fits
//! an expression of the edited template.

mod fingerprint;
mod plan;
mod walk;

pub use self::fingerprint::{Fingerprint, Mention, Opening, Reach, Scopes, key_of};
pub use self::plan::{Accessor, Kind, Plan, Purpose, Scope, Use};
