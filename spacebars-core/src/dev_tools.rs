//! Where a debug build that reloads its templates hooks into rendering.

use std::sync::OnceLock;

use crate::error::Error;

/// What reloading adds to every render of the process.
pub trait DevTools: Sync {
    /// Adds what refreshes the browser to `page`, if that is a whole document.
    fn finish_document(&self, page: &mut String);

    /// Adds the same to any HTML that is about to be served.
    fn finish_response(&self, page: &mut String);

    /// The page to show for `error`, if an edit caused that.
    fn error_page(&self, error: &Error) -> Option<String>;

    /// A number that changes whenever a template file does.
    fn last_edits(&self) -> u64;

    /// Runs `work` with enough stack, of which interpreting takes much more than compiled code.
    fn with_room(&self, work: &mut dyn FnMut());
}

static TOOLS: OnceLock<&'static dyn DevTools> = OnceLock::new();

/// Makes `tools` those of the process, unless it has some.
pub fn install(tools: &'static dyn DevTools) {
    TOOLS.get_or_init(|| tools);
}

/// The tools of the process. A release build has none, and does not look.
#[inline]
pub fn installed() -> Option<&'static dyn DevTools> {
    if cfg!(debug_assertions) { TOOLS.get().copied() } else { None }
}

/// The page that the tools show for `error`, if there are any and they have one.
pub(crate) fn error_page(error: &Error) -> Option<String> {
    installed()?.error_page(error)
}
