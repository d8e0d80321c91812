//! [`Attributes`]: the keywords that a component passes on to one of its elements.

use std::fmt;

use crate::attribute_source::AttributeSource;
use crate::print::spread::GivesAttributes;
use crate::value::{AsValue, Value};
use crate::{Error, Truthy};

/// The keywords of a component's tag that name none of its other fields, in the caller's order.
///
/// Mark the field with `#[keywords]`, and write it among an element's attributes. A `class` and a
/// `style` are added to the element's own, and any other attribute replaces that of its name.
///
/// ```
/// use spacebars::{Attributes, Template, template};
///
/// #[derive(Template)]
/// #[template(component, source = r#"<hr class="rule" {{rest}}>"#)]
/// struct Rule<'a> {
///     #[keywords]
///     rest: Attributes<'a>,
/// }
///
/// let page = template!(r#"{{> rule class="thin" aria-hidden="true"}}"#);
/// assert_eq!(page.render()?, r#"<hr class="rule thin" aria-hidden="true">"#);
///
/// let rest = Attributes::default().with("id", "end");
/// assert_eq!(Rule { rest }.render()?, r#"<hr class="rule" id="end">"#);
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Attributes<'a>(pub(crate) Vec<(&'a str, Value<'a>, AttributeSource)>);

impl<'a> Attributes<'a> {
    /// Adds an attribute. Its value is escaped as data is.
    #[must_use]
    pub fn with(mut self, name: &'a str, value: &'a (impl AsValue + ?Sized)) -> Self {
        self.0.push((name, value.as_value(), AttributeSource::Keyword));
        self
    }

    /// The value that is given for `name`, or nothing. Of several, as a `class` may have, it is
    /// the last. A template writes `{{rest.get "id"}}`.
    #[must_use]
    pub fn get(&self, name: &str) -> Value<'a> {
        let given = self.0.iter().filter(|(_, value, _)| !value.is_nothing());
        let last = given.rev().find(|(own, ..)| own.eq_ignore_ascii_case(name));
        last.map(|(_, value, _)| *value).unwrap_or_default()
    }
}

/// The attributes of a call in a loaded template.
pub fn attributes_of<'a>(given: Vec<(&'a str, Value<'a>, AttributeSource)>) -> Attributes<'a> {
    Attributes(given)
}

impl Truthy for Attributes<'_> {
    fn is_truthy(&self) -> bool {
        self.0.iter().any(|(_, value, _)| !value.is_nothing())
    }
}

impl fmt::Debug for Attributes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.0.iter().map(|(name, value, _)| (name, value))).finish()
    }
}

impl GivesAttributes for Option<&Attributes<'_>> {
    #[inline]
    fn each(
        &self,
        visit: &mut impl FnMut(&str, Option<Value<'_>>, AttributeSource),
    ) -> Result<(), Error> {
        for &(name, value, source) in self.map_or(&[][..], |all| &all.0) {
            visit(name, Some(value), source);
        }
        Ok(())
    }
}

/// The attribute that a binding of a live page comes to.
pub struct BindingAttribute {
    pub name: String,
    pub value: String,
}

impl GivesAttributes for Option<&BindingAttribute> {
    #[inline]
    fn each(
        &self,
        visit: &mut impl FnMut(&str, Option<Value<'_>>, AttributeSource),
    ) -> Result<(), Error> {
        if let Some(BindingAttribute { name, value }) = self {
            visit(name, Some(value.as_value()), AttributeSource::Map);
        }
        Ok(())
    }
}
