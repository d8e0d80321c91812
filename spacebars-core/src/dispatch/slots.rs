//! What a block and its fills ask of a component.

use std::marker::PhantomData;

use super::Ref;
use crate::adapter::{Fit, Unfit, Val, maybe, unfit};
use crate::cases;
use crate::helper::resolve::{Key, MakesComponent};
use crate::slots::caller::SlotOf;
use crate::slots::component::{Nth, OffersSlot, Slotted};

cases! {
    /// The slot that it names.
    fn __slot_of() {
        offered [C: OffersSlot<NAME>, const NAME: u64] (&'a C, Key<NAME>)
            => Fit<SlotOf<'a, C, NAME>>, |&(component, _)| Fit(SlotOf(component));
        misspelt [C: Slotted, K] (&'a C, K) => Unfit<C::Names>, |_| unfit();
        other [S] S => Unfit<()>, |_| unfit();
    }
}

cases! {
    /// One of the values that it is handed.
    fn __handed() {
        handed [V: Nth<N, Value: 'a>, N] (Ref<'a, V>, PhantomData<N>)
            => Fit<Val<'a, V::Value>>, |&(values, _)| Fit(maybe(values.and_then(V::nth)));
        other [S] S => Unfit<()>, |_| unfit();
    }
}

cases! {
    /// Whether the helper that has the name of a missing partial is no component's.
    fn __unless_component() {
        component [H: MakesComponent] H => Unfit<()>, |_| unfit();
        other [H] H => Fit<()>, |_| Fit(());
    }
}
