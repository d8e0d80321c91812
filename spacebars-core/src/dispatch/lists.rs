//! The type of a list that a template spells. `adapter::list` explains the code.

use crate::adapter::*;
use crate::cases;

cases! {
    /// The kind of a list, after one more item.
    fn __with_item() {
        same [T: ?Sized, C] (ItemsOf<T>, Arg<'a, T, C>) => Fit<ItemsOf<T>>, |&(kind, _)| Fit(kind);
        two_texts [T: IsText + ?Sized, U: IsText + ?Sized, C] (ItemsOf<T>, Arg<'a, U, C>)
            => Fit<Texts>, |_| Fit(Texts);
        more_text [U: IsText + ?Sized, C] (Texts, Arg<'a, U, C>) => Fit<Texts>, |_| Fit(Texts);
        two_scalars [T: Nameless + ?Sized, U: Nameless + ?Sized, C] (ItemsOf<T>, Arg<'a, U, C>)
            => Fit<Scalars>, |_| Fit(Scalars);
        scalar_after_texts [U: Nameless + ?Sized, C] (Texts, Arg<'a, U, C>)
            => Fit<Scalars>, |_| Fit(Scalars);
        more_scalars [U: Nameless + ?Sized, C] (Scalars, Arg<'a, U, C>)
            => Fit<Scalars>, |_| Fit(Scalars);
        two_values [T: Lossless + ?Sized, U: Lossless + ?Sized, C] (ItemsOf<T>, Arg<'a, U, C>)
            => Fit<Values>, |_| Fit(Values);
        two_types [T: ?Sized, U: ?Sized, C] (ItemsOf<T>, Arg<'a, U, C>) => Unfit<U>, |_| unfit();
        more_values [K, U: Lossless + ?Sized, C] (K, Arg<'a, U, C>) => Fit<Values>, |_| Fit(Values);
        other [K, U: ?Sized, C] (K, Arg<'a, U, C>) => Unfit<U>, |_| unfit();
    }
}
