//! The tree of tags to the lowered form: blocks and inclusions, expanded in one walk.
//!
//! `markup` reads the fixed text and hands each tag to `tag`, which lowers its branches in that same
//! place. `names` makes expressions of what the tags hold.

mod block;
mod inclusion;
mod recursion;
mod state;
mod tag;

pub use self::state::Loader;
use self::state::Lowerer;
use crate::ir::Program;
use crate::options::Options;
use crate::{Diagnostic, File, Result, Template};

/// Checks and lowers `template`.
///
/// # Errors
///
/// The first mistake in it or in a template that it includes.
pub fn lower(template: &Template, options: &Options, loader: &mut dyn Loader) -> Result<Program> {
    let mut reach = template.reach;
    loop {
        let mut lowerer = Lowerer::new(options, Some(loader), reach);
        let body = lowerer.template(template)?;
        // A recursive template is passed as many contexts as any path reaches, and a file that
        // was loaded later may reach further.
        if lowerer.functions == 0 || lowerer.reach == reach {
            return Ok(Program {
                body,
                media: lowerer.markup.media,
                inclusions: lowerer.inclusions,
            });
        }
        reach = lowerer.reach;
    }
}

/// Checks the tags and the HTML of every template in `file`, without following any name.
pub fn check(file: &File, options: &Options) -> Vec<Diagnostic> {
    match file.templates() {
        Ok(all) => all
            .iter()
            .filter_map(|template| Lowerer::new(options, None, 0).template(template).err())
            .collect(),
        Err(diagnostic) => vec![diagnostic],
    }
}
