//! Formats one text, and makes sure of the result.

use std::fmt;
use std::path::Path;

use spacebars_syntax::report::Report;
use spacebars_syntax::{Diagnostic, Dialect, File, Loader, Options, Part, Sources, Span, Template};

use super::document::{self, DEEPEST};
use super::project::{Project, Reading};
use super::spacing::Spacing;
use super::{layout, verify};

/// Why a text is left as it is.
pub enum Refusal {
    /// It is plain text or XML, or is rendered where white space counts.
    IsText,
    /// A block crosses the end of a start tag, a comment or a script, or it nests too deep.
    Tangled,
    /// It does not parse.
    Mistake(Box<Report>),
    /// The result might differ in more than layout from this line on, by the formatter's fault.
    Unverified { line: usize },
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::IsText => write!(out, "white space counts in this file, so it is left as it is"),
            Self::Tangled => write!(
                out,
                "this file is left as it is: a start tag, a comment or a script ends in another \
                 block than it starts in, or the nesting is deeper than {DEEPEST}"
            ),
            Self::Mistake(report) => write!(out, "{}", report.message),
            Self::Unverified { line } => write!(
                out,
                "this file is left as it is, since formatting might change its meaning near line \
                 {line}\nhelp: put that part between `{{{{! fmt: off }}}}` and \
                 `{{{{! fmt: on }}}}`, and please report it"
            ),
        }
    }
}

/// Finds no template, so that a file is judged by itself.
struct Alone;

impl Loader for Alone {
    fn find(&mut self, _: &str, _: Span) -> Result<Option<Template>, Diagnostic> {
        Ok(None)
    }

    fn not_found(&mut self, name: &str, from: Span) -> Diagnostic {
        Diagnostic::new(from, format!("there is no template named `{name}`"))
    }
}

/// Fails with the first mistake in the tags of `text`, or in its HTML if it is no plain text.
fn check(text: &str, shown: &str, reading: Reading) -> Result<(), Refusal> {
    let mut sources = Sources::default();
    let id = sources.add(shown.to_owned(), text.to_owned(), reading.dialect);
    let refuse = |mistake: &Diagnostic| Refusal::Mistake(Box::new(mistake.report(&sources)));
    let file = File::parse(&sources, id, reading.dialect).map_err(|mistake| refuse(&mistake))?;
    if reading.is_text {
        return Ok(());
    }
    // Any Handlebars file may be a part of a page.
    let part = if reading.dialect == Dialect::Handlebars { Part::Partial } else { Part::Page };
    let options = Options { balance: reading.balance, ..Options::default() };
    let checked = spacebars_syntax::check(&file, part, &options, &mut Alone);
    checked.errors.first().map_or(Ok(()), |mistake| Err(refuse(mistake)))
}

/// Formats `text`, which is that of the project's file at `path`. Errors call the file `shown`.
pub fn format(project: &Project, path: &Path, shown: &str, text: &str) -> Result<String, Refusal> {
    let reading = project.reading(path).ok_or(Refusal::IsText)?;
    check(text, shown, reading)?;
    // To Handlebars, a carriage return alone ends no line.
    let has_no_lines = text.contains('\r') && !text.contains('\n');
    if reading.is_text || has_no_lines && reading.dialect == Dialect::Handlebars {
        return Err(Refusal::IsText);
    }
    let old = document::read(text, reading.dialect).ok_or(Refusal::Tangled)?;
    let spacing = Spacing::of(&old, project.surroundings(reading, &old));
    let formatted = layout::write(&spacing);
    if formatted == text {
        return Ok(formatted);
    }

    let unverified = |at: usize| Refusal::Unverified { line: text[..at].split('\n').count() };
    let new = document::read(&formatted, reading.dialect).ok_or_else(|| unverified(0))?;
    if let Some(at) = verify::difference(&spacing, &new) {
        return Err(unverified(at));
    }
    let again = layout::write(&Spacing::of(&new, project.surroundings(reading, &new)));
    if again != formatted {
        let same = again.bytes().zip(formatted.bytes()).take_while(|(a, b)| a == b).count();
        let piece = new.pieces.partition_point(|piece| piece.range.end < same);
        return Err(unverified(old.pieces[piece].range.start));
    }
    check(&formatted, shown, reading).map_err(|_| unverified(0))?;
    Ok(formatted)
}
