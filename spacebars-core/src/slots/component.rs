//! How a component describes its slots, and renders their fills.

use spacebars_shared::media::Media;

use crate::adapter::Val;
use crate::buffer::Cursor;
use crate::error::{Error, ErrorKind};
use crate::helper::bind::{First, Next, Slot};
use crate::helper::convert::{Concrete, Maybe};
use crate::print::{Out, Sink, TextSink};
use crate::template::{About, Compiled, Content, Template};

/// The types of all slots of a component, for fills that live for `'f`.
///
/// The last parameter lets `for<'f>` range only over the lifetimes that the component outlives.
pub trait SlotTypes<'f, Outlives = &'f Self> {
    /// A slice of [`HasSlot::Arguments`] for each slot.
    type Lists: Default;
    /// The [`HasSlot::Values`] of each slot.
    type Handed: Default;
}

/// A component with slots.
pub trait Slotted: Template + for<'f> SlotTypes<'f> + Sized {
    /// Types that are named as the slots are, for error messages.
    type Names;

    fn write_filled<S: Sink>(
        &self,
        cursor: &mut Cursor<'_, '_>,
        content: Content<'_>,
        fills: Fills<'_, '_, Self>,
    );
}

pub type Lists<'f, C> = <C as SlotTypes<'f>>::Lists;
pub type Handed<'f, C> = <C as SlotTypes<'f>>::Handed;

/// What a component's template does with the slot whose name has the hash `NAME`.
pub trait OffersSlot<const NAME: u64> {
    /// The key of the component's own helper that makes a fill's arguments.
    type ArgumentsKey;
    /// Whether it stands between elements only: `Yes` or `No`.
    type TakesMarkup;
    /// Whether it takes several fills.
    type IsRepeated;
}

/// Where that slot's parts are among those of all.
pub trait HasSlot<'f, const NAME: u64, Outlives = &'f Self>: Slotted + 'f {
    type Arguments: 'f;
    /// What a fill is handed, as nested pairs of `Option`s.
    type Values;

    fn list(lists: &Lists<'f, Self>) -> &'f [Self::Arguments];
    fn set_list(lists: &mut Lists<'f, Self>, list: &'f [Self::Arguments]);
    fn values<'h>(handed: &'h Handed<'f, Self>) -> &'h Self::Values;
    fn set_values(handed: &mut Handed<'f, Self>, values: Self::Values);
}

/// How each value is converted that a slot hands to its fill.
pub const HANDED: Slot<(), Maybe<Concrete>> = Slot::NEW;

/// Which fill a component wants, with the values for it.
pub struct Asked<'g, C: Slotted + 'g> {
    /// The hash of the slot's name, and the index among its fills. Content has neither.
    fill: Option<(u64, usize)>,
    handed: Handed<'g, C>,
}

impl<'g, C: Slotted + 'g> Asked<'g, C> {
    #[inline(always)]
    pub(super) fn content() -> Self {
        Self { fill: None, handed: Default::default() }
    }
}

impl<'a, 'g, C: Slotted + 'g> Val<'a, Asked<'g, C>> {
    /// Whether this asks for a fill of the slot `name` whose index is below `end`.
    #[inline(always)]
    pub fn asks(self, name: u64, end: usize) -> bool {
        let fill = self.subject().and_then(|asked| asked.fill);
        matches!(fill, Some((slot, index)) if slot == name && index < end)
    }

    #[inline(always)]
    pub fn handed<const NAME: u64>(self) -> Option<&'a C::Values>
    where
        C: HasSlot<'g, NAME>,
    {
        self.subject().map(|asked| C::values(&asked.handed))
    }
}

/// The value at the place `N` of those that a fill is handed.
pub trait Nth<N> {
    type Value;

    fn nth(&self) -> Option<&Self::Value>;
}

impl<V, Later> Nth<First> for (Option<V>, Later) {
    type Value = V;

    #[inline(always)]
    fn nth(&self) -> Option<&V> {
        self.0.as_ref()
    }
}

