//! What data can say about itself: whether it is true, and what its keys hold.

use std::borrow::{Borrow, Cow};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;

use crate::trusted::{SafeString, TrustedScript, TrustedStyle, TrustedUrl};
use crate::value::{AsValue, Kind, NamedArguments, Nothing, Object, Value, ValueInternals};

/// Decides `{{#if}}`, `{{#unless}}` and `{{#with}}` for a type.
///
/// Without it, `false`, zero, NaN, `None`, an empty string and an empty collection are false, and
/// everything else is true. It is implemented for the standard types, so that it can bound a type
/// parameter.
///
/// ```
/// struct Hold {
///     crates: u32,
/// }
///
/// impl spacebars::Truthy for Hold {
///     fn is_truthy(&self) -> bool {
///         self.crates > 0
///     }
/// }
///
/// let hold = Hold { crates: 0 };
/// assert_eq!(spacebars::template!("{{#unless hold}}Empty{{/unless}}").render()?, "Empty");
/// # Ok::<(), spacebars::Error>(())
/// ```
pub trait Truthy {
    /// Whether the value counts as true.
    fn is_truthy(&self) -> bool;
}

/// Data whose names are known only while rendering, as a map's are.
///
/// Every name on such a type is looked up as the template spells it, and one that is not found
/// gives nothing. The type's own fields and methods are hidden.
///
/// ```
/// struct Norwegian;
///
/// impl spacebars::Lookup for Norwegian {
///     type Item = str;
///
///     fn lookup(&self, key: &str) -> Option<&str> {
///         (key == "hello").then_some("Hei")
///     }
/// }
///
/// let words = Norwegian;
/// assert_eq!(spacebars::template!("{{words.hello}}{{words.other}}").render()?, "Hei");
/// # Ok::<(), spacebars::Error>(())
/// ```
pub trait Lookup {
    /// What the keys hold.
    type Item: ?Sized;

    /// What `key` holds, if anything.
    fn lookup(&self, key: &str) -> Option<&Self::Item>;
}

/// What `length` gives.
pub trait Length {
    /// The number of items, or of UTF-16 units as in JavaScript.
    fn length(&self) -> usize;
}

/// What `[0]` reads.
pub trait Indexed {
    /// What the indices hold.
    type Item;

    /// What `index` holds, if anything.
    fn at(&self, index: i128) -> Option<&Self::Item>;
}

impl Truthy for Value<'_> {
    #[inline]
    fn is_truthy(&self) -> bool {
        match self.plain() {
            Kind::Nothing => false,
            Kind::Bool(value) => value,
            Kind::Signed(number) => number != 0,
            Kind::Unsigned(number) => number != 0,
            Kind::Float(number) => number != 0.0 && !number.is_nan(),
            Kind::Single(number) => number != 0.0 && !number.is_nan(),
            Kind::Text(text) | Kind::Trusted(_, text) => !text.is_empty(),
            Kind::List(list) => list.length() > 0,
            _ => true,
        }
    }
}

macro_rules! simple {
    ($($type:ty),*) => {$(
        impl Truthy for $type {
            #[inline]
            fn is_truthy(&self) -> bool {
                self.as_value().is_truthy()
            }
        }
    )*};
}

simple!(bool, char, (), Nothing, f32, f64, SafeString, TrustedScript, TrustedStyle, TrustedUrl);
simple!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
simple!(NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<isize>);
simple!(NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<usize>);
#[cfg(feature = "serde")]
simple!(serde_json::Value);

// As any object in JSON, though it is a collection too.
#[cfg(feature = "serde")]
impl Truthy for serde_json::Map<String, serde_json::Value> {
    fn is_truthy(&self) -> bool {
        true
    }
}

impl<T: Truthy> Truthy for Option<T> {
    #[inline]
    fn is_truthy(&self) -> bool {
        self.as_ref().is_some_and(T::is_truthy)
    }
}

impl<T: Lookup> Lookup for Option<T> {
    type Item = T::Item;

    fn lookup(&self, key: &str) -> Option<&T::Item> {
        self.as_ref()?.lookup(key)
    }
}

macro_rules! look_through {
    ($($pointer:ty $(: $bound:path)?),*) => {$(
        impl<T: Truthy + ?Sized $(+ $bound)?> Truthy for $pointer {
            #[inline]
            fn is_truthy(&self) -> bool {
                T::is_truthy(self)
            }
        }

        impl<T: Lookup + ?Sized $(+ $bound)?> Lookup for $pointer {
            type Item = T::Item;

            #[inline]
            fn lookup(&self, key: &str) -> Option<&T::Item> {
                T::lookup(self, key)
            }
        }

        impl<T: Length + ?Sized $(+ $bound)?> Length for $pointer {
            #[inline]
            fn length(&self) -> usize {
                T::length(self)
            }
        }
    )*};
}

