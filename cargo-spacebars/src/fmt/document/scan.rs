//! Splits a text into pieces.

use spacebars_syntax::elements::{self, Model};
use spacebars_syntax::outline::{TagRole, WrittenTag};

use super::piece::{Kind, Nesting, Piece, is_space};
use super::start_tag;

struct Scanner<'t> {
    text: &'t str,
    tags: &'t [WrittenTag],
    at: usize,
    /// The first tag that has not been passed.
    next_tag: usize,
    pieces: Vec<Piece>,
}

pub fn pieces(text: &str, tags: &[WrittenTag]) -> Option<Vec<Piece>> {
    let mut scanner = Scanner { text, tags, at: 0, next_tag: 0, pieces: Vec::new() };
    loop {
        let fixed = scanner.fixed_text();
        scanner.at += fixed.len() - fixed.trim_start_matches(is_space).len();
        if scanner.at == text.len() {
            scanner.push(Kind::EndOfFile, text.len());
            return Some(scanner.pieces);
        }
        scanner.piece()?;
    }
}

fn starts_markup(text: &str) -> bool {
    match text.as_bytes() {
        [b'<', b'/', first, ..] => first.is_ascii_alphabetic(),
        [b'<', first, ..] => first.is_ascii_alphabetic() || b"!?".contains(first),
        _ => false,
    }
}

impl<'t> Scanner<'t> {
    /// The text from here to the next tag.
    fn fixed_text(&self) -> &'t str {
        let end = self.tags.get(self.next_tag).map_or(self.text.len(), |tag| tag.range.start);
        &self.text[self.at..end]
    }

    /// Takes the text up to `end` as one piece.
    fn push(&mut self, kind: Kind, end: usize) {
        let first_tag = self.next_tag;
        self.next_tag += self.tags[first_tag..].partition_point(|tag| tag.range.start < end);
        self.pieces.push(Piece {
            kind,
            range: self.at..end,
            gap: self.pieces.last().map_or(0, |piece| piece.range.end)..self.at,
            tags: first_tag..self.next_tag,
            nesting: Nesting::Leaf,
            parent: None,
            last: self.pieces.len(),
        });
        self.at = end;
    }

    fn piece(&mut self) -> Option<()> {
        let fixed = self.fixed_text();
        if fixed.is_empty() {
            return self.tag();
        }
        if !starts_markup(fixed) {
            let ends = |&(at, c): &(usize, char)| "\r\n".contains(c) || starts_markup(&fixed[at..]);
            let length = fixed.char_indices().find(ends).map_or(fixed.len(), |(at, _)| at);
            self.push(Kind::Words, self.at + fixed[..length].trim_end_matches(is_space).len());
            return Some(());
        }
        let (kind, closer) = match fixed.as_bytes()[1] {
            b'/' => {
                let name = fixed[2..].split(|c| !elements::is_name_char(c)).next()?;
                (Kind::End(name.to_ascii_lowercase()), ">")
            }
            b'!' if fixed.starts_with("<!--") => (Kind::Comment, "-->"),
            b'!' if fixed.starts_with("<![CDATA[") => (Kind::Comment, "]]>"),
            b'!' if fixed[2..].starts_with(['d', 'D']) => (Kind::Doctype, ">"),
            b'!' | b'?' => (Kind::Comment, ">"),
            _ => return self.element(),
        };
        let end = self.find(|text| text.find(closer))?;
        self.push(kind, end + closer.len());
        Some(())
    }

    /// The first place that `search` finds in the fixed text ahead, unless a block crosses it.
    fn find(&self, search: impl Fn(&str) -> Option<usize>) -> Option<usize> {
        let mut start = self.at;
        let mut depth = 0_usize;
        for tag in &self.tags[self.next_tag..] {
            if let Some(found) = search(&self.text[start..tag.range.start]) {
                return (depth == 0).then_some(start + found);
            }
            depth = match tag.role {
                TagRole::Close => depth.checked_sub(1)?,
                TagRole::Else | TagRole::When if depth == 0 => return None,
                _ => depth + usize::from(tag.opens()),
            };
            start = tag.range.end;
        }
        search(&self.text[start..]).map(|found| start + found)
    }

    fn raw_text(&mut self, end: usize) {
        if end > self.at {
            self.push(Kind::RawText, end);
        }
    }

    fn tag(&mut self) -> Option<()> {
        let tag = &self.tags[self.next_tag];
        self.push(Kind::Tag, tag.range.end);
        if tag.role == TagRole::Raw || tag.role == TagRole::Block && tag.name == "markdown" {
            let mut depth = 1;
            let closer = self.tags[self.next_tag..].iter().find(|tag| {
                depth += usize::from(tag.opens());
                depth -= usize::from(tag.role == TagRole::Close);
                depth == 0
            })?;
            self.raw_text(closer.range.start);
        }
        Some(())
    }

    fn element(&mut self) -> Option<()> {
        let (tag, end) = start_tag::read(self.text, self.at, self.tags, self.next_tag)?;
        let name = tag.name.clone();
        let holds_text = !matches!(elements::model(&name), Model::Void | Model::Markup);
        let has_content = !tag.closes_itself;
        self.push(Kind::Start(tag), end);
        if holds_text && has_content {
            let end = self.find(|text| {
                let mut starts = text.match_indices('<').map(|(at, _)| at);
                starts.find(|&at| elements::is_end_tag(&text[at..], &name))
            })?;
            self.raw_text(end);
        }
        Some(())
    }
}
