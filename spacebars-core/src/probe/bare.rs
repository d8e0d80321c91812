//! A name that stands alone, and so may be a helper that needs no arguments.

use std::marker::PhantomData;
use std::ops::Deref;

use super::{Called, Name, P2, P4, Step, Val, some};
use crate::status::Status;

/// A template's own helper that needs no arguments, under the key `K` and in a context of type `C`.
///
/// Its result may be an `impl Trait`, which no associated type can name. So the receiver calls it
/// in an inherent method of the helper's name, and in `__call`.
pub trait OwnBare<K, C: ?Sized> {
    type Receiver<'a>
    where
        Self: 'a,
        C: 'a;

    fn receiver<'a>(&'a self, context: Option<&'a C>) -> Self::Receiver<'a>;
}

/// The key of a global helper that needs no arguments. `M` is a type of its crate, found by inference.
pub trait GlobalBare<M, C: ?Sized> {
    type Receiver<'a>
    where
        C: 'a;

    fn receiver(context: Option<&C>) -> Self::Receiver<'_>;
}

/// A name in a context, and what it is if it is no helper.
///
/// Its type differs for each name and template, so it has no levels, which rustc would check anew
/// for each. Its cases take `self`, `&self` and `&mut self`, which method lookup tries in that
/// order before it dereferences. `M` keeps their impls apart.
pub struct Bare<'a, T: ?Sized, Root: ?Sized, K, M, Otherwise> {
    context: Option<&'a T>,
    root: &'a Root,
    otherwise: Otherwise,
    marker: PhantomData<(K, M)>,
}

#[expect(clippy::type_complexity, reason = "a key has five parts")]
impl<'a, T: ?Sized> Val<'a, T> {
    #[inline(always)]
    pub fn bare<Root: ?Sized, A, B, C, D, E, M>(
        self,
        (root, text, ..): Name<'a, Root, A, B, C, D, E>,
    ) -> Bare<'a, T, Root, (A, B, C, D, E), M, P4<Step<'a, T, ()>>> {
        Bare { context: self.inner, root, otherwise: self.step(text), marker: PhantomData }
    }

    #[inline(always)]
    pub fn bare_with<Root: ?Sized, A, B, C, D, E, M, Hint>(
        self,
        (root, text, ..): Name<'a, Root, A, B, C, D, E>,
        hint: Hint,
    ) -> Bare<'a, T, Root, (A, B, C, D, E), M, P2<Step<'a, T, (Hint,)>>> {
        let otherwise = self.step_with(text, hint);
        Bare { context: self.inner, root, otherwise, marker: PhantomData }
    }

    /// A field that the macro sees. It needs no method and no field spelled out, which is less code.
    #[inline(always)]
    pub fn member<Root: ?Sized, A, B, C, D, E, M>(
        self,
        (root, ..): Name<'a, Root, A, B, C, D, E>,
    ) -> Bare<'a, T, Root, (A, B, C, D, E), M, ()> {
        Bare { context: self.inner, root, otherwise: (), marker: PhantomData }
    }
}

impl<'a, T: ?Sized, Root: OwnBare<K, T> + ?Sized, K, Otherwise>
    Bare<'a, T, Root, K, [(); 0], Otherwise>
{
    #[inline(always)]
    pub fn __open(self) -> Option<(Root::Receiver<'a>, Helped)> {
        Some((self.root.receiver(self.context), Helped))
    }

    #[inline(always)]
    pub fn __member<F: ?Sized>(self, _: &F) -> Root::Receiver<'a> {
        self.root.receiver(self.context)
    }
}

impl<'a, T: ?Sized, Root: ?Sized, K, M, Otherwise> Bare<'a, T, Root, K, (M,), Otherwise>
where
    K: GlobalBare<M, T>,
{
    #[inline(always)]
    pub fn __open(&self) -> Option<(<K as GlobalBare<M, T>>::Receiver<'a>, Helped)> {
        Some((K::receiver(self.context), Helped))
    }

    #[inline(always)]
    pub fn __member<F: ?Sized>(&self, _: &F) -> <K as GlobalBare<M, T>>::Receiver<'a> {
        K::receiver(self.context)
    }
}

impl<'a, T: ?Sized, Root: ?Sized, K> Bare<'a, T, Root, K, (), ()> {
    #[inline(always)]
    pub fn __member<F: ?Sized>(&mut self, field: &'a F) -> Known<'a, F> {
        Known(field)
    }
}

impl<T: ?Sized, Root: ?Sized, K, Otherwise> Deref for Bare<'_, T, Root, K, (), Otherwise> {
    type Target = Otherwise;

    #[inline(always)]
    fn deref(&self) -> &Otherwise {
        &self.otherwise
    }
}

/// A step that is a helper.
pub struct Helped;

impl Helped {
    #[inline(always)]
    pub fn or<M>(self, called: Called<M>) -> Called<M> {
        called
    }
}

/// A member that no helper replaces. It passes through the calls that a helper would need.
pub struct Known<'a, F: ?Sized>(&'a F);

impl<'a, F: ?Sized> Known<'a, F> {
    #[inline(always)]
    pub fn __call(self) -> Self {
        self
    }

    #[inline(always)]
    pub fn __settle(self, _: &Status, _: &str) -> Self {
        self
    }

    #[inline(always)]
    pub fn __stream(self, _: &Status, _: &str) -> Self {
        self
    }

    #[inline(always)]
    pub fn found(&self) -> Val<'a, F> {
        some(self.0)
    }
}
