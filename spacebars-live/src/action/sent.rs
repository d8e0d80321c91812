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
}

impl Sent {
    pub(crate) const MAX_CONTROLS: usize = 10_000;

    pub(crate) fn of(mut controls: Vec<Control>) -> Self {
        rows::number(&mut controls);
        Self { controls, ..Self::default() }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.controls.iter().map(|control| bare(&control.name))
    }
}

/// Why a field could not be sent.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "axum"), allow(dead_code, reason = "only a server meets them"))]
pub(crate) enum Obstacle {
    TooLong,
    /// Its file was changed or removed after it was chosen.
    Unreadable,
    /// The server holds as many uploads as it may.
    NoRoom,
}

impl Obstacle {
    pub fn message(self) -> &'static str {
        match self {
            Self::TooLong => "is too long",
            Self::Unreadable => "could not be read; choose it again",
            Self::NoRoom => "cannot be taken now; try again later",
        }
    }
}

/// What one event may upload.
#[derive(Clone, Copy)]
pub(crate) struct UploadLimits {
    /// For each file.
    pub bytes: u64,
    pub files: usize,
}

impl Default for UploadLimits {
    fn default() -> Self {
        Self { bytes: 10 << 20, files: 10 }
    }
}
