//! Finds the Fluent files in `locales/LANGUAGE/`, and makes one catalogue of them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use spacebars_shared::fluent::canonical_tag;
use spacebars_syntax::accessors::key_of;
use spacebars_syntax::fluent::{Catalogue, MessageFile, Messages, syntax_errors};
use spacebars_syntax::{Diagnostic, Dialect, FileId, Span};

use crate::library::Library;
use crate::store::Store;
use crate::{Result, disk};

const FOLDER: &str = "locales";

/// Whether `name` is meant as that of a file of messages, even if it is in the wrong folder.
pub fn is_message_file(name: &Path) -> bool {
    name.iter().any(|part| part == FOLDER) && disk::extension(name) == "ftl"
}

/// The catalogue of `files`. Every derive of a crate asks for the same one, so the last is kept.
/// It is known by the files' texts, and thus cannot go stale.
fn shared_catalogue(source: &str, files: &[MessageFile<'_>]) -> Arc<Catalogue> {
    static LAST: Mutex<Option<(u64, Arc<Catalogue>)>> = Mutex::new(None);
    let hash = key_of((source, files));
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    last.take_if(|(known, _)| *known != hash);
    last.get_or_insert_with(|| (hash, Arc::new(Catalogue::new(source, files)))).1.clone()
}

impl Library {
    /// The messages, if there are files of them, or why those cannot be read.
    pub fn read_messages(&mut self) -> Option<Result<Messages>> {
        let source = self.source_language.clone()?;
        if self.messages.is_none() {
            let folder = self.templates().join(FOLDER);
            let mut paths = self.store.under(&folder);
            paths.retain(|path| disk::extension(path) == "ftl");
            if paths.is_empty() {
                return None;
            }
            self.messages = Some(self.catalogue(&source, &folder, &paths));
        }
        self.messages.clone()
    }

    /// As [`Self::read_messages`], but a mistake in any message is an error, as in a build.
    pub fn sound_messages(&mut self) -> Option<Result<Messages>> {
        let sound = |messages: Messages| match messages.errors().next() {
            Some(error) => Err(error),
            None => Ok(messages.clone()),
        };
        Some(self.read_messages()?.and_then(sound))
    }

    /// Has the messages read anew when they are next needed, with this source language.
    pub fn start_messages(&mut self, source_language: Option<String>) {
        self.source_language = source_language;
        self.messages = None;
    }

    /// All the mistakes in the files of messages.
    pub fn errors_in_messages(&mut self) -> Vec<Diagnostic> {
        match self.read_messages() {
            Some(Ok(messages)) => messages.errors().collect(),
            other => other.and_then(Result::err).into_iter().collect(),
        }
    }

    /// The first mistake in the syntax or the name of the file of messages at `path`.
    pub fn mistake_in_messages(&mut self, path: &Path) -> Option<Diagnostic> {
        match self.message_file(&self.templates().join(FOLDER), path) {
            Ok((_, id)) => syntax_errors(&self.sources, id).into_iter().next(),
            Err(error) => Some(error),
        }
    }

    /// Reads the file at `path`, and gives its language.
    fn message_file(&mut self, folder: &Path, path: &Path) -> Result<(String, FileId)> {
        let name = self.shown(path);
        let text = self.text_of(path, &name)?;
        self.contents.push((path.to_owned(), key_of(&text)));
        self.weight += text.len();
        let id = self.sources.add(name, text, Dialect::Spacebars);
        let inner = path.parent().and_then(|parent| parent.strip_prefix(folder).ok());
        let tag = inner.and_then(|inner| canonical_tag(inner.iter().next()?.to_str()?));
        tag.map(|tag| (tag, id)).ok_or_else(|| {
            Diagnostic::new(Span::new(id, 0, 0), "this file is not in the folder of a language")
                .help("move it to a folder such as locales/en/ or locales/pt-BR/")
        })
    }

    fn catalogue(&mut self, source: &str, folder: &Path, paths: &[PathBuf]) -> Result<Messages> {
        // All are read, so that mending any of them is noticed.
        let read: Vec<_> = paths.iter().map(|path| self.message_file(folder, path)).collect();
        let read: Vec<(String, FileId)> = read.into_iter().collect::<Result<_>>()?;
        let is_there = |tag: &String| read.iter().any(|(language, _)| language == tag);
        let Some(source) = canonical_tag(source).filter(is_there) else {
            let message = format!("there are no messages in the source language, `{source}`");
            return Err(Diagnostic::new(Span::new(read[0].1, 0, 0), message).help(format!(
                "add {}/{source}/, or name another language: `source-language = \"{}\"` under \
                 `[package.metadata.spacebars]` in Cargo.toml, or `Registry::set_source_language`",
                self.shown(folder),
                read[0].0
            )));
        };
        let files: Vec<MessageFile<'_>> = (read.iter())
            .map(|(language, id)| MessageFile { language, text: self.sources.text(*id) })
            .collect();
        let catalogue = match self.store {
            Store::Disk => shared_catalogue(&source, &files),
            Store::Memory(_) => Arc::new(Catalogue::new(&source, &files)),
        };
        self.weight += catalogue.size;
        Ok(Messages { catalogue, files: read.iter().map(|(_, id)| *id).collect() })
    }
}
