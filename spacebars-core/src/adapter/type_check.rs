//! Puts a template's position into rustc's errors about types.
//!
//! A template declares a small local trait for each kind of check, which has the message in an
//! `on_unimplemented` attribute. The line and the column of a tag are its const parameters. When a
//! check fails its result has no type, so that nothing after it reports the same mistake again.
//!
//! A probe has already settled a [`TypeCheck`], so its local trait needs only an impl for [`Yes`],
//! and a struct with that bound makes the check with no code at all. What depends on a helper's
//! parameters is settled later, by inference. Its local trait is implemented wherever [`Holds`] is.

use std::marker::PhantomData;

/// The verdict on a true check.
pub struct Yes;
/// The verdict on a false one.
pub struct No;

/// What a probe found. Its inherent method `out` gives the result.
pub trait TypeCheck {
    /// [`Yes`] or [`No`]. Were it the subject, rustc would suggest our trait as a bound on the
    /// user's `T`.
    type Verdict;
    /// The type that is to blame.
    type A: ?Sized;
    /// A second type for the message to name.
    type B: ?Sized;
}

/// The result of a false check, which does not compile.
pub fn refuted() -> ! {
    unreachable!("only `Yes` implements a check's trait")
}

/// A probe found a way.
pub struct Fit<X>(pub X);

/// A probe found no way for these types.
pub struct Unfit<A: ?Sized, B: ?Sized = ()>(PhantomData<A>, PhantomData<B>);

pub fn unfit<A: ?Sized, B: ?Sized>() -> Unfit<A, B> {
    Unfit(PhantomData, PhantomData)
}

impl<X> Fit<X> {
    #[inline]
    pub fn out(self) -> X {
        self.0
    }
}

impl<A: ?Sized, B: ?Sized> Unfit<A, B> {
    pub fn out<Out>(self) -> Out {
        refuted()
    }
}

impl<X> TypeCheck for Fit<X> {
    type Verdict = Yes;
    type A = ();
    type B = ();
}

impl<A: ?Sized, B: ?Sized> TypeCheck for Unfit<A, B> {
    type Verdict = No;
    type A = A;
    type B = B;
}

/// The types that the message names, if a check does not hold.
pub trait Names {
    type A: ?Sized;
    type B: ?Sized;
}

/// Implemented when the check is true.
pub trait Holds<Out> {
    fn out(self) -> Out;
}

/// The line and the column of a check that is settled by inference.
pub struct At<const LINE: u32, const COLUMN: u32>;
