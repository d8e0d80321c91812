//! Keeps a page after its handler has returned, if its type allows that.

use crate::template::{Content, KeptPage, Template};

pub type MaybeKept = Option<KeptPage>;

pub(super) fn kept<T: Template + Send + 'static>(page: T) -> KeptPage {
    Box::new(move |cursor| page.__write(cursor, Content::NONE))
}

/// A page whose type has no parameters. Its own method is found before that of [`__kept`].
pub struct Keeper<T>(pub Box<T>);

impl<T: Template + Send + 'static> Keeper<T> {
    pub fn __kept(self) -> Option<KeptPage> {
        Some(kept(*self.0))
    }
}

/// The answer for a page that is not `Send`.
#[allow(non_camel_case_types, reason = "it is imported beside the user's own names")]
pub trait __kept: Sized {
    fn __kept(self) -> Option<KeptPage> {
        None
    }
}

impl<T> __kept for Keeper<T> {}
