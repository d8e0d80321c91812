//! What the code that `spacebars` generates calls.
//!
//! Use the `spacebars` crate, which re-exports everything here that is meant for people. This
//! crate makes no promise of stability.

mod action;
#[doc(hidden)]
pub mod adapter;
mod buffer;
#[cfg(feature = "dates")]
pub mod dates;
#[doc(hidden)]
pub mod dispatch;
mod error;
mod escaping;
#[doc(hidden)]
pub mod helper;
mod inline;
#[cfg(feature = "live")]
pub mod live;
mod print;
mod recursion;
#[cfg(all(feature = "reload", debug_assertions))]
#[doc(hidden)]
pub mod reload;
mod status;
mod template;
mod trusted;
mod value;
#[cfg(any(feature = "axum", feature = "actix-web"))]
mod web;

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
    /// What generated code imports.
    pub mod prelude {
        pub use crate::__private as __sb;
        pub use crate::adapter::__value;
        pub use crate::dispatch::*;
        pub use crate::helper::resolve::absent::{__Found, __Helper};
        #[cfg(all(feature = "reload", debug_assertions))]
        pub use crate::reload::{__any_attributes, __stand_in};
    }

    pub use core::cmp::Ordering;
    pub use core::fmt::Error as AnError;
    pub use core::iter::Iterator;
    pub use core::marker::Sized;
    pub use core::ops::Deref;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{str, usize};
    pub use std::string::String;
    pub use std::vec::Vec;

    pub use spacebars_shared::attribute::{UrlRule, WhenEmpty};
    pub use spacebars_shared::dialect::Dialect;
    pub use spacebars_shared::escape::{Activation, Enclosure, Escape, Host, XmlContext};
    pub use spacebars_shared::media::Media;

    pub use crate::action::{Lend, Method, NoAction, Trigger, Unbound, binder, unknown};
    pub use crate::adapter::*;
    pub use crate::buffer::{Buffer, Shape};
    #[cfg(feature = "dates")]
    pub use crate::dates::format::formatdate;
    pub use crate::helper::{
        arithmetic::{Operation, range},
        bind::*,
        block::{BlockHelper, Finished, Finishes, block_helper},
        block_dispatch::*,
        builtins::*,
        collections::join,
        convert::*,
        methods::{Contains, Get, Join, Search},
        resolve::*,
        variables::{current_variables, note_key, track_variables},
    };
    pub use crate::inline::{LocalVariables, inline};
    pub use crate::print::{Body, Out, Recording, Sink, Text};
    pub use crate::recursion::nested;
    #[cfg(all(feature = "reload", debug_assertions))]
    pub use crate::reload;
    pub use crate::status::Site;
    pub use crate::template::{About, Content, display};
    pub use crate::value::{AsValue, NamedArguments, Nothing, Object, Scratch};
    #[cfg(any(feature = "axum", feature = "actix-web"))]
    pub use crate::web::exports::*;
    pub use crate::{
        __captured as captured, __recursion as recursion, __type_check as type_check,
        __when_reloading as when_reloading,
    };
    pub use crate::{Block, Template};
}

/// Keeps its code only if this crate was built with the interpreter.
#[cfg(all(feature = "reload", debug_assertions))]
#[doc(hidden)]
#[macro_export]
macro_rules! __when_reloading {
    ($($code:tt)*) => { $($code)* };
}

/// Keeps its code only if this crate was built with the interpreter.
#[cfg(not(all(feature = "reload", debug_assertions)))]
#[doc(hidden)]
#[macro_export]
macro_rules! __when_reloading {
    ($($code:tt)*) => {};
}
