//! The table that chooses, by type, how a tracked block tells that a value has changed.

use std::fmt::Debug;

use spacebars_core::adapter::{Fit, Handle, LookedUp, Unfit, Val, unfit};
use spacebars_core::cases;

use super::inputs::{Inputs, Trackable};

cases! {
    /// Adds a value to `inputs`. It is given as it is declared, and without its wrappers.
    fn __track(inputs: &mut Inputs<'_>) {
        tracked ['b, D: Trackable + ?Sized, P] (Val<'b, D>, P)
            => Fit<()>, |(declared, _)| inputs.tracked(&declared.subject());
        handle ['b, D, H: Handle<Content: PartialEq + Send + Sync>] (D, Val<'b, H>)
            => Fit<()>, |(_, handle)| inputs.handle(handle.subject());
        // A reference is `Copy` whatever it points to, so what is behind it must be too.
        plain ['b, 'c, D: Copy + Debug, P: Copy] (Val<'b, D>, Val<'c, P>)
            => Fit<()>, |(declared, _)| inputs.plain(&declared.subject());
        entry ['b, 'c, 'd, D: Copy + Debug, P: Copy] (Val<'b, LookedUp<'d, D>>, Val<'c, P>)
            => Fit<()>, |(entry, _)| inputs.plain(&entry.subject().map(|entry| entry.0));
        other ['b, D: ?Sized, P] (Val<'b, D>, P) => Unfit<D>, |_| unfit();
    }
}
