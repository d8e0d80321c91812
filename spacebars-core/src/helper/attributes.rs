//! Gathers a call's keywords for a parameter of the type [`Attributes`].

use super::bind::{Finish, Gather, Many, ToAttributes};
use super::convert::{Convert, Way};
use super::keyword::KeywordName;
use crate::adapter::Arg;
use crate::adapter::class::{Opaque, Visible, Void};
use crate::attribute_source::AttributeSource;
use crate::attributes::{Attributes, BindingAttribute};
use crate::status::Status;
use crate::value::{AsValue, Printable, Value};

/// Where the parameter stands that takes attributes.
pub trait CollectsAttributes {
    type Index;
}

/// The keyword is an attribute's name.
pub struct OneAttribute;
/// The keyword names the parameter itself, and passes on the attributes of another component.
pub struct AllAttributes;

/// What one keyword gives. Errors print this type's name.
pub enum AttributeValue<'t> {
    Value(Value<'t>),
    Binding(&'t BindingAttribute),
    All(&'t Attributes<'t>),
}

const NOTHING: AttributeValue<'static> = AttributeValue::All(&Attributes(Vec::new()));

impl<'t, 'a: 't, T: ?Sized, C: Visible> Convert<'t, Arg<'a, T, C>, AttributeValue<'t>, Way<0>>
    for OneAttribute
where
    Arg<'a, T, C>: Printable,
{
    #[inline]
    fn convert(argument: &'t Arg<'a, T, C>, _: &'t Status) -> Option<AttributeValue<'t>> {
        Some(AttributeValue::Value(argument.value()))
    }
}

macro_rules! convert {
    ($($kind:ty, [$($generics:tt)*] $type:ty, $class:ty => $make:expr;)*) => {$(
        impl<'t, 'a: 't, $($generics)*>
            Convert<'t, Arg<'a, $type, $class>, AttributeValue<'t>, Way<1>> for $kind
        {
            #[inline]
            fn convert(
                argument: &'t Arg<'a, $type, $class>,
                _: &'t Status,
            ) -> Option<AttributeValue<'t>> {
                Some(argument.get().map_or(NOTHING, $make))
            }
        }
    )*};
}

convert! {
    OneAttribute, [] BindingAttribute, Opaque => AttributeValue::Binding;
    AllAttributes, ['b: 't] Attributes<'b>, Opaque => AttributeValue::All;
    AllAttributes, [T] T, Void => |_| NOTHING;
}

impl<'t, C, List> Finish<Many<List>, C, Attributes<'t>> for ToAttributes
where
    List: Gather<(KeywordName, AttributeValue<'t>)>,
{
    #[inline(always)]
    fn finish(many: Many<List>, _: C) -> Option<Attributes<'t>> {
        let mut all = Vec::with_capacity(List::COUNT);
        many.0.each(&mut |(name, given)| match given {
            AttributeValue::Value(value) => {
                all.push((name.text, value, name.source));
            }
            AttributeValue::Binding(BindingAttribute { name, value }) => {
                all.push((name.as_str(), value.as_value(), AttributeSource::Map));
            }
            AttributeValue::All(more) => all.extend_from_slice(&more.0),
        })?;
        Some(Attributes(all))
    }
}
