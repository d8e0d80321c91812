//! Finds the edges of block elements, beside which no white space shows.

use std::collections::HashSet;

use spacebars_syntax::outline::TagRole;
use spacebars_syntax::{BUILTIN_BLOCKS, elements};

use super::document::{Kind, Nesting, ScannedText};

/// For each piece, whether white space is sure to be invisible before it, and after it.
pub struct Edges {
    pub before: Vec<bool>,
    pub after: Vec<bool>,
}

impl Edges {
    /// `is_stripped` says whether the template is rendered with `whitespace = "strip"`.
    pub fn of(document: &ScannedText, is_stripped: bool) -> Self {
        let count = document.pieces.len();
        let mut edges = Self { before: vec![false; count], after: vec![false; count] };
        for (at, piece) in document.pieces.iter().enumerate() {
            let (outside, inside) = match &piece.kind {
                Kind::Doctype => (true, true),
                Kind::Start(_) => sides(document, at),
                _ => continue,
            };
            edges.before[at] = outside;
            if piece.nesting == Nesting::Leaf {
                edges.after[at] = outside;
                continue;
            }
            let inside =
                inside && (is_section(document, at) || is_filled(document, at, is_stripped));
            edges.after[at] = inside;
            if let Some(closer) = document.closer(at) {
                edges.before[closer] = inside;
                edges.after[closer] = outside;
            }
        }
        // White space before a tag goes into the element that the tag ends. Through blocks and
        // loops, that can be any tag up to the next end tag around the element.
        let is_closed = |&at: &usize| document.start_tag(at).and(document.closer(at)).is_some();
        let unclosed = (0..count).filter(|&at| may_end_empty(document, at, is_stripped));
        let scopes: HashSet<_> =
            unclosed.map(|at| document.ancestors(at).find(is_closed)).collect();
        for scope in scopes {
            let inside = scope.map_or(0..count, |at| at + 1..document.pieces[at].last + 1);
            edges.before[inside].fill(false);
        }
        let tables: HashSet<_> = (0..count).filter_map(|at| table_left_by(document, at)).collect();
        for table in tables {
            let all = table..=document.pieces[table].last;
            edges.before[all.clone()].fill(false);
            edges.after[all].fill(false);
        }
        edges
    }

    /// Whether the gap before the piece is beside an edge.
    pub fn touch_gap(&self, at: usize) -> bool {
        self.before[at] || at > 0 && self.after[at - 1]
    }
}

/// Whether the piece starts a part of a Meteor file, whose content is trimmed.
fn is_section(document: &ScannedText, at: usize) -> bool {
    document.has_sections && document.pieces[at].parent.is_none()
}

/// Whether the element hides the white space just outside its tags, and just inside them.
fn sides(document: &ScannedText, at: usize) -> (bool, bool) {
    let Some(tag) = document.start_tag(at) else { return (false, false) };
    if is_section(document, at) {
        return (true, true);
    }
    let outer = document.ancestors(at).filter(|&outer| !is_section(document, outer));
    let parent = outer.filter_map(|outer| document.start_tag(outer)).next().map(|tag| &*tag.name);
    let is_block = match &*tag.name {
        name if parent == Some("head") && (elements::is_hidden(name) || name == "title") => {
            return (true, false);
        }
        "optgroup" | "option" => return (matches!(parent, Some("optgroup" | "select")), false),
        "dialog" => return (false, true),
        "br" | "defs" | "g" | "title" => false,
        // Browsers ignore these tags outside a table.
        "caption" | "col" | "colgroup" | "tbody" | "td" | "tfoot" | "th" | "thead" | "tr" => {
            matches!(parent, None | Some("colgroup" | "table" | "tbody" | "tfoot" | "thead" | "tr"))
        }
        name => elements::is_block(name),
    };
    let mentions = |words: &[&str]| {
        let mut texts = tag.texts(document.text).map(str::to_ascii_lowercase);
        texts.any(|text| words.iter().any(|word| text.contains(word)))
    };
    let is_block = is_block && !mentions(&["display", "inline"]);
    let may_be_hidden = tag.has_unknown_attributes || mentions(&["hidden", "popover"]);
    (is_block && !may_be_hidden, is_block)
}

/// The table that browsers move the piece's text out of, since it is in no cell. It then joins what
/// stands before the table, and takes the white space around it along.
fn table_left_by(document: &ScannedText, at: usize) -> Option<usize> {
    if !matches!(document.pieces[at].kind, Kind::Words) && document.has_plain_gap(at) {
        return None;
    }
    let named = |outer| Some((outer, &*document.start_tag(outer)?.name));
    let mut outer = document.ancestors(at).filter_map(named);
    let (table, name) =
        outer.find(|(_, name)| !matches!(*name, "tbody" | "tfoot" | "thead" | "tr"))?;
    (name == "table").then_some(table)
}

/// Whether the piece starts an element that has no end tag, and perhaps no content.
fn may_end_empty(document: &ScannedText, at: usize, is_stripped: bool) -> bool {
    let piece = &document.pieces[at];
    document.start_tag(at).is_some_and(|tag| elements::has_optional_end(&tag.name))
        && piece.nesting == Nesting::Opens
        && document.closer(at).is_none()
        && !is_filled(document, at, is_stripped)
        && !is_followed_by_line_break(document, piece.last, is_stripped)
}

/// Whether a line break is written after the piece, or after an `{{/if}}` that follows at once.
fn is_followed_by_line_break(document: &ScannedText, at: usize, is_stripped: bool) -> bool {
    let opener = document.pieces[at + 1].parent.and_then(|opener| document.tag(opener));
    let ends_condition = document.role(at + 1) == Some(TagRole::Close)
        && opener.is_some_and(|tag| matches!(&*tag.name, "if" | "unless"))
        && !document.starts_line(at + 1)
        && !document.closes_chain(at + 1);
    has_line_break(document, at + 1, is_stripped)
        || ends_condition
            && document.starts_line(at + 2)
            && !is_stripped
            && !document.is_trimmed(at + 2)
}

fn has_line_break(document: &ScannedText, at: usize, is_stripped: bool) -> bool {
    document.starts_line(at)
        && !is_stripped
        && !document.is_trimmed(at)
        && !document.may_stand_alone(at - 1)
}

/// Whether the element has content whatever the data is. If not, white space would keep it from
/// matching `:empty`.
fn is_filled(document: &ScannedText, opener: usize, is_stripped: bool) -> bool {
    let fills = |at| has_line_break(document, at, is_stripped) || always_shows(document, at);
    document.children(opener).any(fills)
}

/// Whether the piece is words, an element, or a block with an `{{else}}` and those in each branch.
fn always_shows(document: &ScannedText, at: usize) -> bool {
    let Some(tag) = document.tag(at) else {
        return matches!(document.pieces[at].kind, Kind::Words | Kind::Start(_));
    };
    if tag.role != TagRole::Block || !BUILTIN_BLOCKS.contains(&&*tag.name) {
        return false;
    }
    let children: Vec<usize> = document.children(at).collect();
    let is_else = |child: &usize| document.role(*child) == Some(TagRole::Else);
    let mut links = children.iter().filter(|child| is_else(child)).flat_map(|&at| document.tag(at));
    links.next_back().is_some_and(|last| last.words.is_empty())
        && links.all(|link| BUILTIN_BLOCKS.contains(&&*link.name))
        && children.split(is_else).all(|branch| branch.iter().any(|&at| always_shows(document, at)))
}
