//! The lowered form that both dialects share.
//!
//! Inclusions are expanded, names are bound to variables or contexts, and every value knows how
//! it is escaped. What is left open depends on Rust types, which only rustc can see.

mod expr;
mod message;
mod name;
mod regions;
mod slots;

use std::ops::Range;

pub use spacebars_shared::attribute::{UrlRule, WhenEmpty};
pub use spacebars_shared::awaiting::{Asks, LaterState, LetPlace};
pub use spacebars_shared::escape::{Activation, Enclosure, Escape, Host, XmlContext};
pub use spacebars_shared::libraries::Libraries;
pub use spacebars_shared::media::Media;

pub use self::expr::{
    Call, Expr, Keeps, MessageCall, Reading, Recipient, Side, Slot, Standing, Var, Wide,
};
pub use self::message::Landing;
#[cfg(feature = "fluent")]
pub use self::message::Translated;
pub use self::name::Name;
pub use self::regions::{Awaited, constant_name};
pub use self::slots::{FilledComponent, GivenFill, OfferedSlot, SlotValue};
use crate::{Diagnostic, Dialect, FileId, Span};

/// A whole lowered template.
#[derive(Debug)]
pub struct Program {
    /// What is rendered.
    pub body: Vec<Node>,
    /// Where the outermost template ends.
    pub end: Span,
    /// What kind of document that is.
    pub media: Media,
    /// Each included file with the chain of tags that led to it, innermost first.
    pub inclusions: Vec<(FileId, Vec<Span>)>,
    /// The built-in blocks that Handlebars templates use, each where it first stands in its
    /// template. A helper of such a name must be listed to replace one, and is an error otherwise.
    pub builtin_blocks: Vec<Name>,
    /// The Handlebars partials that are missing, so that their blocks render their own content.
    /// If a component has such a name, the error beside it says so.
    pub missing_partials: Vec<(Name, Diagnostic)>,
    /// What is most likely a mistake, but renders.
    pub warnings: Vec<Diagnostic>,
    /// Each `#each item in items`: what is inside it, and the item's name.
    pub named_loops: Vec<(Span, String)>,
    /// The slots, if it is a component.
    pub slots: Vec<OfferedSlot>,
    /// For each region by its number, its name if it is a fragment.
    pub regions: Vec<Option<Name>>,
    /// Whether the body has [`Node::Guarded`], and so can be rendered in part.
    pub is_guarded: bool,
    /// About how many bytes reading and lowering it took.
    pub weight: usize,
}

