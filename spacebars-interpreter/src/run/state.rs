//! What all parts of one render share, and how they count against its limits.

use spacebars_core::regions::Selected;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use bumpalo::Bump;
use bumpalo::collections::Vec as BumpVec;
use spacebars_core::error::ErrorInternals;
use spacebars_core::print::merge::Merged;
use spacebars_core::status::Status;
use spacebars_core::template::{Content, render_apart};
use spacebars_core::trusted::Trust;
use spacebars_core::value::{Kind, ValueInternals};
use spacebars_core::{Error, Value};

use super::arena::list;
use super::ledger::Ledger;
use crate::code::{BYTES_PER_STEP, Code, ROOT};
use crate::host::{Answer, Host};
use crate::limits::{Limit, Limits};
use crate::stack::with_room;

/// Up to this many entries, comparing each key beats hashing it.
const SMALL_OBJECT: usize = 32;
pub(super) const VALUE_SIZE: usize = size_of::<Value<'_>>();

type Index<'a> = HashMap<&'a str, Value<'a>>;

pub(crate) struct Run<'a> {
    pub(super) code: &'a Code,
    pub(super) arena: &'a Bump,
    pub(super) status: &'a Status,
    pub(super) slots: &'a [Cell<Value<'a>>],
    pub(super) limits: Limits,
    pub(super) selected: Selected,
    /// What a component was passed.
    pub content: Content<'a>,
    /// Whether printing a name that is missing is an error.
    pub is_strict: bool,
    pub steps_left: Cell<usize>,
    pub(super) bytes_left: Cell<usize>,
    /// The bytes of the copies that the running helpers have been lent.
    pub(super) lent: Cell<usize>,
    pub(super) depth: Cell<usize>,
    /// How deep the deepest value so far nests.
    pub levels: Cell<usize>,
    pub(super) ledger: RefCell<Ledger>,
    /// The innermost loop or inclusion, which is blamed for passing a limit.
    pub(super) blamed: Cell<&'a str>,
    /// The keys of each large object that has been searched, by its address.
    indexes: RefCell<Option<HashMap<usize, Index<'a>>>>,
}

/// What the blocks around an op have set up for it.
#[derive(Clone, Copy)]
pub(super) struct Scope<'s> {
    pub host: &'s dyn Host,
    /// The attributes that a map here may replace.
    pub merged: Option<&'s Merged>,
}

impl<'a> Run<'a> {
    pub fn new(
        code: &'a Code,
        root: Value<'a>,
        arena: &'a Bump,
        status: &'a Status,
        limits: Limits,
    ) -> Self {
        let slots = arena.alloc_slice_fill_default::<Cell<Value<'a>>>(code.slots);
        slots[ROOT].set(root);
        Self {
            code,
            arena,
            status,
            slots,
            limits,
            content: Content::NONE,
            selected: match code.is_guarded {
                true => Selected::take(status, &code.regions),
                false => Selected::default(),
            },
            is_strict: false,
            steps_left: Cell::new(limits.steps),
            bytes_left: Cell::new(limits.values),
            depth: Cell::new(0),
            lent: Cell::new(0),
            levels: Cell::new(0),
            ledger: RefCell::default(),
            blamed: Cell::new(""),
            indexes: RefCell::default(),
        }
    }

    #[cold]
    pub(super) fn fail(&self, error: Error) {
        let position = self.blamed.get();
        self.status.fail(if position.is_empty() { error } else { error.at(position) });
    }

    #[inline]
    fn spend(&self, left: &Cell<usize>, amount: usize, limit: Limit) -> bool {
        let rest = left.get().checked_sub(amount);
        match rest {
            Some(rest) => left.set(rest),
            None => self.fail(self.limits.passed(limit)),
        }
        rest.is_some()
    }

    /// Counts `steps`, and says whether the render goes on.
    #[inline]
    pub(super) fn step(&self, steps: usize) -> bool {
        !self.status.failed() && self.spend(&self.steps_left, steps, Limit::Steps)
    }

    /// Counts the work of reading `bytes`, and says whether the render goes on.
    pub(super) fn work_through(&self, bytes: usize) -> bool {
        self.step(bytes / BYTES_PER_STEP)
    }

    /// Counts room for `count` values and `bytes` more, and says whether there is that much.
    pub(super) fn reserve(&self, count: usize, bytes: usize) -> bool {
        let bytes = count.saturating_mul(VALUE_SIZE).saturating_add(bytes);
        !self.status.failed() && self.spend(&self.bytes_left, bytes, Limit::Values)
    }

