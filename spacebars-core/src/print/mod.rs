//! Values to their places in the output. Generated code calls the [`Out`] sink.

mod attribute;
mod context;
pub mod controls;
mod inclusion;
pub mod merge;
mod quick;
mod regions;
pub mod rendered;
mod sink;
pub mod spread;
mod structure;
mod value;
mod value_sink;
mod xml;
mod xml_sink;

pub use self::sink::{Body, Out, Recording, Sink, TextSink};
