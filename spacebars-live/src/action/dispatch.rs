//! The tables that choose, by type, what is done with a binding's method and arguments.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use spacebars_core::adapter::{Fit, Unfit, Val, unfit};
use spacebars_core::cases;
use spacebars_core::value::Nothing;
#[cfg(feature = "views")]
use spacebars_core::value::key::Keyed;

use super::binder::Binder;
use super::kept::{Borrowed, Cloned};
use super::method::{Named, NoAction, Unbound};
use super::prepared::Action;

cases! {
    /// The method that a binding names. Failing that, the name may be a value that was passed.
    fn __action() {
        passed [V] (NoAction, Val<'a, Action>, V)
            => Fit<Named<'a, Unbound, ()>>, |_| Fit(Named(Unbound, &()));
        left_out [V] (NoAction, Val<'a, Nothing>, V)
            => Fit<Named<'a, Unbound, ()>>, |_| Fit(Named(Unbound, &()));
        missing [X, V] (NoAction, X, V) => Unfit<()>, |_| unfit();
        method [F: Copy, X, V] (F, X, &'a V)
            => Fit<Named<'a, F, V>>, |&(method, _, view)| Fit(Named(method, view));
    }
}

cases! {
    /// The `Action` that the template was passed, if that is what the name means.
    fn __passed() {
        passed [V] (NoAction, Val<'a, Action>, V)
            => Option<Action>, |(_, value, _)| Some(value.subject().cloned().unwrap_or_default());
        left_out [V] (NoAction, Val<'a, Nothing>, V) => Option<Action>, |_| Some(Action::default());
        method [S] S => Option<Action>, |_| None;
    }
}

cases! {
    /// An action's argument, owned.
    fn __keep() {
        reference ['b, T: ToOwned<Owned: Send + Sync> + ?Sized] &'a &'b T
            => Fit<Borrowed<T>>, |&&value| Fit(Borrowed(value.to_owned()));
        other_reference ['b, T: ?Sized] &'a &'b T => Unfit<T>, |_| unfit();
        optional ['b, T: ToOwned<Owned: Send + Sync> + ?Sized] &'a Option<&'b T>
            => Fit<Option<Borrowed<T>>>, |value| Fit(value.map(|value| Borrowed(value.to_owned())));
        other_optional ['b, T: ?Sized] &'a Option<&'b T> => Unfit<T>, |_| unfit();
        value [T: Clone + Send + Sync] &'a T => Fit<Cloned<T>>, |&value| Fit(Cloned(value.clone()));
        other [T] &'a T => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// Adds what tells an argument from others to its binding's id.
    fn __identity(binder: &mut Binder<'_>) {
        #[cfg(feature = "views")]
        keyed [T: Keyed + ?Sized] Option<&'a T> => Fit<()>, |value| binder.hash(value.map(T::key));
        hashed [T: Hash + ?Sized] Option<&'a T> => Fit<()>, |value| binder.hash(value);
        debugged [T: Debug + ?Sized] Option<&'a T>
            => Fit<()>, |value| binder.show(format_args!("{value:?}"));
        shown [T: Display + ?Sized] Option<&'a T>
            => Fit<()>, |value| value.map_or(Fit(()), |value| binder.show(format_args!("{value}")));
        other [T: ?Sized] Option<&'a T> => Unfit<T>, |_| unfit();
    }
}
