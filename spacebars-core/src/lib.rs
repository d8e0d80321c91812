//! What a compiled template calls: values, the typed context, helpers, escaping and output.
//!
//! Use the `spacebars` crate, which re-exports everything here that is meant for people. This
//! crate makes no promise of stability. Its hidden modules are for generated code and for the other
//! crates of the project.

#[doc(hidden)]
pub mod adapter;
#[doc(hidden)]
pub mod attribute_source;
#[doc(hidden)]
pub mod attributes;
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
#[cfg(feature = "fluent")]
#[doc(hidden)]
pub mod fluent;
#[doc(hidden)]
pub mod helper;
mod inline;
mod later;
#[doc(hidden)]
pub mod nonce;
#[doc(hidden)]
pub mod only;
#[doc(hidden)]
pub mod print;
#[doc(hidden)]
pub mod provided;
mod recursion;
#[doc(hidden)]
pub mod regions;
#[doc(hidden)]
pub mod slots;
#[doc(hidden)]
pub mod status;
mod store;
#[doc(hidden)]
pub mod template;
#[doc(hidden)]
pub mod trusted;
#[doc(hidden)]
pub mod unready;
#[doc(hidden)]
pub mod untracked;
#[doc(hidden)]
pub mod value;
#[cfg(any(feature = "axum", feature = "actix-web"))]
#[doc(hidden)]
pub mod web;

pub use attributes::Attributes;
pub use error::{Error, ErrorKind};
pub use escaping::html::{Escaped, escape};
pub use helper::block::Block;
pub use helper::variables::Variables;
pub use inline::InlineTemplate;
pub use later::Later;
pub use nonce::Nonce;
pub use provided::{ProvidedValues, provided};
pub use regions::fragment::{Fragment, Only};
pub use template::{Provided, Template};
pub use trusted::{SafeString, TrustedScript, TrustedStyle, TrustedUrl};
#[cfg(feature = "serde")]
pub use value::to_context::to_context;
pub use value::traits::{Lookup, Truthy};
pub use value::{AsValue, Value};

/// Everything that generated code names. Its users may have shadowed anything else.
#[doc(hidden)]
pub mod __private {
    // The standard library.
    pub use core::cmp::Ordering;
    pub use core::fmt::Error as AnError;
    pub use core::iter::Iterator;
    pub use core::marker::{PhantomData, Sized};
    pub use core::ops::Deref;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::str;
    pub use core::result::Result::Ok;
    pub use std::boxed::Box;
    pub use std::string::String;
    pub use std::vec::Vec;

    // What the parser has found out about a template and its tags.
    pub use spacebars_shared::attribute::{UrlRule, WhenEmpty};
    pub use spacebars_shared::date_pattern::Part as DatePart;
    pub use spacebars_shared::dialect::Dialect;
    pub use spacebars_shared::escape::{Activation, Enclosure, Escape, Holding, Host, XmlContext};
    pub use spacebars_shared::libraries::Libraries;
    pub use spacebars_shared::media::Media;

    // A template, and where it writes.
    pub use crate::buffer::{Buffer, Cursor, Shape};
    pub use crate::inline::{LocalVariables, inline};
    pub use crate::print::{Body, Out, Recording, Sink, TextSink};
    pub use crate::recursion::nested;
    pub use crate::status::Site;
    pub use crate::template::{About, Attachment, Compiled, Content, display};
    pub use crate::{__captured as captured, __recursion as recursion, Template};

    // Values, and choices between two of them.
    pub use crate::adapter::{
        Choice, Side, Val, both_keep, keeps, maybe, none, null, probe, some, undeclared,
    };
    pub use crate::value::{Computed, NamedArguments, Object, Scratch, Value};

    // The steps of a path, and the names that mean more than a field.
    pub use crate::adapter::{
        Bare, ErrorWitness, FieldsOnly, IsEmptiness, IsExactLength, IsField, IsIndex,
        IsIteratorMethod, IsKey, IsLen, IsLength, IsOrdMethod, IsPresence, IsTemplateMethod,
        Member,
    };

