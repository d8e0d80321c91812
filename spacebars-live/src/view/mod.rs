//! One browser's copy of a template.

pub(crate) mod attributes;
pub(crate) mod delivered;
mod diff;
mod entries;
pub(crate) mod marked;
mod memo;
mod moves;
pub(crate) mod recorder;
mod shape;
pub(crate) mod snapshot;
mod splice;
mod unclosed;
pub(crate) mod wire;

use std::fmt;

use spacebars_core::status::Status;
use spacebars_core::{Error, SafeString, Template};

use self::delivered::Delivered;
use self::snapshot::{EMPTY_PATCH, Snapshot};

/// What one browser shows of a template, from which each new value gives a [`Patch`].
///
/// A view holds the values of its last render and none of the fixed markup. It knows no
/// transport: deliver every patch, in order, to `apply` of the browser's view. It runs no actions.
///
/// ```
/// use spacebars::{live::View, template};
///
/// let wind = |speed: u32| template!("<p>Wind: {{speed}} m/s</p>", speed = speed);
/// let mut view = View::new(&wind(8))?;
/// let html = view.html(None); // goes into the page
/// let first = view.sync(); // goes first on each connection
/// assert!(view.update(&wind(11))?.as_str().contains("11"));
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Clone)]
pub struct View {
    snapshot: Snapshot,
    delivered: Delivered,
}

impl View {
    /// Renders `template` for the first time.
    ///
    /// # Errors
    ///
    /// As [`Template::render`], or the template has markup that browsers rearrange, such as a
    /// `tr` straight in a `table`.
    pub fn new(template: &(impl Template + ?Sized)) -> Result<Self, Error> {
        let snapshot = Snapshot::default().next(template, &Status::default())?;
        Ok(Self { delivered: snapshot.delivered_in_html(), snapshot })
    }

    /// The current HTML, with the comments by which the client finds each tag.
    ///
    /// Given the URL of an event stream on the page's own origin, the client connects to it.
    #[must_use]
    pub fn html(&self, events: Option<&str>) -> SafeString {
        SafeString::new(self.snapshot.html(events.unwrap_or_default()))
    }

    /// Renders a new value, and gives what changed since the last one.
    ///
    /// # Errors
    ///
    /// As [`View::new`]. The view is then unchanged, and can be updated again.
    pub fn update(&mut self, template: &(impl Template + ?Sized)) -> Result<Patch, Error> {
        let next = self.snapshot.next(template, &Status::default())?;
        let patch = Patch(next.patch_from(&self.snapshot, &mut self.delivered));
        self.snapshot = next;
        Ok(patch)
    }

    /// A patch that brings a page in any state of this template up to date. Send it first on
    /// every connection; the browser changes only what differs.
    pub fn sync(&mut self) -> Patch {
        Patch(self.snapshot.sync(&mut self.delivered))
    }
}

impl fmt::Debug for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View").finish_non_exhaustive()
    }
}

/// What changed in a [`View`], as one line of JSON.
///
/// The format belongs to the [`CLIENT`](crate::CLIENT) of the same release.
///
/// ```
/// use spacebars::{live::View, template};
///
/// let wind = |speed: u32| template!("<p>Wind: {{speed}} m/s</p>", speed = speed);
/// let mut view = View::new(&wind(8))?;
/// assert!(view.update(&wind(8))?.is_empty());
/// let event = format!("data: {}\n\n", view.update(&wind(11))?);
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "the view counts this patch as delivered"]
pub struct Patch(String);

impl Patch {
    /// Whether nothing changed, so that there is nothing to send.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0 == EMPTY_PATCH
    }

    /// The JSON.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Patch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<Patch> for String {
    fn from(patch: Patch) -> Self {
        patch.0
    }
}

/// Serialises as the string of its JSON, which is what the client's `apply` takes.
#[cfg(feature = "serde")]
impl serde_core::Serialize for Patch {
    fn serialize<S: serde_core::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0)
    }
}
