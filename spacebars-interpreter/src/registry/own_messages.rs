//! A registry's translations of what spacebars itself says on its pages.

use std::sync::Arc;

use spacebars_core::fluent::{LoadedMessages, Message, in_place_of_ours};
use spacebars_files::Library;
use spacebars_shared::fluent::{Locales, own};

/// Those that the files of `library` have, if any.
pub(super) fn of(library: &mut Library) -> Option<LoadedMessages> {
    let catalogue = library.read_messages()?.ok()?.catalogue;
    let has_any =
        [own::TIME_PAST, own::TIME_FUTURE].iter().any(|key| catalogue.entries.contains_key(*key));
    has_any.then(|| {
        LoadedMessages(Arc::new(move |key, arguments| {
            let locales = Locales { id: catalogue.locales_id, all: &catalogue.locales };
            let patterns = &catalogue.entries.get(key)?.translated.patterns;
            in_place_of_ours(Message(locales, patterns), arguments)
        }))
    })
}
