//! Finds the fields of a plain form that could belong to either of two rows.
//!
//! An unticked box sends nothing. So in `lines[].count`, `lines[].done`, `lines[].count`, the tick
//! may end the first row or start the second, and only the page knows which.

use std::collections::BTreeMap;

use super::control::Control;
use super::rows;

/// The fields of one row in their order, each with the place of its first control.
type RowFields = Vec<(String, usize)>;

/// Numbers the rows, and gives the place of a control whose row is only a guess.
pub(super) fn number(controls: &mut [Control]) -> Option<usize> {
    let mut lists = BTreeMap::<String, BTreeMap<u128, RowFields>>::new();
    rows::number(controls, |list, row, field, at| {
        let fields = lists.entry(list.to_owned()).or_default().entry(row).or_default();
        if fields.last().is_none_or(|(last, _)| last != field) {
            fields.push((field.to_owned(), at));
        }
    });
    let at = lists.values().find_map(unclear)?;
    let name = &controls[at].name;
    log::warn!(
        target: "spacebars",
        "refused a form, since nothing tells which row {:?} is in; give the rows indices, as in \
         `lines[{{{{@index}}}}].done`",
        &name[..name.floor_char_boundary(100)]
    );
    Some(at)
}

/// A field that some rows lack is in the right row if it stands between two that none lacks. After
/// those it is too, if the last row has it there, since no row follows that.
fn unclear(rows: &BTreeMap<u128, RowFields>) -> Option<usize> {
    let mut counts = BTreeMap::<&str, usize>::new();
    for (field, _) in rows.values().flatten() {
        *counts.entry(field).or_default() += 1;
    }
    let is_in_all = |(field, _): &(String, usize)| counts[field.as_str()] == rows.len();
    let start_of_tail = |row: &RowFields| row.iter().rposition(is_in_all).map_or(0, |at| at + 1);
    let last = rows.values().next_back()?;
    let last_tail: BTreeMap<_, _> = last[start_of_tail(last)..].iter().cloned().collect();
    rows.values().find_map(|row| {
        let leading = row.first().filter(|first| !is_in_all(first));
        let mut tail = row[start_of_tail(row)..].iter();
        leading.or_else(|| tail.find(|(field, _)| !last_tail.contains_key(field))).map(|own| own.1)
    })
}
