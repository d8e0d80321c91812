//! The methods that a `Tab` can be asked to call.

use std::any::Any;
use std::sync::Arc;

use super::mailbox::MethodCall;
use crate::action::{Outcome, Returns, Running};

/// A method of the view `V` that takes a `T`, or nothing. It is written as `Self::name`.
///
/// As an action, it takes `&self` or `&mut self`, may be `async`, and returns nothing or
/// `Result<(), E>`. A closure must name its first parameter's type: `|view: &mut Self| …`.
/// The compiler infers `Form`, which tells these signatures apart.
///
/// ```
/// use spacebars::live::Tab;
///
/// struct Log {
///     lines: Vec<String>,
/// }
///
/// impl Log {
///     async fn write(&mut self, line: String) {
///         self.lines.push(line);
///     }
/// }
///
/// let tab = Tab::<Log>::default();
/// let lines = tab.sender(Log::write);
/// let clearing = tab.sender::<(), _>(|log: &mut Log| log.lines.clear());
/// ```
#[diagnostic::on_unimplemented(
    message = "this is no method that a `Tab` can call on `{V}`",
    note = "it must take `&self` or `&mut self`, and then the value or nothing, and return \
            nothing or `Result<(), E>`",
    note = "if it is async, it holds nothing that is not `Send` across an `.await`"
)]
pub trait Callback<'a, V, T, Form>: Callable<'a, V, T, Form> {}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'a, V, T, Form, F: Callable<'a, V, T, Form>> Callback<'a, V, T, Form> for F {}

/// The part of [`Callback`] that only this crate calls.
pub trait Callable<'a, V, T, Form>: Send + Sync + 'static {
    /// Starts the call.
    fn call(&self, view: &'a mut V, value: T) -> Running<'a>;
}

/// Keeps the impls apart.
pub struct Form<const NUMBER: u8, When>(When);

macro_rules! forms {
    ($($number:literal: $receiver:ty $(, $value:ident: $type:ty)?;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, V: 'a, T, F, R, When> Callable<'a, V, T, Form<$number, When>> for F
        where
            F: Fn($receiver $(, $type)?) -> R + Send + Sync + 'static,
            R: Returns<'a, When>,
        {
            fn call(&self, view: &'a mut V, _value: T) -> Running<'a> {
                $(let $value = _value;)?
                self(view $(, $value)?).running(Outcome::Done)
            }
        }
    )*};
}

forms! {
    0: &'a mut V, value: T;
    1: &'a V, value: T;
    2: &'a mut V;
    3: &'a V;
}

/// A call that runs `work`, if it is given a `V`.
pub(super) fn on<V: 'static>(
    work: impl for<'a> FnOnce(&'a mut V) -> Running<'a> + Send + 'static,
) -> MethodCall {
    Box::new(|state: &mut dyn Any| {
        state.downcast_mut().map_or_else(|| Outcome::of_another_type(), work)
    })
}

/// Gives the call of `method` for each value.
pub(super) fn calls<V: 'static, T: Send + 'static, W>(
    method: impl for<'a> Callback<'a, V, T, W>,
) -> Arc<dyn Fn(T) -> MethodCall + Send + Sync> {
    let method = Arc::new(method);
    Arc::new(move |value| {
        let method = method.clone();
        on(move |view| method.call(view, value))
    })
}
