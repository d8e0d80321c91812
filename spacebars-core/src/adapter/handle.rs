//! Handles to a value that others may replace, such as `live::Shared`. A template sees the content.
//!
//! A render loads each handle once, and its `Status` holds that content. So every tag sees the same
//! state, and can borrow from it.

use std::sync::Arc;

use super::probe::{Val, maybe};

use crate::status::Status;
use crate::untracked;

pub trait Handle: Clone + 'static {
    type Content;

    /// The same for all clones, and for no other handle while one of them lives.
    fn address(&self) -> usize;

    fn load(&self) -> Arc<Self::Content>;
}

/// A handle, with the way from its content to the `U` inside that.
pub struct Through<'a, H: Handle, U: ?Sized>(
    pub(crate) Option<&'a H>,
    pub(crate) fn(Option<&H::Content>) -> Option<&U>,
);

impl<'a, H: Handle, U: ?Sized> Through<'a, H, U> {
    pub fn content(&self, status: &'a Status) -> Val<'a, U> {
        maybe(self.1(self.0.and_then(|handle| loaded(handle, status)).map(|content| &**content)))
    }
}

/// The content of `handle`, as the render of `status` sees it.
pub fn loaded<'a, H: Handle>(handle: &H, status: &'a Status) -> Option<&'a Arc<H::Content>> {
    untracked::note_handle(handle.address());
    // The clone keeps the address from being used again.
    let held = status.store().once(handle.address(), || (handle.clone(), handle.load()));
    held.map(|(_, content)| content)
}

/// A value that is no handle.
pub struct Direct<'a, T: ?Sized>(pub(crate) Option<&'a T>);

impl<'a, T: ?Sized> Direct<'a, T> {
    #[inline]
    pub fn content(&self, _: &Status) -> Val<'a, T> {
        maybe(self.0)
    }
}
