//! Calls the accessors that the macro compiled, and is what their code calls.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::sync::{Mutex, PoisonError};

use spacebars_core::ErrorKind;
use spacebars_core::adapter::{KeyOf, with_last};
use spacebars_core::buffer::Buffer;
use spacebars_core::helper::block_dispatch;
use spacebars_core::status::{Site, Status};
use spacebars_core::value::Printable;
use spacebars_syntax::Dialect;

use crate::code::Position;
use crate::host::{self, Host, Turn};
use crate::mistake::Mistake;

/// The closure of one scope. It takes the number of an accessor in that.
pub type Accessors<'a> = &'a dyn Fn(usize, &Request<'_>, &mut Buffer<'_>);

/// What one call of the host comes to.
pub(super) enum Route {
    Accessor(AccessorPath),
    NeedsBuild(Mistake),
}

/// The way to an accessor.
pub(super) struct AccessorPath {
    /// How many frames out it starts.
    pub up: usize,
    /// The accessors whose blocks are entered in a dry run, and then the one that is wanted.
    pub path: Vec<usize>,
    /// How many frames out that one is, which a block's own frame is inside.
    pub home: usize,
    /// Where each of the names stands.
    pub names: Vec<Position>,
}

/// An open scope, with those around it.
pub(super) struct Frame<'f> {
    pub routes: &'f [Route],
    pub accessors: Accessors<'f>,
    pub outer: Option<&'f Frame<'f>>,
}

impl Frame<'_> {
    fn out(&self, levels: usize) -> &Frame<'_> {
        (0..levels).fold(self, |frame, _| frame.outer.unwrap_or(frame))
    }
}

impl Host for Frame<'_> {
    fn call(&self, call: usize, asked: &host::Request<'_>, buffer: &mut Buffer<'_>) {
        let way = match &self.routes[call] {
            Route::Accessor(way) => way,
            Route::NeedsBuild(mistake) => {
                super::dev::ask_for_build();
                return buffer.status.fail(mistake.error(ErrorKind::Edit));
            }
        };
        let on_enter = |buffer: &mut Buffer<'_>, turn: Turn<'_>, accessors: Accessors<'_>| {
            let frame = Frame { routes: self.routes, accessors, outer: Some(self.out(way.home)) };
            (asked.block.on_turn)(buffer, turn, Some(&frame));
        };
        let request =
            Request { asked: *asked, is_dry_run: false, names: &way.names, on_enter: &on_enter };
        follow(self.out(way.up).accessors, &way.path, &request, buffer);
    }
}

fn follow(
    accessors: Accessors<'_>,
    path: &[usize],
    request: &Request<'_>,
    buffer: &mut Buffer<'_>,
) {
    match path {
        [] => {}
        [own] => accessors(*own, request, buffer),
        [first, rest @ ..] => {
            let on_enter: OnEnter<'_> = &|buffer, _, inner| follow(inner, rest, request, buffer);
            accessors(*first, &Request { is_dry_run: true, on_enter, ..*request }, buffer);
        }
    }
}

/// A copy of `text` that lives as long as the program. There is one for each text.
pub(super) fn lasting(text: &str) -> &'static str {
    static TEXTS: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    texts.get(text).copied().unwrap_or_else(|| {
        let copy = &*String::leak(text.to_owned());
        texts.insert(copy);
        copy
    })
}

type OnEnter<'r> = &'r dyn Fn(&mut Buffer<'_>, Turn<'_>, Accessors<'_>);

/// What an accessor is asked.
pub struct Request<'r> {
    asked: host::Request<'r>,
    /// Whether a block is entered once with nothing in its variables, only to reach an accessor
    /// inside.
    pub is_dry_run: bool,
    names: &'r [Position],
    on_enter: OnEnter<'r>,
}

impl<'r> Deref for Request<'r> {
    type Target = host::Request<'r>;

    fn deref(&self) -> &Self::Target {
        &self.asked
    }
}

impl<'r> Request<'r> {
    pub fn boolean(&self, at: usize) -> bool {
        self.argument(at).as_bool().unwrap_or_default()
    }

    pub fn integer(&self, at: usize) -> i64 {
        self.argument(at).as_i64().unwrap_or_default()
    }

    pub fn float(&self, at: usize) -> f64 {
        self.argument(at).as_f64().unwrap_or_default()
    }

    pub fn text(&self, at: usize) -> &'r str {
        self.argument(at).as_str().unwrap_or_default()
    }

    /// A literal string, which a helper may want to be `'static`.
    pub fn literal(&self, at: usize) -> &'static str {
        lasting(self.text(at))
    }

    pub fn position_of_name(&self, at: usize) -> &'r str {
        self.names.get(at).map_or(self.position, |position| position)
    }

    /// Where a loop over JSON that has no items fails, if it does.
    pub fn strict<'s>(&'s self, status: &'s Status) -> Option<Site<'s>> {
        (self.block.dialect == Dialect::Spacebars).then(|| status.at(self.position))
    }

    /// Each turn of a loop with its key and its item, of which a dry run has neither.
    pub fn turns<K: KeyOf, T>(
        &self,
        status: &Status,
        items: Option<impl Iterator<Item = (K, T)>>,
    ) -> impl Iterator<Item = (Turn<'static>, Option<K::Key>, Option<T>)> {
        let mut items = items.map(with_last);
        let mut count = 0;
        let mut is_dry_run = self.is_dry_run;
        std::iter::from_fn(move || {
            if std::mem::take(&mut is_dry_run) {
                return Some((Turn::default(), None, None));
            }
            let ((key, item), is_last) = items.as_mut().filter(|_| !status.failed())?.next()?;
            count += 1;
            Some((
                Turn { index: count - 1, is_last, ..Turn::default() },
                Some(key.key(count - 1)),
                Some(item),
            ))
        })
    }

    pub fn enter(&self, buffer: &mut Buffer<'_>, accessors: Accessors<'_>) {
        (self.on_enter)(buffer, Turn::default(), accessors);
    }

    pub fn enter_item(
        &self,
        buffer: &mut Buffer<'_>,
        turn: Turn<'_>,
        key: impl Printable,
        identity: u64,
        accessors: Accessors<'_>,
    ) {
        (self.on_enter)(buffer, Turn { key: key.value(), identity, ..turn }, accessors);
    }

    pub fn enter_block<Sets>(
        &self,
        buffer: &mut Buffer<'_>,
        turn: &block_dispatch::Turn<'_, Sets>,
        keeps: [bool; 2],
        identity: u64,
        accessors: Accessors<'_>,
    ) {
        (self.on_enter)(buffer, Turn { identity, ..Turn::of_block(turn, keeps) }, accessors);
    }
}
