//! Takes a method apart, so that the error for one that cannot be an action names the cause.
//!
//! Generated code asks the tables here one after another, and each passes the method on. They add
//! nothing to what `method` requires.

use std::marker::PhantomData;

use spacebars_core::adapter::{Fit, Holds, Names, Probe, Unfit, probe, unfit};
use spacebars_core::cases;
use spacebars_core::helper::block::Finishes;
use spacebars_core::helper::resolve::Arity;

use super::invalid::Input;
use super::method::{Named, Receiver, Unbound};

/// A method whose first parameters are one for each of `Count`, a list of `()`.
pub struct Counted<'a, F, V, Count>(Named<'a, F, V>, PhantomData<Count>);

/// A method with the type `(P,)` of a further parameter, or else `()`, and with what it returns.
pub struct Shape<M, Last, Returned>(M, PhantomData<(Last, Returned)>);

impl<M: Copy, Last, Returned> Clone for Shape<M, Last, Returned> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Copy, Last, Returned> Copy for Shape<M, Last, Returned> {}

impl<M, Last, Returned> Shape<M, Last, Returned> {
    /// Ready for the next table.
    pub fn probe(self) -> Probe<Self> {
        probe(self)
    }

    /// The method, now that nothing has been found wrong with it.
    pub fn method(self) -> M {
        self.0
    }
}

/// A shape, with the `Marker` that keeps the impls apart.
pub struct Marked<S, Marker>(S, PhantomData<Marker>);

impl<S, Marker> Marked<S, Marker> {
    /// Ready for the first table.
    pub fn probe(self) -> Probe<S> {
        probe(self.0)
    }
}

fn marked<M, Last, Returned, Marker>(method: M) -> Marked<Shape<M, Last, Returned>, Marker> {
    Marked(Shape(method, PhantomData), PhantomData)
}

impl<'a, F, V> Named<'a, F, V> {
    /// The check that it takes the view, and so many arguments.
    pub fn counted<Count>(self) -> Counted<'a, F, V, Count> {
        Counted(self, PhantomData)
    }
}

impl<F, V, Count> Names for Counted<'_, F, V, Count> {
    type A = V;
    type B = Arity<0, 0>;
}

macro_rules! count {
    () => { () };
    ($first:ident $($later:ident)*) => { ((), count!($($later)*)) };
}

/// For these parameters, and for each shorter list.
macro_rules! shapes {
    (@for $($type:ident)*) => {
        impl<'a, V, F: FnOnce(S, $($type),*) -> R, S: Receiver<'a, V>, R, $($type),*>
            Holds<Marked<Shape<Named<'a, F, V>, (), R>, (S, $($type,)*)>>
            for Counted<'a, F, V, count!($($type)*)>
        {
            fn out(self) -> Marked<Shape<Named<'a, F, V>, (), R>, (S, $($type,)*)> {
                marked(self.0)
            }
        }

        impl<'a, V, F: FnOnce(S, $($type,)* Last) -> R, S: Receiver<'a, V>, R, Last, $($type),*>
            Holds<Marked<Shape<Named<'a, F, V>, (Last,), R>, (S, $($type,)*)>>
            for Counted<'a, F, V, count!($($type)*)>
        {
            fn out(self) -> Marked<Shape<Named<'a, F, V>, (Last,), R>, (S, $($type,)*)> {
                marked(self.0)
            }
        }
    };
    () => { shapes!(@for); };
    ($type:ident $($later:ident)*) => {
        shapes!(@for $type $($later)*);
        shapes!($($later)*);
    };
}

shapes!(P1 P2 P3 P4 P5 P6 P7 P8);

impl<'a, V, Count> Holds<Marked<Shape<Named<'a, Unbound, V>, (), ()>, ()>>
    for Counted<'a, Unbound, V, Count>
{
    fn out(self) -> Marked<Shape<Named<'a, Unbound, V>, (), ()>, ()> {
        marked(self.0)
    }
}

cases! {
    /// A parameter that no argument fills must be an `Input`.
    fn __takes_only_input() {
        none [M: Copy, R] Shape<M, (), R> => Fit<Shape<M, (), R>>, |&shape| Fit(shape);
        input [M: Copy, T, R] Shape<M, (Input<T>,), R>
            => Fit<Shape<M, (Input<T>,), R>>, |&shape| Fit(shape);
        other [M: Copy, P, R] Shape<M, (P,), R> => Unfit<P>, |_| unfit();
    }
}

cases! {
    /// What that holds must be readable.
    fn __reads_input() {
        none [M: Copy, R] Shape<M, (), R> => Fit<Shape<M, (), R>>, |&shape| Fit(shape);
        #[cfg(feature = "serde")]
        readable [M: Copy, T: serde_core::de::DeserializeOwned, R] Shape<M, (Input<T>,), R>
            => Fit<Shape<M, (Input<T>,), R>>, |&shape| Fit(shape);
        other [M: Copy, T, R] Shape<M, (Input<T>,), R> => Unfit<T>, |_| unfit();
    }
}

cases! {
    /// What the method returns, at once or later.
    fn __finishes() {
        now [M: Copy, L, R: Finishes] Shape<M, L, R>
            => Fit<Shape<M, L, ()>>, |shape| Fit(Shape(shape.0, PhantomData));
        later [M: Copy, L, R: Future<Output: Finishes>] Shape<M, L, R>
            => Fit<Shape<M, L, R>>, |&shape| Fit(shape);
        wrong_later [M: Copy, L, R: Future] Shape<M, L, R> => Unfit<R::Output>, |_| unfit();
        wrong [M: Copy, L, R] Shape<M, L, R> => Unfit<R>, |_| unfit();
    }
}

cases! {
    /// Its future may move between threads.
    fn __is_send() {
        send [M: Copy, L, R: Send] Shape<M, L, R> => Fit<Shape<M, L, R>>, |&shape| Fit(shape);
        other [M: Copy, L, R] Shape<M, L, R> => Unfit<()>, |_| unfit();
    }
}
