//! Spacebars reads no tags inside an ordinary HTML comment, so its lexer must know where those are.
//!
//! This follows just enough HTML to tell a comment from a `<!--` in an attribute or a script.
//! Judging the markup is left to lowering.

use crate::languages::elements::{self, Model};
use crate::scan::run_of;

#[derive(Default)]
pub(super) enum HtmlComments {
    #[default]
    Content,
    StartTag {
        /// The element's name, if it holds only text.
        raw: Option<String>,
        quote: Option<u8>,
    },
    RawText(String),
}

impl HtmlComments {
    /// The length of the text before the next tag of `text`.
    pub fn text_before_tag(&mut self, text: &str) -> usize {
        let bytes = text.as_bytes();
        let mut at = 0;
        while at < bytes.len() {
            let byte = bytes[at];
            if byte == b'{' && bytes.get(at + 1) == Some(&b'{') {
                return at;
            }
            match self {
                Self::Content if byte == b'<' => at += self.markup(&text[at..]),
                Self::StartTag { quote, .. } if *quote == Some(byte) => *quote = None,
                Self::StartTag { quote: quote @ None, .. } if byte == b'"' || byte == b'\'' => {
                    *quote = Some(byte)
                }
                Self::StartTag { quote: None, raw } if byte == b'>' => {
                    let holds_text = raw.take().filter(|_| !text[..at].ends_with('/'));
                    *self = holds_text.map_or(Self::Content, Self::RawText);
                }
                Self::RawText(name) if byte == b'<' && elements::is_end_tag(&text[at..], name) => {
                    *self = Self::Content
                }
                _ => {}
            }
            at += 1;
        }
        bytes.len()
    }

    /// Reads what starts with `<`, and gives the number of further bytes to skip.
    fn markup(&mut self, text: &str) -> usize {
        if text.starts_with("<!--") {
            let last = text[2..].find("-->").map_or(text.len() - 1, |end| end + 4);
            let is_read = elements::starts_conditional_comment(text)
                && text.as_bytes()[..last].windows(2).any(|two| two == b"{{");
            return if is_read { 0 } else { last };
        }
        let name = &text[1..=run_of(&text[1..], |c| c.is_ascii_alphanumeric() || c == '-')];
        if !name.is_empty() {
            let name = name.to_ascii_lowercase();
            let holds_text = !matches!(elements::model(&name), Model::Void | Model::Markup);
            *self = Self::StartTag { raw: holds_text.then_some(name), quote: None };
        }
        0
    }
}
