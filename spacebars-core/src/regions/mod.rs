//! Renders some regions of a template by themselves: fragments, and the content of a `#let` whose
//! value has come.
//!
//! Both run the template's one body. Its guards skip what leads to no wanted region (`selection`).
//! Each wanted region is written between `marks`, and cut out afterwards. So it sees the same
//! names, and has the same bytes, as in the page.
//!
//! A stream is a series of such renders. `awaited` reads each `Later`, `pass` decides what its
//! `#let` does, and `stream` puts the results in order.

pub mod awaited;
pub mod fragment;
mod marks;
mod outline;
pub(crate) mod pass;
pub mod selection;
pub(crate) mod state;
pub(crate) mod stream;

pub use self::pass::EnteredLet;
pub use self::selection::Selected;
pub use self::state::take_unready;
pub use self::stream::RenderAsync;
