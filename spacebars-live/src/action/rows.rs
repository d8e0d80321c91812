//! Gives the rows of a form their numbers, so that `lines[].done` becomes `lines[2].done`.

use std::collections::{BTreeMap, BTreeSet};

use super::control::{Control, Kind, bare};

/// How many `.` and `[` a name may have.
pub(crate) const MAX_DEPTH: usize = 16;

pub(crate) fn is_too_deep(name: &str) -> bool {
    name.matches(['.', '[']).count() > MAX_DEPTH
}

/// Numbers the outermost rows first, and then those inside them. `note` is told of each
/// control's list, its row, its field in that row, and its place.
pub(super) fn number(controls: &mut [Control], mut note: impl FnMut(&str, u128, &str, usize)) {
    while controls.iter().any(|control| split(&control.name).is_some()) {
        let mut lists = lists_of(controls);
        for (at, control) in controls.iter_mut().enumerate() {
            if let Some((start, rest)) = split(&control.name)
                && let Some(list) = lists.get_mut(start)
            {
                let row = list.row_of(rest, control.kind);
                note(start, row, field(rest), at);
                control.name = format!("{start}[{row}]{rest}");
            }
        }
    }
}

/// What stands before and after the first `[]` that has a field's name after it.
fn split(name: &str) -> Option<(&str, &str)> {
    let start = bare(name).find("[]").filter(|_| !is_too_deep(name))?;
    Some((&name[..start], &name[start + 2..]))
}

/// The field that `rest` names within its row. All of an inner list is one field.
fn field(rest: &str) -> &str {
    rest.find("[]").map_or(rest, |at| &rest[..at + 2])
}

fn lists_of(controls: &[Control]) -> BTreeMap<String, List> {
    let mut lists = BTreeMap::<String, List>::new();
    for (start, rest) in controls.iter().filter_map(|control| split(&control.name)) {
        lists.entry(start.to_owned()).or_default().fields.insert(field(rest).to_owned());
    }
    // Rows that have numbers of their own come first.
    for name in controls.iter().map(|control| &control.name).filter(|name| !is_too_deep(name)) {
        for (at, _) in name.match_indices('[') {
            let number = name[at + 1..].split(']').next().and_then(|text| text.parse().ok());
            if let Some((list, number)) = lists.get_mut(&name[..at]).zip::<u64>(number) {
                list.row = list.row.max(u128::from(number) + 1);
            }
        }
    }
    lists
}

#[derive(Default)]
struct List {
    /// Those of all its rows.
    fields: BTreeSet<String>,
    row: u128,
    /// The fields of that row so far.
    seen: BTreeSet<String>,
    last: (String, Kind),
}

impl List {
    /// A field that comes again starts the next row, unless it adds to the control before it.
    fn row_of(&mut self, rest: &str, kind: Kind) -> u128 {
        let field = field(rest);
        let adds = match (self.last.1, kind) {
            _ if self.last.0 != field => false,
            (_, Kind::More) | (Kind::Hidden, Kind::Checkbox) => true,
            (Kind::Checkbox, Kind::Checkbox) | (Kind::Radio, Kind::Radio) => {
                self.fields.len() > 1 || field.ends_with("[]")
            }
            _ => field.ends_with("[]"),
        };
        if !adds && self.seen.contains(field) {
            self.row += 1;
            self.seen.clear();
        }
        self.seen.insert(field.to_owned());
        self.last = (field.to_owned(), kind);
        self.row
    }
}
