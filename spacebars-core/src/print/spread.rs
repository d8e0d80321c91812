//! Attribute maps: `<div {{attributes}}>`.

use spacebars_shared::attribute::{Role, is_choice, is_name_char, role};
use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Escape, Host, XmlContext};
use spacebars_shared::libraries::Libraries;

use super::merge::{Earlier, Merged, Place, Replacer, try_add_classes};
use super::{attribute, xml};
use crate::Error;
use crate::attribute_source::AttributeSource;
use crate::buffer::{Buffer, Gap};
use crate::error::{ErrorInternals, quoted};
use crate::trusted::Trust;
use crate::value::{AsValue, Kind, Printable, Scratch, Value, ValueInternals};

/// Something that gives attributes.
pub trait GivesAttributes {
    /// Visits each name, with its value unless it stands alone.
    fn each(
        &self,
        visit: &mut impl FnMut(&str, Option<Value<'_>>, AttributeSource),
    ) -> Result<(), Error>;
}

impl<P: Printable> GivesAttributes for P {
    fn each(
        &self,
        visit: &mut impl FnMut(&str, Option<Value<'_>>, AttributeSource),
    ) -> Result<(), Error> {
        let value = self.value();
        match value.as_str() {
            Some("") => {}
            Some(name) => visit(name, None, AttributeSource::Map),
            None if value.is_absent()
                || value.for_each_entry(|name, value| {
                    visit(name, Some(value), AttributeSource::Map)
                }) => {}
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

/// A name, its value unless it stands alone, and where they come from.
type Given<'a> = (&'a str, Option<Value<'a>>, AttributeSource);

/// Writes `attributes`. Only Spacebars gives `merged`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write(
    buffer: &mut Buffer<'_>,
    attributes: &impl GivesAttributes,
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
    let mut replacer = merged.map(Replacer::new);
    let mut absent_value = None;
    let result = attributes.each(&mut |name, value, source| {
        let is_text = || {
            source == AttributeSource::Unchecked || role(element.0, name, element.1) == Role::Text
        };
        let place = match &mut replacer {
            Some(replacer) => replacer.quick_place(buffer.text, name),
            None if source == AttributeSource::Map => Place::End,
            None => Place::Unknown,
        };
        let is_written = match (value.map(Value::plain), place) {
            (Some(Kind::Text(text)), Place::End) => {
                is_text() && buffer.try_attribute(gap, name, text, dialect)
            }
            // The name of such a keyword is known to be valid.
            (Some(Kind::Unsigned(number)), Place::End) if source == AttributeSource::Unchecked => {
                buffer.with_cursor(|cursor| {
                    cursor.word(" ", name, "=\"");
                    cursor.number("", None, number, 0, "\"");
                });
                true
            }
            (Some(Kind::Text(text)), Place::Taken(earlier)) => {
                Earlier::of(name, source) == Earlier::Classes
                    && try_add_classes(buffer.text, earlier, text)
            }
            _ => false,
        };
        if is_written {
            gap = Gap::Space;
        } else {
            if source != AttributeSource::Map && name.eq_ignore_ascii_case("value") {
                absent_value =
                    value.filter(|value| value.is_absent()).map(|value| value.is_nothing());
            }
            site.ok(write_one(buffer, element, (name, value, source), replacer.as_mut(), &mut gap));
        }
    });
    if let Some(replacer) = replacer {
        replacer.finish(buffer.text);
    }
    // Without a value these would send "on" or their label. A `type` may come after the `value`.
    if let Some(is_nothing) = absent_value
        && merged.is_some_and(|merged| merged.is_choice_without_value(element.0, buffer.text))
    {
        buffer.push(if is_nothing { " value=\"\"" } else { " value=\"false\"" });
    }
    site.ok(result);
}

#[inline(never)]
fn write_one(
    buffer: &mut Buffer<'_>,
    element: (&str, Libraries),
    (name, value, source): Given<'_>,
    replacer: Option<&mut Replacer<'_>>,
    gap: &mut Gap,
) -> Result<(), Error> {
    if name.is_empty() || !name.chars().all(is_name_char) {
        return Err(Error::data(format!("{} is not an attribute name", quoted(name))));
    }
    if source != AttributeSource::Map && replacer.is_none() {
        return Err(Error::data(
            "`Attributes` are merged with an element's own, which only a Spacebars template does",
        ));
    }
    let earlier = Earlier::of(name, source);
    let Some(removes) = removes(element, (name, value, source)) else { return Ok(()) };
    let mut classes = Scratch::default();
    let value = match value {
        Some(list) if earlier == Earlier::Classes && join_classes(list, &mut classes.0)? => {
            Some(classes.as_value())
        }
        other => other,
    };
    let start = buffer.hold();
    let mut result = Ok(());
    if !removes {
        buffer.push(if std::mem::replace(gap, Gap::Space) == Gap::Space { " " } else { "" });
        buffer.push(name);
        let dialect = if replacer.is_some() { Dialect::Spacebars } else { Dialect::Handlebars };
        result = write_value(buffer, element, (name, value, source), dialect);
    }
    if let Some(replacer) = replacer {
        if replacer.merged.is_xml {
            result = result.and(xml::finish(buffer, start, XmlContext::Attribute));
        }
        replacer.place(buffer.text, start, name, earlier);
    }
    buffer.release();
    result
}

/// Whether an attribute with this value removes an earlier one, rather than being written. Nothing
/// if it does neither.
fn removes(element: (&str, Libraries), (name, value, source): Given<'_>) -> Option<bool> {
    let Some(value) = value.filter(|value| value.is_absent()) else { return Some(false) };
    match source {
        // Without its `x-show="false"` an element would be shown.
        AttributeSource::Keyword
            if matches!(role(element.0, name, element.1), Role::Expression(_)) =>
        {
            Some(false)
        }
        _ if value.is_nothing() || Earlier::of(name, source) != Earlier::Replaced => None,
        AttributeSource::Map => Some(true),
        // As in a tag's own attribute, a keyword's `false` may be a choice.
        _ => Some(!is_choice(element.0, name)),
    }
}

/// Writes the items of a list of classes with spaces between them. Says whether `value` is a list.
fn join_classes(value: Value<'_>, out: &mut String) -> Result<bool, Error> {
    let mut written = Ok(());
    let is_list = value.for_each_item(|class| {
        if written.is_ok() && !class.is_absent() {
            written = class.with_text(|text| {
                out.push_str(if out.is_empty() || text.is_empty() { "" } else { " " });
                out.push_str(text);
            });
        }
    });
    written.map(|()| is_list)
}

fn write_value(
    buffer: &mut Buffer<'_>,
    element: (&str, Libraries),
    (name, given, source): Given<'_>,
    dialect: Dialect,
) -> Result<(), Error> {
    let value = given.unwrap_or("".as_value());
    let role = match source {
        AttributeSource::Unchecked => Role::Text,
        _ => role(element.0, name, element.1),
    };
    let is_json = matches!(value.0, Kind::Trusted(Trust::Json, _));
    let escape = match (role, value.0) {
        _ if dialect == Dialect::Handlebars && given.is_none() => return Ok(()),
        (
            Role::Handler | Role::Script(_) | Role::Expression(_) | Role::Json,
            Kind::Trusted(Trust::Script, _),
        ) => Escape::Text,
        (Role::Handler | Role::Script(_) | Role::Expression(_), _)
            if source == AttributeSource::Keyword && (value.as_str().is_none() || is_json) =>
        {
            Escape::ScriptCode(Host::Attribute)
        }
        // A name alone, such as `x-data`, runs nothing.
        (Role::Script(_) | Role::Expression(_), _) if value.as_str() == Some("") => Escape::Text,
        (Role::Json, _) if is_json || value.as_str().is_none() => Escape::ScriptCode(Host::Htmx),
        (
            Role::Handler | Role::Script(_) | Role::Expression(_) | Role::Json | Role::Document,
            _,
        ) => {
            let (giver, what) = match source {
                AttributeSource::Map => ("an attribute map", "that attribute"),
                _ => ("data", "its value"),
            };
            return Err(Error::data(format!(
                "{giver} cannot set `{name}`, which runs script; write {what} in the template, or \
                 give a `TrustedScript`"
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

        impl<'a, T: ?Sized> GivesAttributes for $name<'a, T>
        where
            &'a T: IntoIterator<Item: Pair<Value: $bound>>,
        {
            #[inline]
            fn each(
                &self,
                visit: &mut impl FnMut(&str, Option<Value<'_>>, AttributeSource),
            ) -> Result<(), Error> {
                let Some(pairs) = self.0 else { return Ok(()) };
                for pair in pairs {
                    let (name, $value) = pair.parts();
                    visit(name, Some($read), AttributeSource::Map);
                }
                Ok(())
            }
        }
    };
}

pairs!(Pairs: AsValue, |value| value.as_value());
pairs!(ShownPairs: std::fmt::Display, |value| Value(Kind::Display(value)));
