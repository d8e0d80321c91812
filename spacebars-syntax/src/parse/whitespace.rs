//! Whitespace control: `~` in both dialects, and standalone lines in Handlebars.

use std::ops::Range;

use super::grammar::is_space;
use super::lexer::Token;
use super::tag::LexedKind;
use crate::Dialect;

pub(super) fn trim(tokens: &mut [Token], text: &str, dialect: Dialect) {
    let mut trimmer = Trimmer { tokens, text };
    for at in 0..trimmer.tokens.len() {
        let Token::Tag(tag) = &trimmer.tokens[at] else { continue };
        let before = tag.trims_before;
        let after = tag.trims_after;
        if before {
            trimmer.trim_before(at, |text| text.trim_end_matches(is_space));
        }
        if after {
            trimmer.trim_after(at, |text| text.trim_start_matches(is_space));
        }
    }
    if dialect == Dialect::Handlebars {
        trimmer.standalone_lines();
    }
}

struct Trimmer<'a> {
    tokens: &'a mut [Token],
    text: &'a str,
}

/// How far an open block has come in a chain of `{{else if}}`.
#[derive(Clone, Copy)]
enum ElseChain {
    None,
    InFirstLink,
    /// The first link is over, and whether it ended at the start of a line.
    Past(bool),
}

impl<'a> Trimmer<'a> {
    fn kept(&mut self, at: Option<usize>) -> Option<&mut Range<usize>> {
        match self.tokens.get_mut(at?)? {
            Token::Text { kept, .. } => Some(kept),
            Token::Tag(_) => None,
        }
    }

    /// Shortens the text before the tag `at`, and gives what was cut.
    fn trim_before(&mut self, at: usize, trim: impl Fn(&str) -> &str) -> &'a str {
        let text = self.text;
        let Some(kept) = self.kept(at.checked_sub(1)) else { return "" };
        let end = kept.end;
        kept.end = kept.start + trim(&text[kept.clone()]).len();
        &text[kept.end..end]
    }

    fn trim_after(&mut self, at: usize, trim: impl Fn(&str) -> &str) {
        let text = self.text;
        if let Some(kept) = self.kept(Some(at + 1)) {
            kept.start = kept.end - trim(&text[kept.clone()]).len();
        }
    }

    fn starts_line(&self, at: usize) -> bool {
        match at.checked_sub(1).map(|before| &self.tokens[before]) {
            None => true,
            Some(Token::Tag(_)) => false,
            Some(Token::Text { written, .. }) => {
                let text = &self.text[written.clone()];
                let solid = text.trim_end_matches(is_space);
                text[solid.len()..].contains('\n') || solid.is_empty() && at == 1
            }
        }
    }

    fn ends_line(&self, at: usize) -> bool {
        match self.tokens.get(at + 1) {
            None => true,
            Some(Token::Tag(_)) => false,
            Some(Token::Text { written, .. }) => {
                let text = &self.text[written.clone()];
                let solid = text.trim_start_matches(is_space);
                text[..text.len() - solid.len()].contains('\n')
                    || solid.is_empty() && at + 2 == self.tokens.len()
            }
        }
    }

    fn standalone_lines(&mut self) {
        let mut chains: Vec<ElseChain> = Vec::new();
        for at in 0..self.tokens.len() {
            let Token::Tag(tag) = &self.tokens[at] else { continue };
            let mut starts_line = self.starts_line(at);
            let mut keeps_indent = false;
            // handlebars.js judges the tag that closes a chain by the end of the chain's first
            // link, and leaves its indentation. Templates rely on those bytes.
            match (&tag.kind, chains.last_mut()) {
                (LexedKind::Value { .. }, _) => continue,
                (LexedKind::Open(_), _) => chains.push(ElseChain::None),
                (LexedKind::Else(Some(_)), Some(chain @ ElseChain::None)) => {
                    *chain = ElseChain::InFirstLink
                }
                (LexedKind::Else(_), Some(chain @ ElseChain::InFirstLink)) => {
                    *chain = ElseChain::Past(starts_line)
                }
                (LexedKind::Close(_), _) => match chains.pop() {
                    Some(ElseChain::InFirstLink) => keeps_indent = true,
                    Some(ElseChain::Past(ended_line)) => {
                        starts_line = ended_line;
                        keeps_indent = true;
                    }
                    _ => {}
                },
                _ => {}
            }
            if starts_line && self.ends_line(at) {
                self.remove_line_end(at);
                if !keeps_indent {
                    self.remove_indent(at);
                }
            }
        }
    }

    fn remove_line_end(&mut self, at: usize) {
        self.trim_after(at, |text| {
            let text = text.trim_start_matches([' ', '\t']);
            let text = text.strip_prefix('\r').unwrap_or(text);
            text.strip_prefix('\n').unwrap_or(text)
        });
    }

    fn remove_indent(&mut self, at: usize) {
        let mut indent = self.trim_before(at, |text| text.trim_end_matches([' ', '\t']));
        // handlebars.js reads a partial's indentation before the `~` of the block around it trims
        // it.
        if let [.., Token::Tag(block), Token::Text { written, .. }, Token::Tag(partial)] =
            &self.tokens[..=at]
            && matches!(block.kind, LexedKind::Open(_) | LexedKind::Else(_))
            && !partial.trims_before
        {
            let before = &self.text[written.clone()];
            indent = &before[before.trim_end_matches([' ', '\t']).len()..];
        }
        if let Token::Tag(tag) = &mut self.tokens[at]
            && let LexedKind::Inclusion { indent: kept, .. } = &mut tag.kind
        {
            indent.clone_into(kept);
        }
    }
}
