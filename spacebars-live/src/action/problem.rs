//! What can be wrong with a field that is read, and the words for that.

use std::fmt;
use std::sync::Arc;

use super::invalid::Invalid;

/// Why a field did not parse. It prints as its message in English, which a [`Wording`] can replace.
///
/// ```
/// use spacebars::live::FieldProblem;
///
/// assert_eq!(FieldProblem::NotANumber.to_string(), "must be a number");
/// assert_eq!(FieldProblem::FileTooLarge { bytes: 2 << 20 }.to_string(), "is larger than 2 MB");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldProblem {
    /// It is empty or missing, and its type needs a value.
    Required,
    /// Its type has refused it, and has not said why.
    NotValid,
    /// Its type is a number.
    NotANumber,
    /// Its type is an integer.
    NotWhole,
    /// Its type has no sign.
    Negative,
    /// Its type has no zero.
    Zero,
    /// It is a number above its type's range.
    TooLarge,
    /// It is a number below its type's range.
    TooSmall,
    /// Its type is an enum without such a variant.
    NotAChoice,
    /// It is a `date` field that holds something else.
    NotADate,
    /// It is a `time` field that holds something else.
    NotATime,
    /// It is a `datetime-local` field that holds something else.
    NotADateAndTime,
    /// Its type is an instant, and a plain form has not said in which time zone it was typed.
    NoZone,
    /// The clocks skip that time in the visitor's zone, or show it twice.
    UnclearTime,
    /// A plain form has rows without indices, and this field may belong to either of two.
    UnclearRow,
    /// Its type is a plain value, and further fields were sent under its name.
    NotSingle,
    /// Its type is a tuple or an array of another length.
    WrongCount,
    /// It was sent under two of its names.
    Twice,
    /// The form's type refuses a field of this name.
    UnknownField,
    /// A live form is too large to be sent, and this is its longest field.
    TooLong,
    /// Its file is past the limit.
    FileTooLarge {
        /// The most that a file may have.
        bytes: u64,
    },
    /// The form has more files than it may.
    TooManyFiles {
        /// The most that it may have.
        most: usize,
    },
    /// Its file has changed or gone since it was chosen.
    Unreadable,
    /// The server holds as many uploads as it may.
    NoRoom,
    /// Its name has too many dots and brackets.
    TooDeep,
    /// The whole form has too many fields.
    TooManyFields,
    /// The whole form has more mistakes than are reported.
    TooManyMistakes,
    /// What its type's own parser has said.
    Custom(String),
}

impl fmt::Display for FieldProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Required => "is required",
            Self::NotValid => "is not valid",
            Self::NotANumber => "must be a number",
            Self::NotWhole => "must be a whole number",
            Self::Negative => "cannot be negative",
            Self::Zero => "cannot be zero",
            Self::TooLarge => "is too large",
            Self::TooSmall => "is too small",
            Self::NotAChoice => "is not one of the choices",
            Self::NotADate => "must be a date",
            Self::NotATime => "must be a time",
            Self::NotADateAndTime => "must be a date and a time",
            Self::NoZone => "needs a time zone",
            Self::UnclearTime => "is skipped or repeated when the clocks change",
            Self::UnclearRow => "could belong to more than one row",
            Self::NotSingle => "must be a single value",
            Self::WrongCount => "has the wrong number of values",
            Self::Twice => "is given twice",
            Self::UnknownField => "is not part of this form",
            Self::TooLong => "is too long",
            Self::FileTooLarge { bytes } => return write!(f, "is larger than {}", size(*bytes)),
            Self::TooManyFiles { most } => {
                return write!(f, "has too many files; the most is {most}");
            }
            Self::Unreadable => "could not be read; choose it again",
            Self::NoRoom => "cannot be taken now; try again later",
            Self::TooDeep => "has a name with too many parts",
            Self::TooManyFields => "has too many fields",
            Self::TooManyMistakes => "has too many mistakes",
            Self::Custom(message) => message,
        })
    }
}

