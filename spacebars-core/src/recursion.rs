//! Lets the closure for a template that includes itself call itself.
//!
//! Only a closure can have the types of its parameters inferred, and a closure cannot name itself.

use crate::buffer::Buffer;

/// Renders one level, unless that would go too deep.
#[inline]
pub fn nested(buffer: &mut Buffer<'_>, position: &str, mut render: impl FnMut(&mut Buffer<'_>)) {
    buffer.status.nested(position, || render(buffer));
}

/// Declares a function that runs a closure on these parameters, and passes it a way to run again.
#[doc(hidden)]
#[macro_export]
macro_rules! __recursion {
    ($start:ident($carried:ty; $($value:ident: $type:ident),*)) => {
        #[allow(clippy::too_many_arguments)]
        fn $start<$($type: ?Sized,)* F>(
            buffer: &mut $crate::__private::Buffer<'_>,
            position: &str,
            carried: $carried,
            $($value: $crate::__private::Val<'_, $type>,)*
            body: &F,
        ) where
            F: Fn(
                &mut $crate::__private::Buffer<'_>,
                &dyn Fn(
                    &mut $crate::__private::Buffer<'_>,
                    &str,
                    $carried,
                    $($crate::__private::Val<'_, $type>),*
                ),
                $carried,
                $($crate::__private::Val<'_, $type>),*
            ),
        {
            $crate::__private::nested(buffer, position, |buffer| {
                body(
                    buffer,
                    &|buffer, position, carried, $($value),*| {
                        $start(buffer, position, carried, $($value,)* body)
                    },
                    carried,
                    $($value),*
                );
            });
        }
    };
}
