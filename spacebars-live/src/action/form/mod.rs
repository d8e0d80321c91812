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
mod members;
mod moment;
mod names;
mod node;
mod numbers;
mod offers;
#[cfg(feature = "views")]
pub(crate) mod query;
pub(crate) mod rules;
mod unticked;

use std::borrow::Cow;
use std::cell::RefCell;
use std::marker::PhantomData;

use serde_core::de::DeserializeOwned;

use self::deserializer::zone_problem;
use self::fault::{Fault, take_refused};
use self::lessons::Lessons;
#[cfg(feature = "forms")]
pub(crate) use self::moment::local_time;
use self::node::Node;
use super::control::{Control, bare};
use super::invalid::Input;
use super::problem::{FieldProblem, Problems};
use super::rows::is_too_deep;
use super::sent::{Obstacle, Sent};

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
        Reading { value: Some(value), problems, mut files, .. } if problems.is_empty() => {
            files.retain(|at| {
                sent.controls[*at].file.as_ref().is_some_and(|file| file.content.is_none())
            });
            if files.is_empty() { Read::Ready(Ok(value)) } else { Read::NeedsFiles(files) }
        }
        Reading { problems, .. } => Read::Ready(Err(problems.worded().of_form(sent.into_owned()))),
    }
}

/// Reads a form that can be asked for nothing more.
#[cfg(feature = "forms")]
pub(crate) fn read_whole<T: DeserializeOwned>(sent: &Sent) -> Input<T> {
    match read(sent) {
        Read::Ready(input) => input,
        Read::NeedsFiles(places) => {
            let mut problems = Problems::default();
            for name in places.into_iter().filter_map(|at| sent.names().nth(at)) {
                problems.insert(name, FieldProblem::Unreadable);
            }
            Err(problems.worded())
        }
    }
}

/// Whether `T` takes the file of the last of these `controls`, so that it is worth storing.
#[cfg(feature = "forms")]
pub(crate) fn wants_last_file<T: DeserializeOwned>(controls: &[Control]) -> bool {
    let Some((last, before)) = controls.split_last() else { return false };
    // An item of a tuple has its type from its position, so those before it are read too.
    let start = |control: &Control| control.name.split(['.', '[']).next().map(str::to_owned);
    let own_start = start(last);
    let related = before.iter().rev().take_while(|control| start(control) == own_start);
    let count = related.take(deserializer::LONGEST_TUPLE).count();
    let mut sent = Sent::of(controls[before.len() - count..].to_vec());
    sent.upload_limits = super::sent::UploadLimits { bytes: u64::MAX, files: usize::MAX };
    read_fields::<T>(&sent, Lessons::default()).furthest_file == Some(count)
}

/// The value of a form that is wrong, with a stand-in for each field that has a message.
fn draft<T: DeserializeOwned>(sent: &Sent) -> Option<T> {
    read_fields(sent, Lessons::for_a_value()).value
}

/// The last reading of a form.
struct Reading<T> {
    value: Option<T>,
    problems: Problems,
    /// The places of the files that it holds.
    files: Vec<usize>,
    /// The last place whose file any reading has taken.
    #[cfg_attr(not(feature = "forms"), allow(dead_code, reason = "a live page asks later"))]
    furthest_file: Option<usize>,
}

impl<T> Reading<T> {
    /// That of a form which cannot be read at all.
    fn refused(name: &str, problem: FieldProblem) -> Self {
        #[cfg(feature = "forms")]
        if problem == FieldProblem::UnclearRow {
            super::unclear_rows::warn(name);
        }
        let mut problems = Problems::default();
        problems.insert(name, problem);
        Self { value: None, problems, files: Vec::new(), furthest_file: None }
    }
}

fn read_fields<'a, T: DeserializeOwned>(sent: &'a Sent, lessons: Lessons<'a>) -> Reading<T> {
    if let Some((name, problem)) = past_limits(sent) {
        return Reading::refused(name, problem);
    }
    let lessons = RefCell::new(lessons);
    let mut work = 0;
    let mut furthest_file = None;
    while work < MAX_WORK && lessons.borrow().problems.names().len() <= MAX_MESSAGES {
        let row = lessons.borrow_mut().begin_reading();
        let is_whole = row.is_none();
        let places = row.unwrap_or_else(|| (0..sent.controls.len()).collect());
        work += places.len() + if is_whole { WORK_OF_FORM } else { WORK_OF_ROW };
        let result = Node::root(sent, &places, &lessons).read(PhantomData::<T>);
        let has_learnt = matches!(result, Err(Fault::Again));
        let refused = take_refused();
        furthest_file = lessons.borrow().files.iter().copied().chain(furthest_file).max();
        lessons.borrow_mut().rows.end(has_learnt);
        let is_last = is_whole
            && !has_learnt
            && !lessons.borrow_mut().improve(&refused)
            && !lessons.borrow_mut().refuse_invented(&zone_problem(sent.medium));
        if is_last {
            let Lessons { problems, files, boxes, .. } = lessons.into_inner();
            let are_boxes = |markers: &&Vec<usize>| markers.iter().all(|at| boxes.contains(at));
            if let Some(at) = sent.row_markers.iter().filter(are_boxes).flatten().next() {
                return Reading::refused(bare(&sent.controls[*at].name), FieldProblem::UnclearRow);
            }
            return Reading { value: result.ok(), problems, files, furthest_file };
        }
    }
    let mut problems = lessons.into_inner().problems;
    problems.insert("", FieldProblem::TooManyMistakes);
    Reading { value: None, problems, files: Vec::new(), furthest_file }
}

/// The name of what keeps `sent` from being read at all, and its problem.
fn past_limits(sent: &Sent) -> Option<(&str, FieldProblem)> {
    let of_obstacle = |(at, obstacle)| {
        let problem = match obstacle {
            Obstacle::TooLong => FieldProblem::TooLong,
            Obstacle::Unreadable => FieldProblem::Unreadable,
            Obstacle::NoRoom => FieldProblem::NoRoom,
            Obstacle::UnclearRow => FieldProblem::UnclearRow,
        };
        (sent.names().nth(at).unwrap_or_default(), problem)
    };
    let too_deep = || Some((sent.names().find(|name| is_too_deep(name))?, FieldProblem::TooDeep));
    let too_many = sent.controls.len() > Sent::MAX_CONTROLS;
    let too_many = too_many.then_some(("", FieldProblem::TooManyFields));
    too_many.or_else(|| sent.obstacle.map(of_obstacle)).or_else(too_deep)
}
