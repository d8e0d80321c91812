//! The indentation that each line of a pattern keeps.
//!
//! Lines keep what they have beyond the least indented one. fluent-syntax 0.12 leaves out those
//! that start with a placeable, so this works it out again from the file.

use fluent_syntax::ast::{Pattern, PatternElement};

use super::resource::Resource;

/// How many spaces the line that starts `rest` has before its text, unless it is blank.
fn of_line(rest: &str) -> Option<usize> {
    let text = rest.trim_start_matches(' ');
    (!text.starts_with('\n')).then_some(rest.len() - text.len())
}

/// For each element of `pattern` that starts a line, how many spaces it keeps. `name` is that of
/// the message or the variant which the pattern belongs to.
pub(super) fn kept(
    pattern: &Pattern<&str>,
    name: &str,
    resource: Resource<'_>,
) -> Vec<Option<usize>> {
    let after = |part: &str| &resource.text[resource.spot(part).end..];
    let rest = after(name).split_once(['=', ']']).unwrap_or_default().1;
    let blank = &rest[..rest.len() - rest.trim_start_matches([' ', '\n']).len()];
    let first = blank.rfind('\n').map(|end| &rest[end + 1..]);
    let others = pattern.elements.iter().map(|before| match before {
        PatternElement::TextElement { value } if value.ends_with('\n') => Some(after(value)),
        _ => None,
    });
    let lines: Vec<_> = [first].into_iter().chain(others).take(pattern.elements.len()).collect();
    let least = lines.iter().filter_map(|line| of_line((*line)?)).min().unwrap_or(0);
    lines.into_iter().map(|line| Some(of_line(line?).map_or(0, |own| own - least))).collect()
}
