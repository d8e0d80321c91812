//! Finds the first required parameter that a call gives no argument, so that the error can name it.
//!
//! All of this happens in types. A helper lists its [`Need`]s, and has a type named after each.

use std::marker::PhantomData;

use super::bind::{Binding, First, Next, Slot};
use super::resolve::Helper;
use crate::adapter::{Fit, No, Unfit, Yes, unfit};

/// The parameter `Name`, which takes the positional argument at `Position`, or the keyword for the
/// slot `Index`.
pub struct Need<Name, Position, Index>(Name, Position, Index);

/// Lets a helper spell its needs in a block of their own.
pub trait NeedList {
    type List;
}

/// [`Yes`] or [`No`].
pub trait Bool {
    type Either<IfYes, IfNo>;
}

impl Bool for Yes {
    type Either<IfYes, IfNo> = IfYes;
}

impl Bool for No {
    type Either<IfYes, IfNo> = IfNo;
}

/// A question about the place `N`. A list of positional arguments says whether it reaches that, a
/// place whether it is that, and a list of keywords whether one of them is for it.
pub trait Has<N> {
    type Answer: Bool;
}

/// A call's positional arguments.
pub struct Positional<List>(List);
/// A call's keyword arguments.
pub struct ByKeyword<List>(List);

macro_rules! answers {
    ($(
        [$($generics:tt)*] $subject:ty, $place:ty => $answer:ty $(where $bounded:ty: $bound:path)?;
    )*) => {$(
        impl<$($generics)*> Has<$place> for $subject $(where $bounded: $bound)? {
            type Answer = $answer;
        }
    )*};
}

answers! {
    [N] Positional<()>, N => No;
    [A, More] Positional<(A, More)>, First => Yes;
    [A, More, N] Positional<(A, More)>, Next<N>
        => <Positional<More> as Has<N>>::Answer where Positional<More>: Has<N>;
    [] First, First => Yes;
    [N] First, Next<N> => No;
    [M] Next<M>, First => No;
    [M: Has<N>, N] Next<M>, Next<N> => M::Answer;
    [N] ByKeyword<()>, N => No;
}

impl<N, Index: Has<N>, Kind, Name, Argument, More> Has<N>
    for ByKeyword<((Slot<Index, Kind>, Name, Argument), More)>
where
    ByKeyword<More>: Has<N>,
    <Index::Answer as Bool>::Either<Yes, <ByKeyword<More> as Has<N>>::Answer>: Bool,
{
    type Answer = <Index::Answer as Bool>::Either<Yes, <ByKeyword<More> as Has<N>>::Answer>;
}

/// No parameter is missing.
pub struct Complete;
pub struct Missing<Name>(PhantomData<Name>);

/// A list of needs, against the positional arguments `P` and the keywords `K`.
pub trait Needs<P, K> {
    /// [`Complete`] or [`Missing`].
    type Found;
}

impl<P, K> Needs<P, K> for () {
    type Found = Complete;
}

impl<Name, Position, Index, Later: Needs<P, K>, P: Has<Position>, K: Has<Index>> Needs<P, K>
    for (Need<Name, Position, Index>, Later)
{
    type Found = <P::Answer as Bool>::Either<
        Later::Found,
        <K::Answer as Bool>::Either<Later::Found, Missing<Name>>,
    >;
}

/// Makes a check of what was found.
pub trait Finding<C> {
    type Check;

    fn check(call: C) -> Self::Check;
}

impl<C> Finding<C> for Complete {
    type Check = Fit<C>;

    #[inline]
    fn check(call: C) -> Fit<C> {
        Fit(call)
    }
}

impl<C, Name> Finding<C> for Missing<Name> {
    type Check = Unfit<Name>;

    fn check(_: C) -> Unfit<Name> {
        unfit()
    }
}

impl<H: Helper, C: ?Sized, P, K> Binding<'_, '_, H, C, P, K> {
    /// The check that no required parameter is left out.
    #[inline]
    pub fn complete<Found: Finding<Self>>(self) -> Found::Check
    where
        H::Needs: Needs<Positional<P>, ByKeyword<K>, Found = Found>,
    {
        Found::check(self)
    }
}
