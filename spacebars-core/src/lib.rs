//! What a compiled template calls: values, the typed context, helpers, escaping and output.
//!
//! Use the `spacebars` crate, which re-exports everything here that is meant for people. This
//! crate makes no promise of stability. Its hidden modules are for generated code and for the other
//! crates of the project.

#[doc(hidden)]
pub mod adapter;
#[doc(hidden)]
pub mod buffer;
#[cfg(feature = "dates")]
pub mod dates;
#[doc(hidden)]
pub mod dev_tools;
#[doc(hidden)]
pub mod dispatch;
#[doc(hidden)]
pub mod error;
#[doc(hidden)]
pub mod escaping;
#[doc(hidden)]
pub mod failed_text;
#[doc(hidden)]
pub mod helper;
mod inline;
#[doc(hidden)]
pub mod print;
mod recursion;
#[doc(hidden)]
pub mod status;
mod store;
#[doc(hidden)]
pub mod template;
#[doc(hidden)]
pub mod trusted;
#[doc(hidden)]
pub mod value;
#[cfg(any(feature = "axum", feature = "actix-web"))]
#[doc(hidden)]
pub mod web;

pub use error::{Error, ErrorKind};
pub use escaping::html::{Escaped, escape};
pub use helper::block::Block;
pub use helper::variables::Variables;
pub use inline::InlineTemplate;
pub use template::Template;
pub use trusted::{SafeString, TrustedScript, TrustedStyle, TrustedUrl};
#[cfg(feature = "serde")]
pub use value::to_context::to_context;
pub use value::traits::{Lookup, Truthy};
pub use value::{AsValue, Value};

/// Everything that generated code names. Its users may have shadowed anything else.
#[doc(hidden)]
pub mod __private {
    pub use core::cmp::Ordering;
    pub use core::fmt::Error as AnError;
    pub use core::iter::Iterator;
    pub use core::marker::{PhantomData, Sized};
    pub use core::ops::Deref;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{str, usize};
    pub use std::string::String;
    pub use std::vec::Vec;

    pub use spacebars_shared::attribute::{UrlRule, WhenEmpty};
    pub use spacebars_shared::date_pattern::Part as DatePart;
    pub use spacebars_shared::dialect::Dialect;
    pub use spacebars_shared::escape::{Activation, Enclosure, Escape, Holding, Host, XmlContext};
    pub use spacebars_shared::libraries::Libraries;
    pub use spacebars_shared::media::Media;

    pub use crate::adapter::*;
    pub use crate::buffer::{Buffer, Cursor, Shape};
    #[cfg(feature = "dates")]
    pub use crate::dates::format::{format_parts, formatdate};
    pub use crate::helper::bind::*;
    pub use crate::helper::block::{BlockHelper, Finished, Finishes, block_helper};
    pub use crate::helper::block_dispatch::*;
    pub use crate::helper::builtins;
    pub use crate::helper::convert::*;
    pub use crate::helper::lend::Lent;
    pub use crate::helper::methods::{Contains, Get, Join, Search};
    pub use crate::helper::missing::{Need, NeedList};
    pub use crate::helper::operands::*;
    pub use crate::helper::pieces::{COMMA, Separated, Unjoined};
    pub use crate::helper::resolve::*;
    pub use crate::helper::variables::{current_variables, note_key, track_variables};
    pub use crate::inline::{LocalVariables, inline};
    pub use crate::print::{Body, Out, Recording, Sink, TextSink};
    pub use crate::recursion::nested;
    pub use crate::status::Site;
    pub use crate::template::{About, Attachment, Compiled, Content, display};
    pub use crate::value::{AsValue, Computed, NamedArguments, Nothing, Object, Scratch, Value};
    #[cfg(any(feature = "axum", feature = "actix-web"))]
    pub use crate::web::exports::*;
    pub use crate::{__captured as captured, __recursion as recursion, Block, Template};
}
