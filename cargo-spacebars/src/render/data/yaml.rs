//! Reads YAML from its parser's events, since only they have each scalar as it is written.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use granit_parser::{ErrorKind, Event, Marker, Parser, ScalarStyle, ScanError, StrInput, Tag};
use serde_json::{Map, Number, Value};

use super::fault::{Fault, LONE_SURROGATE, too_deep};
use super::number::decimal;

const MOST_LEVELS: usize = 127;
/// The gigabytes that all aliases together may stand for.
const MOST_REPEATED: usize = 1;
/// About what a value takes in memory, besides its text.
const BYTES_OF_A_VALUE: usize = 100;

fn fault(at: Marker, message: impl Into<String>) -> Fault {
    ((at.line(), at.col() + 1), message.into())
}

fn refusal(error: &ScanError) -> Fault {
    let message = match error.kind() {
        ErrorKind::RecursionLimitExceeded => too_deep(MOST_LEVELS),
        ErrorKind::UnknownAnchor => {
            "`*` starts an alias in YAML, and no anchor before it has this \
                                     name; put a text such as \"*.js\" in quotes"
                .to_owned()
        }
        ErrorKind::InvalidLowSurrogate
        | ErrorKind::MissingLowSurrogate
        | ErrorKind::UnpairedLowSurrogate => LONE_SURROGATE.to_owned(),
        _ => format!("this is not YAML: {}", error.info()),
    };
    fault(*error.marker(), message)
}

/// An alias shares its anchor's node, so the limits are checked before anything is copied.
struct Node<'t> {
    kind: Content<'t>,
    at: Marker,
    /// Its size and its depth, once its aliases are written out.
    bytes: usize,
    levels: usize,
}

