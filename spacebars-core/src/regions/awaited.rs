//! How a `#let` reads a `Later`.

use spacebars_shared::awaiting::{Asks, LaterState};

use super::state::{MetValues, Offer, RegionState};
use crate::error::{Error, ErrorInternals, ErrorKind};
use crate::later::Later;
use crate::status::{OnPending, Site, Status};
use crate::untracked;

/// One value of a `#let`: where it stands, its variable, and what the content asks about it.
#[derive(Clone, Copy)]
pub struct LetValue<'s>(pub Site<'s>, pub &'s str, pub Asks);

/// Takes the value out of what a future gave, or else words its error.
pub(crate) type Open<T, U> = fn(&T) -> Result<Option<&U>, String>;

/// What `later` has come to. Nothing if it is pending, which it then is for the whole render.
fn outcome<'a, T: Send + Sync + 'static, U>(
    later: &'a Later<T>,
    open: Open<T, U>,
    status: &Status,
) -> Option<Result<Option<&'a U>, String>> {
    let state = RegionState::if_any(status);
    let was_pending = state.as_ref().is_some_and(|state| state.unready.has(later.address()));
    match later.outcome().filter(|_| !was_pending) {
        Some(Ok(output)) => Some(open(output)),
        Some(Err(panic)) => Some(Err(panic.clone())),
        None => state?.expired.map(|limit| Err(format!("it was not ready within {limit:?}"))),
    }
}

pub(crate) fn state_of<T: Send + Sync + 'static, U>(
    later: Option<&Later<T>>,
    open: Open<T, U>,
    status: &Status,
) -> LaterState {
    match later.map(|later| outcome(later, open, status)) {
        Some(None) => LaterState::Pending,
        Some(Some(Err(_))) => LaterState::Rejected,
        _ => LaterState::Resolved,
    }
}

/// The value of `later`, if it has one. The `#let` is told either way.
pub(crate) fn resolved<'a, T: Send + Sync + 'static, U>(
    later: Option<&'a Later<T>>,
    open: Open<T, U>,
    value: LetValue<'_>,
) -> Option<&'a U> {
    let later = later?;
    let status = value.0.0;
    let outcome = outcome(later, open, status);
    if outcome.is_none() {
        start(later, status);
        untracked::note_read();
    }
    value.note(later.address(), outcome.is_none());
    outcome?.map_err(|cause| value.reject(cause, &|| later.take_first_report())).ok()?
}

impl LetValue<'_> {
    fn note(self, address: usize, is_pending: bool) {
        let Self(site @ Site(status, position), name, asks) = self;
        if status.on_pending == OnPending::Fail {
            if is_pending {
                site.fail(Error::data(format!(
                    "`{name}` is a `Later` that is not ready; call `render_async`, return the page \
                     from a handler, or show it with `Live`; a template that is printed as text, as in \
                     an attribute, can never wait"
                )));
            }
            return;
        }
        let mut state = RegionState::of(status);
        let met = state.met.get_or_insert_with(|| MetValues {
            first: address,
            pending: Vec::new(),
            must_wait: false,
            position: None,
        });
        if is_pending {
            met.pending.push(address);
            met.must_wait |= !asks.pending;
            met.position.get_or_insert_with(|| position.into());
        }
    }

    fn reject(self, cause: String, take_first_report: &dyn Fn() -> bool) {
        let Self(Site(status, position), name, asks) = self;
        let error = Error::new(ErrorKind::Helper, format!("`{name}` was rejected"));
        let error = error.caused_by(cause).at(position);
        if !asks.rejected {
            status.fail(error);
        } else if take_first_report() {
            log::error!(target: "spacebars", "{error:#}");
        }
    }
}

/// Has `later` run after this render, though no `#let` may reach it yet.
fn start<T: Send + Sync + 'static>(later: &Later<T>, status: &Status) {
    if status.on_pending != OnPending::Fail {
        RegionState::of(status).unready.add(later.address(), later.work());
    }
}

/// Starts a template's own `fields`, so that one `#let` inside another does not make them take
/// turns. A render of fragments starts only what those need.
pub(crate) fn start_fields<'a, T: Send + Sync + 'static>(
    fields: impl IntoIterator<Item = &'a Later<T>>,
    status: &Status,
) {
    let is_for_fragments = RegionState::if_any(status)
        .is_some_and(|state| matches!(state.offer, Some((_, Offer::Fragments(_)))));
    let unready = fields.into_iter().filter(|later| later.outcome().is_none());
    unready.filter(|_| !is_for_fragments).for_each(|later| start(later, status));
}
