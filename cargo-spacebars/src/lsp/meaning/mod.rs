//! Works out what an expression of the lowered form stands for in Rust, as far as the index shows.
//!
//! A build leaves this to rustc. The rules are those of docs/rust-types.md and docs/helpers.md.

mod calls;
mod evaluator;
mod question;
mod slots;
mod steps;
mod values;

pub use self::evaluator::{Answers, Callee, Data, Evaluator, Meaning, Origin, Question};
pub use self::question::ASKED_FIELD;
