//! Writes fixed text, with the indentation of the Handlebars partials that it stands in.
//!
//! Indentation follows every fixed line break, and is taken back where no line follows.

use crate::ir::{Escape, Expr, Node, Print, Provenance, Var};
use crate::nodes::{append, push_text};
use crate::{Dialect, Span};

#[derive(Clone, Default)]
pub(crate) struct Indent {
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

    pub fn write(&self, out: &mut Vec<Node>, text: &str) {
        let Indent { passed, fixed } = self;
        if passed.is_none() && fixed.is_empty() {
            return push_text(out, text);
        }
        for line in text.split_inclusive('\n') {
            push_text(out, line);
            if line.ends_with('\n') {
                let print = |(outer, span)| Print {
                    value: Expr::Var(outer),
                    escape: Escape::Raw,
                    provenance: Provenance::Data,
                    dialect: Dialect::Handlebars,
                    span,
                };
                out.extend(passed.map(print).map(Node::Print));
                push_text(out, fixed);
            }
        }
    }

    /// The nodes of a partial, which were lowered after `more` was added here.
    /// Takes that off again.
    pub fn finish(&mut self, more: &str, mut lowered: Vec<Node>) -> Vec<Node> {
        let mut nodes = vec![Node::Text(more.to_owned())];
        let is_settled = match lowered.last_mut() {
            Some(Node::Text(last)) if last.ends_with(&format!("\n{}", self.fixed)) => {
                last.truncate(last.len() - more.len());
                true
            }
            Some(Node::Text(last)) => last.contains('\n') || !last.ends_with([' ', '\t']),
            _ => false,
        };
        append(
            &mut nodes,
            if is_settled {
                lowered
            } else {
                vec![Node::Indented(lowered, self.value(), more.len())]
            },
        );
        self.fixed.truncate(self.fixed.len() - more.len());
        nodes
    }
}
