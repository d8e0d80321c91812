//! Which parts of a template stay as they are.

use spacebars_syntax::elements::{self, Model};
use spacebars_syntax::outline::TagRole;

use super::document::{Kind, Nesting, ScannedText};

/// What stays, for each piece.
#[derive(Default)]
pub struct Kept {
    /// Whether its fixed text stays, and the gap before it.
    pub text: Vec<bool>,
    /// Whether the spaces in its tags stay too. They never show, but nobody expects a script or a
    /// `pre` to be touched.
    pub tags: Vec<bool>,
}

impl Kept {
    /// `keeps_content` says for a piece what only other files can tell: that what it opens is text.
    pub fn of(document: &ScannedText, keeps_content: impl Fn(usize) -> bool) -> Self {
        let mut kept = Self::default();
        let mut is_off = false;
        // The pieces before which the text and the tags stay.
        let mut end_of_text = 0;
        let mut end_of_tags = 0;
        for (at, piece) in document.pieces.iter().enumerate() {
            kept.text.push(is_off || at < end_of_text);
            kept.tags.push(is_off || at < end_of_tags);
            if document.role(at) == Some(TagRole::Comment) {
                is_off = switch(document.written(at)).map_or(is_off, |is_on| !is_on);
            }
            if piece.last > at && (holds_text(document, at) || keeps_content(at)) {
                end_of_text = end_of_text.max(piece.last + 1);
                let is_title = document.start_tag(at).is_some_and(|tag| tag.name == "title");
                if !is_title && document.role(at) != Some(TagRole::Fill) {
                    end_of_tags = end_of_tags.max(piece.last + 1);
                }
            }
        }
        kept
    }
}

/// Whether `comment` turns formatting on or off, if it does either.
fn switch(comment: &str) -> Option<bool> {
    let words = comment.trim_matches(|c: char| "{}~!-".contains(c) || c.is_whitespace());
    match words.strip_prefix("fmt:")?.trim_start() {
        "on" => Some(true),
        "off" => Some(false),
        _ => None,
    }
}

/// Whether formatting is turned off before anything else, and never on again.
pub fn is_exempt(text: &str) -> bool {
    let mut comments =
        text.split_inclusive("}}").map(|part| &part[part.rfind("{{").unwrap_or(0)..]);
    text.trim_start().starts_with("{{")
        && comments.next().and_then(switch) == Some(false)
        && comments.all(|comment| switch(comment) != Some(true))
}

/// Whether white space counts in what the piece opens.
fn holds_text(document: &ScannedText, at: usize) -> bool {
    let Some(tag) = document.start_tag(at) else {
        return matches!(document.pieces[at + 1].kind, Kind::RawText);
    };
    elements::model(&tag.name) != Model::Markup || shows_white_space(document, at)
}

/// Whether the piece starts an element that holds markup, and shows its white space.
fn shows_white_space(document: &ScannedText, at: usize) -> bool {
    const STYLES: [&str; 3] = ["break-spaces", "collapse:preserve", "xml:space"];
    let Some(tag) = document.start_tag(at) else { return false };
    let written = document.written(at).to_ascii_lowercase().replace(char::is_whitespace, "");
    // A tag or a comment may hide the value, so only `normal` and `nowrap` are trusted.
    let may_show = |start| written.split(start).skip(1).any(|value| !value.starts_with("no"));
    matches!(&*tag.name, "listing" | "plaintext" | "pre" | "text")
        || ["white-space:", "whitespace-"].into_iter().any(may_show)
        || STYLES.iter().any(|style| written.contains(style))
}

/// Whether a `pre` or the like starts or ends in another block or another file.
pub fn has_open_ended_text(document: &ScannedText) -> bool {
    document.pieces.iter().enumerate().any(|(at, piece)| match (&piece.kind, piece.nesting) {
        (Kind::End(name), Nesting::Leaf) => elements::is_preformatted(name),
        (_, Nesting::Opens) => document.closer(at).is_none() && shows_white_space(document, at),
        _ => false,
    })
}

/// Whether a helper's block holds prose rather than markup, so that the helper may read its lines.
pub fn holds_prose(document: &ScannedText, opener: usize) -> bool {
    let is_words = |at: usize| matches!(document.pieces[at].kind, Kind::Words);
    let has_element = document.children(opener).any(|at| document.start_tag(at).is_some());
    is_words(opener + 1) || !has_element && document.children(opener).any(is_words)
}

/// Whether indenting each line of the piece's output would change a text or a value.
pub fn has_kept_lines(document: &ScannedText, kept: &Kept, at: usize) -> bool {
    let has_lines = |text: &str| text.contains(['\n', '\r']);
    let in_piece = match &document.pieces[at].kind {
        Kind::RawText => has_lines(document.written(at)),
        Kind::Comment => document.written(at).starts_with("<![") && has_lines(document.written(at)),
        Kind::Start(tag) if tag.is_rigid => has_lines(document.written(at)),
        Kind::Start(tag) => tag.texts(document.text).any(has_lines),
        _ => false,
    };
    in_piece || kept.text[at] && has_lines(document.gap(at))
}