#[cfg(feature = "fluent")]
impl FieldProblem {
    /// Its message for `field` from the provided translations, if they have one.
    fn translated(&self, field: &str) -> Option<String> {
        use spacebars_core::fluent::own_message;
        use spacebars_core::{AsValue, Value};

        let message = |name: &str, more: &[Value<'_>]| {
            own_message(&format!("spacebars-form-{name}"), &[&[field.as_value()], more].concat())
        };
        let name = match self {
            Self::FileTooLarge { bytes } => {
                return message("file-too-large", &[size(*bytes).as_value(), bytes.as_value()]);
            }
            Self::TooManyFiles { most } => return message("too-many-files", &[most.as_value()]),
            Self::Custom(_) => return None,
            Self::Required => "required",
            Self::NotValid => "not-valid",
            Self::NotANumber => "not-a-number",
            Self::NotWhole => "not-whole",
            Self::Negative => "negative",
            Self::Zero => "zero",
            Self::TooLarge => "too-large",
            Self::TooSmall => "too-small",
            Self::NotAChoice => "not-a-choice",
            Self::NotADate => "not-a-date",
            Self::NotATime => "not-a-time",
            Self::NotADateAndTime => "not-a-date-and-time",
            Self::NoZone => "no-zone",
            Self::UnclearTime => "unclear-time",
            Self::UnclearRow => "unclear-row",
            Self::NotSingle => "not-single",
            Self::WrongCount => "wrong-count",
            Self::Twice => "twice",
            Self::UnknownField => "unknown-field",
            Self::TooLong => "too-long",
            Self::Unreadable => "unreadable",
            Self::NoRoom => "no-room",
            Self::TooDeep => "too-deep",
            Self::TooManyFields => "too-many-fields",
            Self::TooManyMistakes => "too-many-mistakes",
        };
        message(name, &[])
    }
}

fn size(bytes: u64) -> String {
    let units = [
        (1 << 30, "GB"),
        (1_000_000_000, "GB"),
        (1 << 20, "MB"),
        (1_000_000, "MB"),
        (1 << 10, "kB"),
    ];
    let unit = units.into_iter().find(|(size, _)| bytes >= *size && bytes.is_multiple_of(*size));
    let (size, name) = unit.unwrap_or((1, "bytes"));
    format!("{} {name}", bytes / size)
}

type Words = dyn Fn(&FieldProblem, &str) -> Option<String> + Send + Sync;

/// Your own words for the messages of parsing. Provide one, and every live and plain form that is
/// read under it uses it.
///
/// ```
/// use spacebars::ProvidedValues;
/// use spacebars::live::{FieldProblem, Wording};
///
/// let wording = Wording::new(|problem, field| match (problem, field) {
///     (FieldProblem::Required, "terms") => Some("må godtas".to_owned()),
///     (FieldProblem::Required, _) => Some("må fylles ut".to_owned()),
///     _ => None,
/// });
/// let values = ProvidedValues::new().with(wording);
/// ```
#[derive(Clone)]
pub struct Wording(Arc<Words>);

impl Wording {
    /// `words` gets a problem with its field's name, which is empty for the whole form. `None`
    /// keeps the message in English.
    pub fn new(
        words: impl Fn(&FieldProblem, &str) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(words))
    }
}

impl fmt::Debug for Wording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Wording").finish_non_exhaustive()
    }
}

/// The problem of each wrong field, by its name.
#[derive(Default)]
pub(super) struct Problems(Vec<(String, FieldProblem)>);

impl Problems {
    pub fn insert(&mut self, name: &str, problem: FieldProblem) {
        self.0.retain(|(other, _)| other != name);
        self.0.push((name.to_owned(), problem));
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.iter().map(|(name, _)| name.as_str())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Their messages, in the wording that is provided.
    pub fn worded(self) -> Invalid {
        let wording = spacebars_core::provided::<Wording>();
        let mut invalid = Invalid::default();
        for (name, problem) in self.0 {
            let own = wording.as_ref().and_then(|wording| wording.0(&problem, &name));
            #[cfg(feature = "fluent")]
            let own = own.or_else(|| problem.translated(&name));
            invalid.insert(name, own.unwrap_or_else(|| problem.to_string()));
        }
        invalid
    }
}