    /// Says whether a value of so many `bytes` could be kept, and fails the render if not.
    pub(super) fn has_room(&self, bytes: usize) -> bool {
        bytes <= self.bytes_left.get() || self.reserve(0, bytes)
    }

    pub(super) fn keep_text(&self, text: &str) -> &'a str {
        if self.reserve(0, text.len()) { self.arena.alloc_str(text) } else { "" }
    }

    /// A copy of `value` that lasts as long as the render, and holds only plain values.
    pub(super) fn keep(&self, value: Value<'_>) -> Value<'a> {
        let kind = match value.plain() {
            Kind::Nothing => Kind::Nothing,
            Kind::Bool(value) => Kind::Bool(value),
            Kind::Signed(number) => Kind::Signed(number),
            Kind::Unsigned(number) => Kind::Unsigned(number),
            Kind::Float(number) => Kind::Float(number),
            Kind::Single(number) => Kind::Single(number),
            Kind::Opaque(name) => Kind::Opaque(name),
            Kind::Text(text) => Kind::Text(self.keep_text(text)),
            Kind::Trusted(trust, text) => Kind::Trusted(trust, self.keep_text(text)),
            Kind::Template(template) if template.__about().is_markup() => Kind::Trusted(
                Trust::Markup,
                self.kept(render_apart(template).map(|text| self.keep_text(&text))),
            ),
            Kind::Display(_) | Kind::Template(_) => {
                Kind::Text(self.kept(value.with_text(|text| self.keep_text(text))))
            }
            Kind::List(items) if self.reserve(items.length(), 0) => {
                let mut kept = BumpVec::with_capacity_in(items.length(), self.arena);
                items.each(&mut |item| kept.push(with_room(|| self.keep(item))));
                return list(kept.into_bump_slice(), self.arena);
            }
            _ if self.status.failed() => Kind::Nothing,
            _ => {
                let mut kept = Vec::new();
                value.for_each_entry(|key, item| {
                    kept.push((self.keep_text(key), with_room(|| self.keep(item))))
                });
                self.reserve(2 * kept.len(), 0);
                Kind::Object(self.arena.alloc_slice_copy(&kept))
            }
        };
        kind.into_value()
    }

    fn kept<T: Default>(&self, result: Result<T, Error>) -> T {
        result.map_err(|error| self.fail(error)).unwrap_or_default()
    }

    /// A copy of the host's `answer` that lasts for the render. How deep it nests is noted.
    pub(super) fn keep_answer(&self, answer: Answer<'_>) -> Value<'a> {
        let kept = match answer {
            Answer::Value(value) => self.keep(value),
            #[cfg(feature = "serde")]
            Answer::Json(json) => self.kept(self.keep_json(&json)),
            #[cfg(feature = "registry")]
            Answer::Number(number) => {
                let digits = self.kept(number.with_text(|text| self.keep_text(text)));
                Kind::Display(self.arena.alloc(digits)).into_value()
            }
            _ => Kind::Opaque("Rust value").into_value(),
        };
        if matches!(kept.kind(), Kind::List(_) | Kind::Object(_)) {
            self.size_of(kept);
        }
        kept
    }

    /// What `key` holds in an object or a list.
    #[inline(always)]
    pub(super) fn member(&self, value: Value<'a>, key: &str) -> Option<Value<'a>> {
        // A registry's data has the template's own copy of each name, so no bytes need be compared.
        if let Kind::Object(entries) = value.kind()
            && entries.len() <= SMALL_OBJECT
            && let Some((_, found)) = entries.iter().find(|(name, _)| std::ptr::eq(*name, key))
        {
            return Some(*found);
        }
        self.member_by_text(value, key)
    }

    #[inline(never)]
    fn member_by_text(&self, value: Value<'a>, key: &str) -> Option<Value<'a>> {
        match value.kind() {
            Kind::Object(entries) if entries.len() > SMALL_OBJECT => self.indexed(entries, key),
            _ => value.member(key),
        }
    }

    fn indexed(&self, entries: &'a [(&'a str, Value<'a>)], key: &str) -> Option<Value<'a>> {
        let mut indexes = self.indexes.borrow_mut();
        let index = indexes.get_or_insert_default().entry(entries.as_ptr().addr());
        index.or_insert_with(|| entries.iter().copied().collect()).get(key).copied()
    }
}
