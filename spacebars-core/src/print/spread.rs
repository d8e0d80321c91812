//! Attribute maps: `<div {{attributes}}>`.

use super::xml;
use spacebars_shared::attribute::is_choice;
use spacebars_shared::escape::XmlContext;
use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::Range;

use spacebars_shared::attribute::{Role, is_name_char, name_bit, role};
use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Escape, Host};
use spacebars_shared::libraries::Libraries;

use super::attribute;
use crate::Error;
use crate::buffer::{Buffer, Gap};
use crate::error::{ErrorInternals, quoted};
use crate::trusted::Trust;
use crate::value::{AsValue, Kind, Printable, Scratch, Value, ValueInternals};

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
                || value.for_each_entry(|name, value| visit(name, Some(value))) => {}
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
    is_xml: bool,
}

impl Merged {
    #[inline]
    pub(crate) fn new(start: usize, names: u64, is_xml: bool) -> Self {
        Self { start, names: Cell::new(names), is_xml }
    }

    /// Notes `name`, and says whether it is sure to be new.
    #[inline]
    fn add(&self, name: &str) -> bool {
        let bit = name_bit(name);
        self.names.replace(self.names.get() | bit) & bit == 0
    }
}

/// How many names of one map are searched for in the text, which allocates nothing. For more, an
/// [`AttributeIndex`] is made.
const SEARCHES: usize = 32;

/// Puts each attribute of one map in the place of an earlier one of its name.
struct Replacer<'m> {
    merged: &'m Merged,
    searches: usize,
    /// While there is one, it has the tag's attributes, and the buffer has none.
    index: Option<Box<AttributeIndex>>,
}

impl Replacer<'_> {
    /// Places the attribute that ends `text` from `start` on. If that is empty, it removes `name`.
    fn place(&mut self, text: &mut String, start: usize, name: &str) {
        let first = self.merged.start;
        if self.searches == SEARCHES {
            let index =
                self.index.get_or_insert_with(|| Box::new(AttributeIndex::of(&text[first..start])));
            index.set(name, &text[start..]);
            text.truncate(first);
            // From now on no name counts as new, so that all go through the index.
            self.merged.names.set(u64::MAX);
            return;
        }
        self.searches += 1;
        let earlier = written(&text.as_bytes()[first..start])
            .find(|(other, _)| other.eq_ignore_ascii_case(name.as_bytes()));
        if let Some((_, earlier)) = earlier {
            let Scratch(new) = &mut Scratch::default();
            new.push_str(&text[start..]);
            text.truncate(start);
            text.replace_range(first + earlier.start..first + earlier.end, new);
        }
    }
}

/// The attributes of one tag, by name.
#[derive(Default)]
struct AttributeIndex {
    /// Each as it is written. One that was removed is empty.
    attributes: Vec<String>,
    /// The name in lower case, and the place in that list, of each that was not.
    places: BTreeSet<(Vec<u8>, usize)>,
}

impl AttributeIndex {
    fn of(text: &str) -> Self {
        let mut index = Self::default();
        for (name, range) in written(text.as_bytes()) {
            index.places.insert((name.to_ascii_lowercase(), index.attributes.len()));
            index.attributes.push(text[range].to_owned());
        }
        index
    }

    /// Replaces the first attribute of this `name`, or adds one.
    fn set(&mut self, name: &str, attribute: &str) {
        let mut key = (name.as_bytes().to_ascii_lowercase(), 0);
        key.1 = match self.places.range(&key..).next() {
            Some((other, place)) if *other == key.0 => *place,
            _ => {
                self.attributes.push(String::new());
                self.attributes.len() - 1
            }
        };
        attribute.clone_into(&mut self.attributes[key.1]);
        if attribute.is_empty() {
            self.places.remove(&key);
        } else {
            self.places.insert(key);
        }
    }

    #[cold]
    fn write_to(self, text: &mut String) {
        text.extend(self.attributes);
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
    let site = buffer.status.at(position);
    let mut replacer = merged.map(|merged| Replacer { merged, searches: 0, index: None });
    let result = attributes.each(&mut |name, value| {
        let is_new = merged.is_none_or(|merged| merged.add(name) && !merged.is_xml);
        match value.map(Value::plain) {
            Some(Kind::Text(text))
                if is_new
                    && role(element.0, name, element.1) == Role::Text
                    && buffer.try_attribute(gap, name, text, dialect) =>
            {
                gap = Gap::Space;
            }
            _ => {
                site.ok(write_one(buffer, element, (name, value), replacer.as_mut(), &mut gap));
            }
        }
    });
    if let Some(Replacer { index: Some(index), .. }) = replacer {
        index.write_to(buffer.text);
    }
    site.ok(result);
}

#[inline(never)]
fn write_one(
    buffer: &mut Buffer<'_>,
    element: (&str, Libraries),
    (name, value): (&str, Option<Value<'_>>),
    replacer: Option<&mut Replacer<'_>>,
    gap: &mut Gap,
) -> Result<(), Error> {
    if name.is_empty() || !name.chars().all(is_name_char) {
        return Err(Error::data(format!("{} is not an attribute name", quoted(name))));
    }
    if value.is_some_and(|value| value.is_nothing()) {
        return Ok(());
    }
    let start = buffer.hold();
    let mut result = Ok(());
    if !value.is_some_and(Value::is_absent) {
        buffer.push(if std::mem::replace(gap, Gap::Space) == Gap::Space { " " } else { "" });
        buffer.push(name);
        let dialect = if replacer.is_some() { Dialect::Spacebars } else { Dialect::Handlebars };
        result = write_value(buffer, element, name, value, dialect);
    }
    if let Some(replacer) = replacer {
        if replacer.merged.is_xml {
            result = result.and(xml::finish(buffer, start, XmlContext::Attribute));
        }
        replacer.place(buffer.text, start, name);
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
