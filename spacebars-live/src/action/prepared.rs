//! An action with its arguments, ready to be run or to be passed on.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::kept::Storable;
use super::method::{Outcome, Running};
use super::owner::Owner;
use super::sent::Sent;

pub(super) trait Runs: Storable {
    fn run<'a>(&'a self, state: &'a mut dyn Any, sent: &'a Sent) -> Running<'a>;
}

/// Calls a method with its kept arguments. Only generated code can spell that for every lifetime.
pub(super) type Caller<V, F, Kept> = for<'a> fn(F, &'a mut V, &'a Kept, &'a Sent) -> Running<'a>;

impl<V: 'static, F: Copy + Storable, Kept: Storable> Runs for (Caller<V, F, Kept>, F, Kept) {
    fn run<'a>(&'a self, state: &'a mut dyn Any, sent: &'a Sent) -> Running<'a> {
        let (call, method, kept) = self;
        match state.downcast_mut() {
            Some(state) => call(*method, state, kept, sent),
            None => Outcome::of_another_type(),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Prepared {
    /// As the template spells it.
    pub name: &'static str,
    /// Where it stood when it was compiled, for the log.
    pub position: &'static str,
    pub owner: Owner,
    pub(super) takes_input: bool,
    pub(super) call: Arc<dyn Runs>,
}

impl Prepared {
    /// `state` is its owner's.
    pub fn run<'a>(&'a self, state: &'a mut dyn Any, sent: &'a Sent) -> Running<'a> {
        self.call.run(state, sent)
    }
}

/// One of a view's actions with its arguments, as `(action hide id)` gives it in a template.
///
/// It is the type of a component's field that the component binds: `{{on "click" close}}`.
/// The default binds nothing.
///
/// ```
/// use spacebars::Template;
/// use spacebars::live::{Action, Visitor};
///
/// #[derive(Template)]
/// #[template(component, source = r#"<button {{on "click" close}}>Close</button>"#)]
/// struct Closer {
///     close: Action,
/// }
///
/// #[derive(Template)]
/// #[template(source = "{{#if is_open}}{{> closer close=(action hide)}}{{/if}}")]
/// struct Notice {
///     is_open: bool,
/// }
///
/// impl Notice {
///     fn hide(&mut self) {
///         self.is_open = false;
///     }
/// }
///
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// let mut visitor = Visitor::new(Notice { is_open: true });
/// visitor.find("Close").click().await?;
/// assert!(!visitor.view().is_open);
/// # Ok::<(), spacebars::Error>(()) }).unwrap();
/// ```
#[derive(Clone, Default)]
pub struct Action(
    /// With the hash of its owner and its arguments.
    pub(super) Option<(Prepared, u64)>,
);

impl fmt::Debug for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Action").field(&self.0.as_ref().map(|(action, _)| action.name)).finish()
    }
}
