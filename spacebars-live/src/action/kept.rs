//! An action's arguments, from the render until the event.

use std::borrow::Borrow;

/// Gives what the method takes. Lists are nested pairs.
pub trait Lend<'a> {
    /// The parameter's type.
    type Lent;

    /// The argument, for one call.
    fn lend(&'a self) -> Self::Lent;
}

/// For a `T`.
pub struct Cloned<T>(pub(crate) T);
/// For a `&T`.
pub struct Borrowed<T: ToOwned + ?Sized>(pub(crate) T::Owned);

impl<T: Clone> Lend<'_> for Cloned<T> {
    type Lent = T;

    fn lend(&self) -> T {
        self.0.clone()
    }
}

impl<'a, T: ToOwned + ?Sized + 'a> Lend<'a> for Borrowed<T> {
    type Lent = &'a T;

    fn lend(&'a self) -> &'a T {
        self.0.borrow()
    }
}

impl<'a, K: Lend<'a>> Lend<'a> for Option<K> {
    type Lent = Option<K::Lent>;

    fn lend(&'a self) -> Self::Lent {
        self.as_ref().map(K::lend)
    }
}

impl Lend<'_> for () {
    type Lent = ();

    fn lend(&self) {}
}

impl<'a, First: Lend<'a>, Later: Lend<'a>> Lend<'a> for (First, Later) {
    type Lent = (First::Lent, Later::Lent);

    fn lend(&'a self) -> Self::Lent {
        (self.0.lend(), self.1.lend())
    }
}

/// What a session's task can hold.
pub trait Storable: Send + Sync + 'static {}
impl<T: Send + Sync + 'static> Storable for T {}
