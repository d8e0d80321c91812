//! Attributes that need more than their text: optional ones, URLs and maps.

use spacebars_syntax::ir::{Attribute, Escape, Expr, Node, Print};
use spacebars_syntax::{Dialect, Span};

use super::step::Settle;
use super::{Generator, literal};

impl Generator<'_> {
    pub(super) fn attribute(&mut self, attribute: &Attribute) -> String {
        let [Node::Print(print)] = attribute.value.as_slice() else {
            return self
                .held(attribute, attribute.optional, |this| this.branch(&attribute.value, "0"));
        };
        if !attribute.optional {
            return self.statement(|this| this.read(print) + &this.one_tag(attribute, print));
        }
        // One tag can be asked before anything is written.
        self.expression(|this| {
            let chain = this.chain(&print.value, Settle::Collect);
            let is_present =
                chain.and(&format!("let __a={}.__arg()&&__a.is_present()", chain.value));
            format!("if {is_present}{{{}}}", this.one_tag(attribute, print))
        })
    }

    /// Writes an attribute whose whole value is in `__a`.
    fn one_tag(&mut self, attribute: &Attribute, print: &Print) -> String {
        match (attribute.before.as_slice(), attribute.url) {
            ([Node::Text(before)], None) => self.write(print, before, &attribute.after),
            ([Node::Text(before)], Some(rule)) if print.escape == Escape::Text => {
                let (value, handlebars) =
                    (self.printable("__a", print.span), print.dialect == Dialect::Handlebars);
                let (before, after) = (self.text(before), self.text(&attribute.after));
                let (rule, position) =
                    (format!("__sb::UrlRule::{rule:?}"), self.position(print.span));
                format!("__out.url({before},{value},{after},{rule},{handlebars},{position});")
            }
            _ => self.held(attribute, false, |this| this.write(print, "", "")),
        }
    }

    /// Writes the attribute, and then lets the sink look at its value.
    fn held(
        &mut self,
        attribute: &Attribute,
        optional: bool,
        value: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let before = self.branch(&attribute.before, "0");
        let outer = std::mem::replace(&mut self.state.notes_values, true);
        let value = value(self);
        self.state.notes_values = outer;
        let url = attribute
            .url
            .map_or("__sb::None".to_owned(), |rule| format!("__Some(__sb::UrlRule::{rule:?})"));
        let after = literal(&attribute.after);
        format!(
            "{{let __start=__out.hold();{before}let __mark=__out.begin_attribute_value(__start);{value}__out.end_attribute(__mark,{optional},{url},{after});}}"
        )
    }

    pub(super) fn spread(
        &mut self,
        value: &Expr,
        element: &str,
        dialect: Dialect,
        span: Span,
    ) -> String {
        let value = format!("{}.__arg().placed().__attributes()", self.value(value));
        let attributes = self.claim(
            &value,
            span,
            "`{A}` does not give attributes",
            &["use a map, a list of `(name, value)` pairs, a JSON object, or one attribute's name"],
        );
        let merged = if dialect == Dialect::Spacebars { "__Some(__merged)" } else { "__sb::None" };
        format!(
            "let __a={attributes};__out.spread(__a,{},{merged},{});",
            literal(element),
            self.position(span)
        )
    }
}