impl<V, Later: Nth<N>, N> Nth<Next<N>> for (V, Later) {
    type Value = Later::Value;

    #[inline(always)]
    fn nth(&self) -> Option<&Later::Value> {
        self.1.nth()
    }
}

type Render<'r, C> = &'r (dyn for<'g> Fn(&mut Cursor<'_, '_>, &Asked<'g, C>) + 'r);

/// The fills that a component is given.
pub struct Fills<'r, 'f, C: Slotted + 'f> {
    pub(super) lists: &'r Lists<'f, C>,
    pub(super) render: Render<'r, C>,
}

impl<'r, 'f, C: Slotted> Fills<'r, 'f, C> {
    /// No fills, given the default of the `lists`.
    #[inline(always)]
    pub fn none(lists: &'r Lists<'f, C>) -> Self {
        Self { lists, render: &|_, _| () }
    }

    /// The arguments of each fill of one slot.
    #[inline(always)]
    pub fn of<const NAME: u64>(&self) -> &'f [C::Arguments]
    where
        C: HasSlot<'f, NAME>,
    {
        C::list(self.lists)
    }

    /// The template that renders the slot's fill at `index` with `values`.
    #[inline(always)]
    pub fn fill<'g, const NAME: u64>(
        &'g self,
        index: Option<&usize>,
        values: C::Values,
    ) -> Fill<'g, C>
    where
        C: HasSlot<'g, NAME>,
    {
        let fill = Some((NAME, index.copied().unwrap_or_default()));
        let mut asked = Asked { fill, handed: Default::default() };
        C::set_values(&mut asked.handed, values);
        Fill { asked, render: self.render }
    }

    /// Fails the render if a required slot has no fill. Only a component that Rust code has made
    /// can get this far without one.
    #[inline(always)]
    pub fn require<const NAME: u64>(&self, cursor: &Cursor<'_, '_>, message: &str, position: &str)
    where
        C: HasSlot<'f, NAME>,
    {
        if self.of().is_empty() {
            cursor.buffer().status.at(position).fail(Error::new(ErrorKind::Data, message));
        }
    }
}

/// One fill with its values.
pub struct Fill<'g, C: Slotted + 'g> {
    asked: Asked<'g, C>,
    render: Render<'g, C>,
}

impl<S: Sink> Out<'_, '_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_fill<C: Slotted>(&mut self, fill: Val<'_, Fill<'_, C>>) {
        if let Some(Fill { asked, render }) = fill.subject() {
            self.lend_cursor(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |cursor| render(cursor, asked),
            );
        }
    }
}

// The interpreter includes a fill as it does any template.
impl<C: Slotted> Template for Fill<'_, C> {}

impl<C: Slotted> Compiled for Fill<'_, C> {
    #[inline(always)]
    fn __about(&self) -> &'static About {
        static ABOUT: About = About::new(0, Media::Html);
        &ABOUT
    }

    #[inline(always)]
    fn __write(&self, cursor: &mut Cursor<'_, '_>, _: Content<'_>) {
        (self.render)(cursor, &self.asked);
    }

    fn __record(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        self.__write(cursor, content);
    }
}

/// A component with all that it is filled with.
pub(super) struct WithFills<'r, 'f, C: Slotted> {
    pub component: &'f C,
    pub fills: Fills<'r, 'f, C>,
    pub has_content: bool,
}

impl<C: Slotted> WithFills<'_, '_, C> {
    #[inline(always)]
    fn write<S: Sink>(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        let content = Content { main: content.main.filter(|_| self.has_content), ..content };
        self.component.write_filled::<S>(cursor, content, Fills { ..self.fills });
    }
}

impl<C: Slotted> Template for WithFills<'_, '_, C> {}

impl<C: Slotted> Compiled for WithFills<'_, '_, C> {
    #[inline(always)]
    fn __about(&self) -> &'static About {
        self.component.__about()
    }

    #[inline(always)]
    fn __write(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        self.write::<TextSink>(cursor, content);
    }

    #[cfg(feature = "recording")]
    fn __record(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        self.write::<crate::print::Recording>(cursor, content);
    }
}
