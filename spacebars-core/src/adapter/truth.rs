//! Whether a value is true, and whether its type lets us be sure.

use std::any::type_name;
use std::cell::{Cell, OnceCell, RefCell, UnsafeCell};
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::{self, atomic};

use super::outcome::NoMethod;
use super::probe::{Probe, probe};
use super::type_check::{No, Yes};
use crate::Error;
use crate::error::ErrorInternals;
use crate::status::Site;

/// The verdict on a plain object, which is true as long as it is there.
pub struct Assumed;

/// The truth of a `T`. The verdict `V` is [`Yes`], [`Assumed`], or [`No`] for a type that hides it.
pub struct Truth<'a, T: ?Sized, V>(bool, PhantomData<(&'a T, V)>);

pub type Sure = Truth<'static, (), Yes>;

#[inline]
pub(crate) fn sure(is_true: bool) -> Sure {
    Truth(is_true, PhantomData)
}

impl<T: ?Sized, V> Clone for Truth<'_, T, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, V> Copy for Truth<'_, T, V> {}

impl<'a, T: ?Sized, V> Truth<'a, T, V> {
    #[inline]
    pub(crate) fn of_presence(value: Option<&'a T>) -> Self {
        Self(value.is_some(), PhantomData)
    }

    /// Whatever the verdict.
    #[inline]
    pub fn is_true(self) -> bool {
        self.0
    }

    /// This value under another verdict.
    pub(crate) fn judged<W>(self) -> Truth<'a, T, W> {
        Truth(self.0, PhantomData)
    }

    /// For `template!`, which cannot see the type parameters around it: fails the render if what
    /// was taken for an object is a standard type that can be false.
    #[inline]
    pub fn unless_disguised(self, site: Site<'_>) -> Self
    where
        V: Verdict,
    {
        if V::IS_ASSUMED && self.0 && can_be_false(type_name::<T>()) {
            fail_as_disguised(type_name::<T>(), site);
        }
        self
    }

    /// Always nothing. It lets generated code learn what the type's methods return, and call none.
    #[inline]
    pub fn witness(self) -> Option<&'a T> {
        None
    }

    #[inline]
    pub fn with_attempts<A>(self, _: Option<A>) -> Probe<(Self, PhantomData<A>)> {
        probe((self, PhantomData))
    }
}

pub trait Verdict {
    const IS_ASSUMED: bool = false;
}

impl Verdict for Yes {}
impl Verdict for No {}
impl Verdict for Assumed {
    const IS_ASSUMED: bool = true;
}

/// Whether `name` is that of a standard type that can be false. It is a constant, so an optimised
/// build keeps only the answer.
#[inline(always)]
fn can_be_false(name: &str) -> bool {
    let pointers = [
        "&",
        "alloc::borrow::Cow<'_, ",
        "alloc::borrow::Cow<",
        "alloc::boxed::Box<",
        "alloc::rc::Rc<",
        "alloc::sync::Arc<",
    ];
    let name = pointers.iter().find_map(|pointer| name.strip_prefix(pointer)).unwrap_or(name);
    let holders = [
        "alloc::collections::btree::",
        "alloc::collections::vec_deque::",
        "alloc::string::String",
        "alloc::vec::Vec<",
        "core::option::",
        "serde_json::value::Value",
        "std::collections::",
    ];
    // Only a primitive type has no path.
    let is_primitive =
        name.len() <= "usize>".len() && !name.starts_with('(') && !name.contains(':');
    is_primitive || name.starts_with('[') || holders.iter().any(|start| name.starts_with(start))
}

#[cold]
fn fail_as_disguised(name: &str, site: Site<'_>) {
    site.fail(Error::data(format!(
        "a type parameter or an `impl Trait` hides whether this `{name}` is true; add the bound \
         `spacebars::Truthy`"
    )));
}

/// The body of a generic template takes a type parameter with this bound for each of its own. There
/// it holds for those alone, which tells them from ordinary objects.
pub trait KnowsParameter<T: ?Sized> {}

impl<T: ?Sized> KnowsParameter<T> for () {}

/// A type whose content cannot be read through a plain reference, or not without a chance of panic.
pub trait Unreadable {}

macro_rules! sealed {
    (@ [$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> Unreadable for $type {}
    };
    ($generics:tt $($type:ty),*) => {$(sealed!(@ $generics $type);)*};
}

sealed!(
    [T: ?Sized] Cell<T>, RefCell<T>, UnsafeCell<T>, sync::Mutex<T>, sync::RwLock<T>,
    sync::Weak<T>, std::rc::Weak<T>
);
sealed!([T] OnceCell<T>, sync::OnceLock<T>, sync::mpsc::Receiver<T>, std::thread::JoinHandle<T>);
sealed!([T, E] Result<T, E>);
sealed!([] atomic::AtomicBool, atomic::AtomicUsize, atomic::AtomicIsize);
sealed!(
    [] atomic::AtomicU8, atomic::AtomicU16, atomic::AtomicU32,
    atomic::AtomicI8, atomic::AtomicI16, atomic::AtomicI32
);
#[cfg(target_has_atomic = "64")]
sealed!([] atomic::AtomicU64, atomic::AtomicI64);

/// What trying to take a lock gives. Other crates' locks share no trait, only these methods.
pub trait LockAttempt {}
impl<G: Deref> LockAttempt for Option<G> {}
impl<G: Deref, E> LockAttempt for Result<G, E> {}

/// Gives every other type those methods, at the lowest priority.
pub trait NoLock {
    fn try_lock(&self) -> NoMethod {
        NoMethod
    }

    fn try_read(&self) -> NoMethod {
        NoMethod
    }
}

impl<T: ?Sized> NoLock for &T {}
