//! Which methods can be actions, and how each is run.
//!
//! A [`Way`] keeps the impls apart, and for any real method at most one applies.

use std::marker::PhantomData;
use std::pin::Pin;

use spacebars_core::adapter::{Holds, Names, Probe, probe};
use spacebars_core::error::Source;
use spacebars_core::helper::block::{Finished, Finishes};
use spacebars_core::helper::convert::Ignored;
use spacebars_core::helper::resolve::Arity;

use super::invalid::Invalid;
use super::sent::Sent;

/// An action that has been started.
pub type Running<'a> = Pin<Box<dyn Future<Output = Outcome> + Send + 'a>>;

/// How an action ended.
pub enum Outcome {
    /// It succeeded.
    Done,
    /// It ran, but what was sent would not do.
    Invalid(Invalid),
    /// It has not run, since it needs the files at these places first.
    NeedsFiles(Vec<usize>),
    /// It returned another error.
    Failed(Source),
}

impl Outcome {
    pub(crate) fn of(finished: Finished, if_ok: Self) -> Self {
        match finished {
            Ok(()) => if_ok,
            Err(error) => Invalid::within(&*error).map_or(Self::Failed(error), Self::Invalid),
        }
    }

    pub(crate) fn at_once(self) -> Running<'static> {
        Box::pin(std::future::ready(self))
    }

    /// The outcome of a method which was given the state of another type.
    pub(crate) fn of_another_type() -> Running<'static> {
        Self::Failed("the view has another type".into()).at_once()
    }
}

/// Stands for a method that the view does not have.
#[derive(Clone, Copy)]
pub struct NoAction;

/// Stands for the method if `on` is the user's own helper. It takes anything.
#[derive(Clone, Copy)]
pub struct Unbound;

/// A method of the view `V` that takes `Arguments`, as nested pairs.
pub trait Method<'a, V, Arguments, W> {
    /// Calls it.
    fn run(self, view: &'a mut V, arguments: Arguments, sent: &Sent) -> Running<'a>;
}

/// `&self` or `&mut self`.
pub trait Receiver<'a, V> {
    /// The view as that.
    fn of(view: &'a mut V) -> Self;
}

impl<'a, V> Receiver<'a, V> for &'a mut V {
    fn of(view: &'a mut V) -> Self {
        view
    }
}

impl<'a, V> Receiver<'a, V> for &'a V {
    fn of(view: &'a mut V) -> Self {
        view
    }
}

/// What an action may return.
pub trait Returns<'a, When> {
    /// Its outcome, which is `if_ok` unless it is an error.
    fn running(self, if_ok: Outcome) -> Running<'a>;
}

/// When a plain method is done.
pub struct Now;
/// When an async one is.
pub struct Later;

impl<'a, R: Finishes> Returns<'a, Now> for R {
    fn running(self, if_ok: Outcome) -> Running<'a> {
        Outcome::of(self.finished(), if_ok).at_once()
    }
}

impl<'a, R: Future<Output: Finishes> + Send + 'a> Returns<'a, Later> for R {
    fn running(self, if_ok: Outcome) -> Running<'a> {
        Box::pin(async { Outcome::of(self.await.finished(), if_ok) })
    }
}

macro_rules! pairs {
    () => { () };
    ($first:ident $($later:ident)*) => { ($first, pairs!($($later)*)) };
}

