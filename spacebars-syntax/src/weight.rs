//! Bounds the memory that one page takes while it is read, lowered and prepared. The sizes here are
//! estimates, which `tests/registry_memory.rs` compares with what is really allocated.

use crate::{Diagnostic, Result, Span, limits};

/// What a tag, a name or an argument counts for, once when it is parsed and once each time it is
/// lowered.
pub(crate) const WORD: usize = 320;
/// What a tag, a sub-expression or a part of the HTML that cannot be joined to its neighbours adds
/// to that.
pub(crate) const NODE: usize = 3 * WORD;
/// What a byte of a file counts for. Each stage has a copy of the text.
pub(crate) const BYTE: usize = 5;

/// About how many bytes have been made for a page so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Weight(pub usize);

impl Weight {
    /// Fails if so many `bytes` are too many by themselves.
    pub fn require(bytes: usize, span: Span) -> Result<()> {
        Self::default().add(bytes, span)
    }

    /// Counts `bytes` more, which are made for what stands at `span`.
    #[inline]
    pub fn add(&mut self, bytes: usize, span: Span) -> Result<()> {
        self.0 = self.0.saturating_add(bytes);
        if self.0 <= limits::PAGE_MEMORY { Ok(()) } else { Err(too_large(span)) }
    }
}

#[cold]
fn too_large(span: Span) -> Diagnostic {
    let limit = limits::PAGE_MEMORY >> 20;
    let message =
        format!("this page and what it includes need more memory than the limit of {limit} MB");
    Diagnostic::new(span, message)
        .help("write what repeats once, in a loop, or render the page in several parts")
}
