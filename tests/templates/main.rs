//! Behaviour through the public API. One binary, so that it is linked once.

#![cfg(feature = "serde")]

/// Renders what `template!` makes of the arguments.
macro_rules! html {
    ($($arguments:tt)*) => { spacebars::template!($($arguments)*).render().unwrap() };
}

/// As `html!`, in the Handlebars dialect.
macro_rules! hbs {
    ($($arguments:tt)*) => { html!($($arguments)*, dialect = "handlebars") };
}

/// The message of the error that rendering gives.
macro_rules! failure {
    ($($arguments:tt)*) => { spacebars::template!($($arguments)*).render().unwrap_err().to_string() };
}

mod attributes;
mod block_helpers;
mod blocks;
mod builtins;
#[cfg(feature = "dates")]
mod dates;
mod escaping;
mod expressions;
mod files;
mod handlebars;
mod helpers;
mod honest_values;
mod hostile;
mod hygiene;
mod inclusions;
#[cfg(feature = "live")]
mod live;
mod partials;
mod porting_handlebars;
mod porting_meteor;
#[path = "../support/random.rs"]
mod random;
mod rust_types;
mod type_table;
mod wrappers;
mod xml;
