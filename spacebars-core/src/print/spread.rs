//! Attribute maps: `<div {{attributes}}>`.

use spacebars_shared::attribute::is_choice;
use std::cell::Cell;
use std::ops::Range;

use spacebars_shared::attribute::{Role, is_name_char, name_bit, role};
use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Escape, Host};
use spacebars_shared::libraries::Libraries;

use super::attribute;
use crate::Error;
use crate::buffer::{Buffer, Gap};
use crate::error::quoted;
use crate::trusted::Trust;
use crate::value::{AsValue, Kind, Printable, Scratch, Value};

/// Something that gives attributes.
pub trait Attributes {
    /// Visits each name, with its value unless it stands alone.
    fn each(&self, visit: &mut impl FnMut(&str, Option<Value<'_>>)) -> Result<(), Error>;
}

impl<P: Printable> Attributes for P {
    fn each(&self, visit: &mut impl FnMut(&str, Option<Value<'_>>)) -> Result<(), Error> {
        let value = self.value();
        match value.as_str() {
            Some("") => {}
            Some(name) => visit(name, None),
            None if value.is_absent()
                || value.entries(&mut |name, value| visit(name, Some(value))) => {}
            None => {
                return Err(Error::data(format!(
                    "attributes must be a map or one name, but this is {}",
                    value.describe()
                )));
            }
        }
        Ok(())
    }
}

/// The attributes of a Spacebars tag, which its maps may replace.
pub struct Merged {
    /// The offset where they start.
    start: usize,
    /// The [`name_bit`] of each that may have been written.
    names: Cell<u64>,
}

impl Merged {
    #[inline]
    pub(crate) fn new(start: usize, names: u64) -> Self {
        Self { start, names: Cell::new(names) }
    }

    /// Notes `name`, and says whether it is sure to be new.
    #[inline]
    fn add(&self, name: &str) -> bool {
        let bit = name_bit(name);
        self.names.replace(self.names.get() | bit) & bit == 0
    }
}

/// Writes `attributes`. Only Spacebars gives `merged`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write(
    buffer: &mut Buffer<'_>,
    attributes: &impl Attributes,
    element: (&str, Libraries),
    merged: Option<&Merged>,
    position: &str,
) {
    let (mut gap, dialect) = if merged.is_some() {
        (Gap::Space, Dialect::Spacebars)
    } else {
        (Gap::Nothing, Dialect::Handlebars)
    };
    let (site, start) = (buffer.status.at(position), merged.map(|merged| merged.start));
    let result = attributes.each(&mut |name, value| {
        let is_new = merged.is_none_or(|merged| merged.add(name));
        match value.map(Value::plain) {
            Some(Kind::Text(text))
                if is_new
                    && role(element.0, name, element.1) == Role::Text
                    && buffer.try_attribute(gap, name, text, dialect) =>
            {
                gap = Gap::Space;
            }
            _ => drop(site.ok(write_one(buffer, element, (name, value), start, &mut gap))),
        }
    });
    site.ok(result);
}

#[inline(never)]
fn write_one(
    buffer: &mut Buffer<'_>,
    element: (&str, Libraries),
    (name, value): (&str, Option<Value<'_>>),
    merged: Option<usize>,
    gap: &mut Gap,
) -> Result<(), Error> {
    if name.is_empty() || !name.chars().all(is_name_char) {
        return Err(Error::data(format!("{} is not an attribute name", quoted(name))));
    }
    if value.is_some_and(|value| value.is_nothing()) {
        return Ok(());
    }
    let (start, mut result) = (buffer.hold(), Ok(()));
    if !value.is_some_and(Value::is_absent) {
        buffer.push(if std::mem::replace(gap, Gap::Space) == Gap::Space { " " } else { "" });
        buffer.push(name);
        let dialect = if merged.is_some() { Dialect::Spacebars } else { Dialect::Handlebars };
        result = write_value(buffer, element, name, value, dialect);
    }
    let first = merged.unwrap_or(start);
    let earlier = written(&buffer.text.as_bytes()[first..start])
        .find(|(other, _)| other.eq_ignore_ascii_case(name.as_bytes()))
        .map(|(_, range)| range);
    if let Some(earlier) = earlier {
        let mut new = Scratch::default();
        new.0.push_str(&buffer.text[start..]);
        buffer.text.truncate(start);
        buffer.text.replace_range(first + earlier.start..first + earlier.end, &new.0);
    }
    buffer.release();
    result
}

fn write_value(
    buffer: &mut Buffer<'_>,
    element: (&str, Libraries),
    name: &str,
    given: Option<Value<'_>>,
    dialect: Dialect,
) -> Result<(), Error> {
    let value = given.unwrap_or("".as_value());
    let role = role(element.0, name, element.1);
    let escape = match (role, value.0) {
        _ if dialect == Dialect::Handlebars && given.is_none() => return Ok(()),
        (
            Role::Handler | Role::Script(_) | Role::Expression(_) | Role::Json,
            Kind::Trusted(Trust::Script, _),
        ) => Escape::Text,
        // A name alone, such as `x-data`, runs nothing.
        (Role::Script(_) | Role::Expression(_), _) if value.as_str() == Some("") => Escape::Text,
        (Role::Json, Kind::Trusted(Trust::Json, _)) => Escape::ScriptCode(Host::Htmx),
        (Role::Json, _) if value.as_str().is_none() => Escape::ScriptCode(Host::Htmx),
        (
            Role::Handler | Role::Script(_) | Role::Expression(_) | Role::Json | Role::Document,
            _,
        ) => {
            return Err(Error::data(format!(
                "an attribute map cannot set `{name}`, which runs script; write that attribute in \
                 the template, or give a `TrustedScript`"
            )));
        }
        (Role::Trigger, _) => Escape::Trigger,
        (Role::Style, _) => Escape::StyleDeclarations(Host::Attribute),
        (Role::Text, _) if is_choice(element.0, name) => Escape::Choice,
        (Role::Text | Role::Url(_), _) => Escape::Text,
    };
    buffer.push("=\"");
    let written = attribute::write_whole(
        buffer,
        value,
        escape,
        if let Role::Url(rule) = role { Some(rule) } else { None },
        dialect,
    );
    buffer.push("\"");
    written
}

/// The name and the extent of each of these normalised attributes.
fn written(bytes: &[u8]) -> impl Iterator<Item = (&[u8], Range<usize>)> {
    let until = |from: usize, ends: [u8; 2]| {
        bytes[from..]
            .iter()
            .position(|byte| *byte == ends[0] || *byte == ends[1])
            .map_or(bytes.len(), |length| from + length)
    };
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = Some(end).filter(|start| *start < bytes.len())?;
        let name_end = until(start + 1, *b" =");
        end = if bytes[name_end..].starts_with(b"=\"") {
            bytes.len().min(until(name_end + 2, *b"\"\"") + 1)
        } else {
            name_end
        };
        Some((&bytes[start + 1..name_end], start..end))
    })
}

/// A name and a value, from a map or from a list of tuples.
pub trait Pair {
    /// The value's type.
    type Value;

