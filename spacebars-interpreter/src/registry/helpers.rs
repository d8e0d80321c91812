//! The helpers of a registry: functions with `#[helper]`, and closures.

use std::fmt;
use std::sync::Arc;

use spacebars_core::Value;
use spacebars_core::buffer::Buffer;
use spacebars_syntax::signature::ParameterRole as Role;

use super::arguments::Invocation;
use super::binding::{CONTEXT, FIRST_ARGUMENT, Parameter, ROOT};

/// A function with `#[spacebars::helper]`, as [`Registry::helper`](super::Registry::helper) takes
/// it.
///
/// The attribute implements this for a type that has the function's name.
///
/// ```
/// #[spacebars::helper]
/// fn shout(text: &str) -> String {
///     text.to_uppercase()
/// }
///
/// let mut registry = spacebars::Registry::new();
/// registry.helper::<shout>();
/// assert_eq!(registry.render_source("{{shout this}}", "ahoy")?, "AHOY");
/// # Ok::<(), spacebars::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "a registry cannot call `{Self}`",
    note = "mark the function with `#[spacebars::helper]`",
    note = "its parameters cannot be `'static`, since loaded data lasts only for one render",
    note = "a loaded template cannot fill a component's slots, so none of those can be required",
    note = "a generic parameter gets a `Value` or a slice of those, so it can only ask for \
            `Display`, `Debug`, `Serialize`, `AsValue`, `Truthy`, `Clone` or `AsRef<str>`"
)]
pub trait Helper: Loadable {}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<H: Loadable> Helper for H {}

/// The part of [`Helper`] that the attribute implements.
pub trait Loadable {
    /// The name that templates call it by.
    const NAME: &'static str;
    /// Whether it makes a component.
    const IS_COMPONENT: bool = false;
    /// Each parameter's name and role.
    const PARAMETERS: &'static [Parameter];
    /// Converts the arguments, calls the function, and hands over its result.
    fn __call(call: &Invocation<'_>, buffer: &mut Buffer<'_>) -> Option<()>;
}

pub(super) type Callable = dyn Fn(&Invocation<'_>, &mut Buffer<'_>) + Send + Sync;

/// A helper that has been registered.
#[derive(Clone)]
pub(super) struct Registered {
    /// Absent for a closure, which takes any arguments.
    pub parameters: Option<&'static [Parameter]>,
    pub is_component: bool,
    pub run: Arc<Callable>,
}

impl Registered {
    pub fn has(&self, wanted: Role) -> bool {
        self.parameters.is_some_and(|all| all.iter().any(|(_, role)| *role == wanted))
    }

    /// Whether its name alone calls it.
    pub fn is_bare(&self) -> bool {
        !self.parameters.unwrap_or_default().iter().any(|(_, role)| role.needs_a_call())
    }
}

/// What a closure is called with. See [`Registry::closure`](super::Registry::closure).
///
/// ```
/// let mut registry = spacebars::Registry::new();
/// registry.closure("weigh", |call| Ok(format!("{} {}", call.argument(0), call.keyword("in"))));
/// assert_eq!(registry.render_source(r#"{{weigh this in="kg"}}"#, &40)?, "40 kg");
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub(super) values: &'a [Value<'a>],
    pub(super) keywords: &'a [String],
}

impl<'a> Call<'a> {
    /// The positional arguments.
    #[must_use]
    pub fn arguments(&self) -> &'a [Value<'a>] {
        &self.values[FIRST_ARGUMENT..self.values.len() - self.keywords.len()]
    }

    /// The positional argument with this number, counting from 0, or nothing.
    #[must_use]
    pub fn argument(&self, number: usize) -> Value<'a> {
        self.arguments().get(number).copied().unwrap_or_default()
    }

    /// The keyword arguments, in the order that they were written in.
    pub fn keywords(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> + use<'a> {
        let values = &self.values[self.values.len() - self.keywords.len()..];
        self.keywords.iter().map(String::as_str).zip(values.iter().copied())
    }

    /// The keyword argument `name`, or nothing.
    #[must_use]
    pub fn keyword(&self, name: &str) -> Value<'a> {
        self.keywords().find(|(own, _)| *own == name).map(|(_, value)| value).unwrap_or_default()
    }

    /// The data context where the helper is called: `this`.
    #[must_use]
    pub fn context(&self) -> Value<'a> {
        self.values[CONTEXT]
    }

    /// All the data of the render: `@root`.
    #[must_use]
    pub fn root(&self) -> Value<'a> {
        self.values[ROOT]
    }
}

impl fmt::Debug for Call<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call").field("arguments", &self.arguments()).finish_non_exhaustive()
    }
}
