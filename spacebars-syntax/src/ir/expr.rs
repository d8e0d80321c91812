//! The values of the lowered form.

use spacebars_shared::awaiting::LaterState;

use super::message::CallOfMessage;
use super::name::Name;
use super::regions::Awaited;
use super::slots::SlotValue;
use crate::{Diagnostic, Span};

/// A value that is computed once and read any number of times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub usize);

/// One of the two branches that a block passes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// `Template.contentBlock`
    Main,
    /// `Template.elseBlock`
    Inverse,
}

/// A question whose answer says whether a [`Block`](super::Block) kept the context around it.
#[derive(Clone, Copy, Debug)]
pub struct Keeps {
    /// The block's [`Turn::item`](super::Turn::item).
    pub block: Var,
    /// What is asked about.
    pub reading: Reading,
    /// Whether its [`Block::inside`](super::Block::inside), and so on outwards, must have kept theirs too.
    pub throughout: bool,
}

/// What a context is wanted for. A section over a string sets `this`, and leaves names alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// `this`
    This,
    /// Names that stand alone.
    Names,
}

/// An answer to [`Keeps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The block kept the context around it.
    Kept,
    /// It set one of its own.
    Replaced,
}

/// Where a name stands in its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// At the start, where a helper without arguments may have it.
    Alone,
    /// At the start of a Handlebars argument or dotted path, where only the template's own helpers
    /// may.
    AsData,
    /// Where only data can.
    AfterDot,
}

/// A value.
#[derive(Clone, Debug)]
pub enum Expr {
    /// `null`
    Nothing,
    /// A literal.
    Bool(bool),
    /// A literal.
    Integer(i64),
    /// A literal. Unlike the others, its value decides its type.
    WideInteger(Wide),
    /// A literal.
    Float(f64),
    /// A literal.
    Text(String),
    /// A list of literals.
    List(Vec<Expr>),
    /// A list that holds more than literals.
    Items(Vec<Expr>, Span),
    /// Nothing, in whatever type its parameter has in other calls.
    Unset,
    /// A variable.
    Var(Var),
    /// The outermost data context.
    Root,
    /// A Rust variable in scope of `template!`.
    Local(Name),
    /// A Rust constant, static or unit variant, and the data that its name means if there is none.
    Constant(Name, Option<Box<Expr>>),
    /// A field, method, entry or index of a value.
    Step(Box<Expr>, Name, Standing),
    /// A helper, or failing that a built-in helper or a method of the data context.
    Call(Box<Call>),
    /// A translated message.
    Message(Box<MessageCall>),
    /// A helper if there is one, else the expression.
    CallOr(Box<Call>, Box<Expr>),
    /// The data, unless it is known to be missing. Then the call.
    DataOr(Box<Expr>, Box<Call>),
    /// `{{on "click" remove id}}` among attributes, with its action's name: a binding, unless a
    /// helper or a method is called `on`. That would get the action's name as a value, which is the
    /// second argument. `(action remove id)` is the same without an event, and gives the action as
    /// a value.
    Binding(Box<Call>, Name),
    /// The value, where a call that returns a `Result` gives that and not what it holds.
    Whole(Box<Expr>),
    /// One of Meteor's global helpers: what the root has of this name, or else the data.
    Global(Name, Box<Expr>),
    /// The first value, or the second if that is missing.
    Otherwise(Box<[Expr; 2]>),
    /// An `@` variable, which is an error if no block helper around it sets any.
    Given(Box<Expr>, Name),
    /// The subject of a `#match` that asks whether it is `None`, and so must be an `Option`.
    /// If it also asks for `Some`, which the flag says, anything that can be missing will do.
    Optional(Box<Expr>, Span, bool),
    /// The value, which in strict mode is an error if the data lacks its name.
    Required(Box<Expr>, Span),
    /// The context of a name that is none of these named arguments.
    Unlisted(Vec<String>, Recipient),
    /// A method of a value, with arguments.
    Method(Box<Expr>, Name, Vec<Expr>),
    /// The value, or nothing at all if this helper or constant exists.
    /// Keeps unused readings from failing.
    UnlessHelper(Box<Expr>, Name),
    /// `(if condition a b)`
    Choose(Box<[Expr; 3]>, Span),
    /// The first value if the block kept its context, else the second.
    Either(Keeps, Box<[Expr; 2]>),
    /// The value, or nothing at all if the answer cannot be this one.
    Gate(Box<Expr>, Keeps, Side),
    /// An object specification.
    Object(Vec<(String, Expr)>),
    /// Whether a component's caller passed this branch.
    HasContent(Slot),
    /// A part of the way between a component's slots and their fills, with its operands.
    Slot(Box<SlotValue>, Vec<Expr>),
    /// What the value resolves to if it is a `Later`, and otherwise the value.
    Awaited(Box<Expr>, Box<Awaited>),
    /// Whether the value has this state.
    HasState(Box<Expr>, LaterState),
    /// Indentation that is only known while rendering, and more after it.
    Indent(Var, String),
    /// The condition of a `#*tracked` block, with the values that it names. It is true, but a live
    /// view may keep the branch's last render while those are unchanged.
    Tracked(Vec<(Expr, Span)>),
    /// Something that is not there: nothing on JSON, this error on Rust types.
    Missing(String, Span),
}

/// A call of `t`.
pub type MessageCall = CallOfMessage<Expr>;

/// What named arguments are given to.
#[derive(Clone, Copy, Debug)]
pub enum Recipient {
    /// The template that ends here.
    Template(Span),
    /// The content of the `#with` that stands here.
    With(Span),
    /// The content of a `#*tracked` block, which must be given all that it reads.
    Tracked,
    /// The content that a layout is passed.
    Content,
    /// A layout's slot, which reads them from a fill. Any of them may be left out.
    Slot,
}

/// A call of a helper.
#[derive(Clone, Debug)]
pub struct Call {
    /// The helper.
    pub name: Name,
    /// Its positional arguments.
    pub positional: Vec<Expr>,
    /// Its keyword arguments.
    pub keywords: Vec<(Name, Expr)>,
    /// The places, in order, of the keywords whose values the template spells, where an attribute
    /// of that name would treat them otherwise than data.
    pub literal_keywords: Vec<usize>,
    /// The data context where it is called.
    pub context: Expr,
    /// What the author most likely meant, if there is no such helper.
    pub slip: Option<Diagnostic>,
}

/// An integer that an `i64` cannot hold.
#[derive(Clone, Copy, Debug, Hash)]
pub enum Wide {
    /// Below `i64::MIN`.
    Negative(i128),
    /// Above `i64::MAX`.
    Positive(u128),
}
