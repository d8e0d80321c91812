//! Writes fixed text, with the indentation of the Handlebars partials that it stands in.
//!
//! Indentation follows every fixed line break, and is taken back where no line follows.

use super::{Lowerer, append};
use crate::ir::{Escape, Expr, Node, Print, Var};
use crate::{Dialect, Result, Span};

#[derive(Clone, Default)]
pub(super) struct Indent {
    /// The part that a recursive partial is passed, and the inclusion.
    pub passed: Option<(Var, Span)>,
    pub fixed: String,
}

impl Indent {
    pub fn value(&self) -> Expr {
        match self.passed {
            Some((outer, _)) => Expr::Indent(outer, self.fixed.clone()),
            None => Expr::Text(self.fixed.clone()),
        }
    }
}

pub(super) fn push_text(out: &mut Vec<Node>, text: &str) {
    match out.last_mut() {
        _ if text.is_empty() => {}
        Some(Node::Text(last)) => last.push_str(text),
        _ => out.push(Node::Text(text.to_owned())),
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn text(&self, out: &mut Vec<Node>, text: &str) {
        let Indent { passed, fixed } = &self.indent;
        if passed.is_none() && fixed.is_empty() {
            return push_text(out, text);
        }
        for line in text.split_inclusive('\n') {
            push_text(out, line);
            if line.ends_with('\n') {
                let print = |(outer, span)| Print {
                    value: Expr::Var(outer),
                    escape: Escape::Raw,
                    dialect: Dialect::Handlebars,
                    span,
                };
                out.extend(passed.map(print).map(Node::Print));
                push_text(out, fixed);
            }
        }
    }

    /// Lowers a partial with `more` indentation.
    pub(super) fn indented(
        &mut self,
        more: &str,
        lower: impl FnOnce(&mut Self) -> Result<Vec<Node>>,
    ) -> Result<Vec<Node>> {
        if more.is_empty() {
            return lower(self);
        }
        self.indent.fixed.push_str(more);
        let (lowered, whole) = (lower(self), self.indent.clone());
        self.indent.fixed.truncate(whole.fixed.len() - more.len());
        let mut nodes = vec![Node::Text(more.to_owned())];
        append(&mut nodes, lowered?);
        match nodes.last_mut() {
            Some(Node::Text(last)) if last.ends_with(&format!("\n{}", whole.fixed)) => {
                last.truncate(last.len() - more.len())
            }
            Some(Node::Text(last)) if last.contains('\n') || !last.ends_with([' ', '\t']) => {}
            _ => nodes.push(Node::Unindent(whole.value(), more.len())),
        }
        Ok(nodes)
    }
}
