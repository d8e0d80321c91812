//! Takes a text through each stage of the crate.

use spacebars_syntax::{
    Diagnostic, Dialect, File, Loader, Options, Sources, Span, Template, check, lower,
};

/// Every name means one of the file's own templates, or the file itself.
struct Own<'a>(&'a File);

impl Loader for Own<'_> {
    fn find(&mut self, name: &str, _: Span) -> Result<Option<Template>, Diagnostic> {
        Ok(self.0.named(name).or_else(|| self.0.whole().filter(|_| name == "self")))
    }

    fn not_found(&mut self, _: &str, from: Span) -> Diagnostic {
        Diagnostic::new(from, "not found")
    }
}

pub fn compile(text: &str, dialect: Dialect) -> Result<(), String> {
    let mut sources = Sources::default();
    let id = sources.add("t".to_owned(), text.to_owned(), dialect);
    let file = File::parse(&sources, id, dialect).map_err(|error| error.render(&sources))?;
    check(&file, spacebars_syntax::Part::Page, &Options::default(), &mut Own(&file))
        .errors
        .iter()
        .for_each(|error| drop(error.render(&sources)));
    let template = file.whole().or_else(|| file.named("main")).ok_or("no template")?;
    lower(&template, &Options::default(), &mut Own(&file))
        .map(drop)
        .map_err(|error| error.render(&sources))
}

/// The warnings of a text that compiles.
#[allow(dead_code, reason = "only some tests ask")]
pub fn warnings(text: &str, dialect: Dialect) -> String {
    let mut sources = Sources::default();
    let id = sources.add("t".to_owned(), text.to_owned(), dialect);
    let file = File::parse(&sources, id, dialect).unwrap();
    let checked = check(&file, spacebars_syntax::Part::Page, &Options::default(), &mut Own(&file));
    checked.warnings.iter().map(|warning| warning.render(&sources)).collect()
}
