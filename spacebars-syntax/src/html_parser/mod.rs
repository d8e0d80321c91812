//! Reads a body's fixed text as HTML, so that each tag's [`HtmlState`] is known.
//!
//! What a tag means is left to [`Tags`]. Nothing here knows of names, blocks or inclusions.

mod attribute;
mod balance;
mod branching_name;
mod client;
mod comment;
mod conditional;
mod content;
mod datastar;
mod element;
mod enclosure;
mod faults;
mod habits;
mod html_state;
mod indent;
mod lookahead;
mod print;
mod raw_text;
mod read;
mod start_tag;
mod state;
mod stream;
mod strip;
mod tag_facts;
mod xml;

pub(crate) use self::balance::Closable;
pub(crate) use self::html_state::{Gap, HtmlState};
pub(crate) use self::indent::Indent;
pub(crate) use self::print::Printed;
pub(crate) use self::read::read;
pub(crate) use self::state::{Markup, Surroundings, Tags};
