//! What of a program's messages only a build can change.

use std::path::PathBuf;

use spacebars_files::Library;
use spacebars_shared::fluent::own;
use spacebars_syntax::accessors::key_of;

use crate::index::Packages;

/// The folder and the source language of each package that may have messages.
pub struct TranslatedPackages(Vec<(PathBuf, String)>);

impl TranslatedPackages {
    pub fn among(packages: Packages) -> Self {
        let all = packages.all.into_iter();
        Self(all.filter_map(|own| Some((own.folder, own.source_language?))).collect())
    }

    /// A hash of what `translations!` holds: the languages, and our own messages.
    pub fn checksum(&self) -> u64 {
        let of_package = |(folder, language): &(PathBuf, String)| {
            let mut library = Library::new(folder.clone());
            library.start_messages(Some(language.clone()));
            let catalogue = library.read_messages()?.ok()?.catalogue;
            let ours = catalogue.entries.iter().filter(|(key, _)| key.starts_with(own::PREFIX));
            let ours: Vec<_> = ours.map(|(key, entry)| (key, entry.translated.checksum)).collect();
            Some(key_of((catalogue.locales_id, ours)))
        };
        key_of(self.0.iter().map(of_package).collect::<Vec<_>>())
    }
}
