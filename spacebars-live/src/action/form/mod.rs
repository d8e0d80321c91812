//! Reads what a browser sent as a typed value.
//!
//! serde stops at its first error, and says what a type wants only by failing. So a form is read
//! again after each failure, with what that taught in [`Lessons`], until every field has had its say.

mod fault;
mod lessons;
mod names;
mod node;
mod spelling;

use std::cell::RefCell;

use serde_core::de::DeserializeOwned;

use self::fault::Fault;
use self::lessons::Lessons;
use self::names::Entry;
use self::node::Node;
use super::invalid::Invalid;
use super::sent::Sent;

/// How many `.` and `[` a name may have.
const MAX_DEPTH: usize = 16;
const MAX_MESSAGES: usize = 256;
/// How many fields all the readings of one form may take together.
const MAX_WORK: usize = 2_000_000;

pub(super) fn read<T: DeserializeOwned>(sent: &Sent) -> Result<T, Invalid> {
    within_limits(sent)?;
    let entries: Vec<Entry<'_>> = (sent.fields.iter())
        .map(|(name, value)| Entry { name, rest: name, value: value.as_deref() })
        .collect();
    let lessons = RefCell::new(Lessons::new(std::any::type_name::<T>()));
    for _ in 0..MAX_WORK / (entries.len() + 500) {
        let learnt = match Node::root(&entries, &lessons).read(std::marker::PhantomData::<T>) {
            Ok(value) if lessons.borrow().invalid.is_empty() => return Ok(value),
            result => matches!(result, Err(Fault::Again)),
        };
        if lessons.borrow().invalid.iter().count() > MAX_MESSAGES {
            break;
        } else if !learnt {
            return Err(lessons.into_inner().invalid);
        }
    }
    let mut invalid = lessons.into_inner().invalid;
    invalid.insert("", "has too many mistakes");
    Err(invalid)
}

fn within_limits(sent: &Sent) -> Result<(), Invalid> {
    let mut names = sent.fields.iter().map(|(name, _)| name);
    match (&sent.too_long, names.find(|name| name.matches(['.', '[']).count() > MAX_DEPTH)) {
        (Some(name), _) => Err(Invalid::new(name.trim_end_matches("[]"), "is too long")),
        (_, Some(name)) => Err(Invalid::new(name, "has a name with too many parts")),
        _ if sent.fields.len() > Sent::MAX_FIELDS => Err(Invalid::new("", "has too many fields")),
        _ => Ok(()),
    }
}
