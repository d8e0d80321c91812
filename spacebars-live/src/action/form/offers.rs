//! The ways in which one field can be offered to a type that does not say what it wants.
//!
//! A type with a parser only asks for text, in a spelling of its own. Under `flatten` and in a
//! tagged enum, serde takes the values first, and shows them to their types later. So a field is
//! offered as it was sent, and after each refusal in the next way. None that can end up in a value
//! changes what the field means.

use std::borrow::Cow;

use serde_core::de::value::SeqDeserializer;
use serde_core::de::{Deserializer, IntoDeserializer, Visitor};
use serde_core::forward_to_deserialize_any;

use super::fault::{Fault, Seen};
use super::moment::Moment;
use super::numbers::integer;
use crate::action::control::Kind;
use crate::action::problem::FieldProblem;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    AsSent,
    Trimmed,
    /// This one of a date's spellings.
    Spelled(usize),
    Number,
    Nothing,
    Bool,
    Texts,
    Numbers,
    /// A number in place of the field, which its type is meant to refuse. See `Lessons::mark`.
    Marker(usize),
}

/// What has been sent under one name.
#[derive(Clone)]
pub(super) struct Field<'a> {
    pub values: Vec<&'a str>,
    pub kind: Kind,
    pub instant: Option<&'a str>,
    /// Whether its name ends in `[]`.
    pub is_list: bool,
    /// Whether a time without an offset counts as UTC. In a plain form it is in an unknown zone.
    pub assumes_utc: bool,
}

/// Whether a box that sends `value` counts as ticked.
pub(super) fn is_ticked(value: Option<&str>) -> bool {
    value.is_some_and(|value| !is_one_of(value, &["", "0", "false", "off", "no"]))
}

fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text.trim()))
}

impl<'a> Field<'a> {
    /// The last value counts, so that a checkbox can overrule a hidden field before it.
    pub fn text(&self) -> Option<&'a str> {
        self.values.last().copied()
    }

    pub fn is_blank(&self) -> bool {
        self.text().is_none_or(|text| text.trim().is_empty())
    }

    pub fn moment(&self) -> Option<Moment<'a>> {
        self.instant.and_then(Moment::read).or_else(|| Moment::read(self.text()?.trim()))
    }

    /// Whether it is a time that could be in any zone.
    pub fn lacks_zone(&self) -> bool {
        !self.assumes_utc && self.moment().is_some_and(|moment| moment.is_local())
    }

    /// Whether `way` makes up an offset for it. A type that takes only that is an instant.
    pub fn invents_offset(&self, way: Way) -> bool {
        matches!(way, Way::Spelled(at) if at >= Moment::LOCAL_SPELLINGS) && self.lacks_zone()
    }

    /// Every way to try, in order, for a type that has asked for text.
    pub fn text_ways(&self) -> Vec<Way> {
        let count = self.moment().map_or(0, |moment| moment.spellings().len());
        [Way::AsSent, Way::Trimmed].into_iter().chain((0..count).map(Way::Spelled)).collect()
    }

    /// The ways to offer it to a type that takes whatever comes.
    pub fn any_ways(&self) -> Vec<Way> {
        let lists = [Way::Texts, Way::Numbers];
        let single = [self.text_ways(), vec![Way::Number, Way::Bool]].concat();
        match self.values.len() {
            1 if !self.is_list => [&single[..], &[Way::Nothing], &lists].concat(),
            0 if !self.is_list => vec![Way::Bool, Way::Texts, Way::Nothing],
            _ => [&lists[..], &single, &[Way::Nothing]].concat(),
        }
    }

    /// Nothing if it cannot be offered so.
    pub fn offer(&self, way: Way) -> Option<Offer<'a>> {
        let text = |text: &'a str| Offer::Text(text.into());
        Some(match way {
            Way::AsSent => text(self.text()?),
            Way::Trimmed => text(self.text().filter(|text| *text != text.trim())?.trim()),
            Way::Spelled(at) => Offer::Text(self.moment()?.spellings().into_iter().nth(at)?.into()),
            Way::Number => Offer::number(self.text()?)?,
            Way::Nothing => self.is_blank().then_some(Offer::Nothing)?,
            Way::Bool => {
                let is_true = is_ticked(self.text());
                let is_spelled =
                    self.text().is_some_and(|text| is_one_of(text, &["1", "true", "on", "yes"]));
                (!is_true || is_spelled || self.kind == Kind::Checkbox)
                    .then_some(Offer::Bool(is_true))?
            }
            Way::Marker(number) => Offer::Float(-0.123 - number as f64),
            Way::Texts => Offer::List(self.values.iter().copied().map(text).collect()),
            Way::Numbers => {
                Offer::List(self.values.iter().copied().map(Offer::number).collect::<Option<_>>()?)
            }
        })
    }

    /// The way for a type that has refused its text without failing, as one variant of an untagged
    /// enum does.
    pub fn typed_way(&self) -> Option<Way> {
        let is_plain = self.kind == Kind::Number
            || self.text().is_some_and(|text| {
                !text.starts_with(['0', '+']) || text == "0" || text.starts_with("0.")
            });
        let number = (is_plain && self.offer(Way::Number).is_some()).then_some(Way::Number);
        let is_box =
            self.kind == Kind::Checkbox || matches!(self.text(), Some("true" | "false" | "on"));
        number.or(is_box.then_some(Way::Bool)).or(self.is_blank().then_some(Way::Nothing))
    }

    /// What to say once every way has failed. `said` is the type's first word on the value itself.
    pub fn problem(&self, said: Option<FieldProblem>) -> FieldProblem {
        let is_number = self.text().and_then(Offer::number).is_some();
        let is_moment = self.moment().is_some();
        match (self.kind, said) {
            _ if self.is_blank() => FieldProblem::Required,
            (Kind::Date, _) if !is_moment => FieldProblem::NotADate,
            (Kind::Time, _) if !is_moment => FieldProblem::NotATime,
            (Kind::DateTime, _) if !is_moment => FieldProblem::NotADateAndTime,
            (Kind::Number, _) if !is_number => FieldProblem::NotANumber,
            (_, Some(said)) => said,
            // Only numbers refuse text, lists and booleans alike.
            _ if !is_number => FieldProblem::NotANumber,
            _ if self.text().is_some_and(|text| integer::<i128>(text.trim()).is_err()) => {
                FieldProblem::NotWhole
            }
            _ => FieldProblem::NotValid,
        }
    }
}

