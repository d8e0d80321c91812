//! Notices edits to template files, in builds that reload them.

use std::time::Duration;

const RELOADS: bool = cfg!(all(feature = "reload", debug_assertions));
const PAUSE: Duration = Duration::from_millis(100);

/// The edits that have been seen.
#[derive(PartialEq)]
pub(super) struct Edits(u64);

impl Edits {
    pub fn now() -> Self {
        #[cfg(all(feature = "reload", debug_assertions))]
        return Self(crate::reload::last_edits());
        #[cfg(not(all(feature = "reload", debug_assertions)))]
        Self(0)
    }

    /// Whether there have been more.
    pub fn catch_up(&mut self) -> bool {
        std::mem::replace(self, Self::now()) != *self
    }

    /// Waits for more.
    pub async fn changed(&mut self) {
        if !RELOADS {
            return std::future::pending().await;
        }
        while !self.catch_up() {
            tokio::time::sleep(PAUSE).await;
        }
    }
}
