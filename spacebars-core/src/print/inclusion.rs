//! A template inside another, as a component or as `{{> name}}` where the name is data.

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Enclosure, Escape};

use crate::adapter::{Arg, class};
use crate::buffer::Cursor;
use crate::template::{Content, Template};
use crate::value::Printable;

impl Cursor<'_, '_> {
    /// Writes a template inside the one that is being written. If its type is known, both it and
    /// its content can be compiled into the caller.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn embed<T: Template + ?Sized>(
        &mut self,
        template: &T,
        content: Content<'_>,
        position: &str,
    ) {
        let outer = *self.enclosure();
        *self.enclosure() = outer.with(Enclosure::TEMPLATE);
        self.buffer().status.nested(
            position,
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                self.lend(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |cursor| match cursor.buffer().is_recording() {
                        true => record(&template, cursor, content),
                        false => template.__write(cursor, content),
                    },
                );
            },
        );
        *self.enclosure() = outer;
    }
}

/// Kept out of line, so that a component is not compiled into its caller twice.
#[inline(never)]
fn record(template: &dyn Template, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
    template.__record(cursor, content);
}

/// What an inclusion can name.
pub trait Included {
    /// Writes it where an element could stand.
    fn include(self, cursor: &mut Cursor<'_, '_>, position: &str);
}

#[inline(always)]
fn print(value: impl Printable, cursor: &mut Cursor<'_, '_>, position: &str) {
    cursor.with(|buffer| buffer.print(value.value(), Escape::Markup, Dialect::Spacebars, position));
}

/// A template whose type is known is called directly.
impl<T: Template + ?Sized> Included for Arg<'_, T, class::Nested> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn include(self, cursor: &mut Cursor<'_, '_>, position: &str) {
        match self.get() {
            Some(template) if template.__about().is_markup() => {
                cursor.embed(template, Content::NONE, position);
            }
            _ => print(self, cursor, position),
        }
    }
}

macro_rules! printed {
    ($($class:ident),*) => {$(
        impl<T: ?Sized> Included for Arg<'_, T, class::$class>
        where
            Self: Printable,
        {
            fn include(self, cursor: &mut Cursor<'_, '_>, position: &str) {
                print(self, cursor, position);
            }
        }
    )*};
}

printed!(Void, Dynamic, Mixed);
