//! Names as types, by which templates find helpers and their parameters.

/// A name as a template declares it: with the template, its text, and its key.
///
/// The key is a hash in five parts, each the length of a byte string, for the reason that
/// `probe::count` gives. A helper has the same key as the type `(A, B, C, D, E)`.
pub type Name<'a, Root, A, B, C, D, E> =
    (&'a Root, &'static str, &'a A, &'a B, &'a C, &'a D, &'a E);

/// The hash of a parameter's name.
#[derive(Clone, Copy)]
pub struct Key<const NAME: u64>;
