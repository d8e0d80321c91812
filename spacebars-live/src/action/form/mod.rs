//! Reads what a browser sent as a typed value.
//!
//! serde stops at its first error, and says what a type wants only by failing. So a form is read
//! again after each failure, with what that taught in [`Lessons`], until every field has had its
//! say. A wrong field is left out of the later readings.
//!
//! Take `count=x&name=Ines` for `struct Line { count: u8, name: String, is_done: bool }`.
//!
//! 1. `count` is no number. It gets its message, and is left out from now on.
//! 2. serde misses `count`, and stops. It has not got to `is_done`, so `count` gets a stand-in.
//! 3. serde misses `is_done`. That is added, with no value.
//! 4. A `bool` reads no value as `false`, so all has been seen. The form has one message.
//!
//! `deserializer` answers serde, `node` learns from each failure, and `offers` has the ways to show
//! a value to a type that does not say what it wants. `alone` keeps many wrong rows cheap.

mod alone;
mod deserializer;
mod fault;
mod files;
mod key;
mod lessons;
mod moment;
mod names;
mod node;
mod numbers;
mod offers;
pub(crate) mod query;
pub(crate) mod rules;

use std::borrow::Cow;
use std::cell::RefCell;
use std::marker::PhantomData;

use serde_core::de::DeserializeOwned;

use self::fault::{Fault, take_refused};
use self::lessons::Lessons;
use self::node::Node;
use super::control::Control;
use super::invalid::{Input, Invalid};
use super::rows::is_too_deep;
use super::sent::Sent;

const MAX_MESSAGES: usize = 256;
/// How many fields all the readings of one form may take together.
const MAX_WORK: usize = 2_000_000;
/// How many fields a reading counts for beside its own: of the whole form, and of one row.
const WORK_OF_FORM: usize = 500;
const WORK_OF_ROW: usize = 20;

/// What an action's last parameter is to get.
pub(crate) enum Read<T> {
    Ready(Input<T>),
    /// The form is right, and the browser must now send the files of the controls at these places.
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
        if let Some(text) = text {
            sent.to_mut().controls = vec![Control::pair("", text)];
        }
    }
    match read_fields(&sent, Lessons::default()) {
        Reading { value: Some(value), invalid, mut files } if invalid.is_empty() => {
            files.retain(|at| {
                sent.controls[*at].file.as_ref().is_some_and(|file| file.content.is_none())
            });
            if files.is_empty() { Read::Ready(Ok(value)) } else { Read::NeedsFiles(files) }
        }
        Reading { invalid, .. } => Read::Ready(Err(invalid.of_form(sent.into_owned()))),
    }
}

/// The value of a form that is wrong, with a stand-in for each field that has a message.
fn draft<T: DeserializeOwned>(sent: &Sent) -> Option<T> {
    read_fields(sent, Lessons::for_a_value()).value
}

/// The last reading of a form.
struct Reading<T> {
    value: Option<T>,
    invalid: Invalid,
    /// The places of the files that it holds.
    files: Vec<usize>,
}

fn read_fields<'a, T: DeserializeOwned>(sent: &'a Sent, lessons: Lessons<'a>) -> Reading<T> {
    if let Err(invalid) = within_limits(sent) {
        return Reading { value: None, invalid, files: Vec::new() };
    }
    let lessons = RefCell::new(lessons);
    let mut work = 0;
    while work < MAX_WORK && lessons.borrow().invalid.iter().count() <= MAX_MESSAGES {
        let row = lessons.borrow_mut().begin_reading();
        let is_whole = row.is_none();
        let places = row.unwrap_or_else(|| (0..sent.controls.len()).collect());
        work += places.len() + if is_whole { WORK_OF_FORM } else { WORK_OF_ROW };
        let result = Node::root(sent, &places, &lessons).read(PhantomData::<T>);
        let has_learnt = matches!(result, Err(Fault::Again));
        let refused = take_refused();
        lessons.borrow_mut().rows.end(has_learnt);
        if is_whole && !has_learnt && !lessons.borrow_mut().improve(&refused) {
            let Lessons { invalid, files, .. } = lessons.into_inner();
            return Reading { value: result.ok(), invalid, files };
        }
    }
    let mut invalid = lessons.into_inner().invalid;
    invalid.insert("", "has too many mistakes");
    Reading { value: None, invalid, files: Vec::new() }
}

fn within_limits(sent: &Sent) -> Result<(), Invalid> {
    let obstacle = sent.obstacle.map(|(at, why)| (sent.names().nth(at).unwrap_or_default(), why));
    match (obstacle, sent.names().find(|name| is_too_deep(name))) {
        (Some((name, obstacle)), _) => Err(Invalid::new(name, obstacle.message())),
        (_, Some(name)) => Err(Invalid::new(name, "has a name with too many parts")),
        _ if sent.controls.len() > Sent::MAX_CONTROLS => {
            Err(Invalid::new("", "has too many fields"))
        }
        _ => Ok(()),
    }
}
