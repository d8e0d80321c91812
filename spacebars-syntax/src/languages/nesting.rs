//! Balanced markup that browsers rearrange all the same.

use spacebars_shared::elements::{closes_paragraph, is_heading};

/// Whether the element hides those around it from the rules for those inside it.
fn is_boundary(name: &str) -> bool {
    matches!(
        name,
        "button" | "caption" | "foreignobject" | "object" | "table" | "td" | "template" | "th"
    )
}

/// The children that a part of a table keeps.
fn table_children(parent: &str) -> Option<&'static [&'static str]> {
    match parent {
        "table" => Some(&["caption", "colgroup", "thead", "tbody", "tfoot"]),
        "thead" | "tbody" | "tfoot" => Some(&["tr"]),
        "tr" => Some(&["td", "th"]),
        "colgroup" => Some(&["col"]),
        _ => None,
    }
}

fn is_table_part(name: &str) -> bool {
    matches!(
        name,
        "caption" | "col" | "colgroup" | "tbody" | "td" | "tfoot" | "th" | "thead" | "tr"
    )
}

/// Whether a browser moves text that stands straight in `parent` to before the table.
pub(crate) fn moves_text_out(parent: &str) -> bool {
    table_children(parent).is_some()
}

/// Whether an element that has a [`rearrangement`] only implies tags that were left out, as a row
/// does its `tbody`. Any other is torn from the text around it.
pub(crate) fn only_implies_tags(name: &str) -> bool {
    is_table_part(name) || matches!(name, "li" | "dd" | "dt" | "option")
}

/// Why a browser would not leave `name` inside `ancestors`, which are innermost first.
pub(crate) fn rearrangement<'a>(
    name: &str,
    ancestors: impl Iterator<Item = &'a str> + Clone,
) -> Option<String> {
    let parent = ancestors.clone().next()?;
    if let Some(children) = table_children(parent) {
        let stays = children.contains(&name) || matches!(name, "script" | "style" | "template");
        let fix = if (parent, name) == ("table", "tr") {
            "wrap the rows in `<tbody>`"
        } else {
            "put it in a cell"
        };
        return (!stays)
            .then(|| format!("browsers do not leave `<{name}>` straight in `<{parent}>`; {fix}"));
    }
    let repeats = is_heading(name) && is_heading(parent)
        || name == parent && matches!(name, "li" | "dd" | "dt" | "option" | "button");
    let outer = if is_table_part(name) && parent != "template" || repeats {
        parent
    } else if closes_paragraph(name) || matches!(name, "a" | "form") {
        let clashes = |outer: &&str| *outer == name || *outer == "p" && closes_paragraph(name);
        ancestors
            .take_while(|outer| !is_boundary(outer))
            .filter(|outer| matches!(*outer, "p" | "a" | "form"))
            .find(clashes)?
    } else {
        return None;
    };
    Some(format!(
        "browsers do not leave `<{name}>` inside `<{outer}>`; move it out, or change one of the \
         two elements"
    ))
}
