//! Whether a template computes what a field shows.
//!
//! A live page keeps such a field equal to the server's value. The page alone cannot tell them from
//! the others, since `checked={{false}}` leaves no attribute behind.

use crate::ir::{Expr, Node};

/// What decides the text, the tick or the choice that a field is rendered with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FieldValue {
    /// Fixed text or nothing, or else this is no field.
    Fixed,
    /// A tag or a block.
    Computed,
    /// An attribute map, if that has the attribute.
    Map,
}

impl FieldValue {
    /// What gives the value of the element with this `start` tag, and this `text` if that has tags.
    pub fn of(start: &[Node], text: &[Node]) -> Self {
        let mut tag = Sketch::default();
        tag.add(start, false);
        let is_box = tag
            .words
            .iter()
            .any(|word| word.name == "type" && matches!(word.value.as_str(), "checkbox" | "radio"));
        let deciding: &[&str] = match tag.words.first().map_or("", |word| &word.name) {
            "<textarea" if !text.is_empty() => return Self::Computed,
            "<textarea" | "<select" => &["value"],
            "<option" => &["selected"],
            "<input" if is_box => &["checked"],
            "<input" => &["value", "checked"],
            _ => return Self::Fixed,
        };
        let mut found = tag.words.iter().filter(|word| deciding.contains(&word.name.as_str()));
        if found.clone().any(|word| word.is_computed) {
            Self::Computed
        } else if tag.has_map && found.next().is_none() {
            Self::Map
        } else {
            Self::Fixed
        }
    }
}

/// An attribute, or the element's name with its `<`. Both parts are in lower case.
#[derive(Default)]
struct Word {
    name: String,
    /// Only its fixed text.
    value: String,
    is_computed: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum FieldReading {
    #[default]
    Gap,
    Name,
    AfterEquals,
    /// A value that this character ends.
    Value(char),
}

/// A start tag that has been checked, with the text of all its branches.
#[derive(Default)]
struct Sketch {
    words: Vec<Word>,
    reading: FieldReading,
    has_map: bool,
}

impl Sketch {
    fn add(&mut self, nodes: &[Node], is_in_block: bool) {
        for node in nodes {
            match node {
                Node::Text(text) => text.chars().for_each(|c| self.read(c, is_in_block)),
                Node::Attribute(attribute) => {
                    self.add(&attribute.before, true);
                    self.reading = FieldReading::Gap;
                }
                Node::Let(_, body)
                | Node::Await(.., body)
                | Node::Capture(_, _, body)
                | Node::Merge { attributes: body, .. } => {
                    self.add(body, is_in_block);
                }
                Node::Spread { value, .. } => self.has_map |= !matches!(value, Expr::Binding(..)),
                _ if matches!(self.reading, FieldReading::AfterEquals | FieldReading::Value(_)) => {
                    self.words.last_mut().into_iter().for_each(|word| word.is_computed = true);
                }
                _ => branches(node).into_iter().for_each(|branch| {
                    self.reading = FieldReading::Gap;
                    self.add(branch, true);
                }),
            }
        }
    }

    fn read(&mut self, c: char, is_computed: bool) {
        let c = if c.is_ascii_whitespace() { ' ' } else { c.to_ascii_lowercase() };
        match (self.reading, c, self.words.last_mut()) {
            (FieldReading::Value(end), ..) if c == end => self.reading = FieldReading::Gap,
            (FieldReading::AfterEquals, ' ', _) | (FieldReading::Value(' '), '>', _) => {}
            (FieldReading::AfterEquals, '"' | '\'', _) => self.reading = FieldReading::Value(c),
            (FieldReading::AfterEquals, _, Some(word)) => {
                word.value.push(c);
                self.reading = FieldReading::Value(' ');
            }
            (FieldReading::Value(_), _, Some(word)) => word.value.push(c),
            (_, '=', _) => self.reading = FieldReading::AfterEquals,
            (_, ' ' | '/' | '>', _) => self.reading = FieldReading::Gap,
            (FieldReading::Name, _, Some(word)) => word.name.push(c),
            _ => {
                self.words.push(Word { name: c.into(), value: String::new(), is_computed });
                self.reading = FieldReading::Name;
            }
        }
    }
}

fn branches(node: &Node) -> Vec<&Vec<Node>> {
    match node {
        Node::If(_, then, otherwise) => vec![then, otherwise],
        Node::Each(each) => vec![&each.body, &each.otherwise],
        Node::Block(block) => [&block.body].into_iter().chain(&block.otherwise).collect(),
        Node::Match(choice) => {
            choice.arms.iter().map(|(_, body)| body).chain(&choice.otherwise).collect()
        }
        _ => Vec::new(),
    }
}
