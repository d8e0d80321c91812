//! What a browser sends with an event.

#![cfg_attr(not(feature = "serde"), allow(dead_code, reason = "only forms read it"))]

use super::upload::Upload;

/// What came with an event.
#[derive(Clone, Default)]
pub struct Sent {
    /// Each name with its value. A checkbox that is not ticked, or a list with no choice, has none.
    pub(crate) fields: Vec<(String, Option<String>)>,
    /// Each chosen file with the name of its field. Its content comes only once it is asked for.
    pub(crate) files: Vec<(String, Upload)>,
    pub(crate) upload_limits: UploadLimits,
    /// The longest field, if they were too long to be sent.
    pub(crate) too_long: Option<String>,
    /// The fields that have been typed in, if this is a form that is not being submitted.
    pub(crate) touched: Option<Vec<String>>,
    /// The JSON of a custom event's `detail`.
    pub(crate) detail: Option<String>,
}

impl Sent {
    pub(crate) const MAX_FIELDS: usize = 10_000;

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        let files = self.files.iter().map(|(name, _)| name);
        self.fields.iter().map(|(name, _)| name).chain(files).map(|name| bare(name))
    }
}

/// A field's name as messages have it.
pub(crate) fn bare(name: &str) -> &str {
    name.trim_end_matches("[]")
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
