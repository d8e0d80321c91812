//! Holds values until a render ends, so that any tag can borrow from them.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;

type Slots = Box<[OnceCell<Box<dyn Any>>]>;

/// What a render has loaded or made. It only grows and nothing in it moves, so it can lend through
/// `&self`.
#[derive(Default)]
pub struct Store {
    /// The slot of each value that was stored under an address.
    numbers: RefCell<BTreeMap<usize, usize>>,
    count: Cell<usize>,
    /// Each has twice as many slots as the one before.
    blocks: [OnceCell<Slots>; 32],
}

impl Store {
    /// Slots are numbered from 1.
    fn fill<T: 'static>(&self, number: usize, make: impl FnOnce() -> T) -> Option<&T> {
        let block = self.blocks.get(number.ilog2() as usize)?;
        let size = 1 << number.ilog2();
        let slots = block.get_or_init(|| (0..size).map(|_| OnceCell::new()).collect());
        slots[number - size].get_or_init(|| Box::new(make())).downcast_ref()
    }

    fn new_number(&self) -> usize {
        self.count.replace(self.count.get() + 1) + 1
    }

    /// Holds `value` until the render ends.
    pub fn keep<T: 'static>(&self, value: T) -> Option<&T> {
        self.fill(self.new_number(), || value)
    }

    /// What is stored under `address`. The first call for an address runs `load`.
    pub fn once<T: 'static>(&self, address: usize, load: impl FnOnce() -> T) -> Option<&T> {
        let number = *self.numbers.borrow_mut().entry(address).or_insert_with(|| self.new_number());
        self.fill(number, load)
    }
}
