//! The offers that are the same for every page: built-in names, and templates.

use spacebars_shared::builtins::{BUILTINS, WHEN};
use spacebars_syntax::inspection::{CallForm, WordRole};
use spacebars_syntax::{BUILTIN_BLOCKS, Dialect};

use super::data::started;
use super::offer::{OfferKind, Offers};
use crate::lsp::query::{ACTION_USAGE, ON_USAGE, Query};

/// Whether `before` ends among the attributes of a start tag.
fn is_among_attributes(before: &str) -> bool {
    let mut pieces = before.split("{{");
    let start = pieces.next().into_iter();
    let markup: String =
        start.chain(pieces.filter_map(|piece| Some(piece.split_once("}}")?.1))).collect();
    let Some((_, tag)) = markup.rsplit_once('<') else { return false };
    let mut quote = None;
    for c in tag.chars() {
        match (c, quote) {
            ('>', None) => return false,
            ('"' | '\'', None) => quote = Some(c),
            _ if quote == Some(c) => quote = None,
            _ => {}
        }
    }
    quote.is_none() && tag.starts_with(char::is_alphabetic) && !tag.ends_with('=')
}

impl<'a> Offers<'a> {
    pub fn add_fixed(&mut self, query: &Query<'a>) {
        let sighting = query.first();
        let is_first =
            matches!(sighting.role, WordRole::First) && !sighting.word.text.contains("::");
        let Some(form) = started(sighting).filter(|_| is_first) else { return };
        let is_spacebars = query.dialect == Dialect::Spacebars;
        match form {
            CallForm::Inclusion => {
                self.add_templates(query);
                let content: &[&str] = match is_spacebars {
                    true => &["Template.contentBlock", "Template.elseBlock", "Template.dynamic"],
                    false => &[],
                };
                content.iter().for_each(|name| self.add(*name, OfferKind::BuiltIn));
            }
            CallForm::Block => {
                if is_spacebars {
                    self.add_templates(query);
                }
                for name in BUILTIN_BLOCKS.into_iter().chain(["match", "*fragment"]) {
                    self.add(name, OfferKind::Keyword);
                }
            }
            CallForm::Printed | CallForm::Nested | CallForm::Data => {
                for builtin in BUILTINS.iter().filter(|builtin| builtin.name != WHEN) {
                    let detail = format!("{} {}", builtin.name, builtin.example);
                    self.add_detailed(builtin.name, OfferKind::BuiltIn, detail);
                }
                self.add_detailed("if", OfferKind::BuiltIn, "if condition a b");
            }
        }
        if query.is_live() {
            if form == CallForm::Nested {
                self.add_detailed("action", OfferKind::BuiltIn, ACTION_USAGE);
            } else if form == CallForm::Printed
                && is_among_attributes(&query.text[..sighting.tag.start])
            {
                self.add_detailed("on", OfferKind::BuiltIn, ON_USAGE);
            }
        }
    }

    fn add_templates(&mut self, query: &Query<'a>) {
        let sighting = query.first();
        let files = query.templates.mended.names_from(sighting.tag, query.templates.paths());
        for name in sighting.inlines.iter().cloned().chain(files) {
            let is_plain = name.chars().all(|c| c.is_alphanumeric() || "_-/.".contains(c));
            self.add(if is_plain { name } else { format!("\"{name}\"") }, OfferKind::Template);
        }
    }
}
