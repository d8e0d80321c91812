//! Which helper a name means: the template's own, one in scope, a global one, or none.

use std::marker::PhantomData;
use std::ops::Deref;

use super::bind::{Collects, First, Keywords, Next, Rest};
use super::convert::Surplus;
use crate::probe::{Answer, Called, Kept, Name, NoMethod, Replaced, called};

/// Describes a helper. Its inherent method `call` takes an `Option` of the arguments as nested pairs.
pub trait Helper: Copy {
    /// The parameters as nested pairs of the types in `bind`.
    type Parameters;
    /// An [`Arity`], for error messages.
    type Arity;
}

pub struct Arity<const REQUIRED: usize, const OPTIONAL: usize>;

/// A helper in a template's `#[helpers]` block, under the key `K`.
pub trait OwnHelper<K> {
    type Helper<'a>: Helper
    where
        Self: 'a;

    fn helper(&self) -> Self::Helper<'_>;
}

/// The key of a helper marked `global`. `M` is its description, found by inference.
pub trait GlobalHelper<M> {
    const HELPER: M;
}

/// Fails to compile if a crate has two global helpers of one name.
pub fn only_one_global_helper_may_have_this_name<K: GlobalHelper<M>, M>() {}

/// Stands in for a helper that does not exist, and takes any arguments.
#[derive(Clone, Copy)]
pub struct NoHelper;

impl Helper for NoHelper {
    type Parameters = (Rest<Surplus>, (Keywords, ()));
    type Arity = Arity<0, 0>;
}

impl Collects for NoHelper {
    type Index = Next<First>;
    type Kind = Surplus;
}

type Unused = (Vec<()>, (Vec<(&'static str, ())>, ()));

impl NoHelper {
    #[inline(always)]
    pub fn call(self, _: Option<Unused>) -> Called<NoMethod> {
        called(None)
    }

    #[inline(always)]
    pub fn __resolve(self) -> Resolved<Self, Kept> {
        Resolved(self, Kept)
    }
}

/// What a lookup in scope falls back to. `#[helper]` declares an enum like this beside the function.
pub mod absent {
    pub use self::__Found::__Helper;

    /// Imported under a helper's name, so that importing that name cannot fail.
    pub fn function() {}

    #[derive(Clone, Copy)]
    pub enum __Found {
        __Helper,
    }
}

/// The helper that a name means, and whether there is one.
#[derive(Clone, Copy)]
pub struct Resolved<H, A>(pub H, pub A);

/// Picks between what a helper gave and what stands in if there is no helper.
pub trait Pick: Answer {
    type Picked<Called, Other>;

    fn pick<Called, Other>(called: Called, other: Other) -> Self::Picked<Called, Other>;
}

impl Pick for Kept {
    type Picked<Called, Other> = Other;

    #[inline(always)]
    fn pick<Called, Other>(_: Called, other: Other) -> Other {
        other
    }
}

impl Pick for Replaced {
    type Picked<Called, Other> = Called;

    #[inline(always)]
    fn pick<Called, Other>(called: Called, _: Other) -> Called {
        called
    }
}

impl<H, A: Pick> Resolved<H, A> {
    #[inline(always)]
    pub fn or<Called, Other>(self, called: Called, other: Other) -> A::Picked<Called, Other> {
        A::pick(called, other)
    }
}

/// Where a helper may be. Like `Bare`, it has its cases on `self`, `&self` and `&mut self`.
pub struct Candidates<'a, Root: ?Sized, Scoped, K, M>(&'a Root, Scoped, PhantomData<(K, M)>);

#[inline(always)]
pub fn candidates<'a, Root: ?Sized, Scoped, A, B, C, D, E, M>(
    (root, ..): Name<'a, Root, A, B, C, D, E>,
    scoped: Scoped,
) -> Candidates<'a, Root, Scoped, (A, B, C, D, E), M> {
    Candidates(root, scoped, PhantomData)
}

impl<'a, Root: OwnHelper<K> + ?Sized, Scoped, K> Candidates<'a, Root, Scoped, K, [(); 0]> {
    #[inline(always)]
    pub fn __resolve(self) -> Resolved<Root::Helper<'a>, Replaced> {
        Resolved(self.0.helper(), Replaced)
    }
}

impl<Root: ?Sized, Scoped: Helper, K> Candidates<'_, Root, Scoped, K, [(); 1]> {
    #[inline(always)]
    pub fn __resolve(&self) -> Resolved<Scoped, Replaced> {
        Resolved(self.1, Replaced)
    }
}

impl<Root: ?Sized, Scoped, K, M> Candidates<'_, Root, Scoped, K, (M,)>
where
    K: GlobalHelper<M>,
{
    #[inline(always)]
    pub fn __resolve(&mut self) -> Resolved<M, Replaced> {
        Resolved(K::HELPER, Replaced)
    }
}

impl<Root: ?Sized, Scoped, K> Deref for Candidates<'_, Root, Scoped, K, ()> {
    type Target = NoHelper;

    #[inline(always)]
    fn deref(&self) -> &NoHelper {
        &NoHelper
    }
}
