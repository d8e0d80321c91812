//! The limits that keep compilation quick and its recursion shallow.

/// The largest template file, in bytes.
pub const FILE_SIZE: usize = 16 << 20;
/// About how much memory one page may take, with all that it includes.
pub const PAGE_MEMORY: usize = 256 << 20;
/// How deep blocks and inclusions may nest. Each `{{else if}}` is one level.
pub const NESTING: usize = 200;
/// How deep sub-expressions may nest, and how many steps a path may have.
pub const EXPRESSION: usize = 128;
/// How many ways a `..` or `@index` can be read, through sections that may or may not set a
/// context.
pub const READINGS: usize = 64;
/// How deep elements may nest. Browsers flatten anything deeper.
pub const ELEMENTS: usize = 512;
/// In how many forms the templates that include each other may be compiled.
pub const VARIANTS: usize = 128;
/// How many tags those may repeat before all the tags that include them share one copy.
pub const UNSHARED_TAGS: usize = 400;
/// How much may be repeated by expanding inclusions, in bytes of text.
pub const EXPANSION: usize = 8 << 20;
/// The least that one repeated tag counts for against [`EXPANSION`].
pub const TAG_COST: usize = 256;

/// How many warnings of one page are kept.
pub const WARNINGS: usize = 10_000;
