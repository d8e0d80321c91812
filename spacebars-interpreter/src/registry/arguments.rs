//! Passes plain values to a function with `#[helper]`, and takes its result back.

use std::any::type_name;
use std::borrow::Cow;
use std::marker::PhantomData;
use std::ops::Range;

use serde_core::Deserialize;
use serde_json::Value as Json;
use spacebars_core::adapter::{Fit, Unfit};
use spacebars_core::buffer::Buffer;
use spacebars_core::error::ErrorInternals;
use spacebars_core::helper::block_dispatch::{self, BlockSite};
use spacebars_core::status::Site;
use spacebars_core::value::stringify::ToJson;
use spacebars_core::value::{Kind, Printable, ValueInternals};
use spacebars_core::{Error, SafeString, Truthy, Value, cases};
use spacebars_syntax::accessors::Purpose;
pub use spacebars_syntax::signature::ParameterRole as Role;

use crate::host::{Answer, AnyJson, Copying, Request, Turn};

/// Where these are among the values of a call. The keyword arguments come last.
pub(super) const ROOT: usize = 0;
pub(super) const CONTEXT: usize = 1;
pub(super) const FIRST_ARGUMENT: usize = 2;

/// How the values of one call go to a helper's parameters.
#[derive(Default)]
pub(super) struct Binding {
    pub helper: String,
    pub keywords: Vec<String>,
    /// For each parameter, the places of its values.
    pub places: Vec<Vec<usize>>,
    /// For each argument, whether an `and` or an `or` gives it.
    pub logical: Vec<bool>,
}

/// One call of a helper.
pub struct Invocation<'a> {
    pub(super) request: &'a Request<'a>,
    pub(super) binding: &'a Binding,
    /// The tag.
    pub site: Site<'a>,
}

/// A value that is to be converted, and where what it is converted to can borrow from.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    value: Value<'a>,
    site: Site<'a>,
    request: &'a Request<'a>,
    place: usize,
}

/// Says that the helper gets a reference to the converted value.
pub struct Lent;

/// The converted value, or else more about why there is none.
type Converted<T> = Result<T, String>;

impl<'a> Invocation<'a> {
    fn keyword_places(&self) -> Range<usize> {
        self.request.arguments.len() - self.binding.keywords.len()..self.request.arguments.len()
    }

