//! How a value is escaped in each place.

use spacebars_shared::attribute::PLAIN_XML;

use super::element::ElementKind;
use super::faults::{markup_error, runs_on, tag_as_name};
use super::html_state::{Gap, HtmlState, StartTag};
use super::state::Markup;
use crate::ast::Braces;
use crate::ir::{
    Activation, Condition, Escape, Expr, Landing, Media, Node, Print, Provenance, Var,
};
use crate::languages::language::Language;
use crate::options::Output;
use crate::{Diagnostic, Dialect, Result, Span};

/// A tag that writes a value.
#[derive(Clone, Copy)]
pub(crate) struct Printed {
    pub span: Span,
    pub dialect: Dialect,
    pub provenance: Provenance,
    /// A variable that nothing else uses.
    pub fresh: Var,
}

impl Markup<'_> {
    /// Writes a value.
    pub fn print(
        &mut self,
        mut value: Expr,
        braces: Braces,
        site: Printed,
        place: &mut HtmlState,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let Printed { span, mut dialect, provenance, fresh } = site;
        let raw = braces == Braces::Triple;
        // Spacebars leaves `'` alone, which is safe only inside the quotes that it writes itself.
        if matches!(place, HtmlState::Value(value) if value.dialect == Dialect::Handlebars)
            || self.options.output != Output::Html
        {
            dialect = Dialect::Handlebars;
        }
        let may_complete_reference = !raw && decodes_references(place);
        if let HtmlState::RawText(text) = place {
            text.after_angle = false;
        }
        let escape = match place {
            HtmlState::StartTag(tag) if !raw => return self.spread(value, span, tag, out),
            HtmlState::StartTag(_) => {
                self.tag.has_map = true;
                self.tag.has_computed_name = true;
                Escape::Raw
            }
            HtmlState::Content => Escape::Markup,
            HtmlState::Plain(escape) => *escape,
            HtmlState::Comment
            | HtmlState::Instruction
            | HtmlState::Section(_)
            | HtmlState::Value(_)
            | HtmlState::RawText(_) => self.escape_in_language(braces, site, place, out)?,
        };
        let escape = if raw { Escape::Raw } else { escape };
        if let Expr::Message(call) = &mut value {
            call.landing = match escape {
                Escape::Markup if *place == HtmlState::Content && self.media == Media::Html => {
                    Landing::Prose
                }
                Escape::Markup | Escape::Document | Escape::Dormant(Activation::Section) => {
                    Landing::Value
                }
                _ => Landing::Text,
            };
        }
        let print = |value| Node::Print(Print { value, escape, provenance, dialect, span });
        let node = match out.last_mut() {
            Some(Node::Text(text)) if may_complete_reference && text.ends_with('&') => {
                text.pop();
                let var = fresh;
                let text = |text: &str| vec![Node::Text(text.to_owned())];
                let ampersand = Node::If(
                    Condition::CompletesReference(Expr::Var(var), span),
                    text("&amp;"),
                    text("&"),
                );
                Node::Let(vec![(var, value)], vec![ampersand, print(Expr::Var(var))])
            }
            _ => print(value),
        };
        let node = self.fit_for_xml(node, place, span);
        out.push(if escape == Escape::Markup { self.enclosed(node) } else { node });
        Ok(())
    }

    /// `<div {{attributes}}>`
    fn spread(
        &mut self,
        value: Expr,
        span: Span,
        tag: &mut StartTag,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        match tag.gap {
            Gap::ElementName => return Err(markup_error(tag.dialect, tag_as_name(span))),
            Gap::Attribute | Gap::Value if tag.dialect == Dialect::Handlebars => {
                return Err(markup_error(tag.dialect, runs_on(span)));
            }
            _ => tag.gap = Gap::Attribute,
        }
        self.tag.has_map = true;
        self.tag.relies_on_xml |= tag.kind == ElementKind::Plain;
        let element = if tag.kind == ElementKind::Plain { PLAIN_XML } else { &tag.element };
        let spread = Node::Spread {
            value,
            element: element.to_owned(),
            libraries: self.options.libraries,
            dialect: tag.dialect,
            span,
        };
        out.push(self.fit_for_xml(spread, &HtmlState::StartTag(tag.clone()), span));
        Ok(())
    }

    fn escape_in_language(
        &mut self,
        braces: Braces,
        site: Printed,
        place: &mut HtmlState,
        out: &mut Vec<Node>,
    ) -> Result<Escape> {
        let Some(language) = place.language() else { return Ok(Escape::Text) };
        if language.needs_space() && braces == Braces::Double {
            self.text(out, " ");
        }
        let mut escape = language.value();
        // Outside HTML, the references that keep such a value harmless would be decoded.
        if let (Ok(Escape::Dormant(_)), HtmlState::RawText(text)) = (&escape, &place)
            && let Some(namespace) = text.exposed_namespace()
        {
            self.fragile.push(Node::Fragile(namespace.foreign_in(), site.span));
            if namespace.is_foreign() {
                escape = Language::Unsure.value();
            }
        }
        match escape {
            Ok(escape) => Ok(escape),
            Err(_) if braces == Braces::Triple => Ok(Escape::Raw),
            Err(refusal) => {
                let error = Diagnostic::new(
                    site.span,
                    format!("a value cannot be made safe {}", refusal.place),
                );
                self.checks
                    .refuse(markup_error(site.dialect, error.help(refusal.help)), Escape::Text)
            }
        }
    }
}

/// Whether browsers decode references here that no check of ours does.
fn decodes_references(place: &HtmlState) -> bool {
    match place {
        HtmlState::Content => true,
        HtmlState::Value(value) => !value.language.is_in_unknown_scheme(),
        HtmlState::RawText(text) => text.decodes_references(),
        _ => false,
    }
}
