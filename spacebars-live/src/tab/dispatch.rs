//! How a derived template finds the `Tab` among its fields.

use std::marker::PhantomData;

use spacebars_core::cases;
use spacebars_core::template::Attachment;

use super::handle::Tab;

/// A field that is the tab of a `V`.
pub struct TabOf<V>(Attachment, PhantomData<fn(&mut V)>);

/// Holds only for `V` itself.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has the tab of `{V}`",
    note = "write `Tab<Self>`"
)]
pub trait IsView<V> {}
#[diagnostic::do_not_recommend]
impl<V> IsView<V> for V {}

impl<V> TabOf<V> {
    /// The tab. This does not compile unless it is a `Tab<Self>`.
    pub fn __must_be_tab_of_self(self, _: &impl IsView<V>) -> Option<Attachment> {
        Some(self.0)
    }
}

/// Any other field.
pub struct NoTab;

impl NoTab {
    /// Nothing.
    #[inline]
    pub fn __must_be_tab_of_self<V>(self, _: &V) -> Option<Attachment> {
        None
    }
}

cases! {
    /// What a field is to its template.
    fn __as_tab() {
        tab [V] &'a Tab<V> => TabOf<V>, |tab| TabOf(tab.erased(), PhantomData);
        other [T: ?Sized] &'a T => NoTab, |_| NoTab;
    }
}
