//! A value that knows when it may have been changed.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use spacebars_core::adapter::Wrapper;
use spacebars_core::value::key::Keyed;

/// A value that a live page need not look at again until it is changed.
///
/// It acts as its content, in Rust and in a template. Any mutable use counts as a change. A
/// `{{#*tracked}}` block that names it is skipped while there has been none.
///
/// ```
/// use spacebars::Template;
/// use spacebars::live::{Tracked, View};
///
/// #[derive(Template)]
/// #[template(source = "{{#*tracked ships}}{{#each ships}}<p>{{this}}</p>{{/each}}{{/tracked}}")]
/// struct Harbour {
///     ships: Tracked<Vec<String>>,
/// }
///
/// let mut harbour = Harbour { ships: Tracked::new(vec!["Tern".into()]) };
/// let mut view = View::new(&harbour)?;
/// assert!(view.update(&harbour)?.is_empty()); // no ship was read
/// harbour.ships.push("Auk".into());
/// assert!(view.update(&harbour)?.as_str().contains("Auk"));
/// # Ok::<(), spacebars::Error>(())
/// ```
pub struct Tracked<T> {
    value: T,
    /// No other value has it, and this one has it only until it is next changed.
    pub(super) stamp: u64,
}

pub(super) fn new_stamp() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Relaxed)
}

impl<T> Tracked<T> {
    /// Tracks `value`.
    pub fn new(value: T) -> Self {
        Self { value, stamp: new_stamp() }
    }

    /// The value.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T> Deref for Tracked<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Tracked<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.stamp = new_stamp();
        &mut self.value
    }
}

#[doc(hidden)]
impl<T> Wrapper for Tracked<T> {
    type Inner = T;

    #[inline]
    fn inside(&self) -> Option<&T> {
        Some(&self.value)
    }
}

impl<T> From<T> for Tracked<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: FromIterator<Item>, Item> FromIterator<Item> for Tracked<T> {
    fn from_iter<I: IntoIterator<Item = Item>>(items: I) -> Self {
        Self::new(T::from_iter(items))
    }
}

impl<T: Clone> Clone for Tracked<T> {
    fn clone(&self) -> Self {
        Self::new(self.value.clone())
    }
}

impl<T: Default> Default for Tracked<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: PartialEq> PartialEq for Tracked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Tracked<T> {}

impl<T: PartialOrd> PartialOrd for Tracked<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl<T: Ord> Ord for Tracked<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<T: Hash> Hash for Tracked<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.value.hash(hasher);
    }
}

impl<T: Keyed> Keyed for Tracked<T> {
    fn key(&self) -> impl Hash {
        self.value.key()
    }
}

impl<T: fmt::Display> fmt::Display for Tracked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: fmt::Debug> fmt::Debug for Tracked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

#[cfg(feature = "serde")]
impl<T: serde_core::Serialize> serde_core::Serialize for Tracked<T> {
    fn serialize<S: serde_core::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(serializer)
    }
}
