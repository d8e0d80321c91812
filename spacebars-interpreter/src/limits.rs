//! How much one render may do.

use spacebars_core::{Error, ErrorKind};

/// How much one render may do. Passing a limit is an error of the kind [`ErrorKind::Limit`].
///
/// The defaults are far above what real pages need. Change a field of [`Limits::default`], and pass
/// the result to `Registry::set_limits`.
///
/// ```
/// let mut limits = spacebars::registry::Limits::default();
/// limits.steps = 100;
///
/// let mut registry = spacebars::Registry::new();
/// registry.set_limits(limits);
/// let page = registry.render_source("{{#each this}}{{this}}{{/each}}", &vec![0; 1000]);
/// assert_eq!(page.unwrap_err().kind(), spacebars::ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// About one for each tag, loop item and argument, and more for large arguments. 10 million by
    /// default.
    pub steps: usize,
    /// How many blocks and inclusions may be inside each other, and how many lists and objects.
    /// 2,000 by default.
    pub depth: usize,
    /// The bytes of the page. 64 MiB by default.
    pub output: usize,
    /// The bytes of all the strings and lists that helpers make on the way. 64 MiB by default.
    pub values: usize,
    /// Whether whoever reads an error has no way to raise them.
    pub(crate) are_fixed: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            steps: 10_000_000,
            depth: 2_000,
            output: 64 << 20,
            values: 64 << 20,
            are_fixed: false,
        }
    }
}

/// One of the [`Limits`].
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Steps,
    Depth,
    Nesting,
    Output,
    Values,
}

impl Limits {
    #[cold]
    pub(crate) fn passed(&self, limit: Limit) -> Error {
        let (field, number, what) = match limit {
            Limit::Steps => ("steps", self.steps, "steps"),
            Limit::Depth => ("depth", self.depth, "blocks and inclusions inside each other"),
            Limit::Nesting => ("depth", self.depth, "lists and objects inside each other"),
            Limit::Output => ("output", self.output, "bytes of output"),
            Limit::Values => ("values", self.values, "bytes of values made on the way"),
        };
        let mut message = format!("the render passed the limit of {number} {what}");
        if !self.are_fixed {
            message +=
                &format!("; if that is no mistake, raise `{field}` with `Registry::set_limits`");
        }
        Error::new(ErrorKind::Limit, message)
    }
}
