//! Numbers the regions of a lowered template, and lets a render skip what leads to none of those
//! that it wants.
//!
//! Regions are numbered in the order of the page, so those inside any node are a range.

use std::collections::HashMap;
use std::ops::Range;

use crate::ir::{Condition, Expr, Name, Node, Program, constant_name};
use crate::{Diagnostic, Result, with_room};

/// Makes a region of each `#let` that awaits, and numbers all. Gives [`Program::regions`].
pub(crate) fn number(nodes: &mut [Node]) -> Result<Vec<Option<Name>>> {
    let mut regions = Vec::new();
    number_all(nodes, true, &mut regions);
    let mut constants: HashMap<String, &Name> = HashMap::new();
    for name in regions.iter().flatten() {
        let constant = constant_name(&name.text);
        let first = *constants.entry(constant.clone()).or_insert(name);
        if first.text != name.text {
            let message = format!(
                "the fragments `{}` and `{}` would both be `{constant}` in Rust",
                first.text, name.text
            );
            let error = Diagnostic::new(name.span, message).also(first.span, "this is the other");
            return Err(error.help("spell them alike if they belong together, or rename one"));
        }
    }
    Ok(regions)
}

/// `is_fixed` is false inside a partial that data has chosen. Whether that is known depends on
/// earlier renders, so its fragments cannot be asked for.
fn number_all(nodes: &mut [Node], is_fixed: bool, regions: &mut Vec<Option<Name>>) {
    for node in nodes {
        let next = regions.len() as u32;
        let mut is_fixed = is_fixed;
        match node {
            Node::Fragment(name, number, _) => {
                *number = next;
                regions.push(is_fixed.then(|| name.clone()));
            }
            Node::Let(bindings, body) => {
                let place = bindings.iter().find_map(|(_, value)| match value {
                    Expr::Awaited(_, awaited) => Some(awaited.place),
                    _ => None,
                });
                if let Some(place) = place {
                    *body = vec![Node::Await(place, next, std::mem::take(body))];
                    regions.push(None);
                }
            }
            Node::If(Condition::NamesTemplate(..), ..) => is_fixed = false,
            _ => {}
        }
        for branch in node.branches_mut() {
            with_room(|| number_all(branch, is_fixed, regions));
        }
    }
}

impl Program {
    /// Whether it has a `{{#*fragment}}`.
    pub fn has_fragments(&self) -> bool {
        self.regions.iter().any(Option::is_some)
    }

    /// Adds the guards by which it can be rendered in part, if it has any regions. Without them the
    /// code is smaller, and a region is cut from a whole render.
    pub fn guard(&mut self) {
        self.is_guarded = !self.regions.is_empty();
        if self.is_guarded {
            let mut walk = Guarding { next: 0, recursive: None };
            let held = walk.nodes(&mut self.body);
            guard(&mut self.body, held);
        }
    }
}

struct Guarding {
    /// The number of the next region.
    next: u32,
    /// The regions of the outermost template around that includes itself.
    recursive: Option<Range<u32>>,
}

impl Guarding {
    /// Guards what is inside each of `nodes`, and gives the regions that each holds.
    fn nodes(&mut self, nodes: &mut [Node]) -> Vec<Range<u32>> {
        nodes.iter_mut().map(|node| with_room(|| self.node(node))).collect()
    }

    fn node(&mut self, node: &mut Node) -> Range<u32> {
        let first = self.next;
        if let Node::Recur { .. } = node {
            return self.recursive.clone().unwrap_or_default();
        }
        // What these write is looked at again as a whole, so none of it may be missing.
        if let Node::Element { .. } | Node::Attribute(_) | Node::Merge { .. } | Node::Control(_) =
            node
        {
            self.next += count(node);
            let is_recursive = self.recursive.is_some() && has_call(node);
            return self.recursive.clone().filter(|_| is_recursive).unwrap_or(first..self.next);
        }
        let starts_recursion = matches!(node, Node::Define(_)) && self.recursive.is_none();
        if starts_recursion {
            self.recursive = Some(first..first + count(node));
        }
        self.next += u32::from(is_region(node));
        let mut branches = node.branches_mut();
        let inner: Vec<_> = branches.iter_mut().map(|branch| self.nodes(branch)).collect();
        // A node that holds none is skipped or written as a whole.
        let holds_some = inner.iter().flatten().any(|held| !held.is_empty());
        let held = inner.iter().flatten().cloned().fold(first..self.next, joined);
        if holds_some {
            branches.into_iter().zip(inner).for_each(|(branch, held)| guard(branch, held));
        }
        if starts_recursion {
            self.recursive = None;
        }
        held
    }
}

/// Puts a guard around each of `nodes` that `holds` regions, and one around each run of the others.
fn guard(nodes: &mut Vec<Node>, holds: Vec<Range<u32>>) {
    for (node, held) in std::mem::take(nodes).into_iter().zip(holds) {
        match nodes.last_mut() {
            Some(Node::Guarded(before, run)) if Range::is_empty(before) && held.is_empty() => {
                run.push(node)
            }
            // Its `#let` has noted its values, so it must hear of them.
            _ if matches!(node, Node::Await(..)) => nodes.push(node),
            _ => nodes.push(Node::Guarded(held, vec![node])),
        }
    }
}

fn joined(a: Range<u32>, b: Range<u32>) -> Range<u32> {
    match (a.is_empty(), b.is_empty()) {
        (_, true) => a,
        (true, _) => b,
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

fn is_region(node: &Node) -> bool {
    matches!(node, Node::Fragment(..) | Node::Await(..))
}

/// How many regions `node` is and holds.
fn count(node: &Node) -> u32 {
    let inner = node.branches().into_iter().flatten();
    u32::from(is_region(node)) + with_room(|| inner.map(count).sum::<u32>())
}

/// Whether `node` includes a template that it stands in.
fn has_call(node: &Node) -> bool {
    matches!(node, Node::Recur { .. })
        || with_room(|| node.branches().into_iter().flatten().any(has_call))
}
