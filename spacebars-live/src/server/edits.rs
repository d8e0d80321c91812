//! Notices edits to template files, in builds that reload them.

use std::time::Duration;

use spacebars_core::dev_tools;

const PAUSE: Duration = Duration::from_millis(100);

/// The edits that have been seen.
#[derive(PartialEq)]
pub(super) struct Edits(u64);

impl Edits {
    pub fn now() -> Self {
        Self(dev_tools::installed().map_or(0, |tools| tools.last_edits()))
    }

    /// Whether there have been more.
    pub fn catch_up(&mut self) -> bool {
        std::mem::replace(self, Self::now()) != *self
    }

    /// Waits for more.
    pub async fn changed(&mut self) {
        if dev_tools::installed().is_none() {
            return std::future::pending().await;
        }
        while !self.catch_up() {
            tokio::time::sleep(PAUSE).await;
        }
    }
}
