//! Puts positional and keyword arguments in the order of a helper's parameters.
//!
//! Lists are nested pairs that end in `()`. A call that does not fit leaves a trait unimplemented.

use std::any::Any;
use std::borrow::Borrow;
use std::marker::PhantomData;

use super::convert::{
    Conversion, Generic, GenericRef, GenericText, Maybe, Passed, Surplus, Undeclared,
};
use super::keyword::{Collects, KeywordName, MayBeAttribute};
use super::resolve::{Arity, Helper, Key, NoHelper, Resolved};
use crate::adapter::{Called, Holds, KeptOrReplaced, Names, NoMethod, Probe, Val, called, probe};

use crate::provided::lend_provided;
use crate::status::{Site, Status};

/// A parameter that must be given, converted as `K` says.
pub struct Required<K>(K);
pub struct Optional<K>(K);
/// An optional parameter whose type nothing else decides. Left out, it is an absent string.
pub struct OptionalGeneric<K>(K);
/// Takes the remaining positional arguments.
pub struct Rest<K>(K);
/// Takes the keywords that name no parameter.
pub struct Keywords;
/// Takes those of them that can be attributes.
pub struct ToAttributes;
/// Takes the data context, as a type that it borrows as.
pub struct Context;
/// Takes the data context, whatever its type.
pub struct AnyContext;
/// Takes the provided value of its type, if there is one.
pub struct ProvidedValue;

/// What parameters take that is no argument: the data context, and the render.
pub type Around<'a, 's, C> = (Option<&'a C>, &'s Status);

pub struct First;
pub struct Next<N>(N);

/// How the positional argument `N` is converted.
pub trait KindAt<N> {
    type Kind;
}

impl<N> KindAt<N> for () {
    type Kind = Surplus;
}

impl<N, K, Later> KindAt<N> for (Rest<K>, Later) {
    type Kind = K;
}

impl Helper for NoHelper {
    type Parameters = (Rest<Surplus>, (Keywords, ()));
    type Needs = ();
    type Arity = Arity<0, 0>;
}

impl Collects for NoHelper {
    type Index = Next<First>;
    type Kind = Surplus;
}

