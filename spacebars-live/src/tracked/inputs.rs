//! The values that a tracked block names, as one number.

use std::any::{Any, type_name};
use std::borrow::Cow;
use std::fmt::{self, Debug, Write};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;
use std::sync::{Arc, Weak};

use spacebars_core::adapter::{Fit, Handle, LookedUp, loaded};
use spacebars_core::status::Status;
use spacebars_core::value::{Computed, Kind, Nothing, Value, ValueInternals};

use super::value::{Tracked, new_stamp};
use crate::action::hasher;

/// All that the render of a block depends on.
pub struct Inputs<'a> {
    status: &'a Status,
    pub(crate) hasher: DefaultHasher,
    /// The addresses of the handles among them.
    pub(crate) handles: Vec<usize>,
    /// The contents of those. These keep their addresses from being used again.
    pub(crate) contents: Vec<Weak<dyn Any + Send + Sync>>,
}

impl<'a> Inputs<'a> {
    /// `site` is a static of the block's own. `closure` is any that is written there, whose type
    /// tells the instances of a generic template apart.
    pub fn new<F>(status: &'a Status, site: &'static u8, _closure: F) -> Self {
        let mut hasher = hasher();
        (std::ptr::from_ref(site), type_name::<F>().as_ptr()).hash(&mut hasher);
        Self { status, hasher, handles: Vec::new(), contents: Vec::new() }
    }

    pub(super) fn tracked(&mut self, value: &impl Trackable) -> Fit<()> {
        value.add_to(self);
        Fit(())
    }

    /// Adds a small value. Its `Debug` text tells more apart than `Hash` or `Eq` do, such as the
    /// offsets of two equal times.
    pub(crate) fn plain(&mut self, value: &impl Debug) -> Fit<()> {
        let result = write!(Hashing(&mut self.hasher), "{value:?}");
        // No text has this byte.
        (result, 0xFF_u8).hash(&mut self.hasher);
        Fit(())
    }

    /// Adds a handle, whose content is replaced at each change.
    pub(super) fn handle<H: Handle<Content: Send + Sync>>(
        &mut self,
        handle: Option<&H>,
    ) -> Fit<()> {
        let content = handle.and_then(|handle| loaded(handle, self.status));
        content.map(|content| Arc::as_ptr(content).addr()).hash(&mut self.hasher);
        self.handles.extend(handle.map(H::address));
        self.contents.extend(content.map(|content| Arc::downgrade(content) as _));
        Fit(())
    }
}

struct Hashing<'a>(&'a mut DefaultHasher);

impl Write for Hashing<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write(text.as_bytes());
        Ok(())
    }
}

/// A type whose changes can be told.
pub trait Trackable {
    fn add_to(&self, inputs: &mut Inputs<'_>);
}

/// The bounds keep out what changes behind `&`: cells are not `Sync`, and locks, atomics, `Shared`
/// and `Child` are not `PartialEq`. A `PartialEq` that is written by hand gets past them.
impl<T: PartialEq + Sync> Trackable for Tracked<T> {
    fn add_to(&self, inputs: &mut Inputs<'_>) {
        self.stamp.hash(&mut inputs.hasher);
    }
}

impl Trackable for str {
    fn add_to(&self, inputs: &mut Inputs<'_>) {
        self.hash(&mut inputs.hasher);
    }
}

impl Trackable for String {
    fn add_to(&self, inputs: &mut Inputs<'_>) {
        self.as_str().add_to(inputs);
    }
}

impl<T: Trackable> Trackable for Option<T> {
    fn add_to(&self, inputs: &mut Inputs<'_>) {
        self.is_some().hash(&mut inputs.hasher);
        self.iter().for_each(|value| value.add_to(inputs));
    }
}

impl<T: Trackable + ?Sized> Trackable for LookedUp<'_, T> {
    fn add_to(&self, inputs: &mut Inputs<'_>) {
        self.0.add_to(inputs);
    }
}

impl Trackable for Value<'_> {
    fn add_to(&self, inputs: &mut Inputs<'_>) {
        let kind = self.plain();
        std::mem::discriminant(&kind).hash(&mut inputs.hasher);
        match kind {
            Kind::Trusted(trust, text) => (trust as u8, text).hash(&mut inputs.hasher),
            Kind::Nothing
            | Kind::Bool(_)
            | Kind::Signed(_)
            | Kind::Unsigned(_)
            | Kind::Float(_)
            | Kind::Single(_)
            | Kind::Text(_)
            | Kind::Display(_) => _ = inputs.plain(self),
            // Nothing tells whether a list or a template has changed, so it always has.
            _ => new_stamp().hash(&mut inputs.hasher),
        }
    }
}

impl Trackable for Computed<'_> {
    fn add_to(&self, inputs: &mut Inputs<'_>) {
        self.0.add_to(inputs);
    }
}

impl Trackable for Nothing {
    fn add_to(&self, _: &mut Inputs<'_>) {}
}

macro_rules! pointers {
    ($($pointer:ty $(: $bound:path)?),*) => {$(
        impl<T: Trackable + ?Sized $(+ $bound)?> Trackable for $pointer {
            fn add_to(&self, inputs: &mut Inputs<'_>) {
                T::add_to(self, inputs);
            }
        }
    )*};
}

pointers!(&T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T>: ToOwned);
