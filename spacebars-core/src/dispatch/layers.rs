//! What stands between a value and its use.
//!
//! `Option` and the standard pointers are peeled from every value at once. A `Result` or another
//! `Deref` type is looked through only where it is used, since `#match` and helpers may want it
//! whole, and only if it has no way of its own to be used so.

use std::fmt::Display;
use std::ops::Deref;

use super::Ref;
use crate::adapter::*;
use crate::cases;
use crate::status::Status;
use crate::template::Template;
use crate::value::AsValue;
use crate::value::traits::{Lookup, Truthy};

/// A type that is known to have no layer, or to be a borrowed text. Such a text keeps its own
/// lifetime, which may be `'static`.
pub trait Common<'a> {
    type Peeled;

    fn peeled(value: Option<&'a Self>) -> Self::Peeled;
}

macro_rules! common {
    ($([$($generics:tt)*] $type:ty => $peeled:ty, |$value:ident| $content:expr;)*) => {$(
        impl<'a, $($generics)*> Common<'a> for $type {
            type Peeled = $peeled;

            #[inline]
            fn peeled($value: Option<&'a Self>) -> $peeled {
                maybe($content)
            }
        }
    )*};
}

common! {
    [T: FixedClass + ?Sized + 'a] T => Val<'a, T>, |value| value;
    ['b] &'b str => Val<'b, str>, |text| text.copied();
    ['b, 'c] &'b &'c str => Val<'c, str>, |text| text.map(|text| **text);
    ['b] Option<&'b str> => Val<'b, str>, |text| text.copied().flatten();
}

impl<'a, T: Common<'a> + ?Sized> Val<'a, T> {
    /// Comes before the cases of the table `__peel`.
    #[inline]
    pub fn __peel(self) -> T::Peeled {
        T::peeled(self.subject())
    }
}

cases! {
    /// Looks through `Option`, references and smart pointers.
    fn __peel() {
        five_layers [
            A: Wrapper<Inner = B> + ?Sized,
            B: Wrapper<Inner = C> + ?Sized + 'a,
            C: Wrapper<Inner = D> + ?Sized + 'a,
            D: Wrapper<Inner = E> + ?Sized + 'a,
            E: Wrapper + ?Sized + 'a,
        ] Ref<'a, A>
            => Val<'a, E::Inner>, |&value| maybe(inside(inside(inside(inside(inside(value))))));
        four_layers [
            A: Wrapper<Inner = B> + ?Sized,
            B: Wrapper<Inner = C> + ?Sized + 'a,
            C: Wrapper<Inner = D> + ?Sized + 'a,
            D: Wrapper + ?Sized + 'a,
        ] Ref<'a, A>
            => Val<'a, D::Inner>, |&value| maybe(inside(inside(inside(inside(value)))));
        three_layers [
            A: Wrapper<Inner = B> + ?Sized,
            B: Wrapper<Inner = C> + ?Sized + 'a,
            C: Wrapper + ?Sized + 'a,
        ] Ref<'a, A>
            => Val<'a, C::Inner>, |&value| maybe(inside(inside(inside(value))));
        two_layers [A: Wrapper<Inner = B> + ?Sized, B: Wrapper + ?Sized + 'a] Ref<'a, A>
            => Val<'a, B::Inner>, |&value| maybe(inside(inside(value)));
        one_layer [A: Wrapper + ?Sized] Ref<'a, A>
            => Val<'a, A::Inner>, |&value| maybe(inside(value));
        plain [T: ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
    }
}

cases! {
    /// The way to what a handle holds, behind its `Option` and pointers.
    fn __handle() {
        builtin [T: FixedClass + ?Sized] Ref<'a, T> => Direct<'a, T>, |&value| Direct(value);
        two_layers [
            H: Handle<Content = A>, A: Wrapper<Inner = B> + 'static, B: Wrapper + ?Sized + 'static
        ] Ref<'a, H>
            => Through<'a, H, B::Inner>,
            |&handle| Through(handle, |content| inside(inside(content)));
        one_layer [H: Handle<Content = A>, A: Wrapper] Ref<'a, H>
            => Through<'a, H, A::Inner>, |&handle| Through(handle, inside);
        handle [H: Handle] Ref<'a, H>
            => Through<'a, H, H::Content>, |&handle| Through(handle, |content| content);
        other [T: ?Sized] Ref<'a, T> => Direct<'a, T>, |&value| Direct(value);
    }
}

/// Declares a table that takes off a layer or two, unless one of the given cases holds.
macro_rules! layers {
    (
        $(#[$documentation:meta])*
        fn $method:ident($status:ident, $position:ident) { $($own:tt)* } else any target
    ) => {
        layers!($(#[$documentation])* fn $method($status, $position) {
            $($own)*
            wrapped_target [T: Deref<Target = W> + ?Sized, W: Wrapper + 'a] Ref<'a, T>
                => Val<'a, W::Inner>, |&value| maybe(inside(target(value)));
            target [T: Deref + ?Sized] Ref<'a, T>
                => Val<'a, T::Target>, |&value| maybe(target(value));
        });
    };
    (
        $(#[$documentation:meta])*
        fn $method:ident($status:ident, $position:ident) { $($own:tt)* }
    ) => {
        cases! {
            $(#[$documentation])*
            fn $method($status: &Status, $position: &str) {
                builtin [T: FixedClass + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
                optional_result [W: Wrapper, E: Display] Ref<'a, Result<W, E>>
                    => Val<'a, W::Inner>,
                    |&result| maybe(inside(ok_or_tell(result, $status.at($position))));
                result [T, E: Display] Ref<'a, Result<T, E>>
                    => Val<'a, T>, |&result| maybe(ok_or_tell(result, $status.at($position)));
                optional_mute_result [W: Wrapper, E] Ref<'a, Result<W, E>>
                    => Val<'a, W::Inner>,
                    |&result| maybe(inside(ok_or_fail(result, $status.at($position))));
                mute_result [T, E] Ref<'a, Result<T, E>>
                    => Val<'a, T>, |&result| maybe(ok_or_fail(result, $status.at($position)));
                wrapper [W: Wrapper + ?Sized] Ref<'a, W>
                    => Val<'a, W::Inner>, |&value| maybe(inside(value));
                $($own)*
                plain [T: ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
            }
        }
    };
}

layers! {
    /// For a method with arguments, which rustc finds through pointers by itself.
    fn __to_call(status, position) {}
}

layers! {
    /// For a condition.
    fn __to_test(status, position) {
        own [T: Truthy + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        value [T: AsValue + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        future [T: IntoFuture] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        collection [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator]
            => Val<'a, T>, |&value| maybe(value);
    } else any target
}

layers! {
    /// For text, and for an inclusion.
    fn __to_print(status, position) {
        value [T: AsValue + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        template [T: Template + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        template_behind [T: Deref<Target: Template> + ?Sized] Ref<'a, T>
            => Val<'a, T::Target>, |&value| maybe(target(value));
        shown [T: Display + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        collection [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator]
            => Val<'a, T>, |&value| maybe(value);
    } else any target
}

layers! {
    /// For a value in a script.
    fn __to_serialise(status, position) {
        #[cfg(feature = "serde")]
        own [T: serde_core::Serialize + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        value [T: AsValue + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        shown [T: Display + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
    } else any target
}

layers! {
    /// For a loop, and for what takes a collection or a number.
    fn __to_read(status, position) {
        chosen ['c: 'a, T: ?Sized + 'a] Ref<'a, Chosen<'c, T>> where [&'a T: IntoIterator]
            => Val<'a, T>,
            |chosen| chosen.map_or(none(), |chosen| chosen.collection(status.at(position)));
        value [T: AsValue + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        map [T: Lookup + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        collection [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator]
            => Val<'a, T>, |&value| maybe(value);
        iterator [T: Iterator + Clone] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
    } else any target
}

layers! {
    /// For a comparison, and for a date.
    fn __to_compare(status, position) {
        value [T: AsValue + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        shown_behind [T: Deref<Target: Display> + ?Sized] Ref<'a, T>
            => Val<'a, T::Target>, |&value| maybe(target(value));
        shown [T: Display + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
    } else any target
}

layers! {
    /// For what may be an object, whose own fields a pointer to a struct must keep.
    fn __to_enter(status, position) {
        value [T: AsValue + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        map [T: Lookup + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        template [T: Template + ?Sized] Ref<'a, T> => Val<'a, T>, |&value| maybe(value);
        collection [T: ?Sized] Ref<'a, T> where [&'a T: IntoIterator]
            => Val<'a, T>, |&value| maybe(value);
        optional_behind [T: Deref<Target = Option<U>> + ?Sized, U: 'a] Ref<'a, T>
            => Val<'a, U>, |&value| maybe(inside(target(value)));
        value_behind [T: Deref<Target: AsValue> + ?Sized] Ref<'a, T>
            => Val<'a, T::Target>, |&value| maybe(target(value));
        collection_behind [T: Deref<Target = U> + ?Sized, U: ?Sized + 'a] Ref<'a, T>
            where [&'a U: IntoIterator]
            => Val<'a, U>, |&value| maybe(target(value));
    }
}