type Unused = (Vec<()>, (Vec<(&'static str, ())>, ()));

impl NoHelper {
    #[inline]
    pub fn call(self, _: Option<Unused>) -> Called<NoMethod> {
        called(None)
    }
}

/// The place of one argument among the parameters.
pub struct Slot<Index, Kind>(PhantomData<(Index, Kind)>);

/// The slot of every argument of a method of the data.
pub const UNDECLARED: Slot<(), Undeclared> = Slot::NEW;

impl<Index, Kind> Slot<Index, Kind> {
    pub const NEW: Self = Self(PhantomData);

    /// `label` says which argument this is.
    #[inline]
    pub fn argument<'t, A, D>(
        &self,
        argument: &'t A,
        declared: D,
        label: &'static str,
        status: &'t Status,
        position: &'t str,
    ) -> Conversion<'t, Kind, A, D> {
        let site = Site(status, position);
        Conversion { argument, declared, truth: None, label, site, kind: PhantomData }
    }
}

impl<H: Helper, A: KeptOrReplaced> Resolved<H, A> {
    #[inline]
    pub fn position<N>(self) -> Slot<(), <H::Parameters as KindAt<N>>::Kind>
    where
        H::Parameters: KindAt<N>,
    {
        Slot::NEW
    }

    #[inline]
    pub fn keyword<const NAME: u64>(self, name: Key<NAME>) -> Probe<(H, Key<NAME>, ())> {
        probe((self.0, name, ()))
    }

    /// [`Self::keyword`], for one that may also be an attribute.
    #[inline]
    pub fn attribute<const NAME: u64>(
        self,
        name: Key<NAME>,
    ) -> Probe<(H, Key<NAME>, MayBeAttribute)> {
        probe((self.0, name, MayBeAttribute))
    }

    #[inline]
    pub fn bind<'a, 's, C: ?Sized, P, K>(
        self,
        context: Val<'a, C>,
        positional: P,
        keywords: K,
        status: &'s Status,
    ) -> Binding<'a, 's, H, C, P, K> {
        Binding {
            around: (context.subject(), status),
            positional,
            keywords,
            is_wanted: !self.1.keeps() && !status.failed(),
            helper: PhantomData,
        }
    }
}

/// A parameter that has no argument yet.
pub struct Empty;
/// The arguments of a parameter that takes many.
pub struct Many<List>(pub(super) List);

/// Gives each parameter its positional arguments.
pub trait Assign<Arguments> {
    type Slots;

    fn assign(arguments: Arguments) -> Self::Slots;
}

impl Assign<()> for () {
    type Slots = ();

    #[inline]
    fn assign((): ()) {}
}

macro_rules! takes_one {
    ($($parameter:ident),*) => {$(
        impl<K, Later> KindAt<First> for ($parameter<K>, Later) {
            type Kind = K;
        }

        impl<N, K, Later: KindAt<N>> KindAt<Next<N>> for ($parameter<K>, Later) {
            type Kind = Later::Kind;
        }

        impl<K, Later: Assign<More>, Argument, More> Assign<(Argument, More)>
            for ($parameter<K>, Later)
        {
            type Slots = (Argument, Later::Slots);

            #[inline]
            fn assign((argument, more): (Argument, More)) -> Self::Slots {
                (argument, Later::assign(more))
            }
        }

        impl<K, Later: Assign<()>> Assign<()> for ($parameter<K>, Later) {
            type Slots = (Empty, Later::Slots);

            #[inline]
            fn assign((): ()) -> Self::Slots {
                (Empty, Later::assign(()))
            }
        }

        impl<K, P, M, C> Finish<Passed<P, M>, C, P> for $parameter<K> {
            #[inline]
            fn finish(passed: Passed<P, M>, _: C) -> Option<P> {
                passed.0
            }
        }
    )*};
}

takes_one!(Required, Optional, OptionalGeneric);

macro_rules! takes_none {
    ($($parameter:ty => $place:ty = $empty:expr),*) => {$(
        impl<N, Later: KindAt<N>> KindAt<N> for ($parameter, Later) {
            type Kind = Later::Kind;
        }

        impl<Later: Assign<Arguments>, Arguments> Assign<Arguments> for ($parameter, Later) {
            type Slots = ($place, Later::Slots);

            #[inline]
            fn assign(arguments: Arguments) -> Self::Slots {
                ($empty, Later::assign(arguments))
            }
        }
    )*};
}

takes_none!(
    Keywords => Many<()> = Many(()),
    ToAttributes => Many<()> = Many(()),
    Context => () = (), AnyContext => () = (),
    ProvidedValue => () = ()
);

impl<K, Later: Assign<()>, Arguments> Assign<Arguments> for (Rest<K>, Later) {
    type Slots = (Many<Arguments>, Later::Slots);

    #[inline]
    fn assign(arguments: Arguments) -> Self::Slots {
        (Many(arguments), Later::assign(()))
    }
}

/// Gives the place `Index` a keyword argument, unless it has an argument already.
pub trait Set<Index, Argument> {
    type Slots;

    fn set(self, name: KeywordName, argument: Argument) -> Self::Slots;
}

impl<Argument, Later> Set<First, Argument> for (Empty, Later) {
    type Slots = (Argument, Later);

    #[inline]
    fn set(self, _: KeywordName, argument: Argument) -> Self::Slots {
        (argument, self.1)
    }
}

impl<P, M, List, Later> Set<First, Passed<P, M>> for (Many<List>, Later) {
    type Slots = (Many<(Passed<(KeywordName, P), M>, List)>, Later);

    #[inline]
    fn set(self, name: KeywordName, argument: Passed<P, M>) -> Self::Slots {
        (Many((Passed(argument.0.map(|value| (name, value)), PhantomData), self.0.0)), self.1)
    }
}

impl<N, Argument, Here, Later: Set<N, Argument>> Set<Next<N>, Argument> for (Here, Later) {
    type Slots = (Here, Later::Slots);

    #[inline]
    fn set(self, name: KeywordName, argument: Argument) -> Self::Slots {
        (self.0, self.1.set(name, argument))
    }
}

/// Sets a list of keyword arguments, the last first so that [`Keywords`] has them in order.
pub trait SetAll<Slots> {
    type Slots;

    fn set_all(self, slots: Slots) -> Self::Slots;
}

impl<Slots> SetAll<Slots> for () {
    type Slots = Slots;

    #[inline]
    fn set_all(self, slots: Slots) -> Slots {
        slots
    }
}

impl<Slots, Index, Kind, Name: Into<KeywordName>, Argument, More> SetAll<Slots>
    for ((Slot<Index, Kind>, Name, Argument), More)
where
    More: SetAll<Slots, Slots: Set<Index, Argument>>,
{
    type Slots = <More::Slots as Set<Index, Argument>>::Slots;

    #[inline]
    fn set_all(self, slots: Slots) -> Self::Slots {
        let ((_, name, argument), more) = self;
        more.set_all(slots).set(name.into(), argument)
    }
}

/// Makes the value `P` that the function is passed from what is `Given`. `C` is an [`Around`].
pub trait Finish<Given, C, P> {
    fn finish(place: Given, context: C) -> Option<P>;
}

impl<K, C, P> Finish<Empty, C, Option<P>> for Optional<K> {
    #[inline]
    fn finish(_: Empty, _: C) -> Option<Option<P>> {
        Some(None)
    }
}

macro_rules! absent_string {
    ($($kind:ty => $string:ty),*) => {$(
        impl<C> Finish<Empty, C, Option<$string>> for OptionalGeneric<Maybe<$kind>> {
            #[inline]
            fn finish(_: Empty, _: C) -> Option<Option<$string>> {
                Some(None)
            }
        }
    )*};
}

absent_string!(
    Generic => &'static str, GenericText => &'static str, GenericRef => &'static &'static str
);

impl<K, C, P, List: Gather<P>> Finish<Many<List>, C, Vec<P>> for Rest<K> {
    #[inline]
    fn finish(many: Many<List>, _: C) -> Option<Vec<P>> {
        let mut all = Vec::with_capacity(List::COUNT);
        many.0.each(&mut |value| all.push(value))?;
        Some(all)
    }
}

impl<C, P, List: Gather<(KeywordName, P)>> Finish<Many<List>, C, Vec<(&'static str, P)>>
    for Keywords
{
    #[inline]
    fn finish(many: Many<List>, _: C) -> Option<Vec<(&'static str, P)>> {
        let mut all = Vec::with_capacity(List::COUNT);
        many.0.each(&mut |(name, value)| all.push((name.text, value)))?;
        Some(all)
    }
}

impl<'a, C: Borrow<P> + ?Sized, P: ?Sized> Finish<(), Around<'a, '_, C>, &'a P> for Context {
    #[inline]
    fn finish((): (), (context, _): Around<'a, '_, C>) -> Option<&'a P> {
        context.map(C::borrow)
    }
}

impl<'a, C: ?Sized> Finish<(), Around<'a, '_, C>, &'a C> for AnyContext {
    #[inline]
    fn finish((): (), (context, _): Around<'a, '_, C>) -> Option<&'a C> {
        context
    }
}

