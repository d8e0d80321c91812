//! Reads what a browser sent as a typed value.
//!
//! serde stops at its first error, and says what a type wants only by failing. So a form is read
//! again after each failure, with what that taught in [`Lessons`], until every field has had its say.

mod fault;
mod files;
mod lessons;
mod names;
mod node;
pub(crate) mod rules;
mod spelling;

use std::borrow::Cow;
use std::cell::RefCell;

use serde_core::de::DeserializeOwned;

use self::fault::Fault;
use self::lessons::Lessons;
use self::names::Entry;
use self::node::Node;
use super::invalid::{Input, Invalid};
use super::sent::{Sent, bare};

/// How many `.` and `[` a name may have.
const MAX_DEPTH: usize = 16;
const MAX_MESSAGES: usize = 256;
/// How many fields all the readings of one form may take together.
const MAX_WORK: usize = 2_000_000;

/// What an action's last parameter is to get.
pub(crate) enum Read<T> {
    Ready(Input<T>),
    /// The form is right, and the browser must now send the files at these places.
    NeedsFiles(Vec<usize>),
}

pub(crate) fn read<T: DeserializeOwned>(sent: &Sent) -> Read<T> {
    let mut sent = Cow::Borrowed(sent);
    if let Some(detail) = sent.detail.as_deref() {
        if let Ok(value) = serde_json::from_str(detail) {
            return Read::Ready(Ok(value));
        }
        // A plain `detail` is read as a field's text is. Any other leaves the element's own value.
        let text = match serde_json::from_str(detail) {
            Ok(serde_json::Value::String(text)) => Some(text),
            _ => (!detail.starts_with(['{', '['])).then(|| detail.to_owned()),
        };
        if text.is_some() {
            sent.to_mut().fields = vec![(String::new(), text)];
        }
    }
    match read_fields(&sent) {
        Reading { value: Some(value), invalid, mut files } if invalid.is_empty() => {
            files.retain(|at| sent.files[*at].1.content.is_none());
            if files.is_empty() { Read::Ready(Ok(value)) } else { Read::NeedsFiles(files) }
        }
        Reading { invalid, .. } => Read::Ready(Err(invalid.of_form(sent.into_owned()))),
    }
}

/// The last reading of a form.
struct Reading<T> {
    /// It has stand-ins for the fields that have a message.
    value: Option<T>,
    invalid: Invalid,
    /// The places of the files that it holds.
    files: Vec<usize>,
}

fn read_fields<T: DeserializeOwned>(sent: &Sent) -> Reading<T> {
    if let Err(invalid) = within_limits(sent) {
        return Reading { value: None, invalid, files: Vec::new() };
    }
    let fields = sent.fields.iter().map(|(name, value)| (name, value.as_deref(), None));
    let files =
        sent.files.iter().enumerate().map(|(at, (name, file))| (name, Some(file.name()), Some(at)));
    let entries: Vec<Entry<'_>> = fields
        .chain(files)
        .map(|(name, value, file)| Entry { name, rest: name, value, file })
        .collect();
    let lessons = RefCell::new(Lessons::new(std::any::type_name::<T>()));
    for _ in 0..MAX_WORK / (entries.len() + 500) {
        lessons.borrow_mut().files.clear();
        let result = Node::root(&entries, sent, &lessons).read(std::marker::PhantomData::<T>);
        if lessons.borrow().invalid.iter().count() > MAX_MESSAGES {
            break;
        } else if !matches!(result, Err(Fault::Again)) {
            let Lessons { invalid, files, .. } = lessons.into_inner();
            return Reading { value: result.ok(), invalid, files };
        }
    }
    let mut invalid = lessons.into_inner().invalid;
    invalid.insert("", "has too many mistakes");
    Reading { value: None, invalid, files: Vec::new() }
}

fn within_limits(sent: &Sent) -> Result<(), Invalid> {
    let mut names = sent.names();
    match (&sent.too_long, names.find(|name| name.matches(['.', '[']).count() > MAX_DEPTH)) {
        (Some(name), _) => Err(Invalid::new(bare(name), "is too long")),
        (_, Some(name)) => Err(Invalid::new(name, "has a name with too many parts")),
        _ if sent.names().count() > Sent::MAX_FIELDS => {
            Err(Invalid::new("", "has too many fields"))
        }
        _ => Ok(()),
    }
}
