//! What the two dialects' targets share.

use spacebars_syntax::fluent::{Catalogue, MessageFile, Messages};
use spacebars_syntax::ir::Libraries;
use spacebars_syntax::{
    Balance, Diagnostic, Dialect, File, Loader, Options, Output, Part, Root, Sources, Span,
    Template,
};

/// What `t` can translate.
pub const MESSAGES: &str = "a = <A>\nb = { $n ->\n[one] One\n*[other] { $n } { a }\n}";

/// Every name means one of the file's own templates, and `a` may mean the file itself.
struct Own<'a>(&'a File, &'a Messages);

impl Loader for Own<'_> {
    fn find(&mut self, name: &str, _: Span) -> Result<Option<Template>, Diagnostic> {
        Ok(self.0.named(name).or_else(|| self.0.whole().filter(|_| name == "a")))
    }

    fn not_found(&mut self, _: &str, from: Span) -> Diagnostic {
        Diagnostic::new(from, "not found")
    }

    fn messages(&mut self) -> Option<Result<Messages, Diagnostic>> {
        Some(Ok(self.1.clone()))
    }
}

/// Decodes, parses, checks and lowers `bytes`, and prints every error. The length picks the options.
pub fn compile(bytes: &[u8], dialect: Dialect) {
    let Ok(text) = spacebars_syntax::decode("fuzz", bytes) else { return };
    let options = Options {
        output: if dialect == Dialect::Handlebars && bytes.len().is_multiple_of(5) {
            Output::UncheckedHtml
        } else {
            Output::Html
        },
        balance: if bytes.len().is_multiple_of(7) { Balance::Unchecked } else { Balance::Checked },
        root: if bytes.len().is_multiple_of(3) { Root::Locals } else { Root::Value },
        strip_whitespace: bytes.len().is_multiple_of(2),
        is_strict: bytes.len().is_multiple_of(11),
        is_component: !bytes.len().is_multiple_of(4),
        libraries: Libraries::new(bytes.len().is_multiple_of(13)),
        helpers: vec!["h".to_owned()],
        dynamic: vec!["a".to_owned()],
    };
    let mut sources = Sources::default();
    let id = sources.add("fuzz".to_owned(), text, dialect);
    let files = [sources.add("fuzz.ftl".to_owned(), MESSAGES.to_owned(), dialect)].into();
    let catalogue = Catalogue::new("en", &[MessageFile { language: "en", text: MESSAGES }]);
    let messages = Messages { catalogue: catalogue.into(), files };
    let errors = File::parse(&sources, id, dialect).map_or_else(
        |error| vec![error],
        |file| {
            let fragments = file.fragments().into_iter().map(|(_, template)| template).take(2);
            let templates = file
                .whole()
                .into_iter()
                .chain(file.page().ok().and_then(|page| page.template()))
                .chain(fragments);
            let lowered = templates.filter_map(|template| {
                spacebars_syntax::lower(&template, &options, &mut Own(&file, &messages)).err()
            });
            let checked =
                spacebars_syntax::check(&file, Part::Page, &options, &mut Own(&file, &messages));
            lowered.chain(checked.errors).chain(checked.refusals).collect()
        },
    );
    for error in errors {
        assert!(error.render(&sources).starts_with("fuzz:"));
    }
}
