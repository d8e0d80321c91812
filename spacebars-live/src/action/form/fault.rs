//! Why a reading stopped.

use std::cell::RefCell;
use std::{error, fmt};

use serde_core::de::{self, Expected, Unexpected};

use crate::action::problem::FieldProblem;

#[derive(Debug)]
pub(super) enum Fault {
    /// Something has been learnt, so another reading will get further.
    Again,
    /// Nothing more can be learnt. The messages have been noted.
    Finished,
    Missing(&'static str),
    /// The field has been sent under two of its names.
    Twice(&'static str),
    /// The type wants another kind of value than the one that it has seen.
    OtherType(Seen),
    /// The value is of the right kind, but will not do.
    OtherValue(Seen, FieldProblem),
    /// A problem that belongs to no field yet.
    Wrong(FieldProblem),
}

/// A value, as far as serde's errors tell which one it was.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Seen {
    /// The text at this address. Two fields may hold the same text, but not in the same place.
    Text(usize),
    Number(f64),
    Bool(bool),
    Nothing,
    List,
    Map,
    Other,
}

impl Seen {
    pub fn text(text: &str) -> Self {
        Self::Text(text.as_ptr().addr())
    }

    pub fn address(&self) -> Option<usize> {
        if let Self::Text(address) = self { Some(*address) } else { None }
    }

    fn of(given: Unexpected<'_>) -> Self {
        match given {
            Unexpected::Str(text) => Self::text(text),
            Unexpected::Unsigned(number) => Self::Number(number as f64),
            Unexpected::Signed(number) => Self::Number(number as f64),
            Unexpected::Float(number) => Self::Number(number),
            Unexpected::Bool(value) => Self::Bool(value),
            Unexpected::Unit | Unexpected::Option => Self::Nothing,
            Unexpected::Seq => Self::List,
            Unexpected::Map => Self::Map,
            _ => Self::Other,
        }
    }
}

thread_local!(static REFUSED: RefCell<Vec<Seen>> = const { RefCell::new(Vec::new()) });

/// The values that types have refused since the last call. An untagged enum and a flattened
/// `Option` keep such an error to themselves, so only its making shows it.
pub(super) fn take_refused() -> Vec<Seen> {
    REFUSED.take()
}

impl Fault {
    /// What is said when the whole input was taken for names and values, and is one field.
    pub const WANTS_ONE_VALUE: Self = Self::OtherType(Seen::Map);

    pub fn problem(&self) -> FieldProblem {
        match self {
            Self::Wrong(problem) | Self::OtherValue(_, problem) => problem.clone(),
            Self::Twice(_) => FieldProblem::Twice,
            _ => FieldProblem::NotValid,
        }
    }

    pub fn seen(&self) -> Option<Seen> {
        match self {
            Self::OtherType(seen) | Self::OtherValue(seen, _) => Some(*seen),
            _ => None,
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.problem().fmt(f)
    }
}

impl error::Error for Fault {}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::Wrong(FieldProblem::Custom(message.to_string()))
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing(name)
    }

    fn unknown_variant(given: &str, _: &'static [&'static str]) -> Self {
        let problem =
            if given.is_empty() { FieldProblem::Required } else { FieldProblem::NotAChoice };
        Self::OtherValue(Seen::text(given), problem)
    }

    fn unknown_field(_: &str, _: &'static [&'static str]) -> Self {
        Self::Wrong(FieldProblem::UnknownField)
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::Twice(name)
    }

    fn invalid_type(given: Unexpected<'_>, _: &dyn Expected) -> Self {
        REFUSED.with_borrow_mut(|refused| refused.push(Seen::of(given)));
        Self::OtherType(Seen::of(given))
    }

    fn invalid_value(given: Unexpected<'_>, _: &dyn Expected) -> Self {
        let problem = match given {
            Unexpected::Unsigned(0) | Unexpected::Signed(0) => FieldProblem::Zero,
            Unexpected::Unsigned(_) | Unexpected::Signed(1..) => FieldProblem::TooLarge,
            Unexpected::Signed(_) => FieldProblem::TooSmall,
            _ => FieldProblem::NotValid,
        };
        Self::OtherValue(Seen::of(given), problem)
    }

    fn invalid_length(_: usize, _: &dyn Expected) -> Self {
        Self::Wrong(FieldProblem::WrongCount)
    }
}
