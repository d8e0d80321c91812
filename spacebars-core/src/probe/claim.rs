//! Puts a template's position into rustc's errors about types.
//!
//! Generated code passes a claim through a small local trait that has the message in an
//! `on_unimplemented` attribute, and that is implemented wherever [`Holds`] is. When the claim
//! fails its result has no type, so that nothing after it reports the same mistake again.

use std::marker::PhantomData;

/// A line and a column.
pub struct At<const LINE: u32, const COLUMN: u32>;

/// The types that a claim's message names.
pub trait Names {
    type A: ?Sized;
    type B: ?Sized;
}

/// Implemented when the claim is true. `Tag` only keeps rustc from folding the failures of
/// different tags into one.
pub trait Holds<Out, Tag> {
    fn out(self) -> Out;
}

/// A probe found a way.
pub struct Fit<X>(pub(crate) X);

/// A probe found no way for these types.
pub type Unfit<A, B = ()> = (PhantomData<A>, PhantomData<B>);

pub(crate) fn unfit<A: ?Sized, B: ?Sized>() -> Unfit<A, B> {
    (PhantomData, PhantomData)
}

impl<X> Names for Fit<X> {
    type A = ();
    type B = ();
}

impl<X, Place> Holds<X, Place> for Fit<X> {
    #[inline(always)]
    fn out(self) -> X {
        self.0
    }
}

impl<A: ?Sized, B: ?Sized> Names for Unfit<A, B> {
    type A = A;
    type B = B;
}
