//! A value whose type only its provider knows, and what it shows of itself for each use.

use std::fmt::Display;
use std::marker::PhantomData;

use crate::adapter::probe::cases;
use crate::adapter::{Arg, Fit, Unfit};
use crate::print::spread::{Attributes, Pair, Pairs, ShownPairs};
use crate::status::Site;
use crate::value::stringify::ToJson;
use crate::value::{AsValue, Printable, Value};
use crate::{Error, Truthy};

/// What a value is wanted for.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// As it is.
    Pass,
    Print,
    /// For its items, or as a number.
    Read,
    Test,
    Serialise,
    Spread,
    /// Its identity in a live list, or else this one.
    Key(u64),
}

type Visit<'a> = &'a mut dyn FnMut(&str, Option<Value<'_>>);

pub enum Seen<'a> {
    Value(Value<'a>),
    Truth(bool),
    Json(&'a dyn ToJson),
    Attributes(AnyAttributes<'a>),
    Key(u64),
    /// The type cannot be used so.
    Unfit,
}

pub struct AnyAttributes<'a>(&'a dyn Fn(Visit<'_>) -> Result<(), Error>);

impl Attributes for AnyAttributes<'_> {
    fn each(&self, visit: &mut impl FnMut(&str, Option<Value<'_>>)) -> Result<(), Error> {
        self.0(visit)
    }
}

pub type See<'s> = &'s mut dyn FnMut(Seen<'_>);

/// The value. It answers each question once.
pub type Datum<'a> = &'a dyn Fn(Purpose, Site<'_>, See<'_>);

/// What a table gave, or else nothing of the type `Else`.
pub trait Offered<Else> {
    type Found;

    fn found(self, otherwise: PhantomData<Else>) -> Option<Self::Found>;
}

impl<X, Else> Offered<Else> for Fit<X> {
    type Found = X;

    fn found(self, _: PhantomData<Else>) -> Option<X> {
        Some(self.0)
    }
}

impl<A: ?Sized, B: ?Sized, Else> Offered<Else> for Unfit<A, B> {
    type Found = Else;

    fn found(self, _: PhantomData<Else>) -> Option<Else> {
        None
    }
}

pub fn see_value(value: impl Printable, see: See<'_>) {
    see(Seen::Value(value.value()));
}

pub fn see_truth(truth: impl Offered<bool, Found = bool>, see: See<'_>) {
    see(truth.found(PhantomData).map_or(Seen::Unfit, Seen::Truth));
}

pub fn see_json(json: impl Offered<Value<'static>, Found: ToJson>, see: See<'_>) {
    see(json.found(PhantomData).as_ref().map_or(Seen::Unfit, |json| Seen::Json(json)));
}

pub fn see_attributes(attributes: impl Attributes, see: See<'_>) {
    see(Seen::Attributes(AnyAttributes(&|mut visit| attributes.each(&mut visit))));
}

cases! {
    /// As `__attributes`. It asks for no class, which a number's is not known yet, and so fails later.
    fn __any_attributes() {
        pairs [T: ?Sized, C] Arg<'a, T, C> where [&'a T: IntoIterator<Item: Pair<Value: AsValue>>]
            => Pairs<'a, T>, |pairs| Pairs(pairs.get());
        shown_pairs [T: ?Sized, C] Arg<'a, T, C> where [&'a T: IntoIterator<Item: Pair<Value: Display>>]
            => ShownPairs<'a, T>, |pairs| ShownPairs(pairs.get());
        other [T: ?Sized, C] Arg<'a, T, C> => Arg<'a, T, C>, |&value| value;
    }
}

/// A value that the interpreter made itself.
pub(super) fn simple(value: Value<'_>) -> impl Fn(Purpose, Site<'_>, See<'_>) {
    move |purpose, _, see| match purpose {
        Purpose::Test => see(Seen::Truth(value.is_truthy())),
        Purpose::Serialise => see(Seen::Json(&value)),
        Purpose::Spread => see_attributes(value, see),
        #[cfg(feature = "live")]
        Purpose::Key(other) => see(Seen::Key(crate::value::key::of_value(value).unwrap_or(other))),
        _ => see(Seen::Value(value)),
    }
}

/// Runs `work` on what `datum` is for `purpose`, which must be one that gives a value.
pub(super) fn read(
    datum: Datum<'_>,
    purpose: Purpose,
    site: Site<'_>,
    mut work: impl FnMut(Value<'_>),
) {
    datum(purpose, site, &mut |seen| {
        if let Seen::Value(value) = seen {
            work(value);
        }
    });
}

/// The same for any number of them, after those that are `done`.
pub(super) fn read_all(
    data: &[Datum<'_>],
    purpose: Purpose,
    site: Site<'_>,
    done: &[Value<'_>],
    work: &mut dyn FnMut(&[Value<'_>]),
) {
    match data.split_first() {
        Some((first, rest)) => read(first, purpose, site, |value| {
            read_all(rest, purpose, site, &[done, &[value]].concat(), work)
        }),
        None => work(done),
    }
}
