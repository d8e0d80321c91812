//! Puts positional and keyword arguments in the order of a helper's parameters.
//!
//! Lists are nested pairs that end in `()`. A call that does not fit leaves a trait unimplemented.

use std::borrow::Borrow;
use std::marker::PhantomData;

use super::convert::{
    Conversion, Generic, GenericRef, GenericText, Maybe, Passed, Surplus, Undeclared,
};
use super::resolve::{Arity, Helper, Key, NoHelper, Resolved};
use crate::adapter::{Answer, Called, Holds, Names, NoMethod, Probe, Val, called, probe};
use crate::status::Site;

/// A parameter that must be given, converted as `K` says.
pub struct Required<K>(K);
pub struct Optional<K>(K);
/// An optional parameter whose type nothing else decides. Left out, it is an absent string.
pub struct OptionalGeneric<K>(K);
/// Takes the remaining positional arguments.
pub struct Rest<K>(K);
/// Takes the keywords that name no parameter.
pub struct Keywords;
/// Takes the data context, as a type that it borrows as.
pub struct Context;
/// Takes the data context, whatever its type.
pub struct AnyContext;

pub struct First;
pub struct Next<N>(N);

/// Where the parameter `NAME` stands.
pub trait Keyword<const NAME: u64> {
    type Index;
    type Kind;
}

/// Where the [`Keywords`] parameter stands.
pub trait Collects {
    type Index;
    type Kind;
}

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
    pub fn argument<'t, A>(
        &self,
        argument: &'t A,
        label: &'static str,
        site: Site<'t>,
    ) -> Conversion<'t, Kind, A> {
        Conversion { argument, label, site, kind: PhantomData }
    }
}

impl<H: Helper, A: Answer> Resolved<H, A> {
    #[inline]
    pub fn position<N>(self) -> Slot<(), <H::Parameters as KindAt<N>>::Kind>
    where
        H::Parameters: KindAt<N>,
    {
        Slot::NEW
    }

    #[inline]
    pub fn keyword<const NAME: u64>(self, name: Key<NAME>) -> Probe<(H, Key<NAME>)> {
        probe((self.0, name))
    }

    #[inline]
    pub fn bind<'a, C: ?Sized, P, K>(
        self,
        context: Val<'a, C>,
        positional: P,
        keywords: K,
        site: Site<'_>,
    ) -> Call<'a, H, C, P, K> {
        Call {
            context: context.subject(),
            positional,
            keywords,
            is_wanted: !self.1.keeps() && !site.0.failed(),
            helper: PhantomData,
        }
    }
}

/// A parameter that has no argument yet.
pub struct Empty;
/// The arguments of a parameter that takes many.
pub struct Many<List>(List);

/// Gives each parameter its positional arguments.
pub trait Place<Arguments> {
    type Places;

    fn place(arguments: Arguments) -> Self::Places;
}

impl Place<()> for () {
    type Places = ();

    #[inline]
    fn place((): ()) {}
}

