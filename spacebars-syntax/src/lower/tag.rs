//! Where each kind of tag may stand, and how a value is escaped there.

use super::place::Place;
use super::scope::Scope;
use super::start_tag::Gap;
use super::{Lowerer, append, markup_error};
use crate::ast::{Call, Tag, TagKind};
use crate::html::language::Language;
use crate::ir::{Condition, Escape, Expr, Node, Print};
use crate::{Diagnostic, Dialect, Result, Span};

/// A tag with what it needs to know of its surroundings.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub span: Span,
    pub dialect: Dialect,
    pub scope: &'a Scope,
}

impl Lowerer<'_, '_> {
    pub(super) fn tag(
        &mut self,
        tag: &Tag,
        dialect: Dialect,
        scope: &Scope,
        place: &mut Place,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let site = Site { span: tag.span, dialect, scope };
        if dialect == Dialect::Spacebars {
            require_allowed(tag, place)?;
        }
        let nodes = match &tag.kind {
            TagKind::Value { call, raw } => {
                let value = self.call(call, scope)?;
                return self.print(value, *raw, site, place, out);
            }
            TagKind::RawBlock { call, text } => {
                return self.pass_text(call, Expr::Text(text.clone()), site, place, out);
            }
            TagKind::Block(block) => self.block(block, site, place)?,
            TagKind::Match(block) => self.match_block(block, site, place)?,
            TagKind::Inclusion(inclusion) => self.inclusion(inclusion, site, place)?,
            TagKind::Part(body) => {
                if let Place::StartTag(tag) = place {
                    tag.gap = Gap::Space;
                }
                self.body(body, scope, place)?
            }
        };
        append(out, nodes);
        Ok(())
    }

    /// Calls a helper with `text` as its last argument, and prints the result.
    pub(super) fn pass_text(
        &mut self,
        call: &Call,
        text: Expr,
        site: Site<'_>,
        place: &mut Place,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let Some(name) = call.path().and_then(|path| path.single()) else {
            return Err(Diagnostic::new(call.head.span(), "a raw block must name a helper")
                .help("write `{{{{raw}}}}` to print the content as it is"));
        };
        let mut helper = self.helper(name, &call.positional, &call.keywords, site.scope)?;
        helper.positional.push(text);
        self.print(Expr::Call(Box::new(helper)), false, site, place, out)
    }

    fn print(
        &mut self,
        value: Expr,
        raw: bool,
        site: Site<'_>,
        place: &mut Place,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let Site { span, mut dialect, .. } = site;
        // Spacebars leaves `'` alone, which is safe only inside the quotes that it writes itself.
        if matches!(place, Place::Value(value) if value.dialect == Dialect::Handlebars)
            || self.options.output != super::Output::Html
        {
            dialect = Dialect::Handlebars;
        }
        let may_complete_reference = !raw && decodes_references(place);
        if let Place::RawText(text) = place {
            text.after_angle = false;
        }
        let escape = match place {
            Place::StartTag(tag) if !raw => return self.spread(value, span, tag, out),
            Place::StartTag(_) => {
                (self.tag.has_map, self.tag.has_computed_name) = (true, true);
                Escape::Raw
            }
            Place::Content => Escape::Markup,
            Place::Plain(escape) => *escape,
            Place::Comment | Place::Section(_) | Place::Value(_) | Place::RawText(_) => {
                self.escape_in_language(raw, site, place, out)?
            }
        };
        let escape = if raw { Escape::Raw } else { escape };
        let print = |value| Node::Print(Print { value, escape, dialect, span });
        let node = match out.last_mut() {
            Some(Node::Text(text)) if may_complete_reference && text.ends_with('&') => {
                text.pop();
                let (var, text) = (self.variable(), |text: &str| vec![Node::Text(text.to_owned())]);
                let ampersand = Node::If(
                    Condition::CompletesReference(Expr::Var(var)),
                    text("&amp;"),
                    text("&"),
                );
                Node::Let(vec![(var, value)], vec![ampersand, print(Expr::Var(var))])
            }
            _ => print(value),
        };
        out.push(if escape == Escape::Markup { self.enclosed(node) } else { node });
        Ok(())
    }

    fn escape_in_language(
        &mut self,
        raw: bool,
        site: Site<'_>,
        place: &mut Place,
        out: &mut Vec<Node>,
    ) -> Result<Escape> {
        let Some(language) = place.language() else { return Ok(Escape::Text) };
        if language.needs_space() && !raw {
            self.text(out, " ");
        }
        let mut escape = language.value();
        // Outside HTML, the references that keep such a value harmless would be decoded.
        if let (Ok(Escape::Dormant(_)), Place::RawText(text)) = (&escape, &place)
            && let Some(namespace) = text.exposed_namespace()
        {
            self.fragile.push(Node::Fragile(namespace.foreign_in(), site.span));
            if namespace.is_foreign() {
                escape = Language::Unsure.value();
            }
        }
        match escape {
            Ok(escape) => Ok(escape),
            Err(_) if raw => Ok(Escape::Raw),
            Err(refusal) => {
                let error = Diagnostic::new(
                    site.span,
                    format!("a value cannot be made safe {}", refusal.place),
                );
                self.refuse(markup_error(site.dialect, error.help(refusal.help)), Escape::Text)
            }
        }
    }
}

/// Whether browsers decode references here that no check of ours does.
fn decodes_references(place: &Place) -> bool {
    match place {
        Place::Content => true,
        Place::Value(value) => !value.language.is_in_unknown_scheme(),
        Place::RawText(text) => text.decodes_references(),
        _ => false,
    }
}

/// Spacebars allows less inside a start tag than Handlebars does.
fn require_allowed(tag: &Tag, place: &Place) -> Result<()> {
    let in_value = matches!(place, Place::Value(_));
    let (what, help) = match &tag.kind {
        _ if !place.is_in_start_tag() => return Ok(()),
        TagKind::Value { raw: true, .. } if in_value => (
            "a triple-braced tag",
            "use two braces; to pass a URL, script or style unchanged, wrap it as trusted",
        ),
        TagKind::Value { raw: true, .. } => {
            ("a triple-braced tag", "use two braces with a map of attributes")
        }
        TagKind::Inclusion(_) => ("an inclusion", "compute the text with a helper"),
        TagKind::Block(block) => match block.call.name() {
            "if" | "unless" => return Ok(()),
            "with" | "each" | "let" if in_value => return Ok(()),
            _ if in_value => (
                "a block helper",
                "use `#if`, `#unless`, `#with`, `#each` or `#let`, or compute the text with a helper",
            ),
            _ => (
                "this block",
                "only `#if` and `#unless` may stand around attributes; use a map for the rest",
            ),
        },
        TagKind::Match(_) if !in_value => ("`#match`", "move it into the attribute's value"),
        _ => return Ok(()),
    };
    let position =
        if in_value { "in an attribute value" } else { "among a start tag's attributes" };
    Err(Diagnostic::new(tag.span, format!("{what} cannot stand {position}")).help(help))
}
