//! Lists of lowered nodes.

use crate::ir::{Expr, Node, Var};

pub(crate) fn push_text(out: &mut Vec<Node>, text: &str) {
    match out.last_mut() {
        _ if text.is_empty() => {}
        Some(Node::Text(last)) => last.push_str(text),
        _ => out.push(Node::Text(text.to_owned())),
    }
}

/// Adds `nodes` to `out`, joining fixed text where they meet.
pub(crate) fn append(out: &mut Vec<Node>, nodes: Vec<Node>) {
    for node in nodes {
        match (out.last_mut(), node) {
            (Some(Node::Text(last)), Node::Text(text)) => last.push_str(&text),
            (_, node) => out.push(node),
        }
    }
}

pub(crate) fn is_fixed(nodes: &[Node]) -> bool {
    nodes.iter().all(|node| matches!(node, Node::Text(_)))
}

/// `body`, with `bindings` computed first if there are any.
pub(crate) fn bound(bindings: Vec<(Var, Expr)>, body: Vec<Node>) -> Vec<Node> {
    if bindings.is_empty() { body } else { vec![Node::Let(bindings, body)] }
}
