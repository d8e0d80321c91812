//! Why a data file is refused.

/// The line and the column, and what is wrong there.
pub type Fault = ((usize, usize), String);

/// For an escape such as `\ud83d`, which JSON and YAML take only with its other half.
pub const LONE_SURROGATE: &str =
    "this escape is half of a surrogate pair, and so no character; write the character itself";

/// For data that is valid, but has more than `limit` levels.
pub fn too_deep(limit: usize) -> String {
    format!("the data is nested deeper than the limit of {limit} levels")
}
