//! The built-in helpers, one row each. The generator and the interpreter both read this table.
//!
//! To add one, add a row with [`Operands::Texts`] or [`Operands::Numbers`], and a function of that
//! name to `helper::builtins` in the core crate.

use std::ops::RangeInclusive;

/// Calls the macro `$reader` with every row.
#[macro_export]
macro_rules! with_builtins {
    ($reader:ident) => {
        $reader! {
            // name       function    arguments  example                   operands
            "eq"          eq          2..=2,     "a b",                    Equal;
            "{{when}}"    eq          2..=2,     "a b",                    Equal;
            "ne"          ne          2..=2,     "a b",                    Unequal;
            "lt"          lt          2..=2,     "a b",                    Order;
            "lte"         le          2..=2,     "a b",                    Order;
            "gt"          gt          2..=2,     "a b",                    Order;
            "gte"         ge          2..=2,     "a b",                    Order;
            "and"         and         1..=64,    "a b ...",                And;
            "or"          or          1..=64,    "a b ...",                Or;
            "not"         not         1..=1,     "value",                  Not;
            "concat"      concat      1..=64,    "a b ...",                Texts;
            "json"        json        1..=1,     "value",                  Json;
            "lookup"      lookup      2..=2,     "collection key",         Lookup;
            "formatdate"  formatdate  2..=2,     "date \"dd/MM/yyyy\"",    FormatDate;
            "len"         len         1..=1,     "collection",             Len;
            "add"         add         2..=2,     "a b",                    Numbers;
            "sub"         sub         2..=2,     "a b",                    Numbers;
            "mul"         mul         2..=2,     "a b",                    Numbers;
            "div"         div         2..=2,     "a b",                    Numbers;
            "mod"         remainder   2..=2,     "a b",                    Numbers;
            "range"       range       1..=2,     "start end",              Numbers;
            "join"        join        1..=2,     "list \", \"",            Join;
            "contains"    contains    2..=2,     "collection item",        Contains;
            "default"     default     2..=2,     "value fallback",         Default;
            "log"         log         1..=64,    "a b ... level=\"warn\"", Log;
        }
    };
}

/// `eq` under a name that no helper of the user's has, for the literals of a `#match`.
pub const WHEN: &str = "{{when}}";

/// One built-in helper.
pub struct Builtin {
    /// What templates call it.
    pub name: &'static str,
    /// The function in the core crate that computes it from values.
    pub function: &'static str,
    /// How many positional arguments it takes.
    pub counts: RangeInclusive<usize>,
    /// Its arguments, as an error message shows them.
    pub example: &'static str,

    /// What it needs of its arguments.
    pub operands: Operands,
}

/// What a built-in needs of its arguments. All but the first two look at their Rust types, so the
/// generator has code for each.
#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs, reason = "the others are named after their built-ins")]
pub enum Operands {
    /// Each must print, and the result is text.
    Texts,
    /// Each must be a number.
    Numbers,
    Equal,
    Unequal,
    Order,
    And,
    Or,
    Not,
    Json,
    Lookup,
    FormatDate,
    Len,
    Join,
    Contains,
    Default,
    Log,
}

macro_rules! rows {
    ($($name:literal $function:ident $counts:expr, $example:literal,  $operands:ident;)*) => {
        &[$(Builtin {
            name: $name,
            function: stringify!($function),
            counts: $counts,
            example: $example,

            operands: Operands::$operands,
        }),*]
    };
}

/// Every built-in. None of them reads the data context.
pub const BUILTINS: &[Builtin] = with_builtins!(rows);

impl Builtin {
    /// The built-in called `name`.
    pub fn named(name: &str) -> Option<&'static Self> {
        BUILTINS.iter().find(|builtin| builtin.name == name)
    }
}

/// If `name` is one of `Option`'s two questions, whether it asks for a value to be there.
pub fn asks_presence(name: &str) -> Option<bool> {
    match name {
        "is_some" | "isSome" => Some(true),
        "is_none" | "isNone" => Some(false),
        _ => None,
    }
}