impl<'s, C: ?Sized, T: Any> Finish<(), Around<'_, 's, C>, Option<&'s T>> for ProvidedValue {
    #[inline]
    fn finish((): (), (_, status): Around<'_, 's, C>) -> Option<Option<&'s T>> {
        Some(lend_provided(status))
    }
}

impl<C> Finish<(), C, ()> for () {
    #[inline]
    fn finish((): (), _: C) -> Option<()> {
        Some(())
    }
}

impl<Here, Later, Given, Slots, C: Copy, P, Ps> Finish<(Given, Slots), C, (P, Ps)> for (Here, Later)
where
    Here: Finish<Given, C, P>,
    Later: Finish<Slots, C, Ps>,
{
    #[inline]
    fn finish((place, slots): (Given, Slots), context: C) -> Option<(P, Ps)> {
        Some((Here::finish(place, context)?, Later::finish(slots, context)?))
    }
}

/// The arguments of a parameter that takes many.
pub trait Gather<P> {
    const COUNT: usize;

    /// Gives nothing if one of them could not be converted.
    fn each(self, visit: &mut impl FnMut(P)) -> Option<()>;
}

impl<P> Gather<P> for () {
    const COUNT: usize = 0;

    #[inline]
    fn each(self, _: &mut impl FnMut(P)) -> Option<()> {
        Some(())
    }
}

impl<P, M, More: Gather<P>> Gather<P> for (Passed<P, M>, More) {
    const COUNT: usize = 1 + More::COUNT;

    #[inline]
    fn each(self, visit: &mut impl FnMut(P)) -> Option<()> {
        visit(self.0.0?);
        self.1.each(visit)
    }
}

/// The check that these arguments fit the helper `H`.
pub struct Binding<'a, 's, H, C: ?Sized, P, K> {
    around: Around<'a, 's, C>,
    positional: P,
    keywords: K,
    is_wanted: bool,
    helper: PhantomData<H>,
}

impl<H: Helper, C: ?Sized, P, K> Names for Binding<'_, '_, H, C, P, K> {
    type A = C;
    type B = H::Arity;
}

impl<'a, 's, H: Helper, C: ?Sized, P, K, Arguments> Holds<Option<Arguments>>
    for Binding<'a, 's, H, C, P, K>
where
    H::Parameters: Assign<P> + Finish<K::Slots, Around<'a, 's, C>, Arguments>,
    K: SetAll<<H::Parameters as Assign<P>>::Slots>,
{
    #[inline]
    fn out(self) -> Option<Arguments> {
        if !self.is_wanted {
            return None;
        }
        H::Parameters::finish(
            self.keywords.set_all(H::Parameters::assign(self.positional)),
            self.around,
        )
    }
}
