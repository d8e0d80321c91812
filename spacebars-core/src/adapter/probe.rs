//! Ranked cases for one method, without specialisation.
//!
//! Method lookup tries a receiver by value, then by reference, and then dereferences it and starts
//! again. It passes over an impl whose bounds do not hold. So if one trait is implemented for
//! `Probe<S>`, `&Probe<S>`, `Second<S>`, `&Second<S>` and so on, each with bounds of its own, then
//! `probe(subject).method()` runs the first case that fits the subject. All of that happens in
//! rustc.
//!
//! Each dereference is a call for rustc to check, so common cases should come early.

use crate::value::Nothing;

/// A subject, at the level of its first case.
#[derive(Clone, Copy)]
pub struct Probe<S>(pub Second<S>);

macro_rules! levels {
    ($($level:ident holds $next:ty, after $before:ident;)*) => {$(
        #[derive(Clone, Copy)]
        pub struct $level<S>(pub $next);

        impl<S> std::ops::Deref for $before<S> {
            type Target = $level<S>;

            #[inline]
            fn deref(&self) -> &$level<S> {
                &self.0
            }
        }
    )*};
}

levels! {
    Second holds Third<S>, after Probe;
    Third holds Fourth<S>, after Second;
    Fourth holds Fifth<S>, after Third;
    Fifth holds Sixth<S>, after Fourth;
    Sixth holds Seventh<S>, after Fifth;
    Seventh holds S, after Sixth;
}

/// The level of a subject that stands in no [`Probe`].
pub type Itself<S> = S;

#[inline]
pub fn probe<S>(subject: S) -> Probe<S> {
    Probe(Second(Third(Fourth(Fifth(Sixth(Seventh(subject)))))))
}

impl<S> Probe<S> {
    #[inline]
    pub fn subject(self) -> S {
        self.0.0.0.0.0.0.0
    }
}

/// Every value in generated code: a reference that may be missing, ready to be probed.
pub type Val<'a, T> = Probe<Option<&'a T>>;

impl<T: ?Sized> Val<'_, T> {
    /// A value that is missing. Unlike [`none`], it is no call for rustc to check.
    pub const MISSING: Self = Probe(Second(Third(Fourth(Fifth(Sixth(Seventh(None)))))));
}

#[inline]
pub fn maybe<T: ?Sized>(value: Option<&T>) -> Val<'_, T> {
    probe(value)
}

#[inline]
pub fn some<T: ?Sized>(value: &T) -> Val<'_, T> {
    probe(Some(value))
}

#[inline]
pub fn none<'a, T: ?Sized>() -> Val<'a, T> {
    probe(None)
}

#[inline]
pub fn null() -> Val<'static, Nothing> {
    none()
}

/// Declares a method with ranked cases, each written as
///
/// ```text
/// name [generics] Subject where [bounds] => Output, |pattern for a reference to it| body;
/// ```
///
/// Every case may use the lifetime `'a`, and so may the parameters if the method declares it. Cases
/// for another kind of subject may follow `and`, with ranks of their own.
///
/// A subject that is not `Copy` needs `by reference`. Up to four cases `by itself` are for a struct
/// of this crate that stands in no [`Probe`]; they save every tag the calls of the dereferences.
#[doc(hidden)]
#[macro_export]
macro_rules! cases {
    (
        $(#[$documentation:meta])*
        fn $method:ident $(<$lifetime:lifetime>)? ($($parameters:tt)*) $(by $passing:ident)?
        { $($cases:tt)* } $(and { $($more:tt)* })?
    ) => {
        $(#[$documentation])*
        #[allow(non_camel_case_types, reason = "it is imported beside the user's own names")]
        pub trait $method $(<$lifetime>)? {
            type Output;

            fn $method(self, $($parameters)*) -> Self::Output;
        }

        $crate::cases!(@ranks $($passing)? ($method [$($lifetime)?] $($parameters)*) $($cases)*);
        $crate::cases!(@ranks ($method [$($lifetime)?] $($parameters)*) $($($more)*)?);
    };
    // Each rank is a receiver, and the fields that lead from it to the subject.
    (@ranks itself ($method:ident [] $($parameters:tt)*)
        $(#[$attribute:meta])*
        $case:ident [$($generics:tt)*] $subject:ty => $output:ty, |$pattern:pat_param| $body:expr;
        $($cases:tt)*
    ) => {
        // A type's own method is found before that of a trait.
        impl<'a, $($generics)*> $subject {
            $(#[$attribute])*
            #[inline]
            pub fn $method(self, $($parameters)*) -> $output {
                let $pattern = &self;
                $body
            }
        }

        $crate::cases!(@next ($method [] $($parameters)*) [
            ([] Itself) ([&] Itself) ([&mut] Itself)
        ] $($cases)*);
    };
    (@ranks reference $head:tt $($cases:tt)*) => {
        $crate::cases!(@next $head [
            ([] Probe 0 0 0 0 0 0 0) ([&] Probe 0 0 0 0 0 0 0) ([&] Second 0 0 0 0 0 0)
            ([&] Third 0 0 0 0 0) ([&] Fourth 0 0 0 0) ([&] Fifth 0 0 0)
            ([&] Sixth 0 0) ([&] Seventh 0)
        ] $($cases)*);
    };
    (@ranks $head:tt $($cases:tt)*) => {
        $crate::cases!(@next $head [
            ([] Probe 0 0 0 0 0 0 0) ([&] Probe 0 0 0 0 0 0 0)
            ([] Second 0 0 0 0 0 0) ([&] Second 0 0 0 0 0 0)
            ([] Third 0 0 0 0 0) ([&] Third 0 0 0 0 0)
            ([] Fourth 0 0 0 0) ([&] Fourth 0 0 0 0)
            ([] Fifth 0 0 0) ([&] Fifth 0 0 0)
            ([] Sixth 0 0) ([&] Sixth 0 0)
            ([] Seventh 0) ([&] Seventh 0)
        ] $($cases)*);
    };
    (@next $head:tt $ranks:tt) => {};
    (@next ($method:ident [$($lifetime:lifetime)?] $($parameters:tt)*)
        [([$($reference:tt)*] $level:ident $($field:tt)*) $($ranks:tt)*]
        $(#[$attribute:meta])*
        $case:ident [$($generics:tt)*] $subject:ty $(where [$($bounds:tt)*])? => $output:ty,
        |$pattern:pat_param| $body:expr;
        $($cases:tt)*
    ) => {
        $(#[$attribute])*
        #[allow(
            unused_variables,
            clippy::extra_unused_lifetimes,
            reason = "not every case needs all"
        )]
        impl<'a, $($generics)*> $method $(<$lifetime>)?
        for $($reference)* $crate::adapter::probe::$level<$subject>
        $(where $($bounds)*)?
        {
            type Output = $output;

            #[inline]
            fn $method(self, $($parameters)*) -> $output {
                let subject: &$subject = &self$(.$field)*;
                let $pattern = subject;
                $body
            }
        }

        $crate::cases!(@next ($method [$($lifetime)?] $($parameters)*) [$($ranks)*] $($cases)*);
    };
}
