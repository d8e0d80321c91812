//! Where each kind of tag may stand, and what lowers it.

use super::state::{Lowerer, TagSite};
use crate::ast::{Argument, BlockTag, Braces, Inclusion, Invocation, Literal, Path, Tag, TagKind};
use crate::html_parser::{Gap, HtmlState, Printed};
use crate::ir::{Expr, Name, Node};
use crate::names::slips;
use crate::nodes::append;

use crate::weight::NODE;
use crate::{Diagnostic, Dialect, Result};

impl Lowerer<'_, '_> {
    pub(super) fn tag(
        &mut self,
        tag: &Tag,
        site: TagSite<'_>,
        place: &mut HtmlState,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let TagSite { dialect, scope, .. } = site;
        if dialect == Dialect::Spacebars {
            require_allowed(tag, place)?;
        }
        self.names.weight.add(NODE * (1 + tag.bodies().len()), tag.span)?;
        if let TagKind::Block(BlockTag { call, .. }) | TagKind::Inclusion(Inclusion { call, .. }) =
            &tag.kind
            && let Some(slip) = slips::tag_in_string(call)
        {
            self.markup.misprinted(slip, dialect)?;
        }
        let nodes = match &tag.kind {
            TagKind::Value { call, braces } => {
                let mut value = self.names.call(call, scope)?;
                if matches!(place, HtmlState::StartTag(_)) && *braces == Braces::Double {
                    value = as_binding(value, call, |path| self.names.action_name(path, scope));
                }
                return self.print(value, *braces, site, place, out);
            }
            TagKind::RawBlock { call, text } => {
                return self.pass_text(call, Expr::Text(text.clone()), site, place, out);
            }
            TagKind::Block(block) => self.block(block, site, place)?,
            TagKind::Match(block) => self.match_block(block, site, place)?,
            TagKind::Slot(slot) => self.slot(slot, site, place)?,
            TagKind::Fragment(fragment) => self.fragment(fragment, site, place)?,
            TagKind::Inclusion(inclusion) => self.inclusion(inclusion, site, place)?,
            TagKind::Part(body) => {
                if let HtmlState::StartTag(tag) = place {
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
        call: &Invocation,
        text: Expr,
        site: TagSite<'_>,
        place: &mut HtmlState,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let Some(name) = call.path().and_then(|path| path.single()) else {
            return Err(Diagnostic::new(call.head.span(), "a raw block must name a helper")
                .help("write `{{{{raw}}}}` to print the content as it is"));
        };
        let mut helper = self.names.helper(name, &call.positional, &call.keywords, site.scope)?;
        helper.positional.push(text);
        self.print(Expr::Call(Box::new(helper)), Braces::Double, site, place, out)
    }

    fn print(
        &mut self,
        value: Expr,
        braces: Braces,
        site: TagSite<'_>,
        place: &mut HtmlState,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        #[cfg(feature = "fluent")]
        if braces == Braces::Triple && self.options.output != crate::Output::Text {
            self.names.refuse_raw_message(&value, site.span)?;
        }
        let printed = Printed {
            span: site.span,
            dialect: site.dialect,
            provenance: self.names.provenance(&value),
            fresh: self.names.variable(),
        };
        let is_map = matches!(place, HtmlState::StartTag(_)) && braces == Braces::Double;
        let value = if is_map { self.required(value, site.span) } else { value };
        self.markup.print(value, braces, printed, place, out)
    }
}

/// `value`, as a binding if it is `written` as one.
fn as_binding(
    value: Expr,
    written: &Invocation,
    action_name: impl Fn(&Path) -> Option<Name>,
) -> Expr {
    match (value, &written.positional[..]) {
        (Expr::Call(call), [Argument::Literal(Literal::Text(_), _), Argument::Path(path), ..])
            if call.name.text == "on"
                && let Some(action) = action_name(path) =>
        {
            Expr::Binding(call, action)
        }
        (other, _) => other,
    }
}

/// Spacebars allows less inside a start tag than Handlebars does.
fn require_allowed(tag: &Tag, place: &HtmlState) -> Result<()> {
    let in_value = matches!(place, HtmlState::Value(_));
    let (what, help) = match &tag.kind {
        _ if !place.is_in_start_tag() => return Ok(()),
        TagKind::Value { braces: Braces::Triple, .. } if in_value => (
            "a triple-braced tag",
            "use two braces; to pass a URL, script or style unchanged, wrap it as trusted",
        ),
        TagKind::Value { braces: Braces::Triple, .. } => {
            ("a triple-braced tag", "use two braces with a map of attributes")
        }
        TagKind::Inclusion(_) => ("an inclusion", "compute the text with a helper"),
        TagKind::Block(block) => match block.call.name() {
            "if" | "unless" => return Ok(()),
            "with" | "each" | "let" if in_value => return Ok(()),
            _ if in_value => (
                "a block helper",
                "use `#if`, `#unless`, `#with`, `#each` or `#let`, or compute the text with a \
                 helper",
            ),
            _ => (
                "this block",
                "only `#if` and `#unless` may stand around attributes; use a map for the rest",
            ),
        },
        TagKind::Slot(_) if !in_value => {
            ("a slot", "move it into an attribute's value, or pass a map of attributes")
        }
        TagKind::Match(_) if !in_value => ("`#match`", "move it into the attribute's value"),
        _ => return Ok(()),
    };
    let position =
        if in_value { "in an attribute value" } else { "among a start tag's attributes" };
    Err(Diagnostic::new(tag.span, format!("{what} cannot stand {position}")).help(help))
}
