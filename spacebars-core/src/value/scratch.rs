//! Strings that are needed for a moment, and reused so that steady rendering does not allocate.

use std::cell::RefCell;

use super::{AsValue, Value};

/// The largest string that a thread keeps between uses.
const LARGEST: usize = 64 << 10;
/// How many it keeps.
const MOST: usize = 4;

thread_local!(static SPARE: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

/// An empty string, which goes back to its thread when it is dropped.
pub struct Scratch(pub(crate) String);

// The spare ones are out of reach only while the thread is ending, when a new string does as well.
impl Default for Scratch {
    #[inline]
    fn default() -> Self {
        Self(SPARE.try_with(|spare| spare.borrow_mut().pop()).ok().flatten().unwrap_or_default())
    }
}

impl Drop for Scratch {
    #[inline]
    fn drop(&mut self) {
        let mut text = std::mem::take(&mut self.0);
        text.clear();
        let keep = |spare: &RefCell<Vec<String>>| {
            let mut spare = spare.borrow_mut();
            if text.capacity() <= LARGEST && spare.len() < MOST {
                spare.push(text);
            }
        };
        SPARE.try_with(keep).ok();
    }
}

impl AsValue for Scratch {
    #[inline]
    fn as_value(&self) -> Value<'_> {
        self.0.as_value()
    }
}

/// Where a built-in helper puts its text: a `String`, or [`Scratch`] if it is only printed.
pub trait Made: Default {
    fn text(&mut self) -> &mut String;
}

impl Made for String {
    fn text(&mut self) -> &mut String {
        self
    }
}

impl Made for Scratch {
    fn text(&mut self) -> &mut String {
        &mut self.0
    }
}
