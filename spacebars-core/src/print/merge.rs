//! Puts the attributes of a map in the place of those that their tag has already.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::Range;

use spacebars_shared::attribute::name_bit;

use crate::attribute_source::AttributeSource;
use crate::value::Scratch;

/// The attributes of a Spacebars tag, which its maps may replace.
pub struct Merged {
    /// The offset where they start.
    start: usize,
    /// The [`name_bit`] of each that may have been written.
    names: Cell<u64>,
    pub(super) is_xml: bool,
}

impl Merged {
    #[inline]
    pub(crate) fn new(start: usize, names: u64, is_xml: bool) -> Self {
        Self { start, names: Cell::new(names), is_xml }
    }

    /// Whether the attributes, with which `text` ends, are those of a radio button or an option that
    /// has no value.
    #[cold]
    pub(super) fn is_choice_without_value(&self, element: &str, text: &str) -> bool {
        let text = &text[self.start..];
        let find = |name| find_written(text, name).map(|whole| value_of(&text[whole]));
        let is_radio = element == "input" && find("type") == Some("radio");
        (is_radio || element == "option") && find("value").is_none()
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
pub(super) struct Replacer<'m> {
    pub merged: &'m Merged,
    searches: usize,
    /// While there is one, it has the tag's attributes, and the buffer has none.
    index: Option<Box<AttributeIndex>>,
}

/// What becomes of an earlier attribute of the same name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Earlier {
    Replaced,
    /// Its classes come first.
    Classes,
    /// Its declarations come first.
    Declarations,
}

/// The value of a normalised attribute, as it is written.
fn value_of(attribute: &str) -> &str {
    attribute.split_once('"').and_then(|(_, rest)| rest.strip_suffix('"')).unwrap_or_default()
}

/// Whether `style` ends with a `;` that is not that of a character reference.
fn ends_declaration(style: &str) -> bool {
    let is_in_reference = |c: char| c.is_ascii_alphanumeric() || c == '#';
    let before = style.trim_end().strip_suffix(';');
    before.is_some_and(|before| !before.trim_end_matches(is_in_reference).ends_with('&'))
}

impl Earlier {
    #[inline]
    pub fn of(name: &str, source: AttributeSource) -> Self {
        match source {
            AttributeSource::Map => Self::Replaced,
            _ if name.eq_ignore_ascii_case("class") => Self::Classes,
            _ if name.eq_ignore_ascii_case("style") => Self::Declarations,
            _ => Self::Replaced,
        }
    }

    /// Writes what the attribute `old` becomes when `new` is given.
    fn combine(self, old: &str, new: &str, out: &mut String) {
        if self == Self::Replaced || value_of(old).is_empty() {
            return out.push_str(new);
        }
        out.push_str(&old[..old.len() - 1]);
        if !value_of(new).is_empty() {
            let needs_end = self == Self::Declarations && !ends_declaration(value_of(old));
            out.push_str(if needs_end { ";" } else { "" });
            out.push_str(if out.ends_with(' ') { "" } else { " " });
            out.push_str(value_of(new));
        }
        out.push('"');
    }
}

/// Where an attribute goes, as far as a quick look tells.
pub(super) enum Place {
    /// After all others.
    End,
    /// Where the text has this one of its name.
    Taken(Range<usize>),
    Unknown,
}

/// Adds `classes` to the `earlier` attribute in `text`, and says whether it did: only if both have
/// some, and those need no escaping, as is usual.
#[inline]
pub(super) fn try_add_classes(text: &mut String, earlier: Range<usize>, classes: &str) -> bool {
    let is_plain =
        |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b'-' | b'_' | b':');
    let is_usual = matches!(text.as_bytes()[earlier.clone()], [.., last, b'"'] if last != b' ' && last != b'"')
        && !classes.is_empty()
        && classes.bytes().all(is_plain);
    if is_usual {
        text.insert_str(earlier.end - 1, classes);
        text.insert(earlier.end - 1, ' ');
    }
    is_usual
}

impl<'m> Replacer<'m> {
    #[inline]
    pub fn new(merged: &'m Merged) -> Self {
        Self { merged, searches: 0, index: None }
    }

    /// Notes `name`, and finds its place in `text`.
    #[inline(always)]
    pub fn quick_place(&mut self, text: &str, name: &str) -> Place {
        match self.merged.add(name) {
            _ if self.merged.is_xml => Place::Unknown,
            true => Place::End,
            false if self.searches == SEARCHES => Place::Unknown,
            false => self.search(text, name).map_or(Place::End, Place::Taken),
        }
    }

    /// Where `text` has an attribute of this tag with this `name`.
    fn search(&mut self, text: &str, name: &str) -> Option<Range<usize>> {
        self.searches += 1;
        let first = self.merged.start;
        let found = find_written(&text[first..], name)?;
        Some(first + found.start..first + found.end)
    }

    /// Ends the map.
    #[inline]
    pub fn finish(self, text: &mut String) {
        if let Some(index) = self.index {
            index.write_to(text);
        }
    }

    /// Places the attribute that ends `text` from `start` on. If that is empty, it removes `name`.
    pub fn place(&mut self, text: &mut String, start: usize, name: &str, way: Earlier) {
        let first = self.merged.start;
        if self.searches == SEARCHES {
            let index =
                self.index.get_or_insert_with(|| Box::new(AttributeIndex::of(&text[first..start])));
            index.set(name, &text[start..], way);
            text.truncate(first);
            // From now on no name counts as new, so that all go through the index.
            self.merged.names.set(u64::MAX);
            return;
        }
        if let Some(earlier) = self.search(&text[..start], name) {
            let Scratch(new) = &mut Scratch::default();

            way.combine(&text[earlier.clone()], &text[start..], new);
            text.truncate(start);
            text.replace_range(earlier, new);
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
    fn set(&mut self, name: &str, attribute: &str, way: Earlier) {
        let mut key = (name.as_bytes().to_ascii_lowercase(), 0);
        key.1 = match self.places.range(&key..).next() {
            Some((other, place)) if *other == key.0 => *place,
            _ => {
                self.attributes.push(String::new());
                self.attributes.len() - 1
            }
        };
        let old = std::mem::take(&mut self.attributes[key.1]);
        way.combine(&old, attribute, &mut self.attributes[key.1]);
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

/// The extent of the first of these normalised attributes that has this `name`.
fn find_written(text: &str, name: &str) -> Option<Range<usize>> {
    let mut all = written(text.as_bytes());
    all.find(|(other, _)| other.eq_ignore_ascii_case(name.as_bytes())).map(|(_, whole)| whole)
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
