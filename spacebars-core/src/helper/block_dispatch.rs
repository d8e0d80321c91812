//! What runs a block that is not built in: a block helper, a component, or a Handlebars section.

use std::marker::PhantomData;

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::Escape;

use super::variables::{Variables, note_turn};
use crate::adapter::{Val, Wrapper, maybe, null};
use crate::buffer::{Buffer, Cursor};
use crate::error::ErrorInternals;
use crate::status::Site;
use crate::template::{Branch, Content};
use crate::trusted::Trust;
use crate::value::traits::Dynamic;
use crate::value::{AsValue, Kind, Nothing, Object, Printable, Value, ValueInternals};
use crate::{Error, Template};

/// Only a block helper or a component can run the block.
#[derive(Clone, Copy)]
pub struct NoData;
/// Lets a helper that returns a `bool` open a block, as in `{{#eq a b}}`.
#[derive(Clone, Copy)]
pub struct OrBool;
/// Lets any value open a block, as a Handlebars section does.
#[derive(Clone, Copy)]
pub struct AnyData;

/// Lets a helper that returns a printable value open a block. Handlebars prints the value and skips
/// the content.
#[derive(Clone, Copy)]
pub struct OrValue;

pub trait AcceptsBool: Copy {}
impl AcceptsBool for OrValue {}
impl AcceptsBool for OrBool {}
impl AcceptsBool for AnyData {}

/// Where a block stands.
#[derive(Clone, Copy)]
pub struct BlockSite<'s> {
    pub inverse: Option<Branch<'s>>,
    /// How values are escaped, if any may be written.
    pub escape: Option<Escape>,
    pub dialect: Dialect,
    pub position: &'s str,
}

impl BlockSite<'_> {
    #[inline]
    pub fn inverse(self, cursor: &mut Cursor<'_, '_>) {
        if let Some(inverse) = self.inverse {
            cursor.lend(inverse);
        }
    }

    pub fn write(self, buffer: &mut Buffer<'_>, value: Value<'_>) {
        let Some(escape) = self.escape else {
            let place = "among attributes, and in a URL, script or style";
            let message = format!("{place}, a block helper can only render its content");
            return buffer.status.at(self.position).fail(Error::data(message));
        };
        // Captured text is escaped already, and Handlebars keeps the references in markup.
        let is_markup = matches!(value.0, Kind::Trusted(Trust::Markup, _));
        let dialect = if is_markup { Dialect::Handlebars } else { self.dialect };
        buffer.print(value, escape, dialect, self.position);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn component<T: Template + ?Sized>(
        self,
        cursor: &mut Cursor<'_, '_>,
        template: &T,
        main: Branch<'_>,
    ) {
        if self.escape == Some(Escape::Raw)
            || self.escape == Some(Escape::Markup) && template.__about().is_markup()
        {
            cursor.embed(
                template,
                Content { main: Some(main), inverse: self.inverse },
                self.position,
            );
        } else {
            misplaced_component(cursor.buffer().status.at(self.position));
        }
    }
}

#[cold]
fn misplaced_component(site: Site<'_>) {
    site.fail(Error::data(
        "a component must be an HTML template, and stand where an element could",
    ));
}

/// Where a turn stands, if it is a list's item. `Sets` is [`Variables`] or `()`.
pub struct Turn<'v, Sets = ()> {
    pub in_list: bool,
    pub index: usize,
    pub first: bool,
    pub last: bool,
    variables: Option<Object<'v>>,
    sets: PhantomData<Sets>,
}

impl<'v, Sets> Turn<'v, Sets> {
    /// The `@` variables that the block sets, or nothing.
    pub fn set(&self) -> Value<'_> {
        self.variables.as_value()
    }

    #[inline]
    pub fn alone(variables: Option<Object<'v>>) -> Self {
        Self { in_list: false, index: 0, first: false, last: false, variables, sets: PhantomData }
    }
}

impl Turn<'_> {
    /// The type says that there are none, so that the loop's variables outside keep theirs.
    #[inline]
    pub fn variables(&self) -> Val<'static, Nothing> {
        null()
    }
}

impl<'v> Turn<'v, Variables> {
    #[inline]
    pub fn variables(&self) -> Val<'_, Object<'v>> {
        maybe(self.variables.as_ref())
    }
}

/// Runs a block's content.
pub trait RunBlock {
    /// The context that it gives the content. `()` keeps the one outside.
    type Given: ?Sized;
    /// See [`Turn`].
    type Sets;

