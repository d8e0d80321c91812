//! Calling helpers whose signatures the derive cannot see.
//!
//! `#[helper]` describes a function in types. A call then finds that description (`resolve`),
//! converts each argument for its parameter (`convert`), and puts them in order (`bind`).

pub mod arithmetic;
pub mod attributes;
pub mod bind;
pub mod block;
pub mod block_dispatch;
pub mod builtins;
pub mod collections;
pub mod convert;
pub mod handles;
pub mod keyword;
pub mod lend;
pub mod methods;
pub mod missing;
pub mod operands;
mod overriding;
pub mod pieces;
pub mod resolve;
pub mod variables;
