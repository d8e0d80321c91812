//! The user's Rust source: its modules, imports, types and helpers.
//!
//! It is read with syn, since rustc leaves its suggestions out of code that a derive wrote, and is
//! too slow to ask at each key. So it cannot see what a macro makes, nor into other people's
//! crates. It never decides what is an error, and where it is unsure it has no answer.
//!
//! `read` makes an `outline` of each file, `files` keeps those current, and `tree` joins them into
//! crates. On that, `lookup` resolves paths, `types` resolves types, and `members` lists what a
//! value has.

pub mod attributes;
mod declarations;
mod files;
mod lookup;
mod members;
pub mod outline;
mod packages;
mod printed;
mod read;
mod tree;
mod types;
mod written;

pub use self::files::{RustFiles, Stamp};
pub use self::lookup::Namespace;
pub use self::members::{Member, MemberKind};
pub use self::packages::{CrateRoot, Package, Packages};
pub use self::tree::{Index, ItemId, ModuleId, Target};
pub use self::types::{Bindings, Type};
