//! The derives and the calls of `template!`, which are where rendering starts.

use std::path::{Path, PathBuf};

use spacebars_files::{Library, Outermost};
use spacebars_syntax::ir::Libraries;
use spacebars_syntax::{Dialect, Template, outline};

use crate::index::outline::TemplateOptions;
use crate::index::{Index, ItemId, ModuleId};

pub struct CompiledPage {
    /// Where it is compiled.
    pub module: ModuleId,
    /// Its struct. `template!` has none.
    pub item: Option<ItemId>,
    pub options: TemplateOptions,
    /// Its file or folder.
    pub path: Option<PathBuf>,
    /// The names in its inclusions and blocks, if its text stands in Rust code.
    pub included: Vec<String>,
}

impl CompiledPage {
    /// Those of the package with this `number`.
    pub fn all(index: &Index, number: usize, libraries: Libraries, library: &Library) -> Vec<Self> {
        let is_own = |id: &ModuleId| index.crate_of(*id).origin.is_some_and(|(of, _)| of == number);
        let mut pages = Vec::new();
        for module in index.module_ids().filter(is_own) {
            let items = index.items_in(module);
            let derived = items.filter_map(|(id, item)| Some((Some(id), item.template.as_ref()?)));
            let inline = index.module(module).outline.inline_templates.iter();
            for (item, options) in derived.chain(inline.map(|options| (None, options))) {
                let mut options = options.clone();
                options.lowering.libraries = libraries;
                let path = options.path.as_ref().map(|written| library.path_of(written));
                let dialect = options.dialect.unwrap_or(Dialect::Spacebars);
                let tags = options.source.iter().filter_map(|text| outline::outline(text, dialect));
                let included = tags.flatten().map(|tag| tag.name).collect();
                pages.push(Self { module, item, options, path, included });
            }
        }
        pages
    }

    pub fn open(&self, library: &mut Library) -> Option<Template> {
        open(&self.options, library)
    }

    /// The dialect in which it reads `file`. One with the extension of its own is read alike.
    pub fn dialect_of(&self, file: &Path) -> Dialect {
        let by_extension = spacebars_files::dialect_of(file);
        let is_alike = match &self.path {
            Some(own) => own.extension() == file.extension(),
            None => by_extension != Some(Dialect::Handlebars),
        };
        let chosen = self.options.dialect.filter(|_| is_alike);
        chosen.or(by_extension).unwrap_or(Dialect::Spacebars)
    }
}

/// Starts a page in `library`, and gives the template that `options` name.
pub fn open(options: &TemplateOptions, library: &mut Library) -> Option<Template> {
    let TemplateOptions { path, source, name, dialect, .. } = options;
    library.start_page();
    let text = match path {
        Some(path) => Outermost::at(library, path, *dialect),
        None => Outermost::of_text(library, "<source>".to_owned(), source.clone()?, *dialect),
    };
    text.ok()?.choose(name.clone()).ok()
}
