//! How generated code says where a tag stands.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_files::Library;
use spacebars_syntax::ir::Program;
use spacebars_syntax::{FileId, Span};

use crate::names;

/// How many ways into a file an error lists, and how many links of each.
const CHAINS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Places<'a> {
    pub library: &'a Library,
    pub program: &'a Program,
}

impl Places<'_> {
    /// `templates/shop.html:2:5`
    pub fn text(self, span: Span) -> String {
        self.library.sources.position(span)
    }

    /// `shop_html_line_2_col_5`, for the errors in which rustc shows only names.
    pub fn identifier(self, span: Span) -> String {
        let sources = &self.library.sources;
        let (line, column) = sources.line_and_column(span);
        let name = sources.name(span.file);
        let file = match name.strip_prefix('<') {
            Some(owner) => format!("{}_source", owner.trim_end_matches(['!', '>'])),
            None => name.trim_start_matches("templates/").trim_start_matches(['.', '/']).to_owned(),
        };
        names::identifier(&format!("{file}_line_{line}_col_{column}"))
    }

    /// `code` as a macro named after `span`, which rustc then gives as the origin of its errors.
    pub fn blamed(self, code: &TokenStream, span: Span) -> TokenStream {
        let name = names::token(&self.identifier(span), proc_macro2::Span::call_site());
        quote!({
            macro_rules! #name { () => { #code } }
            #name!()
        })
    }

    /// A note for each distinct chain of inclusions that leads to `file`.
    pub fn inclusions(self, file: FileId) -> Vec<String> {
        let mut notes: Vec<String> = Vec::new();
        for (_, chain) in self.program.inclusions.iter().filter(|(included, _)| *included == file) {
            // What a file includes of itself needs no explaining.
            let sites = chain.iter().skip_while(|site| site.file == file).take(CHAINS);
            let sites = sites.map(|site| self.text(*site)).collect::<Vec<_>>().join(", from ");
            let note = format!("included from {sites}");
            if !sites.is_empty() && !notes.iter().any(|known| known.ends_with(&note)) {
                notes.push(if notes.is_empty() { note } else { format!("or {note}") });
            }
            if notes.len() == CHAINS {
                break;
            }
        }
        notes
    }
}
