//! Records the tracked blocks of one render, or takes them from the render before.
//!
//! A block's *place* is a hash of the branches and the keyed rows around it. It finds the block's
//! last render, and sets the ids of its bindings apart from those of all others.

use std::collections::{BTreeMap, HashMap};
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use spacebars_core::buffer::Buffer;
use spacebars_core::buffer::tape::{Opened, Tape};
use spacebars_core::error::ErrorInternals;
use spacebars_core::helper::variables::{current_variables, is_tracked};
use spacebars_core::value::key::hash;
use spacebars_core::{Error, ProvidedValues, dev_tools, provided, untracked};

use super::entries::{OpenEntries, shape_ids};
use super::memo::{Conditions, Memo, Memos};
use crate::action::Bindings;
use crate::action::bindings::OuterBindings;
use crate::tracked::Inputs;

pub(super) const TOO_LARGE: &str = "a live view is limited to 1 GB of values";

/// The state of the innermost block that is being rendered, or of the whole render. It is the
/// attachment of the tape.
#[derive(Default)]
pub(super) struct Recorder {
    place: u64,
    open: OpenEntries,
    /// The memos that were directly inside it at the last render.
    earlier: Memos,
    /// Those that are now.
    made: BTreeMap<u64, Arc<Memo>>,
    /// How many blocks have stood in the same branches and rows.
    counts: HashMap<u64, usize>,
}

impl Recorder {
    /// Lets the render of `tape` use the memos of the one before.
    pub fn attach(tape: &mut Tape, earlier: &Memos) {
        if !earlier.is_empty() {
            tape.attachment = Some(Box::new(Self { earlier: earlier.clone(), ..Self::default() }));
        }
    }

    /// The memos that `tape` refers to.
    pub fn finish(tape: &mut Tape) -> Memos {
        if tape.attachment.is_some() { Memos::of(Self::take(tape).made) } else { Memos::default() }
    }

    fn take(tape: &mut Tape) -> Box<Self> {
        tape.attachment.take().and_then(|own| own.downcast().ok()).unwrap_or_default()
    }

    fn next_place(&mut self, tape: &Tape) -> u64 {
        let around = hash((self.place, self.open.hash_at_end(&tape.words)));
        let count = self.counts.entry(around).or_default();
        *count += 1;
        hash((around, *count))
    }

    /// Puts `memo` on `tape`, and becomes its attachment again.
    fn add(mut self: Box<Self>, tape: &mut Tape, place: u64, memo: Arc<Memo>) {
        tape.memo(place, memo.serial);
        self.made.insert(place, memo);
        tape.attachment = Some(self);
    }
}

/// How a tracked block has begun.
pub enum TrackedBlock {
    /// Its last render has been used.
    Skipped,
    /// It is to be rendered as any other branch.
    Plain,
    /// It is to be rendered, and then left.
    Recording(Box<OpenMemo>),
}

/// A block that is being recorded, with what to restore at its end.
pub struct OpenMemo {
    place: u64,
    conditions: Conditions,
    start: Opened,
    outer: Box<Recorder>,
    outer_bindings: Option<OuterBindings>,
    outer_handles: Vec<usize>,
    searches: u64,
    untracked_reads: u64,
}

impl TrackedBlock {
    /// Begins a block with these `inputs`, in a `buffer` that is recording.
    pub fn new(buffer: &mut Buffer<'_>, mut inputs: Inputs<'_>) -> Self {
        let bindings = Bindings::of(buffer.status);
        let is_ignored = bindings.is_some_and(|bindings| bindings.borrow().ignores_memos);
        let Some(tape) = buffer.tape.as_deref_mut().filter(|_| !is_ignored) else {
            return Self::Plain;
        };
        let child = bindings.map_or(0, |bindings| bindings.borrow().within_child);
        let edits = dev_tools::installed().map(|tools| tools.last_edits());
        (child, edits, buffer.enclosure.0).hash(&mut inputs.hasher);
        // A helper can ask for the `@index` of a loop outside.
        inputs.plain(&is_tracked().then(current_variables));
        let Inputs { hasher, handles, contents, .. } = inputs;
        let inputs = hasher.finish();

        let mut outer = Recorder::take(tape);
        let place = outer.next_place(tape);
        let earlier = outer.earlier.get(place).cloned();
        if let Some(memo) = earlier.clone().filter(|memo| is_current(memo, inputs)) {
            for (id, text) in &memo.shapes {
                tape.shapes.entry(*id).or_insert_with(|| text.clone());
            }
            if let Some((bindings, own)) = bindings.zip(memo.bindings.clone()) {
                bindings.borrow_mut().share(own);
            }
            outer.add(tape, place, memo);
            return Self::Skipped;
        }

        tape.attachment = Some(Box::new(Recorder {
            place,
            open: OpenEntries::from(tape.words.len()),
            earlier: earlier.map(|memo| memo.memos.clone()).unwrap_or_default(),
            ..Recorder::default()
        }));
        // The actions of a child keep the values that are provided to it.
        let provided = (child != 0).then(ProvidedValues::current);
        Self::Recording(Box::new(OpenMemo {
            place,
            conditions: Conditions { inputs, provided, _contents: contents },
            start: tape.here(),
            outer,
            outer_bindings: bindings.map(|bindings| bindings.borrow_mut().enter_memo(place)),
            outer_handles: untracked::replace_named(handles),
            searches: provided::searches(),
            untracked_reads: untracked::reads(),
        }))
    }

    /// Whether the block's content is to be rendered.
    #[inline]
    pub fn renders(&self) -> bool {
        !matches!(self, Self::Skipped)
    }

    /// Ends the block, once its content has been rendered.
    #[inline]
    pub fn leave(self, buffer: &mut Buffer<'_>) {
        if let Self::Recording(memo) = self {
            memo.close(buffer);
        }
    }
}

fn is_current(memo: &Memo, inputs: u64) -> bool {
    let Some(conditions) = &memo.conditions else { return false };
    conditions.inputs == inputs
        && conditions.provided.as_ref().is_none_or(provided::search_for_same)
}

impl OpenMemo {
    fn close(mut self, buffer: &mut Buffer<'_>) {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        untracked::replace_named(self.outer_handles);
        if provided::searches() != self.searches {
            self.conditions.provided = Some(ProvidedValues::current());
        }
        let bindings = Bindings::of(buffer.status).zip(self.outer_bindings);
        let bindings = bindings.and_then(|(all, outer)| all.borrow_mut().leave_memo(outer));
        let Some(tape) = buffer.tape.as_deref_mut() else { return };
        let inner = Recorder::take(tape).made;
        let (words, text) = tape.cut(self.start, buffer.text);
        if words.len().max(text.len()) >= Tape::LIMIT {
            buffer.status.fail(Error::data(TOO_LARGE));
        }
        let of_inner = inner.values().flat_map(|memo| &memo.shapes).map(|(id, _)| *id);
        let mut shapes = Vec::new();
        for id in shape_ids(&words).chain(of_inner) {
            if shapes.iter().all(|(known, _)| *known != id) {
                shapes.extend(tape.shapes.get(&id).map(|text| (id, text.clone())));
            }
        }
        let memo = Memo {
            serial: SERIAL.fetch_add(1, Relaxed),
            conditions: (untracked::reads() == self.untracked_reads).then_some(self.conditions),
            words,
            text,
            memos: Memos::of(inner),
            shapes: shapes.into(),
            bindings,
        };
        self.outer.add(tape, self.place, Arc::new(memo));
    }
}