    /// Both.
    fn parts(&self) -> (&str, &Self::Value);
}

impl<K: AsRef<str>, V> Pair for (K, V) {
    type Value = V;

    fn parts(&self) -> (&str, &V) {
        (self.0.as_ref(), &self.1)
    }
}

impl<P: Pair> Pair for &P {
    type Value = P::Value;

    fn parts(&self) -> (&str, &P::Value) {
        P::parts(self)
    }
}

macro_rules! pairs {
    ($name:ident: $bound:path, |$value:ident| $read:expr) => {
        #[doc = concat!("Pairs whose values are `", stringify!($bound), "`.")]
        pub struct $name<'a, T: ?Sized>(pub(crate) Option<&'a T>);

        impl<'a, T: ?Sized> Attributes for $name<'a, T>
        where
            &'a T: IntoIterator<Item: Pair<Value: $bound>>,
        {
            #[inline]
            fn each(&self, visit: &mut impl FnMut(&str, Option<Value<'_>>)) -> Result<(), Error> {
                let Some(pairs) = self.0 else { return Ok(()) };
                for pair in pairs {
                    let (name, $value) = pair.parts();
                    visit(name, Some($read));
                }
                Ok(())
            }
        }
    };
}

pairs!(Pairs: AsValue, |value| value.as_value());
pairs!(ShownPairs: std::fmt::Display, |value| Value(Kind::Display(value)));
