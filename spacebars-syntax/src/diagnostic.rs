//! Errors in a template, and how they are shown.

use crate::report::{Code, Location, Report};
use crate::{Sources, Span};

/// How many characters of a long line are shown on each side of a caret.
const WINDOW: usize = 60;
/// How many links of a chain of inclusions are shown.
const CHAIN: usize = 8;

/// One mistake in a template.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    code: Code,
    message: String,
    span: Option<Span>,
    also: Option<(Span, String)>,
    help: Vec<String>,
    included_from: Vec<Span>,
}

impl Diagnostic {
    /// A mistake at `span`.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        let mut diagnostic = Self::unplaced(message);
        diagnostic.0.span = Some(span);
        diagnostic
    }

    /// A mistake that has no place in a text that could be read.
    pub fn unplaced(message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            code: Code::Other,
            message,
            span: None,
            also: None,
            help: Vec::new(),
            included_from: Vec::new(),
        }))
    }

    /// Says which kind of mistake it is, for another crate to recognise.
    #[must_use]
    pub fn with_code(mut self, code: Code) -> Self {
        self.0.code = code;
        self
    }

    /// Points at a second place.
    #[must_use]
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.also = Some((span, label.into()));
        self
    }

    /// Adds a way to fix the mistake.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.push(help.into());
        self
    }

    /// Words the mistake as a warning, for a check that cannot know whether a derive will see it.
    #[must_use]
    pub fn refused_by_derive(mut self) -> Self {
        self.0.message.insert_str(0, "a derive will refuse this: ");
        self
    }

    /// Records the inclusions that led to the mistake, innermost first, unless already known.
    #[must_use]
    pub(crate) fn included_from(mut self, chain: impl FnOnce() -> Vec<Span>) -> Self {
        if self.0.included_from.is_empty() {
            self.0.included_from = chain();
        }
        self
    }

    /// Which kind of mistake it is.
    pub fn code(&self) -> &Code {
        &self.0.code
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The ways to fix it.
    pub fn fixes(&self) -> &[String] {
        &self.0.help
    }

    /// Where the mistake is.
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    /// The mistake with its positions worked out.
    pub fn report(&self, sources: &Sources) -> Report {
        let Details { code, message, span, also, help, .. } = &*self.0;
        Report {
            code: code.clone(),
            message: message.clone(),
            location: span.map(|span| Location::of(span, sources)),
            also: also.as_ref().map(|(span, label)| (label.clone(), Location::of(*span, sources))),
            notes: self.inclusions(sources).collect(),
            help: help.clone(),
            ..Report::default()
        }
    }

    fn inclusions(&self, sources: &Sources) -> impl Iterator<Item = String> {
        let chain = self.0.included_from.iter().filter(|site| Some(**site) != self.0.span);
        chain.take(CHAIN).map(|site| format!("included from {}", sources.position(*site)))
    }

    /// The whole message: position, excerpts with carets, chain of inclusions and fixes.
    pub fn render(&self, sources: &Sources) -> String {
        let Details { message, span, also, help, .. } = &*self.0;
        let mut lines = Vec::new();
        let places = span.iter().chain(also.iter().map(|(span, _)| span));
        let width = places
            .map(|span| sources.line_and_column(*span).0.to_string().len())
            .max()
            .unwrap_or(0);
        match span {
            Some(span) => {
                lines.push(format!("{}: {message}", sources.position(*span)));
                lines.push(format!("{:width$} |", ""));
                excerpt(&mut lines, sources, *span, '^', "", width);
            }
            None => lines.push(message.clone()),
        }
        if let Some((other, label)) = also {
            if span.is_none_or(|span| span.file != other.file) {
                lines.push(format!("{:width$} : {}", "", sources.position(*other)));
            }
            excerpt(&mut lines, sources, *other, '-', label, width);
            // Two marks on one line share its text.
            if let [.., first, _, second, _] = lines.as_slice()
                && first == second
            {
                lines.remove(lines.len() - 2);
            }
        }
        lines.extend(self.inclusions(sources).map(|note| format!("note: {note}")));
        lines.extend(help.iter().map(|help| format!("help: {help}")));
        lines.join("\n")
    }
}

fn excerpt(
    lines: &mut Vec<String>,
    sources: &Sources,
    span: Span,
    mark: char,
    label: &str,
    width: usize,
) {
    let (line, column) = sources.line_and_column(span);
    let skipped = (column - 1).saturating_sub(WINDOW);
    let mut rest = sources.line(span.file, line).chars().skip(skipped);
    let shown: String =
        rest.by_ref().take(2 * WINDOW).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let lead = if skipped > 0 { "..." } else { "" };
    let tail = if rest.next().is_some() { "..." } else { "" };
    let before = column - 1 - skipped;
    let room = shown.chars().count().saturating_sub(before);
    let marked = sources
        .text(span.file)
        .get(span.start..span.end)
        .map_or(1, |text| text.chars().take(room).count());
    let indent = " ".repeat(lead.len() + before);
    let marks = mark.to_string().repeat(marked.max(1));
    lines.push(format!("{line:>width$} | {lead}{shown}{tail}").trim_end().to_owned());
    lines.push(format!("{:width$} | {indent}{marks} {label}", "").trim_end().to_owned());
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| -> String { text.to_lowercase().chars().take(200).collect() };
    let wanted = letters(name);
    let allowed = (wanted.chars().count() / 3).max(1);
    candidates
        .into_iter()
        .map(|other| (strsim::osa_distance(&wanted, &letters(other)), other))
        .filter(|(distance, _)| *distance <= allowed && *distance < wanted.len())
        .min()
        .map(|(_, other)| other)
}
