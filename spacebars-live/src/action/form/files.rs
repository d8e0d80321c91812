//! How a form's reader hands a file to [`Upload`]. serde has no kind of value for one, so an
//! `Upload` asks under a name of its own, and gets the file through this thread.

use std::cell::Cell;
use std::fmt;

use serde_core::de::{self, Deserialize, Deserializer, Visitor};

use super::fault::Fault;
use crate::action::upload::Upload;

/// The name of the newtype that an `Upload` asks for.
pub(super) const NAME: &str = "$spacebars::Upload";

thread_local!(static HANDED: Cell<Option<Upload>> = const { Cell::new(None) });

pub(super) fn hand<'de, V: Visitor<'de>>(file: Upload, visitor: V) -> Result<V::Value, Fault> {
    HANDED.set(Some(file));
    let read = visitor.visit_unit();
    HANDED.take();
    read
}

/// The message for a file of more than so many `bytes`.
pub(super) fn too_large(bytes: u64) -> String {
    let units = [
        (1 << 30, "GB"),
        (1_000_000_000, "GB"),
        (1 << 20, "MB"),
        (1_000_000, "MB"),
        (1 << 10, "kB"),
    ];
    let unit = units.into_iter().find(|(size, _)| bytes >= *size && bytes.is_multiple_of(*size));
    let (size, name) = unit.unwrap_or((1, "bytes"));
    format!("is larger than {} {name}", bytes / size)
}

impl<'de> Deserialize<'de> for Upload {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(NAME, Taker)
    }
}

struct Taker;

impl Visitor<'_> for Taker {
    type Value = Upload;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a file of a live form")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Upload, E> {
        HANDED.take().ok_or_else(|| E::custom("must be a file"))
    }
}
