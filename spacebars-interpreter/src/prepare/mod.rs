//! The lowered form to [`Code`]. This is done once for each text.

mod nodes;
mod state;
mod values;

use spacebars_syntax::ir::Program;

use self::state::Preparer;
pub(crate) use self::state::{Link, Linker, Unknown};
use crate::code::Code;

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
        regions: (program.regions.iter())
            .map(|name| name.as_ref().map_or("", |name| &name.text).into())
            .collect(),
        is_guarded: program.is_guarded,
    }
}
