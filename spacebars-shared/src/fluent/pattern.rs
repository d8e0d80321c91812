//! One message in one language, with its terms and references expanded.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use super::locale::Locale;
use super::numeral::{NumberFormat, Numeral};

/// A list that is part of the program, or was read while it runs.
#[derive(Clone, Debug)]
pub enum Items<T: 'static> {
    /// In a `static`.
    Fixed(&'static [T]),
    /// On the heap.
    Read(Box<[T]>),
}

impl<T> Deref for Items<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Fixed(items) => items,
            Self::Read(items) => items,
        }
    }
}

impl<T> From<Vec<T>> for Items<T> {
    fn from(items: Vec<T>) -> Self {
        Self::Read(items.into())
    }
}

impl<T: Hash> Hash for Items<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

/// A message, or a part of one. An argument is known by its place among the message's variables.
#[derive(Clone, Debug, Hash)]
pub enum Pattern {
    /// The language does not have the message.
    Missing,
    /// Text, which is never markup.
    Text(Cow<'static, str>),
    /// `{ $name }`
    Argument(usize),
    /// `{ NUMBER($name) }`
    Number(usize, NumberFormat),
    /// One part after another.
    Parts(Items<Pattern>),
    /// `{ $name -> … }`
    Select(usize, Selection),
}

impl Pattern {
    /// Text in a `static`.
    pub const fn text(text: &'static str) -> Self {
        Self::Text(Cow::Borrowed(text))
    }
}

/// What stands in the brackets of a variant.
#[derive(Clone, Debug, Hash)]
pub enum VariantKey {
    /// A string, or the name of a plural form.
    Word(Cow<'static, str>),
    /// The bits of an `f64`.
    Number(u64),
}

impl VariantKey {
    /// A word in a `static`.
    pub const fn word(word: &'static str) -> Self {
        Self::Word(Cow::Borrowed(word))
    }
}

/// The variants of a selector.
#[derive(Clone, Debug, Hash)]
pub struct Selection {
    /// What `NUMBER` says of the selector.
    pub format: NumberFormat,
    /// In the order of the file.
    pub variants: Items<(VariantKey, Pattern)>,
    /// The place of the one with a `*`.
    pub default: usize,
}

impl Selection {
    /// The variant for `text`, which counts as a number if it spells one.
    pub fn for_text(&self, text: &str, locale: &Locale) -> &Pattern {
        match Numeral::parse(&self.format.apply(text)) {
            Some(number) => self.for_number(&number, locale),
            None => self.for_word(text),
        }
    }

    /// The variant that is called `text`, or else the default.
    pub fn for_word(&self, text: &str) -> &Pattern {
        let is_it = |key: &VariantKey| matches!(key, VariantKey::Word(word) if word == text);
        let found = self.variants.iter().find(|(key, _)| is_it(key));
        &found.unwrap_or(&self.variants[self.default]).1
    }

    /// The variant that is `number`, or else its plural form.
    pub fn for_number(&self, number: &Numeral, locale: &Locale) -> &Pattern {
        let is_exact = |key: &VariantKey| matches!(key, VariantKey::Number(bits) if f64::from_bits(*bits) == number.value);
        match self.variants.iter().find(|(key, _)| is_exact(key)) {
            Some((_, exact)) => exact,
            None => self.for_word(locale.plural_form(number, self.format.is_ordinal)),
        }
    }
}
