//! What runs a block that is not built in: a block helper, a component, or a Handlebars section.

use super::{Fit, Kept, KeptIf, P0, P1, P2, P3, P4, P5, P6, P7, Replaced, Unfit, Wrapper, unfit};
use crate::Template;
use crate::data::{Dynamic, Lookup};
use crate::helper::block::{BlockHelper, Stage};
use crate::output::Buffer;
use crate::value::{AsValue, Kind};

/// Where a turn stands, if it is a list's item.
#[derive(Clone, Copy, Default)]
pub struct Turn {
    pub in_list: bool,
    pub index: usize,
    pub first: bool,
    pub last: bool,
}

/// Runs a block's content.
pub trait Play {
    /// The context that it gives the content. `()` keeps the one outside.
    type Given: ?Sized;

    fn play(self, stage: &mut Stage<'_, '_>, main: impl Fn(&mut Buffer<'_>, &Self::Given, Turn));
}

#[inline]
pub fn play<P: Play>(
    player: P,
    stage: Stage<'_, '_>,
    main: impl Fn(&mut Buffer<'_>, &P::Given, Turn),
) {
    stage.run(|stage| player.play(stage, main));
}

fn play_list<I: Iterator>(
    items: I,
    stage: &mut Stage<'_, '_>,
    main: impl Fn(&mut Buffer<'_>, I::Item, Turn),
) {
    let mut items = items.enumerate().peekable();
    if items.peek().is_none() {
        stage.inverse();
    }
    while let Some((index, item)) = items.next().filter(|_| !stage.buffer.status.failed()) {
        main(
            stage.buffer,
            item,
            Turn { in_list: true, index, first: index == 0, last: items.peek().is_none() },
        );
    }
}

/// Runs the content once with this context, or else the `else` branch.
pub struct Single<G>(Option<G>);

impl<G> Play for Single<G> {
    type Given = G;

    #[inline]
    fn play(self, stage: &mut Stage<'_, '_>, main: impl Fn(&mut Buffer<'_>, &G, Turn)) {
        match self.0 {
            Some(given) => main(stage.buffer, &given, Turn::default()),
            None => stage.inverse(),
        }
    }
}

pub struct Listed<I>(Option<I>);

impl<I: IntoIterator> Play for Listed<I> {
    type Given = I::Item;

    #[inline]
    fn play(self, stage: &mut Stage<'_, '_>, main: impl Fn(&mut Buffer<'_>, &I::Item, Turn)) {
        play_list(self.0.into_iter().flatten(), stage, |buffer, item, turn| {
            main(buffer, &item, turn)
        });
    }
}

/// A context that is `this`, but that leaves other names to the context outside.
pub struct Scalar<'a, T: ?Sized>(&'a T);

impl<T: ?Sized> Wrapper for Scalar<'_, T> {
    type Inner = T;

    #[inline(always)]
    fn inside(&self) -> Option<&T> {
        Some(self.0)
    }
}

/// A context from JSON, with what it leaves to the context outside.
pub struct Decided<'a, T: ?Sized> {
    value: Option<&'a T>,
    keeps_this: bool,
    keeps_names: bool,
}

impl<T: ?Sized> Wrapper for Decided<'_, T> {
    type Inner = T;

    #[inline(always)]
    fn inside(&self) -> Option<&T> {
        self.value
    }
}

pub struct Undecided<'a, T>(Option<&'a T>);

impl<'a, T: Dynamic> Play for Undecided<'a, T> {
    type Given = Decided<'a, T::Item>;

    fn play(self, stage: &mut Stage<'_, '_>, main: impl Fn(&mut Buffer<'_>, &Self::Given, Turn)) {
        let Some(data) = self.0.filter(|data| !data.as_value().is_absent()) else {
            return stage.inverse();
        };
        match (data.as_value().plain(), data.items()) {
            (Kind::List(_), Some(items)) => play_list(items, stage, |buffer, (_, item), turn| {
                main(
                    buffer,
                    &Decided { value: Some(item), keeps_this: false, keeps_names: false },
                    turn,
                );
            }),
            (kind, entries) => {
                let given = Decided {
                    value: data.itself(),
                    keeps_this: matches!(kind, Kind::Bool(_)),
                    keeps_names: entries.is_none(),
                };
                main(stage.buffer, &given, Turn::default());
            }
        }
    }
}

pub struct Component<'a, T: ?Sized>(Option<&'a T>);

impl<T: Template + ?Sized> Play for Component<'_, T> {
    type Given = ();

