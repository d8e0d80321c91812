//! What the interpreter asks of a provider, and how that answers.

use std::cell::Cell;
use std::iter::Empty;
use std::marker::PhantomData;

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::Escape;
use spacebars_syntax::ir::Expr;

use super::seen::{Datum, Offered, simple};
use crate::adapter::probe::cases;
use crate::adapter::{KeyOf, Position, Val, maybe, with_last};
use crate::buffer::Buffer;
use crate::helper::block_dispatch::{BlockSite, Single};
use crate::status::{Site, Status};
use crate::template::Branch;
use crate::value::{AsValue, Nothing, Value};

/// The providers of one scope. It takes the place of an entry among the scope's.
pub type Provide<'a> = &'a dyn Fn(usize, &Request<'_>, &mut Buffer<'_>);

/// Whether a block leaves `this`, and whether it leaves bare names, to the context outside.
pub type Answers = [bool; 2];

pub const NOTHING_KEPT: Answers = [false; 2];

/// What a provider calls.
#[derive(Clone, Copy)]
pub(super) enum Reply<'r> {
    Value(&'r dyn Fn(&mut Buffer<'_>, Datum<'_>)),
    /// For each turn of a block.
    Turn(&'r dyn Fn(&mut Buffer<'_>, Answers, Provide<'_>)),
    /// For one turn in which every variable is nothing.
    Vacuous(&'r dyn Fn(&mut Buffer<'_>, Provide<'_>)),
}

/// Where a block stands.
#[derive(Clone, Copy)]
pub(super) struct Setting<'r> {
    pub position: &'static str,
    pub dialect: Dialect,
    pub escape: Option<Escape>,
    pub inverse: Option<Branch<'r>>,
}

impl Setting<'_> {
    pub(super) fn at(position: &'static str) -> Self {
        Self { position, dialect: Dialect::Handlebars, escape: None, inverse: None }
    }
}

pub struct Request<'r> {
    pub(super) literals: &'r [Expr],
    pub(super) positions: &'r [&'static str],
    pub(super) arguments: &'r [Value<'r>],
    pub(super) setting: Setting<'r>,
    pub(super) reply: Reply<'r>,
    /// Set by a provider whose types do not fit.
    pub(super) is_refused: &'r Cell<bool>,
}

/// One turn of a loop. In a vacuous one there is no item.
pub struct LoopTurn<K, I> {
    pub key: Option<K>,
    pub item: Option<I>,
    pub index: usize,
    pub is_last: bool,
}

macro_rules! literal {
    ($($name:ident: $variant:ident => $type:ty),*) => {$(
        pub fn $name(&self, at: usize) -> Val<'r, $type> {
            maybe(match self.literals.get(at) {
                Some(Expr::$variant(literal)) => Some(literal),
                _ => None,
            })
        }
    )*};
}

impl<'r> Request<'r> {
    literal!(boolean: Bool => bool, integer: Integer => i64, float: Float => f64, text: Text => str);

    pub fn position(&self, at: usize) -> &'static str {
        self.positions.get(at).unwrap_or(&self.setting.position)
    }

    pub fn argument(&self, at: usize) -> Value<'r> {
        self.arguments.get(at).copied().unwrap_or_default()
    }

    pub fn site<'s>(&self, status: &'s Status) -> Site<'s> {
        status.at(self.setting.position)
    }

    /// Where a loop over what has no items fails, if it does.
    pub fn strict<'s>(&self, status: &'s Status) -> Option<Site<'s>> {
        (self.setting.dialect == Dialect::Spacebars).then(|| self.site(status))
    }

    pub fn is_vacuous(&self) -> bool {
        matches!(self.reply, Reply::Vacuous(_))
    }

    pub fn refuse(&self) {
        self.is_refused.set(true);
    }

    pub fn give(&self, buffer: &mut Buffer<'_>, datum: Datum<'_>) {
        if let Reply::Value(then) = self.reply {
            then(buffer, datum);
        }
    }

    pub fn give_simple<T: AsValue>(&self, buffer: &mut Buffer<'_>, value: Val<'_, T>) {
        self.give(buffer, &simple(value.subject().as_value()));
    }

    pub fn enter(&self, buffer: &mut Buffer<'_>, answers: Answers, provide: Provide<'_>) {
        match self.reply {
            Reply::Turn(then) => then(buffer, answers, provide),
            Reply::Vacuous(then) => then(buffer, provide),
            Reply::Value(_) => {}
        }
    }

    pub fn turns<K: KeyOf, T, I: Iterator<Item = (K, T)>>(
        &self,
        status: &Status,
        items: impl Offered<Option<Empty<(Position, Nothing)>>, Found = Option<I>>,
    ) -> impl Iterator<Item = LoopTurn<K::Key, T>> {
        let items = items.found(PhantomData);
        self.is_refused.set(items.is_none());
        let turn = |(index, ((key, item), is_last)): (usize, ((K, T), bool))| LoopTurn {
            key: Some(key.key(index)),
            item: Some(item),
            index,
            is_last,
        };
        let vacuous = self.is_vacuous().then_some(LoopTurn {
            key: None,
            item: None,
            index: 0,
            is_last: true,
        });
        with_last(items.flatten().into_iter().flatten())
            .enumerate()
            .map(turn)
            .take_while(|_| !status.failed())
            .chain(vacuous)
    }

    pub fn runner<P: Offered<Single<()>>>(&self, runner: P) -> Option<P::Found> {
        let runner = runner.found(PhantomData);
        self.is_refused.set(runner.is_none());
        runner
    }

    pub fn site_of_block<'b, 'a>(&'b self, buffer: &'b mut Buffer<'a>) -> BlockSite<'b, 'a> {
        self.setting.site_of_block(buffer)
    }
}

impl<'r> Setting<'r> {
    pub(super) fn site_of_block<'a>(self, buffer: &'r mut Buffer<'a>) -> BlockSite<'r, 'a> {
        let Self { position, dialect, escape, inverse } = self;
        BlockSite { buffer, inverse, escape, dialect, position }
    }
}

/// A type of argument that can be made from a simple value.
pub trait FromValue {
    fn from_value(value: Value<'_>) -> Option<Box<Self>>;
}

macro_rules! from_value {
    ($($($type:ty),+ => |$value:ident| $made:expr;)*) => {$($(
        impl FromValue for $type {
            fn from_value($value: Value<'_>) -> Option<Box<Self>> {
                Some($made)
            }
        }
    )+)*};
}

from_value! {
    str => |value| value.as_str()?.into();
    String => |value| Box::new(value.as_str()?.into());
    bool => |value| Box::new(value.as_bool()?);
    f64 => |value| Box::new(value.as_f64()?);
    i8, i16, i32, i64, isize, u8, u16, u32, u64, usize => |value| Box::new(value.as_integer()?.try_into().ok()?);
}

#[cfg(feature = "serde")]
from_value! {
    serde_json::Value => |value| Box::new(value.to_json().ok()?);
}

cases! {
    /// `value` in the type of the argument that a call was compiled with, if it has such a form.
    fn __stand_in(value: Value<'_>) {
        simple [T: FromValue + ?Sized] Option<&'a T>
            => Option<Option<Box<T>>>, |_| if value.is_nothing() { Some(None) } else { T::from_value(value).map(Some) };
        other [T: ?Sized] Option<&'a T> => Option<Option<&'a T>>, |_| None;
    }
}
