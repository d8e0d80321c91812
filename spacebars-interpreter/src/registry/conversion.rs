//! Makes a helper's argument from a plain value: directly if its type allows, or else by serde.

use std::borrow::Cow;
use std::marker::PhantomData;

use serde_core::Deserialize;
use serde_json::Value as Json;
use spacebars_core::status::Site;
use spacebars_core::value::parameter::FromValue;
use spacebars_core::value::{Kind, ValueInternals};
use spacebars_core::{Value, cases};

use super::reader::Reader;
use crate::host::{Copying, Request};

/// A value that is to be converted, and where what it is converted to can borrow from.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub(super) value: Value<'a>,
    pub(super) site: Site<'a>,
    pub(super) request: &'a Request<'a>,
    pub(super) place: usize,
}

/// The converted value, or else more about why there is none.
pub(super) type Converted<T> = Result<T, String>;

/// Says that the helper gets a reference to the converted value.
pub struct Lent;

/// A value, the type `T` that is wanted for it, and `fn(T)` as the helper's signature spells that.
///
/// The function's type is generic over the lifetimes in `T`, so it matches `fn(T)` only if there
/// are none to choose. Such a `T` may still hold a `&'static str` behind an alias or in a field. It
/// must not meet a case that borrows, or the helper would no longer compile.
type Wanted<'a, T, Function, How> = (Given<'a>, PhantomData<(T, Function, How)>);

impl<'a> Given<'a> {
    pub fn wanted<T, Function, How>(self) -> Wanted<'a, T, Function, How> {
        (self, PhantomData)
    }

    fn direct<T: FromValue<'a>>(self) -> Converted<T> {
        T::of_value(self.value).ok_or_else(String::new)
    }

    fn items<T: FromValue<'a>>(self) -> Converted<Box<[T]>> {
        let items: &[Value<'a>] = self.direct()?;
        (self.request.count_copy)(self.place, Copying::ToRead);
        items.iter().map(|value| Self { value: *value, ..self }.direct()).collect()
    }

    fn json(self) -> Converted<Json> {
        // Past a limit, the value may be of any size.
        if self.site.0.failed() {
            return Err(String::new());
        }
        self.value.to_json().map_err(|cause| format!(": {cause:#}"))
    }

    /// The value's JSON. A list or an object is mostly converted once, however many calls get it.
    fn shared_json(self) -> Converted<Cow<'a, Json>> {
        // A boolean may be the argument's truth, and not the argument.
        let is_argument = !matches!(self.value.kind(), Kind::Bool(_));
        let address =
            is_argument.then(|| (self.request.count_copy)(self.place, Copying::ToLend)).flatten();
        match address.and_then(|address| self.site.0.store().once(address, || self.json())) {
            Some(json) => json.as_ref().map(Cow::Borrowed).map_err(String::clone),
            None => self.json().map(Cow::Owned),
        }
    }

    fn deserialised<'de, T: Deserialize<'de>>(
        self,
        lend: fn(&'a str) -> Option<&'de str>,
    ) -> Converted<T> {
        (self.request.count_copy)(self.place, Copying::ToRead);
        // Past a limit, the value may be of any size.
        if self.site.0.failed() {
            return Err(String::new());
        }
        T::deserialize(Reader::new(self.value, lend)).or_else(|cause| match cause.to_string() {
            cause if cause.contains("expected a borrowed") && lend("").is_none() => refused(),
            cause => Err(format!(": {cause}")),
        })
    }
}

fn refused<T>() -> Converted<T> {
    let advice = "; a loaded template can pass such a type only if you derive \
                  `serde::Deserialize` for it, and it holds no `'static` reference";
    Err(advice.to_owned())
}

cases! {
    /// An argument in the type of its parameter.
    fn __from_data() {
        json [] Wanted<'a, Box<Json>, fn(Box<Json>), Lent>
            => Converted<Cow<'a, Json>>, |(given, _)| given.shared_json();
        direct [T: for<'any> FromValue<'any>, How] Wanted<'a, T, fn(T), How>
            => Converted<T>, |(given, _)| given.direct();
        serde [T: Deserialize<'static>, How] Wanted<'a, T, fn(T), How>
            => Converted<T>, |(given, _)| given.deserialised(|_| None);
        items [T: for<'any> FromValue<'any>] Wanted<'a, Box<[T]>, fn(Box<[T]>), Lent>
            => Converted<Box<[T]>>, |(given, _)| given.items();
        other [T, How] Wanted<'a, T, fn(T), How> => Converted<T>, |_| refused();
        borrows_direct [T: FromValue<'a>, F, How] Wanted<'a, T, F, How>
            => Converted<T>, |(given, _)| given.direct();
        borrows_serde [T: Deserialize<'a>, F, How] Wanted<'a, T, F, How>
            => Converted<T>, |(given, _)| given.deserialised(Some);
        borrows_items [T: FromValue<'a>, F] Wanted<'a, Box<[T]>, F, Lent>
            => Converted<Box<[T]>>, |(given, _)| given.items();
        borrows_other [T, F, How] Wanted<'a, T, F, How> => Converted<T>, |_| refused();
    }
}
