//! How much a plain form may send.

use std::time::Duration;

use crate::action::sent::UploadLimits;

/// The limits of [`Submitted`](super::Submitted), for the handlers that this is provided to. The
/// defaults are those of live forms.
///
/// ```
/// use spacebars::ProvidedValues;
/// use spacebars::forms::FormLimits;
///
/// let limits = FormLimits::default().text(64 << 10).uploads(50 << 20, 1);
/// let values = ProvidedValues::new().with(limits);
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use = "limits count once they are provided"]
pub struct FormLimits {
    pub(super) text: usize,
    pub(super) uploads: UploadLimits,
    pub(super) deadline: Duration,
}

impl Default for FormLimits {
    fn default() -> Self {
        Self { text: 2 << 20, uploads: UploadLimits::default(), deadline: Duration::from_secs(60) }
    }
}

impl FormLimits {
    /// Sets how many bytes a form may have beside its files. The default is 2 MiB.
    pub fn text(self, bytes: usize) -> Self {
        Self { text: bytes, ..self }
    }

    /// Sets how many `bytes` a file may have, and how many `files` a form. The defaults are 10 MiB
    /// and 10.
    pub fn uploads(self, bytes: u64, files: usize) -> Self {
        Self { uploads: UploadLimits { bytes, files }, ..self }
    }

    /// Sets how long each 64 kB of a request may take. The default is a minute.
    pub fn deadline(self, time: Duration) -> Self {
        Self { deadline: time, ..self }
    }
}
