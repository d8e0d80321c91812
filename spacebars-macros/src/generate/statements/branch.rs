//! One branch, and the nodes in it that need only a line or two.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::ir::{Enclosure, Escape, Node, XmlContext};
use spacebars_syntax::layout::{Item, Items, Layout, Position, Scope, next_text};

use super::print::Around;
use super::regions::guarded;
use super::state::Statements;
use crate::generate::tokens;
use crate::generate::values::Use;
use crate::names;

impl Statements<'_> {
    /// The whole body.
    pub fn template(&mut self, nodes: &[Node]) -> TokenStream {
        let body = self.branch(nodes);
        let shared = self.shared_in(None);
        let body = self.resuming(&body);
        quote!(#shared #body)
    }

    pub(super) fn branch(&mut self, nodes: &[Node]) -> TokenStream {
        self.keyed_branch(nodes, &quote!(0))
    }

    /// A branch that is a list's item, with the code for its key.
    pub(super) fn keyed_branch(&mut self, nodes: &[Node], key: &TokenStream) -> TokenStream {
        let Layout { items, refusals, shape, .. } = Layout::of(nodes);
        let mut code: TokenStream = refusals.into_iter().map(|node| self.node(node)).collect();
        let statements = self.items(&mut items.into_iter().peekable());
        if !self.records() {
            code.extend(statements);
            return code;
        }
        let opened = self.values.fresh("branch");
        let id = names::hash(&[
            &names::crate_name(),
            &self.values.subject.owner,
            &opened.to_string(),
            &shape,
        ])
        .max(1);
        quote! {
            #code
            let #opened = __out.open(__sb::Shape(#id, #shape), #key);
            #statements
            __out.close(#opened);
        }
    }

    /// The items up to the end of their scope.
    fn items(&mut self, items: &mut Items<'_>) -> TokenStream {
        let mut code = Vec::new();
        loop {
            let before = next_text(items);
            #[cfg(feature = "fluent")]
            if let Some(passage) = self.passage(&before, items) {
                code.push(passage);
                continue;
            }
            let item = items.next();
            // Markup may be a template, which must not record its structure inside a group.
            if let Some(Item::Node(Node::Print(print), position)) = item
                && !(self.records()
                    && position == Position::InGroup
                    && matches!(print.escape, Escape::Markup | Escape::Raw))
            {
                code.push(self.print(print, &before, &next_text(items), Around::Nothing));
                continue;
            }
            if let Some(Item::Node(Node::Xml(place, nodes, _), _)) = item
                && matches!(place, XmlContext::Text | XmlContext::Attribute)
                && let [Node::Print(print)] = &nodes[..]
                && matches!(print.escape, Escape::Markup | Escape::Text)
            {
                code.push(self.print(print, &before, &next_text(items), Around::Xml(*place)));
                continue;
            }
            code.extend(self.fixed(&before));
            code.push(match item {
                None | Some(Item::Leave | Item::End) => return code.into_iter().collect(),
                Some(Item::Text(text)) => self.fixed(&text).unwrap_or_default(),
                Some(Item::Enter(scope)) => self.scope(scope, items),
                Some(
                    Item::Node(node @ Node::UnknownTemplate(..), _)
                    | Item::Node(node, Position::BetweenElements),
                ) => self.node(node),
                Some(Item::Node(node, Position::InGroup)) => {
                    self.as_one_value(|this| this.node(node))
                }
            });
        }
    }

    fn scope(&mut self, scope: Scope<'_>, items: &mut Items<'_>) -> TokenStream {
        match scope {
            Scope::Variables(bindings) => {
                bindings.iter().for_each(|(var, value)| self.values.define(*var, value));
                let body = self.items(items);
                let values: Vec<_> = bindings
                    .iter()
                    .map(|(var, value)| self.values.value_of_variable(*var, value))
                    .collect();
                let temporaries = self.values.temporaries();
                let bindings = bindings.iter().zip(values).map(|((var, _), (value, declared))| {
                    let binding = self.bind(*var, &value);
                    quote!(#binding #declared)
                });
                quote!({
                    #temporaries
                    #(#bindings)*
                    #body
                })
            }
            Scope::Capture(var, nodes) => {
                let text = self.unrecorded(|this| this.branch(nodes));
                let text = self.writing(&text);
                let body = self.items(items);
                let binding = self.bind_if_used(var, &quote!(__out.rendered(|__buffer| { #text })));
                quote!({
                    #binding
                    #body
                })
            }
            Scope::FirstLine => first_line(&self.items(items)),
            Scope::Indented(whole, own) => {
                let whole = self.values.value(whole);
                let temporaries = self.values.temporaries();
                let body = self.items(items);
                quote!({
                    let __start = __out.position();
                    #body
                    #temporaries
                    __out.unindent(__start, #whole.subject(), #own);
                })
            }
            Scope::Control => {
                let body = self.items(items);
                quote!({
                    let __start = __out.hold();
                    #body
                    __out.end_control(__start);
                })
            }
            Scope::Fragment(number) => self.fragment(number, |this| this.items(items)),
            Scope::Guarded(regions) => guarded(regions, &self.items(items)),
            Scope::Enclosed(Enclosure(enclosure)) => {
                let body = self.items(items);
                quote!({
                    let __outer = __out.enclose(__sb::Enclosure(#enclosure));
                    #body
                    __out.leave(__outer);
                })
            }
        }
    }

    fn node(&mut self, node: &Node) -> TokenStream {
        match node {
            Node::Text(_)
            | Node::Let(..)
            | Node::Capture(..)
            | Node::Element { .. }
            | Node::DroppedNewline
            | Node::Indented(..)
            | Node::Control(_)
            | Node::Fragment(..)
            | Node::Guarded(..)
            | Node::Enclosed(..) => self.branch(std::slice::from_ref(node)),
            Node::Print(print) => self.print(print, "", "", Around::Nothing),
            Node::Embed(value, name) => self.embed(value, name),
            Node::Content(slot) => {
                let content = tokens::slot(*slot);
                quote!(__out.content(#content);)
            }
            Node::If(condition, then, otherwise) => self.if_block(condition, then, otherwise),
            Node::Each(each) => self.each(each),
            Node::Await(place, number, body) => self.awaiting(*place, *number, body),
            Node::Match(block) => self.match_block(block),
            Node::Block(block) => self.block(block),
            Node::Define(function) => self.define(function),
            Node::Recur { id, arguments, span } => self.recur(*id, arguments, *span),
            Node::Opaque(nodes) => self.as_one_value(|this| this.branch(nodes)),
            Node::Xml(place, nodes, span) => self.as_one_value(|this| {
                let body = this.branch(nodes);
                let place = tokens::variant(place);
                let position = this.values.position(*span);
                quote!({
                    let __held = __out.hold();
                    #body
                    __out.end_xml(__held, __sb::XmlContext::#place, #position);
                })
            }),
            Node::Attribute(attribute) => self.attribute(attribute),
            Node::Merge { attributes, name_bits, is_xml } => {
                self.merge(attributes, *name_bits, *is_xml)
            }
            Node::Spread { value, element, libraries, dialect, span } => {
                self.spread(value, (element, *libraries), *dialect, *span)
            }
            Node::KeepNewline(nodes) => first_line(&self.branch(nodes)),
            Node::Fragile(Enclosure(enclosure), span) => {
                let position = self.values.position(*span);
                quote!(__out.fragile(__sb::Enclosure(#enclosure), #position);)
            }
            Node::Rearranged(..) if !self.records() => TokenStream::new(),
            Node::Rearranged(reason, span) => {
                let position = self.values.position(*span);
                quote!(__out.rearranged(#reason, #position);)
            }
            Node::UnknownTemplate(name, span) => {
                let name = self.values.argument(name, Use::Print, *span);
                let position = self.values.position(*span);
                quote!(__out.unknown_template(#name, #position);)
            }
        }
    }
}

fn first_line(body: &TokenStream) -> TokenStream {
    quote!({
        let __watch = __out.watch_newline();
        #body
        __out.keep_newline(__watch);
    })
}
