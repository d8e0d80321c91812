//! Holds the templates' calls of `t` to a catalogue.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use spacebars_shared::fluent::{Pattern, own};

use super::catalogue::{Catalogue, CatalogueEntry, MOST_FLAWS};
use super::flaw::{Flaw, suggestion};
use super::variants;
use crate::ir::{Expr, Landing, MessageCall, Name};
use crate::{Diagnostic, FileId, Result, Span, nearest};

/// A catalogue, with the ids that its files have in one [`Sources`](crate::Sources).
#[derive(Clone)]
pub struct Messages {
    /// The catalogue.
    pub catalogue: Arc<Catalogue>,
    /// In the order that it was given them.
    pub files: Arc<[FileId]>,
}

impl Messages {
    /// The mistakes in the files.
    pub fn errors(&self) -> impl Iterator<Item = Diagnostic> {
        // A mistake in a term is met in each message that uses it.
        let mut seen = HashSet::new();
        let flaws = self.catalogue.flaws.iter().filter(move |flaw| seen.insert(flaw.identity()));
        flaws.take(MOST_FLAWS).map(|flaw| flaw.diagnostic(&self.files))
    }

    /// Each language that defines `entry`, and where.
    pub fn definitions(&self, entry: &CatalogueEntry) -> Vec<(&str, Span)> {
        let all = self.catalogue.locales.iter().zip(&entry.spots);
        all.filter_map(|(locale, spot)| Some((&*locale.tag, (*spot)?.span(&self.files)))).collect()
    }

    fn source_keys(&self) -> impl Iterator<Item = &str> {
        let entries = self.catalogue.entries.iter();
        entries.filter(|(_, entry)| entry.is_in_source()).map(|(key, _)| key.as_str())
    }

    /// The call of the message `key` with these `keywords`, by the `t` at `span`.
    pub(crate) fn call(
        &self,
        span: Span,
        key: Name,
        mut keywords: Vec<(Name, Expr)>,
    ) -> Result<MessageCall> {
        let flaws = &self.catalogue.flaws;
        // Past the most, this message may not have been looked at.
        let spoils = |flaw: &&Flaw| {
            flaws.len() >= MOST_FLAWS || flaw.key.as_ref().is_none_or(|own| *own == key.text)
        };
        if let Some(flaw) = flaws.iter().find(spoils) {
            return Err(flaw.diagnostic(&self.files));
        }
        let found = self.catalogue.entries.get(&key.text).filter(|entry| entry.is_in_source());
        let Some(entry) = found else { return Err(self.unknown(&key)) };
        let is_used = |name: &Name| entry.variables().any(|own| own == name.text);
        if let Some((name, _)) = keywords.iter().find(|(name, _)| !is_used(name)) {
            let message = format!("no language uses `${}` in `{}`", name.text, key.text);
            let help = suggestion(&name.text, entry.variables(), "remove the argument");
            return Err(Diagnostic::new(name.span, message).help(help));
        }
        let mut arguments = Vec::new();
        for (name, spot) in &entry.variables {
            let Some(at) = keywords.iter().position(|(own, _)| own.text == *name) else {
                let message = format!("the message `{}` needs the argument `{name}`", key.text);
                let given = arguments.iter().chain(&keywords).map(|(own, _)| own.text.as_str());
                let help = match nearest(name, given) {
                    Some(near) => format!("did you mean `${near}` in the message?"),
                    None => format!("add `{name}=value`"),
                };
                let error = Diagnostic::new(key.span, message);
                return Err(error.also(spot.span(&self.files), "used here").help(help));
            };
            arguments.push(keywords.remove(at));
        }
        if let Some((name, _)) = keywords.first() {
            let message = format!("the argument `{}` is given twice", name.text);
            return Err(Diagnostic::new(name.span, message).help("remove one of them"));
        }
        let translated = entry.translated.clone();
        Ok(MessageCall { span, key: key.text, arguments, landing: Landing::Value, translated })
    }

    fn unknown(&self, key: &Name) -> Diagnostic {
        let source = &self.catalogue.locales[0].tag;
        let message = format!("the language `{source}` has no message `{}`", key.text);
        let prefix = format!("{}.", key.text);
        let help = match self.source_keys().find(|other| other.starts_with(&prefix)) {
            Some(attribute) => format!("it has only attributes; did you mean `{attribute}`?"),
            None => {
                let help = format!("add it to a file in locales/{source}/");
                suggestion(&key.text, self.source_keys(), &help)
            }
        };
        Diagnostic::new(key.span, message).help(help)
    }

    /// The translations that are missing or doubtful, and the keys that are not among the `used` ones nor
    /// referred to by those.
    pub fn warnings(&self, used: &BTreeSet<String>) -> Vec<Diagnostic> {
        let Catalogue { entries, locales, .. } = &*self.catalogue;
        let is_own = |key: &str| key.starts_with(own::PREFIX);
        let is_wanted = |key: &str| is_own(key) || used.contains(key);
        let wanted = entries.iter().filter(|(key, _)| is_wanted(key));
        let referred: BTreeSet<&String> = wanted.flat_map(|(_, entry)| &entry.referred).collect();
        let mut warnings = Vec::new();
        for (key, entry) in entries {
            let Some(&(_, span)) = self.definitions(entry).first() else { continue };
            let is_referred = referred.contains(key);
            let patterns = &entry.translated.patterns;
            for ((pattern, locale), spot) in patterns.iter().zip(&**locales).zip(&entry.spots) {
                let dropped = variants::dropped(pattern, &patterns[0]).filter(|_| !is_own(key));
                let dropped =
                    dropped.map(|slot| format!("leaves out `${}`", entry.variables[slot].0));
                let doubt = spot.zip(variants::doubt(pattern, patterns, locale).or(dropped));
                warnings.extend(doubt.map(|(spot, doubt)| {
                    Diagnostic::new(spot.span(&self.files), format!("`{key}` {doubt}"))
                }));
            }
            // A language with a shorter tag, such as `nb` for `nb-NO`, is no gap, or has its own.
            let lacking = locales.iter().zip(patterns).filter(|(locale, pattern)| {
                let fallback = &locales[locale.fallback].tag;
                let has_shorter = locale.tag.starts_with(&format!("{fallback}-"));
                let has_ours = is_own(key) && locale.is_english();
                matches!(pattern, Pattern::Missing) && !has_shorter && !has_ours
            });
            let lacking: Vec<&str> = lacking.map(|(locale, _)| &*locale.tag).collect();
            let can_be_used = entry.is_in_source() || is_own(key);
            if !can_be_used && !is_referred {
                let message = format!("the language `{}` has no message `{key}`", locales[0].tag);
                let help = suggestion(key, self.source_keys(), "remove this translation");
                warnings.push(Diagnostic::new(span, message).help(help));
            } else if !is_wanted(key) && !is_referred {
                warnings.push(Diagnostic::new(span, format!("no template uses `{key}`")));
            } else if can_be_used && is_wanted(key) && !lacking.is_empty() {
                let message = format!("`{key}` is not translated to `{}`", lacking.join("`, `"));
                warnings.push(Diagnostic::new(span, message));
            }
        }
        warnings
    }
}
