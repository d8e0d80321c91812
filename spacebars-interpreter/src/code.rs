//! The prepared form of a template. Variables are numbered slots, and every helper is resolved.

use std::ops::Range;
use std::sync::Arc;

use spacebars_shared::builtins::Builtin;
use spacebars_syntax::Dialect;
use spacebars_syntax::accessors::Purpose;
use spacebars_syntax::ir::{
    Accepts, Enclosure, Escape, LetPlace, Libraries, Media, Slot, UrlRule, WhenEmpty, XmlContext,
};

use crate::stack::with_room;

/// Working through this many bytes counts as one step.
pub(crate) const BYTES_PER_STEP: usize = 128;

/// `file:line:column`
pub(crate) type Position = Box<str>;

/// The slot that holds the outermost data context.
pub(crate) const ROOT: usize = 0;

pub(crate) struct Code {
    pub body: Branch,
    pub functions: Vec<Function>,
    pub slots: usize,
    pub media: Media,
    /// Whether it was compiled too, so that its dynamic inclusions have lists of choices.
    pub is_typed: bool,
    /// The name of each region, or an empty one where that is no fragment.
    pub regions: Box<[Box<str>]>,
    /// Whether it can be rendered in part.
    pub is_guarded: bool,
}

/// A template that includes itself. Its parameters are in the slots from `first_slot` on.
#[derive(Default)]
pub(crate) struct Function {
    pub first_slot: usize,
    pub parameters: usize,
    pub body: Branch,
}

#[derive(Default)]
pub(crate) struct Branch {
    pub ops: Box<[Op]>,
    /// What running it once counts for against the limit on steps, without its inner branches.
    pub steps: usize,
    /// For a live view, its id and its fixed text.
    pub shape: Option<(u64, Box<str>)>,
}

/// Branches can nest deeper than a small stack has room for.
impl Drop for Branch {
    fn drop(&mut self) {
        with_room(|| self.ops = Box::default());
    }
}

pub(crate) enum Op {
    Text(Box<str>),
    Print(Box<Print>),
    /// Sets a slot.
    Set(usize, Expr),
    If(Box<(Expr, Branch, Branch)>),

    Each(Box<Each>),
    Block(Box<Block>),
    /// Runs the branch with the host that the call gives. If it gives none, runs the second one.
    Enter(Box<(HostCall, Branch, Branch)>),
    /// Runs the function with this number.
    Run(usize, Arguments, Position),
    /// Sets a slot to the text of a branch.
    Capture(usize, Branch),
    Wrapped(Wrapping, Branch),
    Attribute(Box<Attribute>),
    Spread(Box<Spread>),
    Content(Slot),
    Indented(Box<(Branch, Expr, usize)>),
    Fragile(Enclosure, Position),
    Rearranged(Box<str>, Position),
    UnknownTemplate(Expr, Position),
}

/// What a function is passed.
pub(crate) enum Arguments {
    Values(Box<[Expr]>),
    /// The host keeps them.
    Hosted(HostCall),
}

/// What happens before and after a branch. The nodes of these names in the lowered form say more.
pub(crate) enum Wrapping {
    Nothing,
    /// A live view records it as one value.
    OneValue,
    KeepNewline,
    Enclosed(Enclosure),
    Xml(XmlContext, Position),
    Merge {
        name_bits: u64,
        is_xml: bool,
    },
    Control,
    Fragment(u32),
    Await(LetPlace, u32),
    Guarded(Range<u32>),
}

/// A value between two fixed texts.
pub(crate) struct Print {
    pub before: Box<str>,
    pub value: Expr,
    pub after: Box<str>,
    pub escape: Escape,
    pub dialect: Dialect,
    pub position: Position,
    pub setting: Setting,
}

impl Print {
    /// Whether it is an escaped value between elements.
    pub fn is_plain_content(&self) -> bool {
        matches!((self.escape, self.setting), (Escape::Markup, Setting::Ordinary))
    }
}

/// What a printed value is to the attribute around it.
#[derive(Clone, Copy)]
pub(crate) enum Setting {
    Ordinary,
    /// One part of a value that is checked when it is whole.
    PartOfAttribute,
    WholeAttribute(WhenEmpty, Option<UrlRule>),
}