/// One piece of output or control flow.
#[derive(Clone, Debug)]
pub enum Node {
    /// Fixed text.
    Text(String),
    /// A value.
    Print(Print),
    /// A value that must be a template: `{{> field}}`.
    Embed(Expr, Name),
    /// The content that a component's caller passes while rendering.
    Content(Slot),
    /// A choice of two branches.
    If(Condition, Vec<Node>, Vec<Node>),
    /// Variables, all computed before any is visible, and the nodes that see them.
    Let(Vec<(Var, Expr)>, Vec<Node>),
    /// A variable for the text that the first nodes render, and the nodes that see it.
    Capture(Var, Vec<Node>, Vec<Node>),
    /// A loop.
    Each(Box<Each>),
    /// A `match` on a Rust enum.
    Match(Box<Match>),
    /// A block run by a Rust helper, a component, or a Handlebars section.
    Block(Box<Block>),
    /// A template that includes itself, with its first call.
    Define(Box<Function>),
    /// A call of the enclosing [`Function`] with this `id`.
    Recur {
        /// The function.
        id: usize,
        /// A value for each of the first parameters. The others are [`Expr::Unset`].
        arguments: Vec<Expr>,
        /// The inclusion.
        span: Span,
    },
    /// An element with tags in its start tag, or in content that can hold no child nodes.
    Element {
        /// From `<` to `>`.
        start: Vec<Node>,
        /// The content, if browsers read it as text.
        text: Vec<Node>,
    },
    /// Markup that a live view can only replace as a whole.
    Opaque(Vec<Node>),
    /// Nodes whose output is then made fit for this place of an XML document.
    Xml(XmlContext, Vec<Node>, Span),
    /// An attribute that is looked at again once its value is known.
    Attribute(Box<Attribute>),
    /// The attributes of a tag that has a map. Later ones replace earlier ones of the same name.
    Merge {
        /// Attributes and [`Node::Spread`]s.
        attributes: Vec<Node>,
        /// The `name_bit` of every name that may be written outside the maps.
        name_bits: u64,
        /// Whether the tag is XML, where each attribute is respelled before it takes its place.
        is_xml: bool,
    },
    /// An attribute map.
    Spread {
        /// The map.
        value: Expr,
        /// The element's name.
        element: String,
        /// Whose attributes the map may name.
        libraries: Libraries,
        /// The dialect of the tag.
        dialect: Dialect,
        /// The tag.
        span: Span,
    },
    /// The start of a `pre` or `textarea`, where browsers drop one line feed.
    KeepNewline(Vec<Node>),
    /// Where browsers would drop a line feed of the string output, though a live view has comments
    /// there.
    DroppedNewline,
    /// An indented partial, after its first indentation. If it writes nothing, or its last line
    /// holds only the whole indentation, this many bytes of that are taken back.
    Indented(Vec<Node>, Expr, usize),
    /// A `select` or a `textarea` that may have a `value`, without its end tag.
    Control(Vec<Node>),
    /// Markup that a browser would rearrange, which a live view must refuse, and why.
    Rearranged(String, Span),
    /// Nodes that may print another template inside `svg`, `math` or `noscript`.
    Enclosed(Enclosure, Vec<Node>),
    /// Fixed text that browsers would misread if this template were printed so enclosed.
    Fragile(Enclosure, Span),
    /// The render error for a dynamic inclusion whose name is none of the listed ones.
    UnknownTemplate(Expr, Span),
    /// `{{#*fragment "name"}}`, with its number as a region.
    Fragment(Name, u32, Vec<Node>),
    /// The content of a `#let` that has just computed its [`Expr::Awaited`] values, with its number
    /// as a region. It is left out while one that it needs is not there.
    Await(LetPlace, u32, Vec<Node>),
    /// Nodes that a render of some regions skips, unless they are inside one of those or hold one.
    /// They hold the regions with these numbers.
    Guarded(Range<u32>, Vec<Node>),
}

/// A value with its escaping.
#[derive(Clone, Debug)]
pub struct Print {
    /// The value.
    pub value: Expr,
    /// How it is escaped.
    pub escape: Escape,
    /// Where the value comes from.
    pub provenance: Provenance,
    /// The dialect of the tag, which decides on `false` and on the characters to escape.
    pub dialect: Dialect,
    /// The tag.
    pub span: Span,
}

impl Attribute {
    /// Whether the value of `print`, its only tag, tells before it is written what becomes of the
    /// attribute.
    pub fn can_be_judged_by(&self, print: &Print) -> bool {
        print.escape == Escape::Text || self.url.is_none() && print.escape != Escape::Choice
    }
}

/// What the template alone says of where a value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// It may be anything.
    Data,
    /// It is a string that the template spells, or nothing.
    Literal,
    /// It is a string that the template spells, which as JavaScript leaves nothing open.
    Code,
    /// A helper of the user's returns it.
    Helper,
}

impl Provenance {
    /// The provenance of a value that comes from one of two places.
    pub(crate) fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Data, _) | (_, Self::Data) => Self::Data,
            (Self::Helper, _) | (_, Self::Helper) => Self::Helper,
            (Self::Code, Self::Code) => Self::Code,
            _ => Self::Literal,
        }
    }
}