    // Calls of methods, and what is kept of their results.
    pub use crate::adapter::{
        Called, NoMethod, Stream, Whole, called, called_if_provided, needed, never_passed,
    };
    pub use crate::helper::methods::{Contains, Get, Join, Search};

    // Checks that fail with a message in the template's terms.
    pub use crate::adapter::{At, Holds, KnowsParameter, Names, NoLock, TypeCheck, Yes, refuted};

    // Loops.
    pub use crate::adapter::{key_of, unless_position, with_last, with_last_if};
    pub use crate::helper::variables::{current_variables, note_key, track_variables};

    // Finding a helper.
    pub use crate::helper::resolve::{
        Arity, Candidates, ContextFor, Facts, GlobalHelper, Helper, Home, Key, MakesComponent,
        NoConstant, OwnHelper, Renders, absent, only_one_global_helper_may_have_this_name,
    };

    // A helper's parameters.
    pub use crate::helper::attributes::{AllAttributes, AttributeValue, CollectsAttributes};
    pub use crate::helper::bind::{
        AnyContext, Context, First, Keywords, Next, Optional, OptionalGeneric, ProvidedValue,
        Required, Rest, ToAttributes, UNDECLARED,
    };
    pub use crate::helper::convert::{
        Concrete, Generic, GenericRef, GenericText, Ignored, Maybe, Passed, StaticText,
    };
    pub use crate::helper::keyword::{Collects, Keyword, SpecialKeyword};
    pub use crate::helper::lend::Lent;
    pub use crate::helper::missing::{Need, NeedList};
    pub use crate::provided::{ProvidedValues, lend_provided};

    // Block helpers and sections.
    pub use crate::helper::block::{Block, BlockHelper, Finished, Finishes, block_helper};
    pub use crate::helper::block_dispatch::{
        AnyData, BlockSite, NoData, OrBool, OrValue, run_block, run_block_in,
    };

    // The slots of components, and their fills.
    pub use crate::slots::caller::{
        FilledSlots, IsFilled, NoDeclaredArguments, run_filled, run_filled_in,
    };
    pub use crate::slots::component::{
        Fills, HANDED, Handed, HasSlot, Lists, OffersSlot, SlotTypes, Slotted,
    };

    // Fragments, and the values that a `#let` awaits.
    pub use spacebars_shared::awaiting::{Asks, LaterState, LetPlace};

    pub use crate::regions::Selected;
    pub use crate::regions::awaited::LetValue;
    pub use crate::regions::fragment::{Fragment, HasFragments, fragment};

    // The built-in helpers.
    pub use crate::adapter::{Equality, Order, operands};
    #[cfg(feature = "dates")]
    pub use crate::dates::format::{format_parts, formatdate};
    pub use crate::helper::builtins;
    pub use crate::helper::operands::{
        flag, indent, json_text, list, literal, number_of, value_of,
    };
    pub use crate::helper::pieces::{COMMA, Separated, Unjoined};

    // Translated messages.
    #[cfg(feature = "fluent")]
    pub use {
        crate::fluent::{Message, OwnMessage, Passage, translations},
        spacebars_shared::fluent::{
            Items, Locale, Locales, NumberFormat, Pattern, Selection, VariantKey,
        },
        std::borrow::Cow,
    };

    // Responses of web frameworks.
    #[cfg(feature = "actix-web")]
    pub use crate::web::for_actix::{
        BoxBody, HttpRequest, HttpResponse, Responder, actix_response, actix_stream,
    };
    #[cfg(feature = "axum")]
    pub use crate::web::for_axum::{AxumResponse, IntoResponse, axum_response, axum_stream};
    #[cfg(any(feature = "axum", feature = "actix-web"))]
    pub use crate::web::keep::{Keeper, MaybeKept};

    // Generated code does not name these, but rustc's errors do. `cargo spacebars` shortens or
    // rewords what is printed with this module's path.
    pub use crate::adapter::{Arg, Chosen, ChosenJson, EitherOfTwoTypes, No, Once, Probe, class};
    pub use crate::helper::bind::{Binding, Slot};
    pub use crate::helper::convert::{Conversion, Undeclared, Way};
    pub use crate::helper::resolve::Resolved;
    pub use crate::value::Nothing;
}