macro_rules! takes_one {
    ($($parameter:ident),*) => {$(
        impl<K, Later> KindAt<First> for ($parameter<K>, Later) {
            type Kind = K;
        }

        impl<N, K, Later: KindAt<N>> KindAt<Next<N>> for ($parameter<K>, Later) {
            type Kind = Later::Kind;
        }

        impl<K, Later: Place<More>, Argument, More> Place<(Argument, More)> for ($parameter<K>, Later) {
            type Places = (Argument, Later::Places);

            #[inline]
            fn place((argument, more): (Argument, More)) -> Self::Places {
                (argument, Later::place(more))
            }
        }

        impl<K, Later: Place<()>> Place<()> for ($parameter<K>, Later) {
            type Places = (Empty, Later::Places);

            #[inline]
            fn place((): ()) -> Self::Places {
                (Empty, Later::place(()))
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

        impl<Later: Place<Arguments>, Arguments> Place<Arguments> for ($parameter, Later) {
            type Places = ($place, Later::Places);

            #[inline]
            fn place(arguments: Arguments) -> Self::Places {
                ($empty, Later::place(arguments))
            }
        }
    )*};
}

takes_none!(Keywords => Many<()> = Many(()), Context => () = (), AnyContext => () = ());

impl<K, Later: Place<()>, Arguments> Place<Arguments> for (Rest<K>, Later) {
    type Places = (Many<Arguments>, Later::Places);

    #[inline]
    fn place(arguments: Arguments) -> Self::Places {
        (Many(arguments), Later::place(()))
    }
}

/// Gives the place `Index` a keyword argument, unless it has an argument already.
pub trait Set<Index, Argument> {
    type Places;

    fn set(self, name: &'static str, argument: Argument) -> Self::Places;
}

impl<Argument, Later> Set<First, Argument> for (Empty, Later) {
    type Places = (Argument, Later);

    #[inline]
    fn set(self, _: &'static str, argument: Argument) -> Self::Places {
        (argument, self.1)
    }
}

impl<P, M, List, Later> Set<First, Passed<P, M>> for (Many<List>, Later) {
    type Places = (Many<(Passed<(&'static str, P), M>, List)>, Later);

    #[inline]
    fn set(self, name: &'static str, argument: Passed<P, M>) -> Self::Places {
        (Many((Passed(argument.0.map(|value| (name, value)), PhantomData), self.0.0)), self.1)
    }
}

impl<N, Argument, Here, Later: Set<N, Argument>> Set<Next<N>, Argument> for (Here, Later) {
    type Places = (Here, Later::Places);

    #[inline]
    fn set(self, name: &'static str, argument: Argument) -> Self::Places {
        (self.0, self.1.set(name, argument))
    }
}

/// Sets a list of keyword arguments, the last first so that [`Keywords`] has them in order.
pub trait SetAll<Places> {
    type Places;

    fn set_all(self, places: Places) -> Self::Places;
}

impl<Places> SetAll<Places> for () {
    type Places = Places;

    #[inline]
    fn set_all(self, places: Places) -> Places {
        places
    }
}

impl<Places, Index, Kind, Argument, More> SetAll<Places>
    for ((Slot<Index, Kind>, &'static str, Argument), More)
where
    More: SetAll<Places, Places: Set<Index, Argument>>,
{
    type Places = <More::Places as Set<Index, Argument>>::Places;

    #[inline]
    fn set_all(self, places: Places) -> Self::Places {
        let ((_, name, argument), more) = self;
        more.set_all(places).set(name, argument)
    }
}

/// Makes the value `P` that the function is passed from its `Place`, in the context `C`.
pub trait Finish<Place, C, P> {
    fn finish(place: Place, context: C) -> Option<P>;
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

absent_string!(Generic => &'static str, GenericText => &'static str, GenericRef => &'static &'static str);

impl<K, C, P, List: Gather<P>> Finish<Many<List>, C, Vec<P>> for Rest<K> {
    #[inline]
    fn finish(many: Many<List>, _: C) -> Option<Vec<P>> {
        many.0.gather(Vec::new())
    }
}

impl<C, P, List: Gather<P>> Finish<Many<List>, C, Vec<P>> for Keywords {
    #[inline]
    fn finish(many: Many<List>, _: C) -> Option<Vec<P>> {
        many.0.gather(Vec::new())
    }
}

impl<'a, C: Borrow<P> + ?Sized, P: ?Sized> Finish<(), Option<&'a C>, &'a P> for Context {
    #[inline]
    fn finish((): (), context: Option<&'a C>) -> Option<&'a P> {
        context.map(C::borrow)
    }
}

impl<'a, C: ?Sized> Finish<(), Option<&'a C>, &'a C> for AnyContext {
    #[inline]
    fn finish((): (), context: Option<&'a C>) -> Option<&'a C> {
        context
    }
}

impl<C> Finish<(), C, ()> for () {
    #[inline]
    fn finish((): (), _: C) -> Option<()> {
        Some(())
    }
}

impl<Here, Later, Place, Places, C: Copy, P, Ps> Finish<(Place, Places), C, (P, Ps)>
    for (Here, Later)
where
    Here: Finish<Place, C, P>,
    Later: Finish<Places, C, Ps>,
{
    #[inline]
    fn finish((place, places): (Place, Places), context: C) -> Option<(P, Ps)> {
        Some((Here::finish(place, context)?, Later::finish(places, context)?))
    }
}

pub trait Gather<P> {
    fn gather(self, all: Vec<P>) -> Option<Vec<P>>;
}

impl<P> Gather<P> for () {
    #[inline]
    fn gather(self, all: Vec<P>) -> Option<Vec<P>> {
        Some(all)
    }
}

impl<P, M, More: Gather<P>> Gather<P> for (Passed<P, M>, More) {
    #[inline]
    fn gather(self, mut all: Vec<P>) -> Option<Vec<P>> {
        all.push(self.0.0?);
        self.1.gather(all)
    }
}

/// The claim that these arguments fit the helper `H`.
pub struct Call<'a, H, C: ?Sized, P, K> {
    context: Option<&'a C>,
    positional: P,
    keywords: K,
    is_wanted: bool,
    helper: PhantomData<H>,
}

impl<H: Helper, C: ?Sized, P, K> Names for Call<'_, H, C, P, K> {
    type A = C;
    type B = H::Arity;
}

impl<'a, H: Helper, C: ?Sized, P, K, Arguments> Holds<Option<Arguments>> for Call<'a, H, C, P, K>
where
    H::Parameters: Place<P> + Finish<K::Places, Option<&'a C>, Arguments>,
    K: SetAll<<H::Parameters as Place<P>>::Places>,
{
    #[inline]
    fn out(self) -> Option<Arguments> {
        if !self.is_wanted {
            return None;
        }
        H::Parameters::finish(
            self.keywords.set_all(H::Parameters::place(self.positional)),
            self.context,
        )
    }
}
