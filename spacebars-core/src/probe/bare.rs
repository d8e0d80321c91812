//! A name that stands alone, and so may be a helper that needs no arguments.

use std::marker::PhantomData;

use super::{Called, P2, P4, P5, P6, P7, Step, Val, maybe, some};
use crate::status::Status;

/// The hash of a name.
#[derive(Clone, Copy)]
pub struct Key<const NAME: u64>;

/// A template's own helper that needs no arguments, in a context of type `C`.
///
/// Its result may be an `impl Trait`, which no associated type can name. So the receiver calls it
/// in an inherent method of the helper's name, and in `__call`.
pub trait OwnBare<const NAME: u64, C: ?Sized> {
    type Receiver<'a>
    where
        Self: 'a,
        C: 'a;

    fn receiver<'a>(&'a self, context: Option<&'a C>) -> Self::Receiver<'a>;
}

/// A global helper that needs no arguments. `M` is a type of its crate, found by inference.
pub trait GlobalBare<M, C: ?Sized> {
    type Receiver<'a>
    where
        C: 'a;

    fn receiver(context: Option<&C>) -> Self::Receiver<'_>;
}

/// A name in a context.
///
/// Its type differs for each name and template, so it is probed apart from the step's, on few levels.
pub struct Bare<'a, T: ?Sized, Root: ?Sized, const NAME: u64, M> {
    context: Option<&'a T>,
    root: &'a Root,
    marker: PhantomData<M>,
}

impl<'a, T: ?Sized> Val<'a, T> {
    #[inline(always)]
    pub fn bare<Root: ?Sized, const NAME: u64, M>(
        self,
        root: &'a Root,
        _: Key<NAME>,
    ) -> P5<Bare<'a, T, Root, NAME, M>> {
        P5::new(Bare { context: self.inner, root, marker: PhantomData })
    }
}

/// Declares the methods of the last level, for a level that finds a helper.
macro_rules! helper {
    (|$bare:ident| -> $receiver:ty $found:block) => {
        #[inline(always)]
        pub fn __member<F: ?Sized>(&self, _: &F) -> $receiver {
            let $bare = &self.inner;
            $found
        }

        #[inline(always)]
        pub fn __step(&self, text: &str) -> Helped<$receiver> {
            Helped(self.__member(text))
        }

        #[inline(always)]
        pub fn __step_with<Hint>(&self, text: &str, _: Hint) -> Helped<$receiver> {
            self.__step(text)
        }
    };
}

impl<'a, T: ?Sized, Root: OwnBare<NAME, T> + ?Sized, const NAME: u64>
    P5<Bare<'a, T, Root, NAME, ()>>
{
    helper!(|bare| -> Root::Receiver<'a> { bare.root.receiver(bare.context) });
}

impl<'a, T: ?Sized, Root: ?Sized, const NAME: u64, M> P6<Bare<'a, T, Root, NAME, M>>
where
    Key<NAME>: GlobalBare<M, T>,
{
    helper!(|bare| -> <Key<NAME> as GlobalBare<M, T>>::Receiver<'a> {
        <Key<NAME>>::receiver(bare.context)
    });
}

impl<'a, T: ?Sized, Root: ?Sized, const NAME: u64> P7<Bare<'a, T, Root, NAME, ()>> {
    /// A field that the macro sees. It needs no method and no field spelled out, which is less code.
    #[inline(always)]
    pub fn __member<F: ?Sized>(&self, field: &'a F) -> Known<'a, F> {
        Known(field)
    }

    #[inline(always)]
    pub fn __step(&self, text: &'static str) -> P4<Step<'a, T, ()>> {
        maybe(self.inner.context).step(text)
    }

    #[inline(always)]
    pub fn __step_with<Hint>(&self, text: &'static str, hint: Hint) -> P2<Step<'a, T, (Hint,)>> {
        maybe(self.inner.context).step_with(text, hint)
    }
}

/// A step that is a helper.
pub struct Helped<R>(R);

impl<R> Helped<R> {
    #[inline(always)]
    pub fn __open(self) -> Option<(R, Helped<()>)> {
        Some((self.0, Helped(())))
    }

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
