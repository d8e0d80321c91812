//! What a `#let` makes of a `Later`. It leaves any other value as it is.

use std::any::type_name;
use std::fmt::Display;

use spacebars_shared::awaiting::LaterState;

use super::Ref;
use crate::adapter::{Unreadable, Val, Wrapper, maybe};
use crate::cases;
use crate::later::Later;
use crate::regions::awaited::{LetValue, Open, resolved, start_fields, state_of};
use crate::status::Status;

/// A condition or a section would otherwise take it for an object, which is always true.
impl<T> Unreadable for Later<T> {}

fn with_error_text<T, E: Display>(output: Option<&Result<T, E>>) -> Result<Option<&T>, String> {
    output.map(Result::as_ref).transpose().map_err(|error| format!("{error:#}"))
}

/// Declares a table whose cases give `$answer` for each kind of `$later`, which `$open` reads.
macro_rules! laters {
    (
        $(#[$documentation:meta])*
        fn $method:ident($($parameters:tt)*) -> $output:ty,
        |$later:ident, $open:ident| $answer:expr; $($other:tt)*
    ) => {
        cases! {
            $(#[$documentation])*
            fn $method($($parameters)*) {
                // As a timeout around a query gives.
                two_results [
                    T: Send + Sync + 'static,
                    E: Display + Send + Sync + 'static,
                    F: Display + Send + Sync + 'static,
                ] Ref<'a, Later<Result<Result<T, E>, F>>> => $output, |&$later| {
                    let $open: Open<Result<Result<T, E>, F>, T> =
                        |output| with_error_text(with_error_text(Some(output))?);
                    $answer
                };
                result [T: Send + Sync + 'static, E: Display + Send + Sync + 'static]
                    Ref<'a, Later<Result<T, E>>> => $output, |&$later| {
                    let $open: Open<Result<T, E>, T> = |output| with_error_text(Some(output));
                    $answer
                };
                mute_result [T: Send + Sync + 'static, E: Send + Sync + 'static]
                    Ref<'a, Later<Result<T, E>>> => $output, |&$later| {
                    let $open: Open<Result<T, E>, T> =
                        |output| output.as_ref().map(Some).map_err(|_| type_name::<E>().to_owned());
                    $answer
                };
                wrapped_result [
                    W: Wrapper<Inner = Result<T, E>> + Send + Sync + 'static,
                    T: 'static,
                    E: Display + 'static,
                ] Ref<'a, Later<W>> => $output, |&$later| {
                    let $open: Open<W, T> = |output| with_error_text(output.inside());
                    $answer
                };
                later [T: Send + Sync + 'static] Ref<'a, Later<T>> => $output, |&$later| {
                    let $open: Open<T, T> = |output| Ok(Some(output));
                    $answer
                };
                $($other)*
            }
        }
    };
}

laters! {
    /// The value of a `#let`'s variable.
    fn __await(value: LetValue<'_>) -> Val<'a, T>,
    |later, open| maybe(resolved(later, open, value));
    other [T: ?Sized] Ref<'a, T> => Val<'a, T>, |&own| maybe(own);
}

laters! {
    /// What `@pending` and its kin compare with.
    fn __state_of_later(status: &Status) -> LaterState,
    |later, open| state_of(later, open, status);
    other [T: ?Sized] Ref<'a, T> => LaterState, |_| LaterState::Resolved;
}

cases! {
    /// Starts the values in a field whose type names `Later`.
    fn __start_laters(status: &Status) {
        one [T: Send + Sync + 'static] Ref<'a, Later<T>>
            => (), |&later| start_fields(later, status);
        many [C: ?Sized, T: Send + Sync + 'static] Ref<'a, C>
            where [&'a C: IntoIterator<Item = &'a Later<T>>]
            => (), |&all| start_fields(all.into_iter().flatten(), status);
        map [C: ?Sized, K, T: Send + Sync + 'static] Ref<'a, C>
            where [&'a C: IntoIterator<Item = (K, &'a Later<T>)>]
            => (), |&all| start_fields(all.into_iter().flatten().map(|(_, own)| own), status);
        other [T: ?Sized] Ref<'a, T> => (), |_| ();
    }
}
