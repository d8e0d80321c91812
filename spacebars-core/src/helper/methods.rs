//! The standard methods whose argument is generic, so that rustc cannot infer what to convert it
//! to.

use std::collections::{BTreeSet, HashSet, LinkedList, VecDeque};
use std::path::{Path, PathBuf};

use crate::value::compare::try_equal;
use crate::value::{AsValue, Value};

/// The method is `contains`.
#[derive(Clone, Copy)]
pub struct Contains;
/// The method is `get` or `contains_key`.
#[derive(Clone, Copy)]
pub struct Get;
/// The method is `join`.
#[derive(Clone, Copy)]
pub struct Join;
/// The method is another that takes a pattern on `str`.
#[derive(Clone, Copy)]
pub struct Search;

/// A method that takes a pattern on `str`.
pub trait TakesPattern {}
impl TakesPattern for Contains {}
impl TakesPattern for Search {}

/// A type whose generic methods take a `&str`.
pub trait Textual {}
impl Textual for str {}
impl Textual for String {}
impl Textual for Path {}
impl Textual for PathBuf {}

/// A standard collection of simple values.
pub trait SimpleCollection {
    fn members(&self) -> impl Iterator<Item = Value<'_>>;
}

macro_rules! members {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<T: AsValue, $($generics)*> SimpleCollection for $type {
            fn members(&self) -> impl Iterator<Item = Value<'_>> {
                self.iter().map(T::as_value)
            }
        }
    )*};
}

members!(
    [] [T], [] Vec<T>, [const N: usize] [T; N], [] VecDeque<T>, [] LinkedList<T>,
    [] BTreeSet<T>, [S] HashSet<T, S>
);

/// A [`SimpleCollection`] with a `contains` that takes any value, where its own wants a `&T`.
pub struct Searched<'a, T: ?Sized>(pub(crate) &'a T);

impl<T: SimpleCollection + ?Sized> Searched<'_, T> {
    pub fn contains(&self, wanted: Value<'_>) -> Result<bool, crate::Error> {
        self.0
            .members()
            .map(|member| try_equal(member, wanted))
            .find(|found| !matches!(found, Ok(false)))
            .unwrap_or(Ok(false))
    }
}
