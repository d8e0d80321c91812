//! The lowered form to [`Code`]. This is done once for each text.

mod nodes;
mod state;
mod values;

use spacebars_syntax::ir::Program;

use self::state::Preparer;
pub(crate) use self::state::{Link, Linker, Unknown};
use crate::code::Code;

/// The limits on nesting are set for the stack that rustc gives a macro.
const COMPILERS_STACK: usize = 16 << 20;

/// Runs `work`, which parses, lowers or prepares templates, with the stack that this needs.
pub(crate) fn with_compilers_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(COMPILERS_STACK / 4 * 3, COMPILERS_STACK, work)
}

pub(crate) fn prepare(program: &Program, linker: &mut dyn Linker) -> Code {
    let mut preparer = Preparer::new(linker, program.end);
    let body = preparer.branch(&program.body, 0);
    let is_typed = preparer.linker.is_typed();
    Code {
        is_typed,
        body,
        functions: preparer.functions,
        slots: preparer.most_slots,
        media: program.media,
    }
}
