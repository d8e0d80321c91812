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

impl<'de> Deserialize<'de> for Upload {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(NAME, Taker)
    }
}

struct Taker;

impl Visitor<'_> for Taker {
    type Value = Upload;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a file of a form")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Upload, E> {
        HANDED.take().ok_or_else(|| E::custom("must be a file"))
    }
}
