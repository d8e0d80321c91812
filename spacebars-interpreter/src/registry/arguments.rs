//! Passes plain values to a function with `#[helper]`, and takes its result back.

use std::ops::{Add, Mul};

use spacebars_core::adapter::{Arg, Fit, Unfit};
use spacebars_core::attribute_source::AttributeSource;
use spacebars_core::attributes::{Attributes, attributes_of};
use spacebars_core::buffer::Buffer;
use spacebars_core::error::ErrorInternals;
use spacebars_core::helper::block_dispatch::{self, BlockSite};
use spacebars_core::status::Site;
use spacebars_core::value::compare::number;
use spacebars_core::value::parameter::mismatch;
use spacebars_core::value::stringify::ToJson;
use spacebars_core::value::{Kind, Printable, ValueInternals};
use spacebars_core::{Error, Value, cases};
use spacebars_syntax::accessors::Purpose;

use super::binding::{Binding, CONTEXT, FIRST_ARGUMENT};
use super::conversion::{Converted, Given};
use crate::host::{Answer, AnyJson, Request, Turn};
use crate::run::arena::IsTrue;

/// One call of a helper.
pub struct Invocation<'a> {
    pub(super) request: &'a Request<'a>,
    pub(super) binding: &'a Binding,
    /// The tag.
    pub site: Site<'a>,
}

/// The values of a call that go to one parameter, and the way to make a `T` of each.
pub struct ParameterValues<'c, 'a, T> {
    call: &'c Invocation<'a>,
    places: &'a [usize],
    /// The name of the type that the helper takes each as.
    wanted: &'static str,
    convert: fn(Given<'a>) -> Converted<T>,
}

impl<'a, T> ParameterValues<'_, 'a, T> {
    /// The name of the keyword whose value is at `place`, if it is one's.
    fn keyword(&self, place: usize) -> Option<&'a str> {
        let Invocation { request, binding, .. } = self.call;
        let first = request.arguments.len() - binding.keywords.len();
        Some(&binding.keywords[place.checked_sub(first)?])
    }

    fn converted(&self, place: usize) -> Option<T> {
        let &Invocation { request, binding, site } = self.call;
        let value = request.argument(place);
        let given = Given { value, site, request, place };
        let is_logical = place.checked_sub(FIRST_ARGUMENT).is_some_and(|at| binding.logical[at]);
        let converted = (self.convert)(given).or_else(|cause| {
            // A `bool` gets the truth of an `and` or an `or`.
            let truth = Given { value: Kind::Bool(value.is_true()).into_value(), ..given };
            is_logical.then(|| (self.convert)(truth).ok()).flatten().ok_or(cause)
        });
        site.ok(converted.map_err(|cause| {
            let argument = match self.keyword(place) {
                Some(keyword) => format!("`{keyword}`"),
                None if place == CONTEXT => "the context".to_owned(),
                None => format!("argument {}", place + 1 - FIRST_ARGUMENT),
            };
            let label = format!("{argument} of `{}`", binding.helper);
            mismatch(&label, self.wanted, value, &cause)
        }))
    }

    pub fn required(self) -> Option<T> {
        self.converted(*self.places.first()?)
    }

    pub fn optional(self) -> Option<Option<T>> {
        let is_given = |place: &&usize| !self.call.request.argument(**place).is_nothing();
        let place = self.places.first().filter(is_given);
        place.map_or(Some(None), |place| self.converted(*place).map(Some))
    }

    pub fn rest(self) -> Option<Vec<T>> {
        self.places.iter().map(|place| self.converted(*place)).collect()
    }

    pub fn keywords(self) -> Option<Vec<(&'a str, T)>> {
        self.places.iter().map(|place| self.keyword(*place).zip(self.converted(*place))).collect()
    }
}

impl<'a> Invocation<'a> {
    /// The values for the helper's `parameter`, counting from 0.
    pub fn arguments<T>(
        &self,
        parameter: usize,
        wanted: &'static str,
        convert: fn(Given<'a>) -> Converted<T>,
    ) -> ParameterValues<'_, 'a, T> {
        ParameterValues { call: self, places: &self.binding.places[parameter], wanted, convert }
    }

    /// The keywords for the helper's `parameter`, which takes attributes.
    pub fn attributes(&self, parameter: usize) -> Attributes<'a> {
        let Binding { keywords, literal_keywords, places, .. } = self.binding;
        let first = self.request.arguments.len() - keywords.len();
        let attribute = |&place: &usize| {
            let is_literal = literal_keywords.binary_search(&(place - first)).is_ok();
            let source = AttributeSource::of_keyword(is_literal);
            (keywords[place - first].as_str(), self.request.argument(place), source)
        };
        attributes_of(places[parameter].iter().map(attribute).collect())
    }

