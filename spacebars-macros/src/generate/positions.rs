//! How generated code says where a tag stands.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_files::Library;
use spacebars_syntax::ir::Program;
use spacebars_syntax::report::{Location, Report};
use spacebars_syntax::{FileId, Span};

use crate::names;

/// How many ways into a file an error lists, and how many links of each.
const CHAINS: usize = 4;

/// rustc elides the arguments of a type that prints longer than 70 characters. This leaves room for
/// one.
pub(super) const SHORT_IDENTIFIER: usize = 40;

/// Who reads rustc's messages.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ErrorReader {
    Person,
    /// `cargo spacebars`, which wants each position as a report.
    Command,
}

#[derive(Clone, Copy)]
pub(super) struct Positions<'a> {
    pub library: &'a Library,
    pub program: &'a Program,
    pub audience: ErrorReader,
    /// The name of the template's struct, if it is derived.
    pub page: Option<&'a str>,
    /// The names that [`Self::origin`] has given.
    pub origins: &'a RefCell<BTreeSet<Ident>>,
}

impl Positions<'_> {
    /// `templates/shop.html:2:5`
    pub fn text(self, span: Span) -> String {
        self.library.sources.position(span)
    }

    /// What the template has at `span`.
    pub fn written(&self, span: Span) -> &str {
        self.library.sources.written(span)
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
        let spelled = |file: &str| names::identifier(&format!("{file}_line_{line}_col_{column}"));
        let whole = Some(spelled(&file)).filter(|whole| whole.len() <= SHORT_IDENTIFIER);
        whole.unwrap_or_else(|| spelled(file.rsplit('/').next().unwrap_or(&file)))
    }

    fn starts_path(self, span: Span) -> bool {
        let before = self.library.sources.text(span.file).get(..span.start);
        !before.is_some_and(|before| before.ends_with(['.', '/']))
    }

    /// How to read the name at `span` from the item of the innermost `#each … in` around it.
    pub fn as_name_of_item(self, span: Span) -> Option<String> {
        let around = self.program.named_loops.iter().filter(|(inside, _)| {
            inside.file == span.file && (inside.start..inside.end).contains(&span.start)
        });
        let (_, item) = around.max_by_key(|(inside, _)| inside.start)?;
        let name = self.written(span);
        self.starts_path(span).then(|| {
            format!(
                "`#each {item} in` leaves the data context alone, so for the item's `{name}`, \
                 write `{item}.{name}`"
            )
        })
    }

    /// The start of a report on `span`, for `cargo spacebars`.
    pub fn report(self, span: Span) -> Report {
        Report {
            page: self.page.filter(|_| self.starts_path(span)).map(str::to_owned),
            location: Some(Location::of(span, &self.library.sources)),
            notes: self.inclusions(span.file),
            ..Report::default()
        }
    }

    /// The name of a macro that rustc then gives as the origin of the errors in its code.
    ///
    /// `suggestion` is the likely fix if the error is that a name is missing.
    pub fn origin(self, span: Span, suggestion: Option<String>) -> Ident {
        let name = match self.audience {
            ErrorReader::Person => self.identifier(span),
            ErrorReader::Command => {
                let help = self.as_name_of_item(span).into_iter().collect();
                Report { suggestion, help, ..self.report(span) }.to_word()
            }
        };
        let name = names::token(&name, proc_macro2::Span::call_site());
        self.origins.borrow_mut().insert(name.clone());
        name
    }

    /// Declares those macros.
    pub fn items(self) -> TokenStream {
        let origins = self.origins.borrow();
        let origins = origins.iter();
        quote!(use __sb::{#(origin as #origins),*};)
    }

    /// `code`, whose errors have `span` as their origin.
    pub fn blamed(self, code: &TokenStream, span: Span) -> TokenStream {
        let origin = self.origin(span, None);
        quote!(#origin!(#code))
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