/// A value in one of serde's own forms.
pub(super) enum Offer<'a> {
    Text(Cow<'a, str>),
    Unsigned(u64),
    Signed(i64),
    Float(f64),
    Bool(bool),
    Nothing,
    List(Vec<Self>),
}

impl Offer<'_> {
    fn number(text: &str) -> Option<Self> {
        let text = text.trim();
        let whole = integer(text).map(Self::Unsigned).or_else(|_| integer(text).map(Self::Signed));
        let float = || text.parse().ok().filter(|number: &f64| number.is_finite());
        whole.ok().or_else(|| float().map(Self::Float))
    }

    /// How an error could refer to it, or to one of its items.
    pub fn appearances(&self) -> Vec<Seen> {
        vec![match self {
            Self::Text(text) => Seen::text(text),
            Self::Unsigned(number) => Seen::Number(*number as f64),
            Self::Signed(number) => Seen::Number(*number as f64),
            Self::Float(number) => Seen::Number(*number),
            Self::Bool(value) => Seen::Bool(*value),
            Self::Nothing => Seen::Nothing,
            Self::List(items) => {
                return items.iter().flat_map(Self::appearances).chain([Seen::List]).collect();
            }
        }]
    }
}

impl<'de> Deserializer<'de> for Offer<'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self {
            Self::Text(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
            Self::Text(Cow::Owned(text)) => visitor.visit_string(text),
            Self::Unsigned(number) => visitor.visit_u64(number),
            Self::Signed(number) => visitor.visit_i64(number),
            Self::Float(number) => visitor.visit_f64(number),
            Self::Bool(value) => visitor.visit_bool(value),
            Self::Nothing => visitor.visit_unit(),
            Self::List(items) => SeqDeserializer::new(items.into_iter()).deserialize_any(visitor),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Fault> for Offer<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
