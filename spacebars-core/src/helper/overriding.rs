//! Calls a user's helper that has a built-in's name.
//!
//! Every use of a built-in must allow for one, and few have one. So this takes all the arguments in
//! one short call and words its own errors, where other helpers get local traits.

use super::bind::{Around, Assign, Finish, First, KindAt, Next};
use super::convert::{Convert, Passed, passed};
use super::resolve::{Helper, Resolved};
use crate::adapter::{Arg, KeptOrReplaced, Val};
use crate::status::{Site, Status};
use crate::value::Printable;

#[diagnostic::on_unimplemented(
    message = "an argument must be `{P}`, but it is `{A}`",
    label = "in this template",
    note = "a helper of this crate takes the place of the built-in here"
)]
pub trait Takes<'t, 'a, A: ?Sized, C, P, M> {
    fn take(argument: &'t Arg<'a, A, C>, status: &'t Status) -> Option<P>;
}

#[diagnostic::do_not_recommend]
impl<'t, 'a, K: Convert<'t, Arg<'a, A, C>, P, M>, A: ?Sized + 'a, C, P, M> Takes<'t, 'a, A, C, P, M>
    for K
{
    #[inline]
    fn take(argument: &'t Arg<'a, A, C>, status: &'t Status) -> Option<P> {
        K::convert(argument, status)
    }
}

/// Arguments from position `N` on, each converted for its place in `Parameters`.
pub trait Arguments<'t, Parameters, N, Converted> {
    fn convert(self, number: usize, helper: &str, site: Site<'t>) -> Converted;
}

impl<Parameters, N> Arguments<'_, Parameters, N, ()> for () {
    #[inline]
    fn convert(self, _: usize, _: &str, _: Site<'_>) {}
}

impl<'t, 'a, Parameters, N, A: ?Sized, C, P, M, More, Later>
    Arguments<'t, Parameters, N, (Passed<P, M>, Later)> for (&'t Arg<'a, A, C>, More)
where
    Parameters: KindAt<N, Kind: Takes<'t, 'a, A, C, P, M>>,
    Arg<'a, A, C>: Printable,
    More: Arguments<'t, Parameters, Next<N>, Later>,
{
    #[inline]
    fn convert(self, number: usize, helper: &str, site: Site<'t>) -> (Passed<P, M>, Later) {
        let label = format_args!("argument {number} of `{helper}`");
        let first = passed(Parameters::Kind::take(self.0, site.0), self.0, &label, site);
        (first, self.1.convert(number + 1, helper, site))
    }
}

#[diagnostic::on_unimplemented(
    message = "the arguments do not fit the helper's parameters",
    label = "in this template",
    note = "a helper of this crate takes the place of the built-in here"
)]
pub trait Binds<Converted, Context, Bound> {
    fn bind(arguments: Converted, context: Context) -> Option<Bound>;
}

#[diagnostic::do_not_recommend]
impl<Parameters, Converted, Context, Bound> Binds<Converted, Context, Bound> for Parameters
where
    Parameters:
        Assign<Converted> + Finish<<Parameters as Assign<Converted>>::Slots, Context, Bound>,
{
    #[inline]
    fn bind(arguments: Converted, context: Context) -> Option<Bound> {
        Parameters::finish(Parameters::assign(arguments), context)
    }
}

impl<H: Helper, A: KeptOrReplaced> Resolved<H, A> {
    /// What the helper's `call` takes, unless there is no helper or the render has failed.
    #[inline]
    pub fn overriding<'t, 'a, C: ?Sized, Converted, Bound>(
        self,
        helper: &str,
        context: Val<'a, C>,
        arguments: impl Arguments<'t, H::Parameters, First, Converted>,
        site: Site<'t>,
    ) -> Option<Bound>
    where
        H::Parameters: Binds<Converted, Around<'a, 't, C>, Bound>,
    {
        if self.1.keeps() {
            return None;
        }
        let converted = arguments.convert(1, helper, site);
        let around = (context.subject(), site.0);
        if site.0.failed() { None } else { H::Parameters::bind(converted, around) }
    }
}
