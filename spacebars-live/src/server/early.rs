//! Keeps a bound form from being submitted by the browser before the script has run.
//!
//! It would go out as a GET, with its password in the URL. The method `dialog` sends nothing.

use spacebars_core::print::rendered::{attribute, attributes, element_name, tags, value_of};

use crate::action::ATTRIBUTE;

/// events.js takes both attributes off again.
const HELD: &str = " method=\"dialog\" data-sb-early";

fn is_bound_to(event: &str, tag: &str) -> bool {
    attributes(tag)
        .any(|own| own.0.starts_with(ATTRIBUTE) && value_of(own).split(' ').next() == Some(event))
}

/// Whether `tag` has a binding that takes the place of its form's submission.
fn takes_submission(name: &str, tag: &str) -> bool {
    let kind = attribute(tag, "type").unwrap_or_default().to_ascii_lowercase();
    match (name, kind.as_str()) {
        ("form", _) => is_bound_to("submit", tag),
        ("button", "button" | "reset") => false,
        ("button", _) | ("input", "submit" | "image") => is_bound_to("click", tag),
        _ => name == "input" && is_bound_to("keydown", tag),
    }
}

/// `html`, with each bound form held back that has no `action` or `method` of its own.
pub(super) fn hold_forms(html: &str) -> String {
    // Each form's id, where its name ends if it may be held, and whether it is bound.
    let mut forms: Vec<(Option<String>, Option<usize>, bool)> = Vec::new();
    let mut is_inside = false;
    let mut named = Vec::new();
    for (_, tag, after) in tags(html) {
        let name = element_name(tag).to_ascii_lowercase();
        if name == "form" {
            let is_own = ["action", "method"].iter().any(|own| attribute(tag, own).is_some());
            let end = html.len() - after.len() - tag.len() + "<form".len();
            forms.push((attribute(tag, "id"), (!is_own).then_some(end), false));
        }
        is_inside = name == "form" || is_inside && !tag.eq_ignore_ascii_case("</form>");
        if tag.contains(ATTRIBUTE) && takes_submission(&name, tag) {
            match (attribute(tag, "form"), forms.last_mut()) {
                (Some(id), _) => named.push(Some(id)),
                (None, Some((.., is_bound))) if is_inside => *is_bound = true,
                _ => {}
            }
        }
    }
    let bound = forms.into_iter().filter(|(id, _, is_bound)| *is_bound || named.contains(id));
    let mut held = String::with_capacity(html.len());
    let mut done = 0;
    for end in bound.filter_map(|(_, end, _)| end) {
        held.extend([&html[done..end], HELD]);
        done = end;
    }
    held + &html[done..]
}
