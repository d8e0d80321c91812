//! One mistake, shown as rustc would show it if it could point into a template.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use serde_json::{Value, json};
use spacebars_syntax::report::Report;

use super::excerpt::{Excerpt, Folders};
use super::format::{Colour, Format, Length};
use crate::explain::compiled_at;

pub struct Problem {
    report: Report,
    level: Level<'static>,
    excerpt: Option<Excerpt>,
    also: Option<(String, Excerpt)>,
}

impl Problem {
    pub fn new(
        report: Report,
        level: Level<'static>,
        folders: Folders<'_>,
        in_rust: Option<&DiagnosticSpan>,
    ) -> Self {
        let excerpt =
            report.location.as_ref().and_then(|location| Excerpt::of(location, folders, in_rust));
        let also = (report.also.as_ref()).and_then(|(label, other)| {
            Some((label.clone(), Excerpt::of(other, folders, in_rust)?))
        });
        Self { report, level, excerpt, also }
    }

    pub fn of_rustc(mut report: Report, diagnostic: &Diagnostic, folders: Folders<'_>) -> Self {
        let level = if diagnostic.level == DiagnosticLevel::Warning {
            Level::WARNING
        } else {
            Level::ERROR
        };
        let in_rust = compiled_at(diagnostic);
        if let Some(call) =
            in_rust.filter(|_| report.location.as_ref().is_none_or(|at| at.whole_line.is_none()))
        {
            report.notes.push(format!(
                "compiled for {}:{}:{}",
                call.file_name, call.line_start, call.column_start
            ));
        }
        Self::new(report, level, folders, in_rust)
    }

    /// What is the same each time that one mistake is reported.
    pub fn identity(&self) -> String {
        let place = self
            .excerpt
            .as_ref()
            .map(|excerpt| (&excerpt.path, excerpt.line_number, &excerpt.marked));
        format!("{place:?}{}", self.report.message)
    }

    pub fn render(&self, format: Format) -> String {
        fn snippet<'a>(excerpt: &'a Excerpt) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
            Snippet::source(&excerpt.line).path(&excerpt.path).line_start(excerpt.line_number)
        }
        let primary = self.excerpt.iter().map(|excerpt| {
            snippet(excerpt).annotation(AnnotationKind::Primary.span(excerpt.marked.clone()))
        });
        let also = self.also.iter().map(|(label, other)| {
            snippet(other)
                .annotation(AnnotationKind::Context.span(other.marked.clone()).label(label))
        });
        let group = Group::with_title(self.level.clone().primary_title(&self.report.message))
            .elements(primary.chain(also))
            .elements(self.report.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.report.help.iter().map(|help| Level::HELP.message(help)));
        let renderer =
            if format.colour == Colour::Styled { Renderer::styled() } else { Renderer::plain() };
        let is_short = format.length == Length::Short;
        renderer.short_message(is_short).render(&[group]) + if is_short { "\n" } else { "\n\n" }
    }

    /// Puts this in place of the `diagnostic` in cargo's JSON.
    pub fn replace(&self, diagnostic: &mut Value, rendered: String) {
        let child = |level: &str, message: &String| {
            json!({
                "message": message, "level": level,
                "code": null, "spans": [], "children": [], "rendered": null,
            })
        };
        let notes = self.report.notes.iter().map(|note| child("note", note));
        diagnostic["children"] =
            notes.chain(self.report.help.iter().map(|help| child("help", help))).collect();
        diagnostic["message"] = self.report.message.clone().into();
        diagnostic["rendered"] = rendered.into();
        // rustc's code would explain a mistake in Rust.
        diagnostic["code"] = Value::Null;
        let also = self
            .also
            .iter()
            .filter(|(_, other)| other.is_file)
            .map(|(label, other)| other.to_span(Some(label)));
        match self.excerpt.as_ref().filter(|excerpt| excerpt.is_file) {
            Some(excerpt) => {
                diagnostic["spans"] = [excerpt.to_span(None)].into_iter().chain(also).collect()
            }
            None => {
                let whole: Option<Diagnostic> = serde_json::from_value(diagnostic.clone()).ok();
                let mut call = json!(whole.as_ref().and_then(compiled_at));
                if call.is_object() {
                    call["is_primary"] = true.into();
                    call["label"] = Value::Null;
                }
                diagnostic["spans"] = call.is_object().then_some(call).into_iter().collect();
            }
        }
    }
}
