//! Splits a start tag at the white space between its attributes.

use spacebars_syntax::elements::is_name_char;
use spacebars_syntax::outline::{TagRole, WrittenTag};

use super::piece::{DEEPEST, Part, StartTag};

#[derive(Clone, Copy, PartialEq, Eq)]
enum AttributeState {
    AmongNames,
    AfterEquals,
    Unquoted,
    Quoted(char),
}

struct Reader {
    tag: StartTag,
    state: AttributeState,
    /// The state in which each open block started.
    blocks: Vec<AttributeState>,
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
    let mut reader = Reader { tag, state: AttributeState::AmongNames, blocks: Vec::new() };
    loop {
        if let Some(tag) = tags.get(next_tag).filter(|tag| tag.range.start == at) {
            reader.tag(tag, next_tag)?;
            at = tag.range.end;
            next_tag += 1;
            continue;
        }
        let c = text[at..].chars().next()?;
        let is_quoted = matches!(reader.state, AttributeState::Quoted(_));
        if !is_quoted && (c == '>' || text[at..].starts_with("/>")) {
            let mut tag = reader.tag;
            tag.closes_itself = c == '/';
            // The slash of `href=a/>` or `href=a/ >` may belong to the value.
            tag.is_rigid |= tag.closes_itself && reader.state != AttributeState::AmongNames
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
        self.blocks.contains(&AttributeState::Unquoted)
    }

    fn tag(&mut self, tag: &WrittenTag, number: usize) -> Option<()> {
        if self.state == AttributeState::AfterEquals {
            self.tag.is_rigid |= tag.role == TagRole::Comment;
            self.state = AttributeState::Unquoted;
        }
        let is_binding = tag.role == TagRole::Value && tag.name == "on";
        self.tag.has_unknown_attributes |= self.state == AttributeState::AmongNames && !is_binding;
        match tag.role {
            TagRole::Else | TagRole::When => self.state = *self.blocks.last()?,
            TagRole::Close => {
                let start = self.blocks.pop()?;
                if start == AttributeState::Unquoted {
                    self.state = start;
                }
            }
            _ if tag.opens() && self.blocks.len() >= DEEPEST => return None,
            _ if tag.opens() => self.blocks.push(self.state),
            _ => {}
        }
        let is_quoted = matches!(self.state, AttributeState::Quoted(_));
        self.tag.is_rigid |= !is_quoted && matches!(tag.role, TagRole::Inclusion | TagRole::Raw);
        self.tag.parts.push(Part::Tag(number));
        Some(())
    }

    fn character(&mut self, c: char, at: usize) {
        let end = at + c.len_utf8();
        let is_quoted = matches!(self.state, AttributeState::Quoted(_));
        if !is_quoted && self.is_in_block_of_value() {
            self.tag.is_rigid |= c.is_whitespace() || "\"'".contains(c);
        }
        if c.is_ascii_whitespace() && !is_quoted {
            match (self.state, self.tag.parts.last_mut()) {
                (AttributeState::AfterEquals, _) => return,
                (_, Some(Part::Space { range, .. })) => range.end = end,
                _ => self.tag.parts.push(Part::Space { range: at..end, depth: self.blocks.len() }),
            }
            self.state = AttributeState::AmongNames;
            return;
        }
        self.state = match (self.state, c) {
            (AttributeState::Quoted(quote), _) if c == quote => AttributeState::AmongNames,
            (AttributeState::AfterEquals, '"' | '\'') => AttributeState::Quoted(c),
            (AttributeState::Unquoted, '"' | '\'') if self.is_in_block_of_value() => {
                AttributeState::Quoted(c)
            }
            (AttributeState::AfterEquals, _) => AttributeState::Unquoted,
            (AttributeState::AmongNames, '=') => {
                self.tag.parts.pop_if(|part| matches!(part, Part::Space { .. }));
                AttributeState::AfterEquals
            }
            (state, _) => state,
        };
        match self.tag.parts.last_mut() {
            Some(Part::Text(range)) if range.end == at => range.end = end,
            _ => self.tag.parts.push(Part::Text(at..end)),
        }
    }
}
