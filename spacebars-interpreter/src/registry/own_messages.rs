//! A registry's translations of what spacebars itself says on its pages.

use std::sync::Arc;

use spacebars_core::fluent::{LoadedMessages, in_place_of_ours};
use spacebars_files::Library;
use spacebars_shared::fluent::own;

use crate::run::messages::message_of;

/// Those that the files of `library` have, if any.
pub(super) fn of(library: &mut Library) -> Option<LoadedMessages> {
    let catalogue = library.read_messages()?.ok()?.catalogue;
    let has_any =
        [own::TIME_PAST, own::TIME_FUTURE].iter().any(|key| catalogue.entries.contains_key(*key));
    has_any.then(|| {
        LoadedMessages(Arc::new(move |key, arguments| {
            in_place_of_ours(message_of(&catalogue.entries.get(key)?.translated), arguments)
        }))
    })
}
