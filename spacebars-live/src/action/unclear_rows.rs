//! Finds the fields of a plain form that could belong to either of two rows.
//!
//! An unticked box sends nothing. So in `lines[].count`, `lines[].done`, `lines[].count`, the tick
//! may end the first row or start the second, and only the page knows which. And if
//! rows have nothing but boxes, as in `rows[].read`, `rows[].write`, nothing counts them.

use std::collections::{BTreeMap, BTreeSet};

use super::control::Control;
use super::rows;

/// The fields of one row in their order, each with the place of its first control.
type RowFields = Vec<(String, usize)>;

/// What a request leaves open about its rows.
pub(super) struct Doubts {
    /// The place of a control whose row is only a guess.
    pub unclear: Option<usize>,
    /// See [`Sent::row_markers`](super::Sent::row_markers).
    pub markers: Vec<Vec<usize>>,
}

/// Numbers the rows.
pub(super) fn number(controls: &mut [Control]) -> Doubts {
    let mut lists = BTreeMap::<String, BTreeMap<u128, RowFields>>::new();
    rows::number(controls, |list, row, field, at| {
        let fields = lists.entry(list.to_owned()).or_default().entry(row).or_default();
        if fields.last().is_none_or(|(last, _)| last != field) {
            fields.push((field.to_owned(), at));
        }
    });
    Doubts {
        unclear: lists.values().find_map(unclear),
        markers: lists.values().filter_map(|rows| markers(rows, controls)).collect(),
    }
}

/// The fields that every row has.
fn in_all(rows: &BTreeMap<u128, RowFields>) -> BTreeSet<&str> {
    let mut counts = BTreeMap::<&str, usize>::new();
    for (field, _) in rows.values().flatten() {
        *counts.entry(field).or_default() += 1;
    }
    counts.into_iter().filter(|(_, count)| *count == rows.len()).map(|(field, _)| field).collect()
}

/// The places of the first row's fields that every row has. Nothing if one of those is surely no
/// box, since it is a file field or was sent empty.
fn markers(rows: &BTreeMap<u128, RowFields>, controls: &[Control]) -> Option<Vec<usize>> {
    let in_all = in_all(rows);
    let is_in_all = |(field, _): &&(String, usize)| in_all.contains(field.as_str());
    let is_no_box = |(_, at): &(String, usize)| {
        controls[*at].file.is_some() || controls[*at].value.as_deref().is_none_or(str::is_empty)
    };
    let is_sure = rows.values().flatten().filter(is_in_all).any(is_no_box);
    let first = rows.values().next().filter(|_| !is_sure)?;
    Some(first.iter().filter(is_in_all).map(|(_, at)| *at).collect())
}

/// Tells the author of a form that was refused for the field `name`.
pub(super) fn warn(name: &str) {
    log::warn!(
        target: "spacebars",
        "refused a form, since nothing tells which row {:?} is in; give the rows indices, as in \
         `lines[{{{{@index}}}}].done`",
        &name[..name.floor_char_boundary(100)]
    );
}

/// A field that some rows lack is in the right row if it stands between two that none lacks. After
/// those it is too, if the last row has it there, since no row follows that.
fn unclear(rows: &BTreeMap<u128, RowFields>) -> Option<usize> {
    let in_all = in_all(rows);
    let is_in_all = |(field, _): &(String, usize)| in_all.contains(field.as_str());
    let start_of_tail = |row: &RowFields| row.iter().rposition(is_in_all).map_or(0, |at| at + 1);
    let last = rows.values().next_back()?;
    let last_tail: BTreeMap<_, _> = last[start_of_tail(last)..].iter().cloned().collect();
    rows.values().find_map(|row| {
        let leading = row.first().filter(|first| !is_in_all(first));
        let mut tail = row[start_of_tail(row)..].iter();
        leading.or_else(|| tail.find(|(field, _)| !last_tail.contains_key(field))).map(|own| own.1)
    })
}