    fn play(self, stage: &mut Stage<'_, '_>, main: impl Fn(&mut Buffer<'_>, &(), Turn)) {
        match self.0 {
            Some(template) => {
                stage.component(&template, &|buffer| main(buffer, &(), Turn::default()))
            }
            None => stage.inverse(),
        }
    }
}

/// Declares the levels that all three kinds of block share.
macro_rules! shared {
    ($($name:ident),*) => {$(
        impl<'a, T: ?Sized, F> P0<Option<&'a BlockHelper<T, F>>> {
            #[inline(always)]
            pub fn $name(&self) -> Fit<Option<&'a BlockHelper<T, F>>> {
                Fit(self.inner)
            }
        }

        impl<'a, T: Template + ?Sized> P1<Option<&'a T>> {
            #[inline(always)]
            pub fn $name(&self) -> Fit<Component<'a, T>> {
                Fit(Component(self.inner))
            }
        }
    )*};
}

shared!(__block, __block_or_bool, __section);

macro_rules! on_bool {
    ($($name:ident),*) => {
        impl P2<Option<&bool>> {$(
            #[inline(always)]
            pub fn $name(&self) -> Fit<Single<()>> {
                Fit(Single((self.inner == Some(&true)).then_some(())))
            }
        )*}
    };
}

on_bool!(__block_or_bool, __section);

impl<T: ?Sized> P3<Option<&T>> {
    pub fn __block(&self) -> Unfit<T> {
        unfit()
    }

    pub fn __block_or_bool(&self) -> Unfit<T> {
        unfit()
    }
}

impl<'a, T: Dynamic> P3<Option<&'a T>> {
    #[inline(always)]
    pub fn __section(&self) -> Fit<Undecided<'a, T>> {
        Fit(Undecided(self.inner))
    }
}

impl<'a, T: Lookup + ?Sized> P4<Option<&'a T>> {
    #[inline(always)]
    pub fn __section(&self) -> Fit<Single<&'a T>> {
        Fit(Single(self.inner))
    }
}

impl<'a, T: ?Sized> P5<Option<&'a T>>
where
    &'a T: IntoIterator,
{
    #[inline(always)]
    pub fn __section(&self) -> Fit<Listed<&'a T>> {
        Fit(Listed(self.inner))
    }
}

impl<'a, T: AsValue + ?Sized> P6<Option<&'a T>> {
    #[inline(always)]
    pub fn __section(&self) -> Fit<Single<Scalar<'a, T>>> {
        Fit(Single(self.inner.map(Scalar)))
    }
}

impl<'a, T: ?Sized> P7<Option<&'a T>> {
    #[inline(always)]
    pub fn __section(&self) -> Fit<Single<&'a T>> {
        Fit(Single(self.inner))
    }
}

// Whether a block's context leaves `this`, and whether it leaves bare names, to the one outside.

impl P0<Option<&()>> {
    #[inline(always)]
    pub fn __keeps(&self) -> (Kept, Kept) {
        (Kept, Kept)
    }
}

impl<T: ?Sized> P1<Option<&Scalar<'_, T>>> {
    #[inline(always)]
    pub fn __keeps(&self) -> (Replaced, Kept) {
        (Replaced, Kept)
    }
}

impl<T: ?Sized> P3<Option<&Decided<'_, T>>> {
    #[inline(always)]
    pub fn __keeps(&self) -> (KeptIf, KeptIf) {
        (
            KeptIf(self.inner.is_some_and(|given| given.keeps_this)),
            KeptIf(self.inner.is_some_and(|given| given.keeps_names)),
        )
    }
}

impl<T: ?Sized> P4<Option<&T>> {
    #[inline(always)]
    pub fn __keeps(&self) -> (Replaced, Replaced) {
        (Replaced, Replaced)
    }
}
