//! Handles to a value that others may replace, such as `live::Shared`. A template sees the content.
//!
//! A render loads each handle once, and its `Status` holds that content. So every tag sees the same
//! state, and can borrow from it.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use super::probe::{Val, maybe};
use super::step::{Again, Fields};
use crate::status::{Site, Status};

pub trait Handle: Clone + 'static {
    type Content;

    /// The same for all clones, and for no other handle while one of them lives.
    fn address(&self) -> usize;

    fn load(&self) -> Arc<Self::Content>;
}

type Slots = Box<[OnceCell<Box<dyn Any>>]>;

/// What a render has loaded or made. It only grows and nothing in it moves, so it can lend through `&self`.
#[derive(Default)]
pub(crate) struct Loaded {
    /// Each handle's slot, by its address.
    numbers: RefCell<BTreeMap<usize, usize>>,
    count: Cell<usize>,
    /// Each has twice as many slots as the one before.
    blocks: [OnceCell<Slots>; 32],
}

impl Loaded {
    /// Slots are numbered from 1.
    fn slot(&self, number: usize) -> Option<&OnceCell<Box<dyn Any>>> {
        let (block, size) = (self.blocks.get(number.ilog2() as usize)?, 1 << number.ilog2());
        Some(&block.get_or_init(|| (0..size).map(|_| OnceCell::new()).collect())[number - size])
    }

    fn new_number(&self) -> usize {
        self.count.replace(self.count.get() + 1) + 1
    }

    /// Holds `value` until the render ends.
    #[cfg(feature = "serde")]
    pub fn keep<T: 'static>(&self, value: T) -> Option<&T> {
        self.slot(self.new_number())?.get_or_init(|| Box::new(value)).downcast_ref()
    }

    fn content<H: Handle>(&self, handle: &H) -> Option<&H::Content> {
        let number =
            *self.numbers.borrow_mut().entry(handle.address()).or_insert_with(|| self.new_number());
        // The clone keeps the address from being used again.
        let slot = self.slot(number)?.get_or_init(|| Box::new((handle.clone(), handle.load())));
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
pub struct Inside<'a, H: Handle, U: ?Sized, NameKind>(
    pub(crate) Fields<'a, H, NameKind>,
    pub(crate) fn(Option<&H::Content>) -> Option<&U>,
);

impl<'a, H: Handle, U: ?Sized, NameKind: Copy> Inside<'a, H, U, NameKind> {
    pub fn __behind(self, site: Site<'a>) -> Again<'a, U, U, NameKind> {
        self.0.within(Through(Some(self.0.owner), self.1).content(site.0).subject())
    }
}
