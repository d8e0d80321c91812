//! The bindings of one render, by id.
//!
//! An id is a hash of the action, its trigger and its arguments. So it stays the same while its row
//! moves, and means nothing once that is gone. The hash has a secret key, so it tells nothing of them.
//!
//! A binding's attribute is `data-sb-on-ID="EVENT DEBOUNCE FLAGS KEY"`. The flags are the sum of 1 if
//! the action takes input, and 2 for the option `once`.

use std::any::{Any, TypeId, type_name};
use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher, RandomState};
use std::sync::LazyLock;

use spacebars_core::adapter::{Answer, Fit};
use spacebars_core::status::{Site, Status};
use spacebars_core::{Error, Value};

use super::kept::Storable;
use super::method::{Outcome, Running, Signature};
use super::sent::Sent;

pub(crate) const ATTRIBUTE: &str = "data-sb-on-";

static SECRET: LazyLock<RandomState> = LazyLock::new(RandomState::new);

pub(crate) struct Bindings {
    /// Differs for each page that is served, so that two pages have no ids in common.
    page: u64,
    view: (TypeId, &'static str),
    all: HashMap<u64, Binding>,
}

pub(crate) struct Binding {
    /// The action, as the template spells it.
    pub name: &'static str,
    pub position: &'static str,
    action: Box<dyn Action>,
    /// How many later bindings came to the same id, and were given others.
    repeats: usize,
}

impl Bindings {
    /// For a page whose view is a `V`.
    pub fn new<V: 'static>(page: u64) -> Self {
        Self { page, view: (TypeId::of::<V>(), type_name::<V>()), all: HashMap::new() }
    }

    /// Runs `render`, and gives the bindings that it made beside its result.
    pub fn gather<R>(
        self,
        render: impl FnOnce(&Status) -> Result<R, Error>,
    ) -> Result<(R, Self), Error> {
        let mut gathered = Self { all: HashMap::new(), ..self };
        let status = Status::with_attachment(Box::new(RefCell::new(self)));
        let result = render(&status)?;
        if let Some(bindings) = Self::of(&status) {
            gathered = bindings.replace(gathered);
        }
        Ok((result, gathered))
    }

    /// Where the render of `status` notes its bindings, if it is for a page that answers events.
    #[inline]
    fn of(status: &Status) -> Option<&RefCell<Self>> {
        status.attachment()
    }

    pub fn get(&self, id: u64) -> Option<&Binding> {
        self.all.get(&id)
    }
}

impl Binding {
    pub fn run<'a>(&'a self, view: &'a mut dyn Any, sent: &'a Sent) -> Running<'a> {
        self.action.run(view, sent)
    }
}

trait Action: Storable {
    fn run<'a>(&'a self, view: &'a mut dyn Any, sent: &'a Sent) -> Running<'a>;
}

/// Calls a method with its kept arguments. Only generated code can spell that for every lifetime.
type Call<V, F, Kept> = for<'a> fn(F, &'a mut V, &'a Kept, &'a Sent) -> Running<'a>;

impl<V: 'static, F: Copy + Storable, Kept: Storable> Action for (Call<V, F, Kept>, F, Kept) {
    fn run<'a>(&'a self, view: &'a mut dyn Any, sent: &'a Sent) -> Running<'a> {
        let (call, method, kept) = self;
        match view.downcast_mut() {
            Some(view) => call(*method, view, kept, sent),
            None => Box::pin(async { Outcome::Failed("the view has another type".into()) }),
        }
    }
}

/// When a binding fires.
pub struct Trigger<'a> {
    /// Where the binding stood when it was compiled, for the log.
    pub position: &'static str,
    /// The event's name.
    pub event: Value<'a>,
    /// The option `debounce`.
    pub debounce: Option<Value<'a>>,
    /// The option `key`.
    pub key: Option<Value<'a>>,
    /// The option `once`.
    pub once: Option<Value<'a>>,
}

/// A binding whose id is being worked out.
pub struct Binder<'a> {
    name: &'static str,
    position: &'static str,
    site: Site<'a>,
    event: &'a str,
    debounce: u32,
    key: &'a str,
    once: bool,
    identity: DefaultHasher,
}

/// Begins a binding of the action `name`, if `on` means one and the render is for a live page.
#[inline]
pub fn binder<'a>(
    resolution: impl Answer,
    name: &'static str,
    trigger: Trigger<'a>,
    site: Site<'a>,
) -> Option<Binder<'a>> {
    let page = Bindings::of(site.0).filter(|_| resolution.keeps())?.borrow().page;
    site.ok(Binder::new(page, name, trigger, site))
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

impl<'a> Binder<'a> {
    fn new(
        page: u64,
        name: &'static str,
        trigger: Trigger<'a>,
        site: Site<'a>,
    ) -> Result<Self, Error> {
        let event = trigger.event.as_str().unwrap_or_default();
        let milliseconds = |value: Value<'_>| value.as_i64()?.try_into().ok();
        let debounce =
            option(("debounce", "a number of milliseconds"), trigger.debounce, milliseconds)?;
        let key = option(("key", "a key's name"), trigger.key, |value| value.as_str())?;
        let once = option(("once", "`true` or `false`"), trigger.once, |value| value.as_bool())?;
        let mut identity = SECRET.build_hasher();
        (page, name, event, key).hash(&mut identity);
        Ok(Self { name, position: trigger.position, site, event, debounce, key, once, identity })
    }

    /// Makes `value` part of the id.
    pub(crate) fn hash(&mut self, value: impl Hash) -> Fit<()> {
        value.hash(&mut self.identity);
        Fit(())
    }

    /// The same for a value that has only its text.
    pub(crate) fn show(&mut self, value: fmt::Arguments<'_>) -> Fit<()> {
        let mut text = String::new();
        let written = fmt::write(&mut text, value);
        self.hash((written, text))
    }

    /// Lets a row's `key` stand for its `@index`, which changes when it moves. Says whether it has one.
    pub fn row(&mut self, key: u64) -> bool {
        self.hash(key);
        key != 0
    }

    /// Notes the binding, and gives its attribute.
    pub fn bind<V: 'static, F: Copy + Storable, Kept: Storable, Arguments>(
        self,
        signature: &Signature<'_, V, F, Arguments>,
        kept: Kept,
        call: Call<V, F, Kept>,
    ) -> Option<[(String, String); 1]> {
        let (view, action) =
            ((TypeId::of::<V>(), type_name::<V>()), (call, signature.method, kept));
        self.note(view, Box::new(action), signature.takes_input)
    }

    fn note(
        self,
        view: (TypeId, &str),
        action: Box<dyn Action>,
        takes_input: bool,
    ) -> Option<[(String, String); 1]> {
        let Self { name, position, site, event, debounce, key, once, mut identity } = self;
        let mut bindings = Bindings::of(site.0)?.borrow_mut();
        if view.0 != bindings.view.0 {
            site.fail(Error::data(format!(
                "`{name}` is an action of `{}`, but this page's view is `{}`; make it a method of that, and include this template's file there",
                view.1, bindings.view.1
            )));
            return None;
        }
        if let Some(first) = bindings.all.get_mut(&identity.finish()) {
            first.repeats += 1;
            first.repeats.hash(&mut identity);
        }
        let id = identity.finish();
        bindings.all.insert(id, Binding { name, position, action, repeats: 0 });
        Some([(
            format!("{ATTRIBUTE}{id:x}"),
            format!("{event} {debounce} {} {key}", u8::from(takes_input) + 2 * u8::from(once)),
        )])
    }
}
