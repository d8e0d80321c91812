//! Puts a template's position into rustc's errors about types.
//!
//! Generated code passes a check through a small local trait that has the message in an
//! `on_unimplemented` attribute. When the check fails its result has no type, so that nothing after
//! it reports the same mistake again.
//!
//! A probe has already settled a [`TypeCheck`], so its local trait needs only an impl for [`Yes`]. What
//! depends on a helper's parameters is settled later, by inference, and its local trait is
//! implemented wherever [`Holds`] is.

use std::marker::PhantomData;

/// The verdict on a true check.
pub struct Yes;
/// The verdict on a false one.
pub struct No;

/// What a probe found.
pub trait TypeCheck<Out> {
    /// [`Yes`] or [`No`]. Were it the subject, rustc would suggest our trait as a bound on the user's `T`.
    type Verdict;
    /// The type that is to blame.
    type Subject: ?Sized;
    /// A second type for the message to name.
    type Other: ?Sized;

    fn out(self) -> Out;
}

/// The result of a false check, which does not compile.
pub fn refuted() -> ! {
    unreachable!("only `Yes` implements a check's trait")
}

/// A probe found a way.
pub struct Fit<X>(pub X);

/// A probe found no way for these types.
pub type Unfit<A, B = ()> = (PhantomData<A>, PhantomData<B>);

pub fn unfit<A: ?Sized, B: ?Sized>() -> Unfit<A, B> {
    (PhantomData, PhantomData)
}

impl<X> TypeCheck<X> for Fit<X> {
    type Verdict = Yes;
    type Subject = ();
    type Other = ();

    #[inline]
    fn out(self) -> X {
        self.0
    }
}

impl<A: ?Sized, B: ?Sized, Out> TypeCheck<Out> for Unfit<A, B> {
    type Verdict = No;
    type Subject = A;
    type Other = B;

    fn out(self) -> Out {
        refuted()
    }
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

/// Declares the local trait of one check, and a function of the same name that makes the check.
#[doc(hidden)]
#[macro_export]
macro_rules! __type_check {
    // The message may name `{A}` and `{B}`.
    (settled $name:ident $($message:tt)*) => {
        #[diagnostic::on_unimplemented($($message)*)]
        trait $name<A: ?__sb::Sized, B: ?__sb::Sized> {}
        #[diagnostic::do_not_recommend]
        impl $name<(), ()> for __sb::Yes {}
        fn $name<O, X: __sb::TypeCheck<O>>(__check: X) -> O
        where
            X::Verdict: $name<X::Subject, X::Other>,
        {
            __check.out()
        }
    };
    // `{A}` is the argument's type, and `{P}` the parameter's.
    (conversion $name:ident $($message:tt)*) => {
        $crate::__type_check!(@inferred $name [P, M] [P, M] __sb::Passed<P, M>, (), $($message)*);
    };
    // `{A}` is the context. The constants count the helper's parameters.
    (call $name:ident $($message:tt)*) => {
        $crate::__type_check!(
            @inferred $name [const __REQUIRED: usize, const __OPTIONAL: usize, O]
            [__REQUIRED, __OPTIONAL, O] O, __sb::Arity<__REQUIRED, __OPTIONAL>, $($message)*
        );
    };
    (@inferred $name:ident [$($declared:tt)*] [$($named:tt)*] $out:ty, $other:ty, $($message:tt)*) => {
        #[diagnostic::on_unimplemented($($message)*)]
        trait $name<A: ?__sb::Sized, $($declared)*>: __sb::Holds<$out> {}
        #[diagnostic::do_not_recommend]
        impl<A: ?__sb::Sized, $($declared)*, X: __sb::Holds<$out>> $name<A, $($named)*> for X {}
        fn $name<A: ?__sb::Sized, $($declared)*, X>(__check: X) -> $out
        where
            X: __sb::Names<A = A, B = $other> + $name<A, $($named)*>,
        {
            __check.out()
        }
    };
}
