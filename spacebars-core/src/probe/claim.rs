//! Puts a template's position into rustc's errors about types.
//!
//! Generated code passes a claim through a small local trait that has the message in an
//! `on_unimplemented` attribute. When the claim fails its result has no type, so that nothing after
//! it reports the same mistake again.
//!
//! A probe has already settled a [`Claim`], so its local trait needs only an impl for [`Yes`]. What
//! depends on a helper's parameters is settled later, by inference, and its local trait is
//! implemented wherever [`Holds`] is.

use std::marker::PhantomData;

/// The verdict on a true claim.
pub struct Yes;
/// The verdict on a false one.
pub struct No;

/// What a probe found.
pub trait Claim<Out> {
    /// [`Yes`] or [`No`]. Were it the subject, rustc would suggest our trait as a bound on the user's `T`.
    type Verdict;
    /// The type that is to blame.
    type Subject: ?Sized;
    /// A second type for the message to name.
    type Other: ?Sized;

    fn out(self) -> Out;
}

/// The result of a false claim, which does not compile.
pub(crate) fn refuted() -> ! {
    unreachable!("only `Yes` implements a claim's trait")
}

/// A probe found a way.
pub struct Fit<X>(pub(crate) X);

/// A probe found no way for these types.
pub type Unfit<A, B = ()> = (PhantomData<A>, PhantomData<B>);

pub(crate) fn unfit<A: ?Sized, B: ?Sized>() -> Unfit<A, B> {
    (PhantomData, PhantomData)
}

impl<X> Claim<X> for Fit<X> {
    type Verdict = Yes;
    type Subject = ();
    type Other = ();

    #[inline(always)]
    fn out(self) -> X {
        self.0
    }
}

impl<A: ?Sized, B: ?Sized, Out> Claim<Out> for Unfit<A, B> {
    type Verdict = No;
    type Subject = A;
    type Other = B;

    fn out(self) -> Out {
        refuted()
    }
}

/// A line and a column.
pub struct At<const LINE: usize, const COLUMN: usize>;

/// The types that the message names, if a claim does not hold.
pub trait Names {
    type A: ?Sized;
    type B: ?Sized;
}

/// Implemented when the claim is true. `Tag` only keeps rustc from folding the failures of
/// different tags into one.
pub trait Holds<Out, Tag> {
    fn out(self) -> Out;
}
