//! Reads a template for the formatter: `scan` splits it into pieces, and `nest` pairs them.
//!
//! The tags come from the real parser. The HTML is read here, since a formatter needs its text as
//! it was written, and must read a partial that balances only within a page.

mod nest;
mod piece;
mod scan;
mod start_tag;

use spacebars_syntax::outline::outline;
use spacebars_syntax::{Dialect, File};

pub use self::piece::{DEEPEST, Kind, Nesting, Part, ScannedText, StartTag, is_space};

/// Reads `text`. Gives nothing if it is faulty, or if a block crosses the end of a start tag, a
/// comment or a script.
pub fn read(text: &str, dialect: Dialect) -> Option<ScannedText<'_>> {
    let tags = outline(text, dialect)?;
    let mut pieces = scan::pieces(text, &tags)?;
    nest::nest(&mut pieces, &tags)?;
    let has_sections = dialect == Dialect::Spacebars && !File::names(text).is_empty();
    Some(ScannedText { text, dialect, tags, pieces, has_sections })
}
