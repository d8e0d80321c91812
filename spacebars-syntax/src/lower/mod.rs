//! The tree of tags to the lowered form: blocks and inclusions, expanded in one walk.
//!
//! `html_parser` reads the fixed text and hands each tag to `tag`, which lowers its branches in
//! that same place. `names` makes expressions of what the tags hold.

mod block;
mod crossing;
mod cycles;
mod dynamic;
mod fills;
mod group;
mod inclusion;
#[cfg(feature = "editor")]
mod inspect;
mod matching;
mod offers;
mod recursion;
mod regions;
#[cfg(feature = "editor")]
mod sighting;
mod slots;
mod state;
mod tag;
mod tracked;

use std::cell::RefCell;

pub use self::block::BUILTIN_BLOCKS;
use self::cycles::Cycles;
#[cfg(feature = "editor")]
pub use self::inspect::inspect;
pub use self::state::Loader;
use self::state::Lowerer;
use crate::ir::Program;
use crate::options::{Balance, Checks, Options};
use crate::{Diagnostic, Dialect, File, FileId, Result, Template, with_room};

/// Checks and lowers `template`.
///
/// # Errors
///
/// The first mistake in it or in a template that it includes.
pub fn lower(template: &Template, options: &Options, loader: &mut dyn Loader) -> Result<Program> {
    lower_with(template, options, loader, Inclusions::Followed, Checks::All)
}

#[derive(Clone, Copy, PartialEq)]
enum Inclusions {
    Followed,
    Skipped,
}

fn lower_with(
    template: &Template,
    options: &Options,
    loader: &mut dyn Loader,
    inclusions: Inclusions,
    checks: Checks<'_>,
) -> Result<Program> {
    let mut reach = template.reach;
    let mut cycles = Cycles::default();
    #[cfg(feature = "fluent")]
    let messages = std::cell::OnceCell::new();
    loop {
        let followed = (inclusions == Inclusions::Followed).then_some(&mut *loader);
        let mut lowerer = Lowerer::new(options, followed, checks, reach, cycles);
        #[cfg(feature = "fluent")]
        {
            lowerer.names.messages = messages.get().and_then(Option::as_ref);
        }
        let body = with_room(|| lowerer.template(template));
        // Only a template that has a `t` pays for reading the messages.
        #[cfg(feature = "fluent")]
        if lowerer.names.wants_messages && messages.get().is_none() {
            drop(lowerer);
            messages.get_or_init(|| loader.messages());
            cycles = Cycles::default();
            continue;
        }
        // A recursive template is passed as many contexts as any path reaches, and a file that
        // was loaded later may reach further.
        let reaches_further = body.is_ok() && !lowerer.groups.is_empty() && lowerer.reach != reach;
        if !std::mem::take(&mut lowerer.cycles.has_changed) && !reaches_further {
            let mut builtin_blocks: Vec<_> = lowerer.names.builtin_blocks.into_values().collect();
            builtin_blocks.sort_by_key(|name| (name.span.file, name.span.start));
            let media = lowerer.markup.media;
            let warnings = lowerer.markup.warnings;
            let mut body = body?;
            let regions =
                if lowerer.has_regions { crate::regions::number(&mut body)? } else { Vec::new() };
            return Ok(Program {
                body,
                regions,
                is_guarded: false,
                end: template.body.end,
                media,
                inclusions: lowerer.inclusions,
                builtin_blocks,
                missing_partials: lowerer.missing_partials.into_values().collect(),
                warnings,
                named_loops: lowerer.named_loops.into_iter().collect(),
                slots: lowerer.slots.into_values().collect(),
                weight: lowerer.names.weight.0,
            });
        }
        reach = lowerer.reach;
        cycles = lowerer.cycles;
    }
}

/// What a file is to the others.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// None of them includes it.
    Page,
    /// One includes it, and may close what it opens.
    Partial,
}

/// What [`check`] found.
#[derive(Default)]
pub struct Checked {
    /// Mistakes in tags and in HTML.
    pub errors: Vec<Diagnostic>,
    /// What else a derive would refuse.
    pub refusals: Vec<Diagnostic>,
    /// What is most likely a mistake, but renders.
    pub warnings: Vec<Diagnostic>,
    /// The files that were found to be right where they are included.
    pub included: Vec<FileId>,
}

/// Checks the tags and the HTML of every template in `file`, and of their Handlebars partials.
pub fn check(file: &File, part: Part, options: &Options, loader: &mut dyn Loader) -> Checked {
    let balance = if part == Part::Partial { Balance::Unchecked } else { options.balance };
    let options = Options { balance, ..options.clone() };
    let refusals = RefCell::default();
    let mut checked = Checked::default();
    let templates = file.templates().map_err(|error| checked.errors.push(error));
    for template in templates.unwrap_or_default() {
        // A Spacebars template is whole in itself.
        let inclusions = match file.dialect() {
            Dialect::Handlebars => Inclusions::Followed,
            Dialect::Spacebars => Inclusions::Skipped,
        };
        match lower_with(&template, &options, loader, inclusions, Checks::WithoutTypes(&refusals)) {
            Ok(program) => {
                checked.included.extend(program.inclusions.iter().map(|(file, _)| *file));
                checked.warnings.extend(program.warnings);
            }
            Err(error) => checked.errors.push(error),
        }
    }
    Checked { refusals: refusals.take(), ..checked }
}