look_through!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T>: ToOwned);

macro_rules! collection {
    ($([$($generics:tt)*] $type:ty),* $(,)?) => {$(
        impl<$($generics)*> Truthy for $type {
            #[inline]
            fn is_truthy(&self) -> bool {
                !self.is_empty()
            }
        }
    )*};
}

macro_rules! sequence {
    ($([$($generics:tt)*] $type:ty),* $(,)?) => {$(
        collection!([$($generics)*] $type);

        impl<$($generics)*> Length for $type {
            #[inline]
            fn length(&self) -> usize {
                self.len()
            }
        }
    )*};
}

collection!([] str, [] String, [K, V, S] HashMap<K, V, S>, [K, V] BTreeMap<K, V>);
collection!([T: PartialOrd] std::ops::Range<T>, [T: PartialOrd] std::ops::RangeInclusive<T>);
sequence!([T] [T], [T] Vec<T>, [T, const N: usize] [T; N], [T] VecDeque<T>, [T] LinkedList<T>);
sequence!([T, S] HashSet<T, S>, [T] BTreeSet<T>, [T] BinaryHeap<T>);

impl Length for str {
    fn length(&self) -> usize {
        self.encode_utf16().count()
    }
}

impl Length for String {
    fn length(&self) -> usize {
        self.as_str().length()
    }
}

macro_rules! indexed {
    ($([$($generics:tt)*] $type:ty => $key:ty),*) => {$(
        impl<T, $($generics)*> Indexed for $type {
            type Item = T;

            #[inline]
            fn at(&self, index: i128) -> Option<&T> {
                self.get(<$key>::try_from(index).ok()?)
            }
        }
    )*};
}

indexed!([] [T] => usize, [] Vec<T> => usize);
indexed!([const N: usize] [T; N] => usize, [] VecDeque<T> => usize);

impl<K: TryFrom<i128> + Hash + Eq, V, S: BuildHasher> Indexed for HashMap<K, V, S> {
    type Item = V;

    fn at(&self, index: i128) -> Option<&V> {
        self.get(&K::try_from(index).ok()?)
    }
}

impl<K: TryFrom<i128> + Ord, V> Indexed for BTreeMap<K, V> {
    type Item = V;

    fn at(&self, index: i128) -> Option<&V> {
        self.get(&K::try_from(index).ok()?)
    }
}

impl<K: Borrow<str> + Hash + Eq, V, S: BuildHasher> Lookup for HashMap<K, V, S> {
    type Item = V;

    #[inline]
    fn lookup(&self, key: &str) -> Option<&V> {
        self.get(key)
    }
}

impl<K: Borrow<str> + Ord, V> Lookup for BTreeMap<K, V> {
    type Item = V;

    #[inline]
    fn lookup(&self, key: &str) -> Option<&V> {
        self.get(key)
    }
}

impl Lookup for Nothing {
    type Item = Self;

    #[inline]
    fn lookup(&self, _: &str) -> Option<&Self> {
        None
    }
}

impl Lookup for NamedArguments {
    type Item = Nothing;

    #[inline]
    fn lookup(&self, _: &str) -> Option<&Nothing> {
        None
    }
}

impl<'a> Lookup for Object<'a> {
    type Item = Value<'a>;

    fn lookup(&self, key: &str) -> Option<&Value<'a>> {
        self.0.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
    }
}

/// Data whose kind is known only while rendering.
pub trait Dynamic: AsValue + Lookup {
    /// Each item of a list with no key, or of an object with its key.
    type Items<'a>: Iterator<Item = (Option<&'a str>, &'a Self::Item)>
    where
        Self: 'a;

    /// Nothing for other kinds.
    fn items(&self) -> Option<Self::Items<'_>> {
        None
    }

    /// The data itself, in the type of its items.
    fn itself(&self) -> Option<&Self::Item> {
        None
    }
}

impl Dynamic for Nothing {
    type Items<'a> = std::iter::Empty<(Option<&'a str>, &'a Self)>;
}

#[cfg(not(feature = "serde"))]
impl Lookup for Value<'_> {
    type Item = Nothing;

    fn lookup(&self, _: &str) -> Option<&Nothing> {
        None
    }
}

#[cfg(not(feature = "serde"))]
impl Dynamic for Value<'_> {
    type Items<'a>
        = <Nothing as Dynamic>::Items<'a>
    where
        Self: 'a;
}
