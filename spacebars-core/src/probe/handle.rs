//! Handles to a value that others may replace, such as `live::Shared`. A template sees the content.
//!
//! A render loads each handle once, and its `Status` holds that content. So every tag sees the same
//! state, and can borrow from it.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use super::levels::{Val, maybe};
use super::step::{Again, Fields};
use crate::status::{Site, Status};

pub trait Handle: Clone + 'static {
    type Content;

    /// The same for all clones, and for no other handle while one of them lives.
    fn address(&self) -> usize;

    fn load(&self) -> Arc<Self::Content>;
}

type Slots = Box<[OnceCell<Box<dyn Any>>]>;

/// What a render has loaded. It only grows and nothing in it moves, so it can lend through `&self`.
#[derive(Default)]
pub(crate) struct Loaded {
    /// Each slot's number, from 1, by the address of its handle.
    numbers: RefCell<BTreeMap<usize, usize>>,
    /// Each has twice as many slots as the one before.
    blocks: [OnceCell<Slots>; 32],
}

impl Loaded {
    fn content<H: Handle>(&self, handle: &H) -> Option<&H::Content> {
        let next = self.numbers.borrow().len() + 1;
        let number = *self.numbers.borrow_mut().entry(handle.address()).or_insert(next);
        let size = 1 << number.ilog2();
        let block = self.blocks.get(number.ilog2() as usize)?;
        let slots = block.get_or_init(|| (0..size).map(|_| OnceCell::new()).collect());
        // The clone keeps the address from being used again.
        let slot = slots[number - size].get_or_init(|| Box::new((handle.clone(), handle.load())));
        slot.downcast_ref::<(H, Arc<H::Content>)>().map(|(_, content)| &**content)
    }
}

/// A handle, with the way from its content to the `U` inside that.
pub struct Through<'a, H: Handle, U: ?Sized>(
    pub(crate) Option<&'a H>,
    pub(crate) fn(Option<&H::Content>) -> Option<&U>,
);

impl<'a, H: Handle, U: ?Sized> Through<'a, H, U> {
    pub fn content(&self, status: &'a Status) -> Val<'a, U> {
        maybe(self.1(self.0.and_then(|handle| status.loaded().content(handle))))
    }
}

/// A value that is no handle.
pub struct Direct<'a, T: ?Sized>(pub(crate) Option<&'a T>);

impl<'a, T: ?Sized> Direct<'a, T> {
    #[inline]
    pub fn content(&self, _: &Status) -> Val<'a, T> {
        maybe(self.0)
    }
}

/// A step that a handle has no method for.
pub struct Inside<'a, H: Handle, U: ?Sized, Hint>(
    pub(crate) Fields<'a, H, Hint>,
    pub(crate) fn(Option<&H::Content>) -> Option<&U>,
);

impl<'a, H: Handle, U: ?Sized, Hint: Copy> Inside<'a, H, U, Hint> {
    pub fn __behind(self, site: Site<'a>) -> Again<'a, U, U, Hint> {
        self.0.within(Through(Some(self.0.owner), self.1).content(site.0).subject())
    }
}
