//! Branches, and the statements that write text and values.

use spacebars_syntax::ir::{Escape, Expr, Name, Node, Print, Slot, Var};
use spacebars_syntax::{Dialect, Span};

use super::claim::verbatim;
use super::layout::{Item, Layout};
use super::step::Settle;
use super::{Generator, literal};
use crate::names;

pub(super) fn slot(slot: Slot) -> &'static str {
    if slot == Slot::Main { "__content.main" } else { "__content.inverse" }
}

pub(super) fn escape(escape: Escape) -> String {
    let inner = match escape {
        Escape::UrlPart(_) => "(__sb::UrlRule::",
        Escape::Dormant(_) => "(__sb::Awakening::",
        _ => "(__sb::Host::",
    };
    format!("__sb::Escape::{escape:?}").replace('(', inner)
}

/// Whether `value` is only names. Other values may use the sink, so they are read before it is borrowed.
fn is_path(value: &Expr) -> bool {
    match value {
        Expr::Step(base, _) | Expr::Bare(base, _) => is_path(base),
        other => matches!(other, Expr::Root | Expr::Var(_) | Expr::Local(_)),
    }
}

impl Generator<'_> {
    /// The statements of one branch. If it is a list's item, `key` is the code for its key.
    pub(super) fn branch(&mut self, nodes: &[Node], key: &str) -> String {
        let layout = Layout::of(nodes, self.records);
        let statements = self.items(layout.items);
        let refusals: String = layout.refusals.iter().map(|node| self.node(node)).collect();
        if !self.records {
            return refusals + &statements;
        }
        let opened = self.fresh("o");
        let id =
            names::hash(&[&self.crate_name, &self.subject.owner, &opened, &layout.shape]).max(1);
        format!(
            "{refusals}let {opened}=__out.open(__sb::Shape({id},{}),{key});{statements}__out.close({opened});",
            literal(&layout.shape)
        )
    }

    /// What `write` gives, recorded as one value.
    pub(super) fn as_one_value(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let records = self.records;
        let code = self.unrecorded(write);
        if records { format!("__out.begin_value();{code}__out.end_value();") } else { code }
    }

    pub(super) fn unrecorded(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let records = std::mem::replace(&mut self.records, false);
        let code = write(self);
        self.records = records;
        code
    }

    fn items(&mut self, items: Vec<Item<'_>>) -> String {
        let mut code = String::new();
        let mut items = items.into_iter().peekable();
        let text_of = |item: Option<Item<'_>>| {
            if let Some(Item::Text(text)) = item { text } else { String::new() }
        };
        let is_text = |item: &Item<'_>| matches!(item, Item::Text(_));
        while items.peek().is_some() {
            let before = text_of(items.next_if(is_text));
            let next = items.next();
            if let Some(Item::Node(Node::Print(print), in_group)) = &next
                && self.joins_text(print, *in_group)
            {
                let after = text_of(items.next_if(is_text));
                code += &self.print(print, &before, &after);
                continue;
            }
            code += &self.fixed(&before);
            code += &match next {
                None | Some(Item::Text(_)) => self.fixed(&text_of(next)),
                Some(Item::Enter(bindings)) => format!("{{{}", self.bindings(bindings)),
                Some(Item::Leave) => "}".to_owned(),
                Some(Item::Enclose(enclosure)) => {
                    format!("{{let __outer=__out.enclose(__sb::{enclosure:?});")
                }
                Some(Item::Disclose) => "__out.leave(__outer);}".to_owned(),
                Some(Item::WatchNewline) => "{let __watched=__out.watch_newline();".to_owned(),
                Some(Item::KeepNewline) => "__out.keep_newline(__watched);}".to_owned(),
                Some(
                    Item::Node(node @ (Node::Unindent(..) | Node::UnknownTemplate(..)), _)
                    | Item::Node(node, false),
                ) => self.node(node),
                Some(Item::Node(node, true)) => self.as_one_value(|this| this.node(node)),
            };
        }
        code
    }

    /// Whether the value can be written in one call with the text around it.
    fn joins_text(&self, print: &Print, in_group: bool) -> bool {
        // Markup may be a template, which must not record its structure inside a group.
        let may_be_markup = matches!(print.escape, Escape::Markup | Escape::Raw);
        !(may_be_markup && in_group && self.records)
    }

    pub(super) fn fixed(&mut self, text: &str) -> String {
        if text.is_empty() { String::new() } else { format!("__out.fixed({});", self.text(text)) }
    }

    pub(super) fn text(&mut self, text: &str) -> String {
        self.state.fixed_length += text.len();
        literal(text)
    }

    fn bindings(&mut self, bindings: &[(Var, Expr)]) -> String {
        let (declarations, code) = self.scoped(|this| {
            bindings
                .iter()
                .map(|(var, value)| format!("let __v{}={};", var.0, this.value(value)))
                .collect()
        });
        declarations + &code
    }

    pub(super) fn node(&mut self, node: &Node) -> String {
        match node {
            Node::Text(_) | Node::Let(..) | Node::Element { .. } | Node::Enclosed(..) => {
                self.items(Layout::of(std::slice::from_ref(node), false).items)
            }
            Node::Print(print) => self.print(print, "", ""),
            Node::Embed(value, name) => self.statement(|this| this.embed(value, name)),
            Node::Content(which) => format!("__out.content({});", slot(*which)),
            Node::If(condition, then, otherwise) => self.if_block(condition, then, otherwise),
            Node::Each(each) => self.statement(|this| this.each(each)),
            Node::Match(block) => self.statement(|this| this.match_block(block)),
            Node::Block(block) => self.statement(|this| this.block(block)),
            Node::Define(function) => self.statement(|this| this.define(function)),
            Node::Recur { id, arguments, span } => {
                self.statement(|this| this.recur(*id, arguments, *span))
            }
            Node::Opaque(nodes) => self.as_one_value(|this| this.branch(nodes, "0")),
            Node::Attribute(attribute) => self.attribute(attribute),
            Node::Merge(nodes, names) => format!(
                "{{let __merged=&__out.merge({names});{}__out.release();}}",
                self.branch(nodes, "0")
            ),
            Node::Spread { value, element, dialect, span } => {
                self.statement(|this| this.spread(value, element, *dialect, *span))
            }
            Node::KeepNewline(nodes) => format!(
                "{{let __watched=__out.watch_newline();{}__out.keep_newline(__watched);}}",
                self.branch(nodes, "0")
            ),
            Node::Unindent(whole, own) => self
                .statement(|this| format!("__out.unindent({}.option(),{own});", this.value(whole))),
            Node::Fragile(enclosure, span) => {
                format!("__out.fragile(__sb::{enclosure:?},{});", self.position(*span))
            }
            Node::Rearranged(..) if !self.records => String::new(),
            Node::Rearranged(reason, span) => {
                format!("__out.rearranged({},{});", literal(reason), self.position(*span))
            }
            Node::UnknownTemplate(name, span) => self.statement(|this| {
                format!(
                    "__out.unknown_template({}.__arg(),{});",
                    this.value(name),
                    this.position(*span)
                )
            }),
        }
    }

    /// Reads and writes a value between two fixed texts.
    fn print(&mut self, print: &Print, before: &str, after: &str) -> String {
        let is_simple = matches!(print.escape, Escape::Markup | Escape::Text | Escape::Raw)
            && !self.state.notes_values
            && is_path(&print.value);
        if !is_simple {
            return self.statement(|this| this.read(print) + &this.write(print, before, after));
        }
        self.expression(|this| {
            let chain = this.chain(&print.value, Settle::Collect);
            let (before, after) = (this.text(before), this.text(after));
            let write = this.between(print, &format!("{}.__arg()", chain.value), &before, &after);
            chain.around(&write, || format!("__out.nothing({before},{after})"))
        })
    }

    /// Puts the value of `print` in `__a`.
    pub(super) fn read(&mut self, print: &Print) -> String {
        format!("let __a={}.__arg();", self.value(&print.value))
    }

    /// The argument `code`, if it has text.
    pub(super) fn printable(&mut self, code: &str, span: Span) -> String {
        self.claim(code, span, "`{A}` cannot be printed", &["print one of its fields or methods, or give it `Display`; a block helper is called as `{{{{#name}}}}`"])
    }

    /// The argument `code`, if it has a JSON form.
    pub(super) fn serialisable(&mut self, code: &str, span: Span) -> String {
        self.claim(
            &format!("{code}.placed().__json()"),
            span,
            "`{A}` cannot be written as JSON",
            &["derive `serde::Serialize` for it, or pass one of its fields"],
        )
    }

    /// Writes `__a` between two fixed texts.
    pub(super) fn write(&mut self, print: &Print, before: &str, after: &str) -> String {
        let (handlebars, position) =
            (print.dialect == Dialect::Handlebars, self.position(print.span));
        let (first, before) = match self.state.notes_values && print.escape != Escape::Raw {
            true => (self.fixed(before) + "__out.note(__a);", ""),
            false => (String::new(), before),
        };
        let (method, value) = match print.escape {
            Escape::Markup | Escape::Text | Escape::Raw => {
                let (before, after) = (self.text(before), self.text(after));
                return first + &self.between(print, "__a", &before, &after);
            }
            Escape::ScriptValue(_) | Escape::ScriptOperand(_) | Escape::JsonValue => {
                ("json", self.serialisable("__a", print.span))
            }
            _ => ("escaped", self.printable("__a", print.span)),
        };
        format!(
            "{first}{}__out.{method}({value},{},{handlebars},{position});{}",
            self.fixed(before),
            escape(print.escape),
            self.fixed(after)
        )
    }

    /// Writes `argument` as markup, text or raw, in one call with the literals around it.
    fn between(&mut self, print: &Print, argument: &str, before: &str, after: &str) -> String {
        let method = match print.escape {
            Escape::Markup => "markup",
            Escape::Raw => "raw",
            _ => "text",
        };
        let dialect = if print.dialect == Dialect::Handlebars { "_in_handlebars" } else { "" };
        let (value, position) = (self.printable(argument, print.span), self.position(print.span));
        format!("__out.{method}{dialect}({before},{value},{after},{position});")
    }

    /// What to say when `name` is neither a template nor anything else that `what` names.
    pub(super) fn no_such_template(
        &mut self,
        name: &str,
        span: Span,
        what: &str,
    ) -> (String, Vec<String>) {
        let near = self.library.nearest(name, span).map(|near| format!("did you mean `{near}`?"));
        let notes = [self.library.places(name, span)]
            .into_iter()
            .chain(near)
            .map(|note| verbatim(&note))
            .collect();
        (format!("there is no {what} named `{}`", verbatim(name)), notes)
    }

    fn embed(&mut self, value: &Expr, name: &Name) -> String {
        let (message, mut notes) = self.no_such_template(&name.text, name.span, "template");
        let value = self.value_or_say(value, &message, &notes);
        notes.push("as data it is a `{A}`, which does not implement `Template`".to_owned());
        let notes: Vec<&str> = notes.iter().map(String::as_str).collect();
        let template = self.claim(
            &format!("{value}.__arg().placed().__embedded()"),
            name.span,
            &message,
            &notes,
        );
        format!("let __a={template};__out.markup(\"\",__a,\"\",{});", self.position(name.span))
    }
}
