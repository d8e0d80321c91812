//! Markup that follows the habits of another template language, and would only be printed.

use super::element::OpenElement;
use super::state::Markup;
use super::stream::Stream;
use crate::foreign::QUOTING_ELEMENTS;
use crate::languages::elements;
use crate::{Diagnostic, Dialect, Result, Span, advice, limits};

impl Markup<'_> {
    pub(super) fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() < limits::WARNINGS {
            self.warnings.push(warning);
        }
    }

    fn is_quoting(&self) -> bool {
        self.elements.iter().any(|open| QUOTING_ELEMENTS.contains(&open.name.as_str()))
    }

    /// Refuses text that was meant as a tag, outside the elements that show code.
    ///
    /// Handlebars must give the bytes of handlebars.js, which often go on to another engine.
    pub fn misprinted(&mut self, mistake: Diagnostic, dialect: Dialect) -> Result<()> {
        match dialect {
            _ if self.is_quoting() => {}
            Dialect::Spacebars => self.checks.refuse(mistake, ())?,
            Dialect::Handlebars => self.warn(mistake),
        }
        Ok(())
    }

    /// Refuses the tags of other template languages that start in the next `length` bytes.
    pub(super) fn refuse_foreign_tags(&mut self, stream: &Stream<'_>, length: usize) -> Result<()> {
        stream.foreign_tags(length).try_for_each(|tag| self.misprinted(tag, stream.dialect()))
    }

    /// Refuses `<Badge>`. Spacebars would write it in lower case, as an unknown element.
    pub(super) fn refuse_component(&mut self, element: &OpenElement, written: &str) -> Result<()> {
        if element.spelling != written
            && !elements::is_html(&element.name)
            && let Some(help) = advice::on_component_element(written)
        {
            let message = format!("`<{written}>` is no element of HTML");
            let as_element = format!("if it is meant as an element, write `<{}>`", element.name);
            let mistake = Diagnostic::new(element.span, message).help(help).help(as_element);
            self.misprinted(mistake, Dialect::Spacebars)?;
        }
        Ok(())
    }

    /// Refuses `className=` and `href={url}`. `stream` stands after the attribute's `name`.
    pub(super) fn refuse_jsx_attribute(
        &mut self,
        stream: &Stream<'_>,
        element: &str,
        name: &str,
        span: Span,
    ) -> Result<()> {
        let is_path = |text: &&str| {
            text.starts_with(char::is_alphabetic)
                && text.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'))
        };
        let after = stream.text().strip_prefix("={");
        let inside =
            after.map(|after| &after[..crate::scan::run_of(after, |c| !"}> ".contains(c))]);
        let mistake = match (name, inside.filter(is_path)) {
            ("className" | "htmlFor", _) if elements::is_html(element) => {
                let ours = if name == "className" { "class" } else { "for" };
                Diagnostic::new(span, format!("HTML has no attribute `{name}`"))
                    .help(format!("write `{ours}`"))
            }
            (_, Some(value)) => {
                Diagnostic::new(stream.span_at(1, value.len() + 1), "a tag needs two braces")
                    .help(format!("write `{name}={{{{{value}}}}}`, or put quotes around a text"))
            }
            _ => return Ok(()),
        };
        self.misprinted(mistake, Dialect::Spacebars)
    }
}
