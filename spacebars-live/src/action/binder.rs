//! Makes an [`Action`] of a method and its arguments, and works out what tells it from others.

use std::fmt;
use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher, RandomState};
use std::sync::{Arc, LazyLock};

use spacebars_core::adapter::{Fit, KeptOrReplaced};
use spacebars_core::status::Site;

use super::bindings::Bindings;
use super::kept::Storable;
use super::method::Signature;
use super::owner::Subject;
use super::prepared::{Action, Caller, Prepared, Runs};

/// Hashes under a key that never leaves this process.
pub(crate) fn hasher() -> DefaultHasher {
    static SECRET: LazyLock<RandomState> = LazyLock::new(RandomState::new);
    SECRET.build_hasher()
}

/// An action whose arguments are being hashed.
pub struct Binder<'a> {
    name: &'static str,
    position: &'static str,
    site: Site<'a>,
    identity: DefaultHasher,
}

/// Begins the action `name`, if the tag means one and the render is for a live page.
#[inline]
pub fn binder<'a>(
    resolution: impl KeptOrReplaced,
    name: &'static str,
    position: &'static str,
    site: Site<'a>,
) -> Option<Binder<'a>> {
    Bindings::of(site.0).filter(|_| resolution.keeps())?;
    Some(Binder { name, position, site, identity: hasher() })
}

impl Binder<'_> {
    /// Makes `value` part of the id.
    pub(crate) fn hash(&mut self, value: impl Hash) -> Fit<()> {
        value.hash(&mut self.identity);
        Fit(())
    }

    /// Tells the binding from others by an argument that has only its text.
    pub(crate) fn show(&mut self, value: fmt::Arguments<'_>) -> Fit<()> {
        let mut text = String::new();
        let written = fmt::write(&mut text, value);
        self.hash((written, text))
    }

    /// Lets a row's `key` stand for its `@index`, which changes when it moves. Says whether it has
    /// one.
    pub fn row(&mut self, key: u64) -> bool {
        self.hash(key);
        key != 0
    }

    /// The action, with the arguments that are `kept`.
    pub fn finish<V: 'static, F: Copy + Storable, Kept: Storable, Arguments>(
        self,
        signature: &Signature<'_, V, F, Arguments>,
        kept: Kept,
        call: Caller<V, F, Kept>,
    ) -> Option<Action> {
        let call = Arc::new((call, signature.method, kept));
        self.of(Subject::of(signature.view), call, signature.takes_input)
    }

    fn of(self, subject: Subject, call: Arc<dyn Runs>, takes_input: bool) -> Option<Action> {
        let Self { name, position, site, mut identity } = self;
        let (owner, of_owner) = site.ok(Bindings::of(site.0)?.borrow().owner_of(subject, name))?;
        name.hash(&mut identity);
        // The start of an id is the same on every page, so a form that stays in a swap can tell
        // whether it still saves to the same record.
        let start = identity.finish() >> 48 << 48;
        of_owner.hash(&mut identity);
        let action = Prepared { name, position, owner, takes_input, call };
        Some(Action(Some((action, start | identity.finish() >> 16))))
    }
}
