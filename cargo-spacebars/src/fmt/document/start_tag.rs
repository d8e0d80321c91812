//! Splits a start tag at the white space between its attributes.

use spacebars_syntax::elements::is_name_char;
use spacebars_syntax::outline::{TagRole, WrittenTag};

use super::piece::{DEEPEST, Part, StartTag};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    AmongNames,
    AfterEquals,
    Unquoted,
    Quoted(char),
}

struct Reader {
    tag: StartTag,
    place: Place,
    /// The place where each open block started.
    blocks: Vec<Place>,
}

/// Reads the start tag at `at`, and says where it ends. `next_tag` is the first tag after `at`.
pub fn read(
    text: &str,
    mut at: usize,
    tags: &[WrittenTag],
    mut next_tag: usize,
) -> Option<(StartTag, usize)> {
    let name = text[at + 1..].split(|c| !is_name_char(c) || c == '{').next()?;
    let tag = StartTag {
        name: name.to_ascii_lowercase(),
        parts: Vec::new(),
        closes_itself: false,
        is_rigid: false,
        has_unknown_attributes: false,
    };
    let mut reader = Reader { tag, place: Place::AmongNames, blocks: Vec::new() };
    loop {
        if let Some(tag) = tags.get(next_tag).filter(|tag| tag.range.start == at) {
            reader.tag(tag, next_tag)?;
            at = tag.range.end;
            next_tag += 1;
            continue;
        }
        let c = text[at..].chars().next()?;
        let is_quoted = matches!(reader.place, Place::Quoted(_));
        if !is_quoted && (c == '>' || text[at..].starts_with("/>")) {
            let mut tag = reader.tag;
            tag.closes_itself = c == '/';
            // The slash of `href=a/>` or `href=a/ >` may belong to the value.
            tag.is_rigid |= tag.closes_itself && reader.place != Place::AmongNames
                || text[..at].trim_ascii_end().ends_with('/');
            return reader.blocks.is_empty().then_some((tag, at + if c == '/' { 2 } else { 1 }));
        }
        reader.character(c, at);
        at += c.len_utf8();
    }
}

impl Reader {
    /// Whether a block that began in an unquoted value is open. All of it belongs to the value.
    fn is_in_block_of_value(&self) -> bool {
        self.blocks.contains(&Place::Unquoted)
    }

    fn tag(&mut self, tag: &WrittenTag, number: usize) -> Option<()> {
        if self.place == Place::AfterEquals {
            self.tag.is_rigid |= tag.role == TagRole::Comment;
            self.place = Place::Unquoted;
        }
        let is_binding = tag.role == TagRole::Value && tag.name == "on";
        self.tag.has_unknown_attributes |= self.place == Place::AmongNames && !is_binding;
        match tag.role {
            TagRole::Else | TagRole::When => self.place = *self.blocks.last()?,
            TagRole::Close => {
                let start = self.blocks.pop()?;
                if start == Place::Unquoted {
                    self.place = start;
                }
            }
            _ if tag.opens() && self.blocks.len() >= DEEPEST => return None,
            _ if tag.opens() => self.blocks.push(self.place),
            _ => {}
        }
        let is_quoted = matches!(self.place, Place::Quoted(_));
        self.tag.is_rigid |= !is_quoted && matches!(tag.role, TagRole::Inclusion | TagRole::Raw);
        self.tag.parts.push(Part::Tag(number));
        Some(())
    }

    fn character(&mut self, c: char, at: usize) {
        let end = at + c.len_utf8();
        let is_quoted = matches!(self.place, Place::Quoted(_));
        if !is_quoted && self.is_in_block_of_value() {
            self.tag.is_rigid |= c.is_whitespace() || "\"'".contains(c);
        }
        if c.is_ascii_whitespace() && !is_quoted {
            match (self.place, self.tag.parts.last_mut()) {
                (Place::AfterEquals, _) => return,
                (_, Some(Part::Space { range, .. })) => range.end = end,
                _ => self.tag.parts.push(Part::Space { range: at..end, depth: self.blocks.len() }),
            }
            self.place = Place::AmongNames;
            return;
        }
        self.place = match (self.place, c) {
            (Place::Quoted(quote), _) if c == quote => Place::AmongNames,
            (Place::AfterEquals, '"' | '\'') => Place::Quoted(c),
            (Place::Unquoted, '"' | '\'') if self.is_in_block_of_value() => Place::Quoted(c),
            (Place::AfterEquals, _) => Place::Unquoted,
            (Place::AmongNames, '=') => {
                self.tag.parts.pop_if(|part| matches!(part, Part::Space { .. }));
                Place::AfterEquals
            }
            (place, _) => place,
        };
        match self.tag.parts.last_mut() {
            Some(Part::Text(range)) if range.end == at => range.end = end,
            _ => self.tag.parts.push(Part::Text(at..end)),
        }
    }
}