enum Content<'t> {
    Scalar(Cow<'t, str>, Type),
    List(Vec<Rc<Node<'t>>>),
    /// Keys and values, in turn.
    Map(Vec<Rc<Node<'t>>>),
}

/// What a scalar's quotes or tag say that it is.
#[derive(Clone, Copy)]
enum Type {
    Text,
    Number,
    Inferred,
}

impl Type {
    fn of(style: ScalarStyle, tag: Option<&Tag>) -> Self {
        match tag.map(Tag::core_suffix) {
            Some(Some("int" | "float")) => Self::Number,
            Some(Some("bool" | "null")) => Self::Inferred,
            Some(None) if tag.is_some_and(|tag| tag.suffix() == "merge") => Self::Inferred,
            None if style.is_plain() => Self::Inferred,
            _ => Self::Text,
        }
    }
}

fn number(text: &str) -> Option<Number> {
    let digits =
        |prefix| text.strip_prefix(prefix).filter(|digits: &&str| !digits.starts_with('+'));
    let in_base = |prefix, base| u64::from_str_radix(digits(prefix)?, base).ok();
    in_base("0x", 16).or_else(|| in_base("0o", 8)).map(Number::from).or_else(|| decimal(text))
}

/// Whether `text` starts as a postcode or a telephone number may, which a number would not keep.
fn is_code(text: &str) -> bool {
    let has_leading_zero =
        matches!(text.trim_start_matches(['+', '-']).as_bytes(), [b'0', b'0'..=b'9', ..]);
    has_leading_zero || text.starts_with('+') && !text.contains('.')
}

/// As in YAML 1.2, `no` and `on` are text.
fn scalar(text: &str, of_type: Type) -> Value {
    match (of_type, text) {
        (Type::Text, _) => text.into(),
        (Type::Inferred, "" | "~" | "null" | "Null" | "NULL") => Value::Null,
        (Type::Inferred, "true" | "True" | "TRUE") => true.into(),
        (Type::Inferred, "false" | "False" | "FALSE") => false.into(),
        (Type::Inferred, _) if is_code(text) => text.into(),
        _ => number(text).map_or_else(|| text.into(), Value::Number),
    }
}

impl Content<'_> {
    /// Whether it is what YAML's own tag `name` says.
    fn fits(&self, name: &str) -> bool {
        let text = match self {
            Self::Scalar(text, _) => text,
            Self::List(_) => return name == "seq",
            Self::Map(_) => return name == "map",
        };
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let is_whole = !unsigned.is_empty() && unsigned.bytes().all(|byte| byte.is_ascii_digit());
        match name {
            "int" => is_whole || number(text).is_some_and(|number| !number.is_f64()),
            "float" if [".inf", ".nan"].contains(&&*unsigned.to_lowercase()) => true,
            "float" => text.contains(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok(),
            "bool" => scalar(text, Type::Inferred).is_boolean(),
            "null" => scalar(text, Type::Inferred).is_null(),
            _ => name == "str",
        }
    }
}

impl<'t> Node<'t> {
    fn new(kind: Content<'t>, at: Marker) -> Self {
        let (bytes, levels) = match &kind {
            Content::Scalar(text, _) => (text.len(), 0),
            Content::List(nodes) | Content::Map(nodes) => (
                nodes.iter().map(|node| node.bytes).sum(),
                1 + nodes.iter().map(|node| node.levels).max().unwrap_or(0),
            ),
        };
        Self { kind, at, bytes: BYTES_OF_A_VALUE + bytes, levels }
    }

    fn value(&self) -> Result<Value, Fault> {
        match &self.kind {
            Content::Scalar(text, of_type) => Ok(scalar(text, *of_type)),
            Content::List(items) => items.iter().map(|item| item.value()).collect(),
            Content::Map(nodes) => map(nodes).map(Value::Object),
        }
    }

    /// The entries that it gives as the value of `<<`.
    fn merged(&self) -> Result<Vec<(String, Value)>, Fault> {
        match &self.kind {
            Content::Map(nodes) => Ok(map(nodes)?.into_iter().collect()),
            Content::List(items) => items.iter().try_fold(Vec::new(), |mut entries, item| {
                entries.extend(item.merged()?);
                Ok(entries)
            }),
            Content::Scalar(..) if self.value()?.is_null() => Ok(Vec::new()),
            Content::Scalar(..) => Err(fault(self.at, "`<<` takes a map, or a list of maps")),
        }
    }
}

fn map(nodes: &[Rc<Node<'_>>]) -> Result<Map<String, Value>, Fault> {
    let mut entries = Map::new();
    let mut merged = Vec::new();
    for [key, value] in nodes.as_chunks().0 {
        match &key.kind {
            Content::Scalar(name, Type::Inferred) if name == "<<" => merged.push(value.merged()?),
            Content::Scalar(name, _) => {
                if entries.insert(name.to_string(), value.value()?).is_some() {
                    return Err(fault(key.at, format!("the key `{name}` is given twice")));
                }
            }
            _ => return Err(fault(key.at, "a list or a map cannot be a key; put it in quotes")),
        }
    }
    // In the list of one `<<` the first map wins, and of several `<<` the last.
    for (name, value) in merged.into_iter().rev().flatten() {
        entries.entry(name).or_insert(value);
    }
    Ok(entries)
}

struct Reader<'t> {
    events: Parser<'t, StrInput<'t>>,
    anchors: HashMap<usize, Rc<Node<'t>>>,
    /// The bytes that the aliases so far stand for.
    repeated: usize,
}

impl<'t> Reader<'t> {
    /// The nodes up to the end of the list, the map or the file. `depth` lists and maps are open.
    fn nodes(&mut self, depth: usize) -> Result<Vec<Rc<Node<'t>>>, Fault> {
        let mut nodes = Vec::new();
        while let Some(event) = self.events.next() {
            let (event, span) = event.map_err(|error| refusal(&error))?;
            let at = span.start;
            let anchor = event.anchor_id();
            let new =
                |kind, tag: Option<Cow<'_, Tag>>| match tag.as_deref().and_then(Tag::core_suffix) {
                    Some(name) if !Content::fits(&kind, name) => {
                        let message =
                            format!("this value is no `!!{name}`; change it, or drop the tag");
                        Err(fault(at, message))
                    }
                    _ => Ok(Rc::new(Node::new(kind, at))),
                };
            let node = match event {
                Event::Scalar { value, style, tag, .. } => {
                    new(Content::Scalar(value, Type::of(style, tag.as_deref())), tag)?
                }
                Event::SequenceStart { tag, .. } => {
                    new(Content::List(self.nodes(depth + 1)?), tag)?
                }
                Event::MappingStart { tag, .. } => new(Content::Map(self.nodes(depth + 1)?), tag)?,
                Event::Alias { anchor_id, .. } => self.repeat(anchor_id, at)?,
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } => break,
                _ => continue,
            };
            if depth + node.levels > MOST_LEVELS {
                return Err(fault(at, too_deep(MOST_LEVELS)));
            }
            self.anchors.extend(anchor.map(|anchor| (anchor, node.clone())));
            nodes.push(node);
        }
        Ok(nodes)
    }

    fn repeat(&mut self, anchor: usize, at: Marker) -> Result<Rc<Node<'t>>, Fault> {
        let Some(node) = self.anchors.get(&anchor) else {
            return Err(fault(at, "this alias is inside its own anchor, so the data has no end"));
        };
        self.repeated += node.bytes;
        if self.repeated > MOST_REPEATED << 30 {
            let message =
                format!("the aliases repeat more data than the limit of {MOST_REPEATED} GB");
            return Err(fault(at, message));
        }
        Ok(node.clone())
    }
}

/// The one document of `text`. If there is none, or it is empty, so is the data.
pub fn read(text: &str) -> Result<Value, Fault> {
    let events = Parser::new_from_str(text);
    let mut data = None;
    for document in (Reader { events, anchors: HashMap::new(), repeated: 0 }).nodes(0)? {
        let value = document.value()?;
        // Nearly any text is such a document: a table, an error page, or a map that lacks a space.
        if value.is_string() && matches!(document.kind, Content::Scalar(_, Type::Inferred)) {
            let message = "this is no JSON or TOML, and as YAML it is all one text; a key needs \
                           `: ` with its space, and a text needs quotes";
            return Err(fault(document.at, message));
        }
        if !value.is_null() && data.replace(value).is_some() {
            let message = "this is a second document; give each its own file and `--data`";
            return Err(fault(document.at, message));
        }
    }
    Ok(data.unwrap_or_else(|| Map::new().into()))
}