    fn converted<T>(&self, place: usize, convert: impl Fn(Given<'a>) -> Converted<T>) -> Option<T> {
        let value = self.request.argument(place);
        let is_logical =
            place.checked_sub(FIRST_ARGUMENT).is_some_and(|at| self.binding.logical[at]);
        // A `bool` gets the truth of these.
        let given = Given { value, site: self.site, request: self.request, place };
        let converted = convert(given).or_else(|cause| match is_logical {
            true => convert(Given { value: Kind::Bool(value.is_truthy()).into_value(), ..given })
                .map_err(|_| cause),
            false => Err(cause),
        });
        self.site.ok(converted.map_err(|cause| {
            let label = match place.checked_sub(self.keyword_places().start) {
                Some(keyword) => format!("`{}`", self.binding.keywords[keyword]),
                None if place == CONTEXT => "the context".to_owned(),
                None => format!("argument {}", place + 1 - FIRST_ARGUMENT),
            };
            let paths = ["core::option::", "alloc::string::", "alloc::vec::"];
            let is_json = type_name::<T>() == type_name::<Cow<'_, Json>>();
            let name = if is_json { type_name::<Box<Json>>() } else { type_name::<T>() };
            let wanted = paths.iter().fold(name.to_owned(), |name, path| name.replace(path, ""));
            let wanted = match wanted
                .strip_prefix("alloc::boxed::Box<")
                .and_then(|rest| rest.strip_suffix('>'))
            {
                Some(borrowed) => format!("&{borrowed}"),
                None => wanted,
            };
            let (helper, found) = (&self.binding.helper, value.describe());
            Error::data(format!(
                "{label} of `{helper}` must be `{wanted}`, but it is {found}{cause}"
            ))
        }))
    }

    pub fn required<T>(
        &self,
        parameter: usize,
        convert: impl Fn(Given<'a>) -> Converted<T>,
    ) -> Option<T> {
        self.converted(*self.binding.places[parameter].first()?, convert)
    }

    pub fn optional<T>(
        &self,
        parameter: usize,
        convert: impl Fn(Given<'a>) -> Converted<T>,
    ) -> Option<Option<T>> {
        match self.binding.places[parameter].first() {
            Some(&place) if !self.request.argument(place).is_nothing() => {
                self.converted(place, convert).map(Some)
            }
            _ => Some(None),
        }
    }

    pub fn rest<T>(
        &self,
        parameter: usize,
        convert: impl Fn(Given<'a>) -> Converted<T>,
    ) -> Option<Vec<T>> {
        self.binding.places[parameter]
            .iter()
            .map(|place| self.converted(*place, &convert))
            .collect()
    }

    pub fn keywords<T>(
        &self,
        parameter: usize,
        convert: impl Fn(Given<'a>) -> Converted<T>,
    ) -> Option<Vec<(&'a str, T)>> {
        let name = |place: &usize| &*self.binding.keywords[place - self.keyword_places().start];
        Some(
            self.binding.places[parameter]
                .iter()
                .map(name)
                .zip(self.rest(parameter, convert)?)
                .collect(),
        )
    }

    /// A Rust value in the form that `purpose` needs: as it prints, or else as it is serialised.
    fn answer_for<'v>(
        &self,
        purpose: Purpose,
        value: Value<'v>,
        json: Option<&'v dyn ToJson>,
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
            (_, Kind::Display(_), Some(json)) if has_members(json) => Answer::Json(AnyJson(json)),
            (_, Kind::Opaque(name), None) => {
                let helper = &self.binding.helper;
                self.site.fail(Error::data(format!(
                    "`{helper}` gives a `{name}`, which a loaded template cannot read; derive `serde::Serialize` for it"
                )));
                Answer::Value(Value::default())
            }
            _ => Answer::Value(value),
        }
    }

    /// Gives the helper's result.
    pub fn answer(&self, buffer: &mut Buffer<'_>, result: impl Printable, json: impl MaybeJson) {
        let answer = match (self.request.purpose, result.value()) {
            (Purpose::Template, other)
                if !matches!(other.kind(), Kind::Template(_) | Kind::Nothing) =>
            {
                let (helper, found) = (&self.binding.helper, other.describe());
                return self
                    .site
                    .fail(Error::data(format!("`{helper}` gives {found}, which is no template")));
            }
            (purpose, value) => self.answer_for(purpose, value, json.found()),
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
    ) {
        let context = Some(self.answer_for(Purpose::Plain, context.value(), json.found()));
        let turn = Turn { context, variables: turn.set(), ..Turn::of_block(turn, keeps) };
        (self.request.block.on_turn)(buffer, turn, None);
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

/// A parameter's type that needs no way through JSON.
pub trait Direct<'a>: Sized {
    fn of(value: Value<'a>) -> Option<Self>;
}

macro_rules! direct {
    ($($($type:ty),+ => |$value:ident| $made:expr;)*) => {$($(
        impl<'a> Direct<'a> for $type {
            #[inline]
            fn of($value: Value<'a>) -> Option<Self> {
                $made
            }
        }
    )+)*};
}

direct! {
    Value<'a> => |value| Some(value);
    Box<Value<'a>> => |value| Some(Box::new(value));
    &'a str => |value| value.as_str();
    String, Cow<'a, str> => |value| value.as_str().map(Self::from);
    char => |value| value.as_str()?.parse().ok();
    bool => |value| value.as_bool();
    f64 => |value| value.as_f64();
    f32 => |value| value.as_f64().map(|number| number as f32);
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |value| value.as_exactly();
    SafeString => |value| match value.kind() {
        Kind::Trusted(spacebars_core::trusted::Trust::Markup, markup) => Some(Self::new(markup)),
        _ => None,
    };
    Box<SafeString> => |value| SafeString::of(value).map(Box::new);
}

impl<'a, T: Direct<'a>> Direct<'a> for Option<T> {
    fn of(value: Value<'a>) -> Option<Self> {
        if value.is_nothing() { Some(None) } else { T::of(value).map(Some) }
    }
}

impl<'a> Given<'a> {
    fn json(self) -> Converted<Json> {
        // Past a limit, the value may be of any size.
        if self.site.0.failed() {
            return Err(String::new());
        }
        self.value.to_json().map_err(|cause| format!(": {cause:#}"))
    }

    /// The value's JSON. A list or an object is mostly converted once, however many calls get it.
    fn shared_json(self, copying: Copying) -> Converted<Cow<'a, Json>> {
        // A boolean may be the argument's truth, and not the argument.
        let is_argument = !matches!(self.value.kind(), Kind::Bool(_));
        let address = is_argument.then(|| (self.request.count_copy)(self.place, copying)).flatten();
        match address.and_then(|address| self.site.0.store().once(address, || self.json())) {
            Some(json) => json.as_ref().map(Cow::Borrowed).map_err(String::clone),
            None => self.json().map(Cow::Owned),
        }
    }

    fn deserialised<T: Deserialize<'a>>(self) -> Converted<T> {
        let json = match self.shared_json(Copying::ToRead)? {
            Cow::Borrowed(json) => json,
            // The result may borrow its strings.
            Cow::Owned(json) => self.site.0.store().keep(json).ok_or_else(String::new)?,
        };
        T::deserialize(json).map_err(|cause| format!(": {cause}"))
    }
}

cases! {
    /// An argument in the type of its parameter.
    fn __from_data() {
        direct [T: Direct<'a>, How] (Given<'a>, PhantomData<(T, How)>) => Converted<T>, |(given, _)| T::of(given.value).ok_or_else(String::new);
        json [] (Given<'a>, PhantomData<(Box<Json>, Lent)>) => Converted<Cow<'a, Json>>, |(given, _)| given.shared_json(Copying::ToLend);
        serde [T: Deserialize<'a>, How] (Given<'a>, PhantomData<(T, How)>) => Converted<T>, |(given, _)| given.deserialised();
        other [T, How] (Given<'a>, PhantomData<(T, How)>)
            => Converted<T>, |_| Err("; derive `serde::Deserialize` for the type, so that a loaded template can pass one".to_owned());
    }
}
