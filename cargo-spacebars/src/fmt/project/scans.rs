//! Keeps each source's scanned document, so that a server scans only what has changed.

use std::collections::HashMap;
use std::path::PathBuf;

use super::sources::Source;
use crate::fmt::document::{self, ScannedText};

/// The documents of a project's last reading, by path and text. They are kept without that text.
#[derive(Default)]
pub struct ScanCache(HashMap<(Option<PathBuf>, String), ScannedText<'static>>);

impl ScanCache {
    /// The document of `source`, unless its HTML cannot be followed.
    pub fn take<'t>(&mut self, source: &Source, text: &'t str) -> Option<ScannedText<'t>> {
        match self.0.remove(&(source.path.clone(), text.to_owned())) {
            Some(kept) if kept.dialect == source.dialect => Some(kept.with_text(text)),
            _ => document::read(text, source.dialect),
        }
    }

    /// Keeps the `documents` of `sources`, and forgets all others.
    pub fn keep(&mut self, sources: &[Source], documents: Vec<Option<ScannedText>>) {
        let entry = |(source, document): (&Source, Option<ScannedText>)| {
            let document = document?;
            Some(((source.path.clone(), document.text.to_owned()), document.with_text("")))
        };
        self.0 = sources.iter().zip(documents).filter_map(entry).collect();
    }
}