    /// A Rust value in the form that `purpose` needs: as it prints, or else as it is serialised.
    fn answer_for<'v>(
        &self,
        purpose: Purpose,
        value: Value<'v>,
        json: Option<&'v dyn ToJson>,
        is_number: bool,
    ) -> Answer<'v> {
        let has_members = |json: &dyn ToJson| {
            let mut text = String::new();
            json.write_json(&mut text).is_ok() && text.starts_with(['{', '['])
        };
        match (purpose, value.kind(), json) {
            (Purpose::Print | Purpose::Template, ..) => Answer::Value(value),
            // Its JSON would hide what it is.
            (Purpose::Json | Purpose::Code, Kind::Trusted(..), _) => Answer::Value(value),
            (Purpose::Json | Purpose::Code, _, Some(json)) | (_, Kind::Opaque(_), Some(json)) => {
                Answer::Json(AnyJson(json))
            }
            (Purpose::Plain | Purpose::Truth | Purpose::TruthOrZero, Kind::Display(_), _)
                if is_number && number(value).is_some() =>
            {
                Answer::Number(value)
            }
            (_, Kind::Display(_), Some(json)) if has_members(json) => Answer::Json(AnyJson(json)),
            (_, Kind::Opaque(name), None) => {
                let helper = &self.binding.helper;
                self.site.fail(Error::data(format!(
                    "`{helper}` gives a `{name}`, which a loaded template cannot read; derive \
                     `serde::Serialize` for it"
                )));
                Answer::Value(Value::default())
            }
            _ => Answer::Value(value),
        }
    }

    /// Gives the helper's result.
    pub fn answer(
        &self,
        buffer: &mut Buffer<'_>,
        result: impl Printable,
        json: impl MaybeJson,
        is_number: bool,
    ) {
        let answer = match (self.request.purpose, result.value()) {
            (Purpose::Template, other)
                if !matches!(other.kind(), Kind::Template(_) | Kind::Nothing) =>
            {
                let helper = &self.binding.helper;
                let found = other.describe();
                return self
                    .site
                    .fail(Error::data(format!("`{helper}` gives {found}, which is no template")));
            }
            (purpose, value) => self.answer_for(purpose, value, json.found(), is_number),
        };
        (self.request.on_answer)(buffer, answer);
    }

    pub fn block_site(&self) -> BlockSite<'_> {
        self.request.block_site()
    }

    /// Renders the block's content once, with the context that the helper gave.
    pub fn turn<Sets>(
        &self,
        buffer: &mut Buffer<'_>,
        turn: &block_dispatch::Turn<'_, Sets>,
        keeps: [bool; 2],
        context: impl Printable,
        json: impl MaybeJson,
        is_number: bool,
    ) {
        let context =
            Some(self.answer_for(Purpose::Plain, context.value(), json.found(), is_number));
        let turn = Turn { context, variables: turn.set(), ..Turn::of_block(turn, keeps) };
        (self.request.block.on_turn)(buffer, turn, None);
    }
}

cases! {
    /// Whether a result is of a type that compiled templates take for a number.
    fn __is_number() {
        numeric [T: Default + PartialEq + Add + Mul, C] Arg<'a, T, C> => bool, |_| true;
        other [T: ?Sized, C] Arg<'a, T, C> => bool, |_| false;
    }
}

/// What the table for JSON gives.
pub trait MaybeJson {
    fn found(&self) -> Option<&dyn ToJson>;
}

impl<J: ToJson> MaybeJson for Fit<J> {
    fn found(&self) -> Option<&dyn ToJson> {
        Some(&self.0)
    }
}

impl<T: ?Sized> MaybeJson for Unfit<T> {
    fn found(&self) -> Option<&dyn ToJson> {
        None
    }
}

impl MaybeJson for () {
    fn found(&self) -> Option<&dyn ToJson> {
        None
    }
}