    fn run_block(
        self,
        site: BlockSite<'_>,
        cursor: &mut Cursor<'_, '_>,
        main: impl Fn(&mut Cursor<'_, '_>, &Self::Given, Turn<'_, Self::Sets>),
    );
}

/// Runs a block. A live view records what it writes as one list.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_block<P: RunBlock>(
    runner: P,
    site: BlockSite<'_>,
    cursor: &mut Cursor<'_, '_>,
    main: impl Fn(&mut Cursor<'_, '_>, &P::Given, Turn<'_, P::Sets>),
) {
    let is_recording = cursor.buffer().is_recording();
    let list = cursor.tape().filter(|_| is_recording).map(|(tape, _)| tape.open_list());
    runner.run_block(site, cursor, main);
    if let (Some(list), Some((tape, _))) = (list, cursor.tape()) {
        tape.close(list);
    }
}

/// [`run_block`] for the interpreter, which keeps no cursor.
pub fn run_block_in<P: RunBlock>(
    runner: P,
    site: BlockSite<'_>,
    buffer: &mut Buffer<'_>,
    main: impl Fn(&mut Buffer<'_>, &P::Given, Turn<'_, P::Sets>),
) {
    buffer.with_cursor(|cursor| {
        run_block(runner, site, cursor, |cursor, given, turn| {
            cursor.with(|buffer| main(buffer, given, turn));
        });
    });
}

fn run_list<I: Iterator>(
    items: I,
    site: BlockSite<'_>,
    cursor: &mut Cursor<'_, '_>,
    main: impl Fn(&mut Cursor<'_, '_>, I::Item, Turn<'_>),
) {
    let mut items = items.enumerate().peekable();
    if items.peek().is_none() {
        site.inverse(cursor);
    }
    while let Some((index, item)) = items.next().filter(|_| !cursor.buffer().status.failed()) {
        let _noted = note_turn(index, index.as_value(), items.peek().is_none());
        main(
            cursor,
            item,
            Turn {
                in_list: true,
                index,
                first: index == 0,
                last: items.peek().is_none(),
                ..Turn::alone(None)
            },
        );
    }
}

/// Runs the content once with this context, or else the `else` branch.
pub struct Single<G>(pub Option<G>);

impl<G> RunBlock for Single<G> {
    type Given = G;
    type Sets = ();

    #[inline]
    fn run_block(
        self,
        site: BlockSite<'_>,
        cursor: &mut Cursor<'_, '_>,
        main: impl Fn(&mut Cursor<'_, '_>, &G, Turn<'_>),
    ) {
        match self.0 {
            Some(given) => main(cursor, &given, Turn::alone(None)),
            None => site.inverse(cursor),
        }
    }
}

pub struct Listed<I>(pub Option<I>);

impl<I: IntoIterator> RunBlock for Listed<I> {
    type Given = I::Item;
    type Sets = ();

    #[inline]
    fn run_block(
        self,
        site: BlockSite<'_>,
        cursor: &mut Cursor<'_, '_>,
        main: impl Fn(&mut Cursor<'_, '_>, &I::Item, Turn<'_>),
    ) {
        run_list(self.0.into_iter().flatten(), site, cursor, |cursor, item, turn| {
            main(cursor, &item, turn)
        });
    }
}

/// A context that is `this`, but that leaves other names to the context outside.
pub struct Scalar<'a, T: ?Sized>(pub &'a T);

impl<T: ?Sized> Wrapper for Scalar<'_, T> {
    type Inner = T;

    #[inline]
    fn inside(&self) -> Option<&T> {
        Some(self.0)
    }
}

/// A context from JSON, with what it leaves to the context outside.
pub struct Decided<'a, T: ?Sized> {
    value: Option<&'a T>,
    pub keeps_this: bool,
    pub keeps_names: bool,
}

impl<T: ?Sized> Wrapper for Decided<'_, T> {
    type Inner = T;

    #[inline]
    fn inside(&self) -> Option<&T> {
        self.value
    }
}

pub struct Undecided<'a, T>(pub Option<&'a T>);

impl<'a, T: Dynamic> RunBlock for Undecided<'a, T> {
    type Given = Decided<'a, T::Item>;
    type Sets = ();

    fn run_block(
        self,
        site: BlockSite<'_>,
        cursor: &mut Cursor<'_, '_>,
        main: impl Fn(&mut Cursor<'_, '_>, &Self::Given, Turn<'_>),
    ) {
        let Some(data) = self.0.filter(|data| !data.as_value().is_absent()) else {
            return site.inverse(cursor);
        };
        match (data.as_value().plain(), data.items()) {
            (Kind::List(_), Some(items)) => {
                run_list(items, site, cursor, |cursor, (_, item), turn| {
                    main(
                        cursor,
                        &Decided { value: Some(item), keeps_this: false, keeps_names: false },
                        turn,
                    );
                })
            }
            (kind, entries) => {
                let given = Decided {
                    value: data.itself(),
                    keeps_this: matches!(kind, Kind::Bool(_)),
                    keeps_names: entries.is_none(),
                };
                main(cursor, &given, Turn::alone(None));
            }
        }
    }
}

pub struct Component<'a, T: ?Sized>(pub Option<&'a T>);

impl<T: Template + ?Sized> RunBlock for Component<'_, T> {
    type Given = ();
    type Sets = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_block(
        self,
        site: BlockSite<'_>,
        cursor: &mut Cursor<'_, '_>,
        main: impl Fn(&mut Cursor<'_, '_>, &(), Turn<'_>),
    ) {
        match self.0 {
            Some(template) => {
                // Only an argument can have an attribute.
                let content = std::convert::identity(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |cursor: &mut Cursor<'_, '_>| main(cursor, &(), Turn::alone(None)),
                );
                site.component(cursor, template, &content)
            }
            None => site.inverse(cursor),
        }
    }
}

/// A helper's result in place of the block. A boolean picks a branch instead.
pub struct Written<A>(pub A);

impl<A: Printable> RunBlock for Written<A> {
    type Given = ();
    type Sets = ();

    fn run_block(
        self,
        site: BlockSite<'_>,
        cursor: &mut Cursor<'_, '_>,
        main: impl Fn(&mut Cursor<'_, '_>, &(), Turn<'_>),
    ) {
        match self.0.value().as_bool() {
            Some(is_true) => Single(is_true.then_some(())).run_block(site, cursor, main),
            None => cursor.with(|buffer| site.write(buffer, self.0.value())),
        }
    }
}
