//! When a binding fires, and the attribute that tells the client so.
//!
//! The attribute is `data-sb-on-ID="EVENT DELAY FLAGS KEY"`, and then a line feed and the
//! question to confirm, if there is one. The delay is that of `debounce` or of `throttle`, and the
//! flags are the sum of the constants here.

use std::hash::Hash;

use spacebars_core::attributes::BindingAttribute;
use spacebars_core::error::ErrorInternals;
use spacebars_core::status::Site;
use spacebars_core::value::ValueInternals;
use spacebars_core::{Error, Value};

use super::binder::hasher;
use super::bindings::{ATTRIBUTE, Bindings};
use super::prepared::Action;

const TAKES_INPUT: u8 = 1;
const ONCE: u8 = 2;
/// The values of the option `from`.
const SOURCES: [(&str, u8); 3] = [("window", 4), ("outside", 8), ("self", 16)];
const THROTTLED: u8 = 32;

/// A binding's event, and its options as far as they are given.
#[allow(missing_docs, reason = "the fields are named after the options")]
pub struct Trigger<'a> {
    pub event: Value<'a>,
    pub debounce: Option<Value<'a>>,
    pub throttle: Option<Value<'a>>,
    pub key: Option<Value<'a>>,
    pub once: Option<Value<'a>>,
    pub confirm: Option<Value<'a>>,
    pub from: Option<Value<'a>>,
}

/// The option `name`, which is left out if it is nothing.
fn option<'a, T: Default>(
    (name, wanted): (&str, &str),
    value: Option<Value<'a>>,
    read: impl FnOnce(Value<'a>) -> Option<T>,
) -> Result<T, Error> {
    let Some(value) = value.filter(|value| !value.is_nothing()) else { return Ok(T::default()) };
    read(value).ok_or_else(|| {
        Error::data(format!("`{name}` must be {wanted}, but it is {}", value.describe()))
    })
}

impl Trigger<'_> {
    /// Binds `action`, if the render is for a live page, and gives the attribute.
    pub fn bind(self, action: Action, site: Site<'_>) -> Option<BindingAttribute> {
        let bindings = Bindings::of(site.0)?;
        let (action, of_action) = action.0?;
        let value = site.ok(self.spelled(action.takes_input))?;
        let mut identity = hasher();
        (of_action, self.event.as_str(), self.key.and_then(|key| key.as_str())).hash(&mut identity);
        let id = bindings.borrow_mut().add(of_action, identity, action);
        Some(BindingAttribute { name: format!("{ATTRIBUTE}{id:x}"), value })
    }

    fn spelled(&self, takes_input: bool) -> Result<String, Error> {
        let event = self.event.as_str().unwrap_or_default();
        let milliseconds = |value: Value<'_>| value.as_i64()?.try_into().ok();
        let debounce: u32 =
            option(("debounce", "a number of milliseconds"), self.debounce, milliseconds)?;
        let throttle: u32 =
            option(("throttle", "a number of milliseconds"), self.throttle, milliseconds)?;
        if debounce > 0 && throttle > 0 {
            return Err(Error::data(
                "a binding takes `debounce` or `throttle`; remove one of them",
            ));
        }
        let delay = debounce.max(throttle);
        let key = option(("key", "a key's name"), self.key, |value| value.as_str())?;
        let once = option(("once", "`true` or `false`"), self.once, |value| value.as_bool())?;
        let source = |value: Value<'_>| Some(SOURCES.iter().find(|(name, _)| value.reads(name))?.1);
        let from = option(("from", "\"window\", \"outside\" or \"self\""), self.from, source)?;
        let question = |value: Value<'_>| value.with_text(|text| format!("\n{text}")).ok();
        let confirm = self.confirm.filter(|value| !value.is_absent() && !value.reads(""));
        let confirm = option(("confirm", "a question"), confirm, question)?;
        let flags = u8::from(takes_input) * TAKES_INPUT
            + u8::from(once) * ONCE
            + u8::from(throttle > 0) * THROTTLED
            + from;
        Ok(format!("{event} {delay} {flags} {key}{confirm}"))
    }
}
