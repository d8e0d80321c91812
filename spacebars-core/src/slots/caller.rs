//! How a block gives fills to a component.

use std::marker::PhantomData;

use super::component::{Asked, Fills, HasSlot, Lists, OffersSlot, Slotted, WithFills};
use crate::adapter::{Called, Replaced, TypeCheck, called};
use crate::buffer::{Buffer, Cursor};
use crate::helper::bind::{First, Next};
use crate::helper::block_dispatch::{BlockSite, Component, Turn, run_block};
use crate::helper::resolve::{Arity, Helper, Key, OwnHelper, Resolved};

/// The arguments of a fill whose slot declares none, and the helper that makes them.
#[derive(Clone, Copy)]
pub struct NoDeclaredArguments;

impl Helper for NoDeclaredArguments {
    type Parameters = ();
    type Needs = ();
    type Arity = Arity<0, 0>;
}

impl NoDeclaredArguments {
    #[inline]
    pub fn call(self, arguments: Option<()>) -> Called<Self> {
        called(arguments.map(|()| self))
    }
}

impl<C> OwnHelper<NoDeclaredArguments> for C {
    type Helper<'a>
        = NoDeclaredArguments
    where
        C: 'a;

    #[inline]
    fn helper(&self) -> NoDeclaredArguments {
        NoDeclaredArguments
    }
}

/// The context of a component's call: the [`Key`] of each slot that is filled, as nested pairs.
pub struct FilledSlots<Keys>(pub PhantomData<Keys>);

/// Holds if the slot `NAME` is filled. rustc finds its `Place` among the others.
pub trait IsFilled<const NAME: u64, Place> {}

impl<const NAME: u64, Later> IsFilled<NAME, First> for FilledSlots<(Key<NAME>, Later)> {}

impl<const NAME: u64, K, Later, N> IsFilled<NAME, Next<N>> for FilledSlots<(K, Later)> where
    FilledSlots<Later>: IsFilled<NAME, N>
{
}

/// A check whose verdict is known.
pub struct Known<Verdict>(PhantomData<Verdict>);

impl<Verdict> TypeCheck for Known<Verdict> {
    type Verdict = Verdict;
    type A = ();
    type B = ();
}

/// The slot `NAME` of a component.
pub struct SlotOf<'a, C, const NAME: u64>(pub(crate) &'a C);

impl<'a, C: OffersSlot<NAME> + Slotted, const NAME: u64> SlotOf<'a, C, NAME> {
    pub fn takes_markup(&self) -> Known<C::TakesMarkup> {
        Known(PhantomData)
    }

    pub fn is_repeated(&self) -> Known<C::IsRepeated> {
        Known(PhantomData)
    }

    /// What makes the arguments of one of its fills.
    #[inline]
    pub fn helper(&self) -> Resolved<C::Helper<'a>, Replaced>
    where
        C: OwnHelper<C::ArgumentsKey>,
    {
        Resolved(self.0.helper(), Replaced)
    }

    /// The component, with no fills so far.
    #[inline]
    pub fn component<'f>(&self, has_content: bool) -> Filled<'f, C>
    where
        'a: 'f,
    {
        Filled { component: self.0, lists: Default::default(), has_content }
    }

    /// Gives the slot its fills, unless the arguments of one have failed.
    #[inline]
    pub fn fill<'f, const N: usize>(
        &self,
        filled: &mut Filled<'f, C>,
        fills: &'f Option<[C::Arguments; N]>,
    ) where
        C: HasSlot<'f, NAME>,
    {
        C::set_list(&mut filled.lists, fills.as_ref().map_or(&[], |all| all));
    }
}

/// A component with the arguments of its fills.
pub struct Filled<'f, C: Slotted + 'f> {
    component: &'f C,
    lists: Lists<'f, C>,
    has_content: bool,
}

/// [`run_block`] for a component with fills. `body` renders those and the content.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_filled<'f, C: Slotted>(
    filled: Option<Filled<'f, C>>,
    site: BlockSite<'_>,
    cursor: &mut Cursor<'_, '_>,
    body: impl for<'g> Fn(&mut Cursor<'_, '_>, &Asked<'g, C>, Turn<'_>),
) {
    // Only an argument can have an attribute.
    let render = as_render(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |cursor, asked| body(cursor, asked, Turn::alone(None)),
    );
    let has_content = filled.as_ref().is_some_and(|filled| filled.has_content);
    let (component, lists) = filled.map(|filled| (filled.component, filled.lists)).unzip();
    let lists = lists.unwrap_or_default();
    let fills = Fills { lists: &lists, render: &render };
    let template = component.map(|component| WithFills { component, fills, has_content });
    run_block(
        Component(template.as_ref()),
        site,
        cursor,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |cursor, (), _| render(cursor, &Asked::content()),
    );
}

#[inline(always)]
fn as_render<C: Slotted, F: for<'g> Fn(&mut Cursor<'_, '_>, &Asked<'g, C>)>(render: F) -> F {
    render
}

/// [`run_filled`] for the interpreter, which keeps no cursor.
pub fn run_filled_in<'f, C: Slotted>(
    filled: Option<Filled<'f, C>>,
    site: BlockSite<'_>,
    buffer: &mut Buffer<'_>,
    body: impl for<'g> Fn(&mut Buffer<'_>, &Asked<'g, C>, Turn<'_>),
) {
    buffer.with_cursor(|cursor| {
        run_filled(filled, site, cursor, |cursor, asked, turn| {
            cursor.with(|buffer| body(buffer, asked, turn));
        });
    });
}