/// What [`Node::If`] asks.
#[derive(Clone, Debug)]
pub enum Condition {
    /// Whether the value is truthy.
    Truthy(Expr, Span),
    /// Whether the value is truthy or the number 0.
    TruthyOrZero(Expr, Span),
    /// Whether the value is this text.
    Is(Expr, String, Span),
    /// Whether the value's text sorts before this one. Only a loaded template asks that.
    Precedes(Expr, String, Span),
    /// Whether the value would make a character reference of an `&` before it.
    CompletesReference(Expr, Span),
    /// Whether the value names one of these inline partials, or a template that the loader could
    /// have found. The template must then be lowered again, with that among the tag's choices.
    NamesTemplate(Expr, Vec<String>, Span),
}

/// The variables that a loop sets on each turn.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    /// The item.
    pub item: Var,
    /// `@index`
    pub index: Var,
    /// `@key`
    pub key: Var,
    /// `@first`
    pub first: Var,
    /// `@last`
    pub last: Var,
}

/// `{{#each}}`
#[derive(Clone, Debug)]
pub struct Each {
    /// What is looped over.
    pub sequence: Expr,
    /// The loop's variables.
    pub turn: Turn,
    /// What each item renders.
    pub body: Vec<Node>,
    /// What no items render.
    pub otherwise: Vec<Node>,
    /// The dialect of the tag.
    pub dialect: Dialect,
    /// The argument.
    pub span: Span,
}

/// One variant of an enum, with the fields that are bound to a `V`.
#[derive(Clone, Debug)]
pub struct Pattern<V> {
    /// The variant's Rust path.
    pub variant: Vec<String>,
    /// Whether that may be a constant, which takes no braces.
    pub may_be_constant: bool,
    /// Where that stands.
    pub span: Span,
    /// Each bound field's name or number.
    pub fields: Vec<(String, V)>,
}

/// `{{#match}}`
#[derive(Clone, Debug)]
pub struct Match {
    /// The enum.
    pub subject: Expr,
    /// Each `{{when}}` with its alternatives.
    pub arms: Vec<(Vec<Pattern<Var>>, Vec<Node>)>,
    /// The `{{else}}` branch.
    pub otherwise: Option<Vec<Node>>,
    /// The opening tag.
    pub span: Span,
}

/// A block whose meaning depends on Rust types.
#[derive(Clone, Debug)]
pub struct Block {
    /// The name in the opening tag.
    pub name: String,
    /// What runs the block.
    pub value: Expr,
    /// What else than a block helper or a component that may be.
    pub accepts: Accepts,
    /// The context that the block gives its content, and its place if that is a list item.
    pub turn: Turn,
    /// The [`Turn::item`] of the block of this kind whose context this one may keep.
    pub inside: Option<Var>,
    /// Whether this turn is a list item.
    pub in_list: Var,
    /// The `@` variables that a block helper sets.
    pub variables: Var,
    /// The content.
    pub body: Vec<Node>,
    /// The `{{else}}` branch.
    pub otherwise: Option<Vec<Node>>,
    /// How what the helper writes is escaped, if it may write anything here.
    pub escape: Option<Escape>,
    /// The dialect of the tag.
    pub dialect: Dialect,
    /// The opening tag.
    pub span: Span,
}

/// Which plain values can run a [`Block`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accepts {
    /// None.
    NoData,
    /// A helper's `bool`, as in `{{#eq a b}}`.
    Bool,
    /// Also a helper's result that prints, which then stands for the block.
    Value,
    /// Any: it is a Handlebars section.
    AnyData,
}

/// A template that includes itself.
#[derive(Clone, Debug)]
pub struct Function {
    /// What [`Node::Recur`] calls it.
    pub id: usize,
    /// Each parameter with its value in the first call. Many go unused.
    pub parameters: Vec<(Var, Expr)>,
    /// The template.
    pub body: Vec<Node>,
    /// The inclusion.
    pub span: Span,
}

/// See [`Node::Attribute`].
#[derive(Clone, Debug)]
pub struct Attribute {
    /// Everything up to the opening quote.
    pub before: Vec<Node>,
    /// The value.
    pub value: Vec<Node>,
    /// The closing quote.
    pub after: String,
    /// What becomes of it when its value gives nothing.
    pub when_empty: WhenEmpty,
    /// The rule that the whole value must pass.
    pub url: Option<UrlRule>,
}
