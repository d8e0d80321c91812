//! How a mistake is shown: on a terminal, or in cargo's JSON.

pub mod excerpt;
pub mod format;
pub mod problem;