/// Implements [`Method`] for these parameters, and for each shorter list.
macro_rules! methods {
    (@for $($argument:ident $type:ident)*) => {
        impl<'a, V, F, S, R, When, $($type),*>
            Method<'a, V, pairs!($($type)*), Way<(S, When), false>> for F
        where
            F: FnOnce(S, $($type),*) -> R,
            S: Receiver<'a, V>,
            R: Returns<'a, When>,
        {
            fn run(
                self,
                view: &'a mut V,
                pairs!($($argument)*): pairs!($($type)*),
                _: &Sent,
            ) -> Running<'a> {
                self(S::of(view), $($argument),*).running(Outcome::Done)
            }
        }

        #[cfg(all(feature = "views", feature = "serde"))]
        impl<'a, V, F, S, R, When, T, $($type),*>
            Method<'a, V, pairs!($($type)*), Way<(S, When, T), true>> for F
        where
            F: FnOnce(S, $($type,)* Result<T, Invalid>) -> R,
            S: Receiver<'a, V>,
            R: Returns<'a, When>,
            T: serde_core::de::DeserializeOwned,
        {
            fn run(
                self,
                view: &'a mut V,
                pairs!($($argument)*): pairs!($($type)*),
                sent: &Sent,
            ) -> Running<'a> {
                let input = match super::form::read(sent) {
                    super::form::Read::Ready(input) => input,
                    super::form::Read::NeedsFiles(files) => {
                        return Outcome::NeedsFiles(files).at_once();
                    }
                };
                let if_ok = input.as_ref().err().cloned().map_or(Outcome::Done, Outcome::Invalid);
                self(S::of(view), $($argument,)* input).running(if_ok)
            }
        }
    };
    () => { methods!(@for); };
    ($argument:ident $type:ident $($later:ident)*) => {
        methods!(@for $argument $type $($later)*);
        methods!($($later)*);
    };
}

methods!(p1 P1 p2 P2 p3 P3 p4 P4 p5 P5 p6 P6 p7 P7 p8 P8);

/// A list of arguments that go nowhere.
pub trait AllIgnored {}
impl AllIgnored for () {}
impl<More: AllIgnored> AllIgnored for (Ignored, More) {}

impl<'a, V, Arguments: AllIgnored> Method<'a, V, Arguments, Way<(), false>> for Unbound {
    fn run(self, _: &'a mut V, _: Arguments, _: &Sent) -> Running<'a> {
        ().running(Outcome::Done)
    }
}

/// A method that exists, with the template whose binding names it.
///
/// If a check is false, the type of its result is unknown. A method call on that has rustc pass
/// over all that follows, so each check here is followed by one, and one mistake is one error.
pub struct Named<'a, F, V>(pub(crate) F, pub(crate) &'a V);

impl<F: Copy, V> Clone for Named<'_, F, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Copy, V> Copy for Named<'_, F, V> {}

impl<'a, F, V> Named<'a, F, V> {
    /// The check that it is a method of `V` for such a list of `Arguments`, whose types rustc
    /// infers.
    pub fn of<Arguments>(self) -> Signature<'a, V, F, Arguments> {
        Signature { method: self.0, view: self.1, takes_input: false, types: PhantomData }
    }
}

/// See [`Named::of`].
pub struct Signature<'a, V, F, Arguments> {
    pub(super) view: &'a V,
    pub(super) method: F,
    pub(super) takes_input: bool,
    types: PhantomData<Arguments>,
}

impl<V, F, Arguments> Signature<'_, V, F, Arguments> {
    /// Tells rustc what to convert the arguments to.
    pub fn arguments(&self, arguments: Arguments) -> Arguments {
        arguments
    }

    /// An argument, ready for a table.
    pub fn probe<S>(&self, subject: S) -> Probe<S> {
        probe(subject)
    }
}

impl<V, F, Arguments> Names for &Signature<'_, V, F, Arguments> {
    type A = V;
    type B = Arity<0, 0>;
}

impl<'a, V, F: Method<'a, V, Arguments, W>, Arguments, W: Default> Holds<W>
    for &Signature<'a, V, F, Arguments>
{
    fn out(self) -> W {
        W::default()
    }
}

/// How a method fits its signature, and whether it also takes what the browser sends.
pub struct Way<Marker, const TAKES_INPUT: bool>(PhantomData<Marker>);

impl<Marker, const TAKES_INPUT: bool> Default for Way<Marker, TAKES_INPUT> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<Marker, const TAKES_INPUT: bool> Way<Marker, TAKES_INPUT> {
    /// The `signature`, now that it holds.
    pub fn confirm<V, F, A>(self, signature: Signature<'_, V, F, A>) -> Signature<'_, V, F, A> {
        Signature { takes_input: TAKES_INPUT, ..signature }
    }
}
