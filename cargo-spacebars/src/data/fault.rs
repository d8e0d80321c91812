//! Why a data file is refused.

/// The line and the column, and what is wrong there.
pub type Fault = ((usize, usize), String);

/// For data that is valid, but has more than `limit` levels.
pub fn too_deep(limit: usize) -> String {
    format!("the data is nested deeper than the limit of {limit} levels")
}
