//! What a browser sends with an event.

#![cfg_attr(not(feature = "serde"), allow(dead_code, reason = "only forms read it"))]

use super::control::{Control, bare};
use super::rows;

/// What came with an event.
#[derive(Clone, Default)]
pub struct Sent {
    /// In the order of the page.
    pub(crate) controls: Vec<Control>,
    pub(crate) upload_limits: UploadLimits,
    /// The place of a control that kept the form from being sent, and why.
    pub(crate) obstacle: Option<(usize, Obstacle)>,
    /// Whether this is a form that is still being filled in.
    pub(crate) is_draft: bool,
    /// The JSON of a custom event's `detail`.
    pub(crate) detail: Option<String>,
    pub(crate) medium: Medium,
    /// For each list of a plain form whose rows have no indices, the places of the fields that were
    /// taken to be in every row. That is only a guess if the form's type lets them all be boxes.
    pub(crate) row_markers: Vec<Vec<usize>>,
}

/// How a form has come, and so what it can tell.
#[derive(Clone, Copy, Default, PartialEq)]
#[cfg_attr(not(feature = "forms"), allow(dead_code, reason = "no plain form is read"))]
pub(crate) enum Medium {
    /// From a live page, which says what is unticked and gives each time its offset.
    #[default]
    Live,
    /// In a request, as names and values alone.
    Plain,
    /// The same, and the application has given the times their offsets where it could.
    PlainInZone,
}

impl Sent {
    pub(crate) const MAX_CONTROLS: usize = 10_000;

    pub(crate) fn of(mut controls: Vec<Control>) -> Self {
        rows::number(&mut controls, |_, _, _, _| {});
        Self { controls, ..Self::default() }
    }

    /// A form that has come in a request.
    #[cfg(feature = "forms")]
    pub(crate) fn plain(mut controls: Vec<Control>) -> Self {
        let doubts = super::unclear_rows::number(&mut controls);
        let obstacle = doubts.unclear.map(|at| (at, Obstacle::UnclearRow));
        Self {
            controls,
            obstacle,
            row_markers: doubts.markers,
            medium: Medium::Plain,
            ..Self::default()
        }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.controls.iter().map(|control| bare(&control.name))
    }
}

/// Why a field could not be sent.
#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "each kind of server meets only some of them")]
pub(crate) enum Obstacle {
    TooLong,
    /// Its file was changed or removed after it was chosen.
    Unreadable,
    /// The server holds as many uploads as it may.
    NoRoom,
    /// Nothing tells which row it is in.
    UnclearRow,
}

/// What one event may upload.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UploadLimits {
    /// For each file.
    pub bytes: u64,
    pub files: usize,
}

impl UploadLimits {
    #[cfg(any(feature = "multipart", all(feature = "views", feature = "axum")))]
    pub fn total(self) -> u64 {
        self.bytes.saturating_mul(self.files as u64)
    }
}

impl Default for UploadLimits {
    fn default() -> Self {
        Self { bytes: 10 << 20, files: 10 }
    }
}
