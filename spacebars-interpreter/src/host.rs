//! How the interpreter reaches what it cannot compute itself: Rust data, and helpers.

use spacebars_core::attribute_source::AttributeSource;
use spacebars_core::buffer::Buffer;
use spacebars_core::helper::block_dispatch::{self, BlockSite};
use spacebars_core::print::spread::GivesAttributes;
use spacebars_core::template::Branch;
use spacebars_core::value::stringify::ToJson;
use spacebars_core::value::{Kind, Printable};
use spacebars_core::{AsValue, Error, Value};
use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::Escape;
use spacebars_syntax::accessors::Purpose;

/// Runs the calls that a [`Linker`](crate::prepare::Linker) has numbered.
///
/// An answer may borrow from a lock or a temporary, so none is returned: each goes to the request.
pub(crate) trait Host {
    fn call(&self, call: usize, request: &Request<'_>, buffer: &mut Buffer<'_>);
}

type Visit<'a> = &'a mut dyn FnMut(&str, Option<Value<'_>>, AttributeSource);

/// A value, in the form that its purpose needs.
#[derive(Clone, Copy)]
pub(crate) enum Answer<'a> {
    Value(Value<'a>),
    /// A number that is known only by its text, such as a decimal.
    #[cfg(feature = "registry")]
    Number(Value<'a>),
    Json(AnyJson<'a>),
    Attributes(AnyAttributes<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct AnyJson<'a>(pub &'a dyn ToJson);

impl ToJson for AnyJson<'_> {
    fn write_json(&self, out: &mut String) -> Result<(), Error> {
        self.0.write_json(out)
    }

    fn known(&self) -> Option<Value<'_>> {
        self.0.known()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct AnyAttributes<'a>(&'a dyn Fn(Visit<'_>) -> Result<(), Error>);

impl GivesAttributes for AnyAttributes<'_> {
    fn each(
        &self,
        visit: &mut impl FnMut(&str, Option<Value<'_>>, AttributeSource),
    ) -> Result<(), Error> {
        self.0(visit)
    }
}

/// One run of a block's content.
#[derive(Clone, Copy, Default)]
pub struct Turn<'a> {
    /// `@index`
    pub index: usize,
    /// `@last`
    pub is_last: bool,
    pub(crate) in_list: bool,
    /// `@key`
    pub(crate) key: Value<'a>,
    /// What identifies the item in a live view.
    pub(crate) identity: u64,
    /// Whether the block leaves `this`, and whether it leaves bare names, to the context outside.
    pub(crate) keeps: [bool; 2],
    /// The context that the block gives, unless the host keeps that.
    pub(crate) context: Option<Answer<'a>>,
    /// The `@` variables that it sets, unless the host keeps those.
    pub(crate) variables: Value<'a>,
}

impl Turn<'_> {
    pub(crate) fn of_block<Sets>(turn: &block_dispatch::Turn<'_, Sets>, keeps: [bool; 2]) -> Self {
        Self {
            index: turn.index,
            is_last: turn.last,
            in_list: turn.in_list,
            keeps,
            ..Self::default()
        }
    }
}

pub(crate) type OnAnswer<'r> = &'r dyn Fn(&mut Buffer<'_>, Answer<'_>);
/// It gets the host for the calls in the content, if that is another one.
pub(crate) type OnTurn<'r> = &'r dyn Fn(&mut Buffer<'_>, Turn<'_>, Option<&dyn Host>);

/// The block that a request is for.
#[derive(Clone, Copy)]
pub(crate) struct BlockRequest<'r> {
    pub on_turn: OnTurn<'r>,
    pub inverse: Option<Branch<'r>>,
    pub dialect: Dialect,
    pub escape: Option<Escape>,
}

impl<'r> BlockRequest<'r> {
    pub fn new(on_turn: OnTurn<'r>) -> Self {
        Self { on_turn, inverse: None, dialect: Dialect::Handlebars, escape: None }
    }

    pub fn site(self, position: &'r str) -> BlockSite<'r> {
        let Self { inverse, dialect, escape, .. } = self;
        BlockSite { inverse, escape, dialect, position }
    }
}

/// What the host makes a copy of an argument for.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "registry"), allow(dead_code, reason = "only a registry makes copies"))]
pub(crate) enum Copying {
    /// The helper borrows it.
    ToLend,
    /// It is read whole for each call, and what is made of it may borrow from it until the render
    /// ends.
    ToRead,
}

/// What the interpreter asks of its host.
#[derive(Clone, Copy)]
pub struct Request<'r> {
    /// What the value is wanted for.
    pub purpose: Purpose,
    /// Where the tag stands.
    pub position: &'r str,
    pub(crate) arguments: &'r [Value<'r>],
    /// Counts a copy of the argument at this place against the limits. For one that is worth
    /// sharing it gives an address to keep it under, and counts it only once.
    #[cfg_attr(
        not(feature = "registry"),
        allow(dead_code, reason = "only a registry makes copies")
    )]
    pub(crate) count_copy: &'r dyn Fn(usize, Copying) -> Option<usize>,
    pub(crate) on_answer: OnAnswer<'r>,
    pub(crate) block: BlockRequest<'r>,
}

impl<'r> Request<'r> {
    /// One of the values that the call's link asked for.
    pub fn argument(&self, at: usize) -> Value<'r> {
        self.arguments.get(at).copied().unwrap_or_default()
    }

    /// Answers with a value.
    pub fn value(&self, buffer: &mut Buffer<'_>, value: impl Printable) {
        (self.on_answer)(buffer, Answer::Value(value.value()));
    }

    /// Answers with a value's truth.
    pub fn truth(&self, buffer: &mut Buffer<'_>, truth: bool) {
        self.value(buffer, truth.as_value());
    }

    /// Answers with a value's JSON.
    pub fn json(&self, buffer: &mut Buffer<'_>, json: impl ToJson) {
        (self.on_answer)(buffer, Answer::Json(AnyJson(&json)));
    }

    /// Answers with the attributes that a value gives.
    pub fn attributes(&self, buffer: &mut Buffer<'_>, attributes: impl GivesAttributes) {
        let each = |mut visit: Visit<'_>| attributes.each(&mut visit);
        (self.on_answer)(buffer, Answer::Attributes(AnyAttributes(&each)));
    }

    /// Answers that the value is of a type which the interpreter cannot work with.
    pub fn not_plain(&self, buffer: &mut Buffer<'_>) {
        self.value(buffer, Kind::Opaque("Rust value").into_value());
    }

    /// Where the block stands, for what runs it.
    pub fn block_site(&self) -> BlockSite<'r> {
        self.block.site(self.position)
    }
}