pub(crate) struct Each {
    pub sequence: Expr,
    /// The first of the slots for the item, its index, its key, and whether it is first and last.
    pub first_slot: usize,
    /// Whether anything but the item is read.
    pub reads_place: bool,
    pub body: Branch,
    /// What follows the loop if it had no items, and if it had some.
    pub otherwise: Option<[Branch; 2]>,
    pub dialect: Dialect,
    pub position: Position,
}

/// A block helper, a component or a section.
pub(crate) struct Block {
    pub value: Expr,
    pub accepts: Accepts,
    /// The first of a loop's five slots, which [`Block::IN_LIST`] and the others follow.
    pub first_slot: usize,
    /// The first slot of the block of this kind whose context this one may keep.
    pub inside: Option<usize>,
    pub body: Branch,
    pub otherwise: Option<Branch>,
    pub escape: Option<Escape>,
    pub dialect: Dialect,
    pub position: Position,
    /// The host's error for a value that cannot run a block.
    pub refusal: Expr,
}

impl Block {
    pub const IN_LIST: usize = 5;
    pub const VARIABLES: usize = 6;
    /// Two slots: whether the block keeps `this`, and bare names.
    pub const KEEPS: usize = 7;
    /// Two more: whether the blocks around it do too.
    pub const ALL_KEEP: usize = 9;
    pub const SLOTS: usize = 11;
}

pub(crate) struct Attribute {
    pub before: Branch,
    pub value: Branch,
    pub after: Box<str>,
    pub when_empty: WhenEmpty,
    pub url: Option<UrlRule>,
}

pub(crate) struct Spread {
    pub value: Expr,
    pub element: Box<str>,
    pub libraries: Libraries,
    pub dialect: Dialect,
    pub position: Position,
}

pub(crate) enum Expr {
    Literal(Literal),
    Slot(usize),
    Step(Box<Step>),
    Builtin(Box<BuiltinCall>),
    #[cfg(feature = "fluent")]
    Message(Box<MessageUse>),
    Host(Box<HostCall>),
    /// The second value if the first is true, and else the third.
    Choose(Box<[Expr; 3]>),
    /// The first value, or the second if that is nothing.
    Otherwise(Box<[Expr; 2]>),
    /// The first value, unless it is not plain. The second is then the host's error.
    Plain(Box<[Expr; 2]>),
    /// The value, unless the data lacks its name.
    Required(Box<Expr>, Position),
    Object(Box<[(Box<str>, Expr)]>),
    List(Box<[Expr]>),
    HasContent(Slot),
    Test(Test, Box<Expr>),
}

pub(crate) enum Literal {
    Nothing,
    Bool(bool),
    Signed(i128),
    Unsigned(u128),
    Float(f64),
    Text(Box<str>),
}

pub(crate) enum Test {
    IsTrueOrZero,
    Reads(Box<str>),
    Precedes(Box<str>),
    CompletesReference,
}

pub(crate) struct Step {
    pub base: Expr,
    pub name: Arc<str>,
    /// If the name is `is_some` or `is_none`, whether it is the first.
    pub presence: Option<bool>,
    /// The host's error if the base may be a Rust value, on which the name could mean a method.
    pub refusal: Option<Expr>,
}

pub(crate) struct BuiltinCall {
    pub builtin: &'static Builtin,
    /// Its place among all the built-ins.
    pub number: usize,
    pub arguments: Box<[Expr]>,
    pub position: Position,
}

/// A call of `t`.
#[cfg(feature = "fluent")]
pub(crate) struct MessageUse {
    pub translated: Arc<spacebars_syntax::ir::Translated>,
    pub arguments: Box<[Expr]>,
    pub landing: spacebars_syntax::ir::Landing,
    pub position: Position,
}

/// How much of its arguments a call of the host reads, which counts as work.
#[derive(Clone, Copy)]
pub(crate) enum Reads {
    /// The strings from this place on. The arguments before it are only at hand.
    TextsFrom(usize),
    /// All that they hold.
    Everything,
}

/// A call of the host.
pub(crate) struct HostCall {
    pub number: usize,
    pub purpose: Purpose,
    pub arguments: Box<[Expr]>,
    pub reads: Reads,
    pub position: Position,
}

impl Expr {
    pub const NOTHING: Self = Self::Literal(Literal::Nothing);
}
