//! How an [`Out`] writes the value of a tag: inline where it is a common one, and otherwise through
//! the general writers.

use spacebars_shared::attribute::UrlRule;
use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::Escape;

use super::attribute;
use super::context::write_script;
use super::quick::is_harmless_url;
use super::sink::{Out, Sink};
use super::value::kernel;
use crate::adapter::class::{Arg, Held, Readable};
use crate::buffer::Cursor;
use crate::value::stringify::ToJson;
use crate::value::{Kind, Printable, Typed, Value};

/// Gives `visit` back. Only as an argument can a closure have an attribute.
#[inline(always)]
fn inlined<F: FnMut(Value<'_>)>(visit: F) -> F {
    visit
}

// Forcing these inline in a debug build would only make it slow to compile.
impl<S: Sink> Out<'_, '_, S> {
    /// A value between two fixed texts, anywhere but where [`Out::json`] is for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn print<V: Typed>(
        &mut self,
        before: &str,
        value: V,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        self.print_value::<V, false>(before, value.value(), after, escape, dialect, position);
    }

    /// As [`Out::print`], where `escape` is one of those for HTML alone. Most tags are, and this
    /// spares them the compiling of the other places' code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn print_html<V: Typed>(
        &mut self,
        before: &str,
        value: V,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        self.print_value::<V, true>(before, value.value(), after, escape, dialect, position);
    }

    /// As [`Out::print`], for the `value` of a `V`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn print_value<V: Typed, const IS_HTML: bool>(
        &mut self,
        before: &str,
        value: Value<'_>,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        debug_assert!(!IS_HTML || matches!(escape, Escape::Markup | Escape::Text | Escape::Choice));
        if !S::RECORDS {
            return self.write::<V, IS_HTML>(before, value, after, escape, dialect, position);
        }
        // Choosing the texts while rendering would keep their copies from being inlined.
        self.fixed(before);
        self.write::<V, IS_HTML>("", value, "", escape, dialect, position);
        self.fixed(after);
    }

    /// As [`Out::print`], for what may be the pieces of a `concat` or a `join`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn print_pieces<'v, T: ?Sized, C>(
        &mut self,
        before: &str,
        value: Arg<'v, T, C>,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) where
        Held<'v, T, C>: Readable,
    {
        let (true, Some(kernel), Some(text)) =
            (Held::<'v, T, C>::IS_IN_PIECES, kernel(escape, dialect), value.0)
        else {
            return self.print(before, value, after, escape, dialect, position);
        };
        self.fixed(before);
        text.each_piece(&mut inlined(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |piece| self.at.cursor.piece(piece, kernel, position),
        ));
        self.record_value();
        self.fixed(after);
    }

    /// As [`Out::print`], through one copy of its code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn print_apart(
        &mut self,
        before: &str,
        value: impl Printable,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        let value = value.value();
        self.at.cursor.lend(|cursor| {
            Out::<S>::print_to(cursor, [before, after], value, escape, dialect, position)
        });
    }

    #[inline(never)]
    fn print_to(
        cursor: &mut Cursor<'_, '_>,
        [before, after]: [&str; 2],
        value: Value<'_>,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        let mut out = Out::<S>::resume(cursor);
        out.print(before, value, after, escape, dialect, position);
        out.finish();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<V: Typed, const IS_HTML: bool>(
        &mut self,
        before: &str,
        value: Value<'_>,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        // Whether a value needs percent-encoding can depend on the values before it.
        if const { !IS_HTML }
            && let Escape::UrlPart(rule) | Escape::EncodedPart(rule) | Escape::UrlName(rule) =
                escape
        {
            self.at.cursor.push(before);
            if !(self.at.cursor.is_before_query(rule)
                && self.at.cursor.try_value::<V, true>(
                    ["", after],
                    value,
                    Escape::Text,
                    dialect,
                    position,
                ))
            {
                self.at.cursor.with(|buffer| buffer.print(value, escape, dialect, position));
                self.at.cursor.push(after);
            }
            return;
        }
        if self.at.cursor.try_value::<V, IS_HTML>([before, after], value, escape, dialect, position)
        {
            return self.record_value();
        }
        self.at.cursor.push(before);
        self.at.cursor.with(|buffer| buffer.print(value, escape, dialect, position));
        self.at.cursor.push(after);
    }

    /// A value that is all of a URL attribute, between the fixed texts around that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn url<V: Typed>(
        &mut self,
        before: &str,
        value: V,
        after: &str,
        rule: UrlRule,
        dialect: Dialect,
        position: &str,
    ) {
        let value = value.value();
        if is_harmless_url(value, rule) {
            return self.print_value::<V, true>(
                before,
                value,
                after,
                Escape::Text,
                dialect,
                position,
            );
        }
        self.at.cursor.push(before);
        self.at.cursor.with(|buffer| match value.0 {
            Kind::Display(value) => attribute::show_url(buffer, value, rule, dialect, position),
            _ => {
                let written =
                    attribute::write_whole(buffer, value, Escape::Text, Some(rule), dialect);
                buffer.status.at(position).ok(written);
            }
        });
        self.at.cursor.push(after);
    }

    /// A value in a script, between two fixed texts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn json(
        &mut self,
        before: &str,
        value: impl ToJson,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        if !self.is_recording()
            && let Some(value) = value.known()
            && self.at.cursor.try_json([before, after], value, escape)
        {
            return;
        }
        self.fixed(before);
        self.at.cursor.with(|buffer| {
            buffer.as_one_value(|buffer| {
                let written = write_script(buffer, &value, escape, dialect);
                buffer.status.at(position).ok(written);
            });
        });
        self.fixed(after);
    }
}
