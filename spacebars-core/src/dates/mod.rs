//! The clock that `formatdate` reads for `'friendly'`.

pub(crate) mod format;
mod friendly;

use std::cell::Cell;
use std::time::SystemTime;

thread_local!(static FIXED: Cell<Option<SystemTime>> = const { Cell::new(None) });

/// Runs `work` with the present fixed at `now`, on this thread. It is meant for tests.
pub fn with_now<R>(now: SystemTime, work: impl FnOnce() -> R) -> R {
    struct Restore(Option<SystemTime>);
    impl Drop for Restore {
        fn drop(&mut self) {
            FIXED.set(self.0);
        }
    }
    let _restore = Restore(FIXED.replace(Some(now)));
    work()
}

fn now() -> SystemTime {
    crate::untracked::note_read();
    FIXED.get().unwrap_or_else(SystemTime::now)
}
