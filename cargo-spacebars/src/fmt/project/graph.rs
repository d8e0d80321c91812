//! Which templates are rendered inside which.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet, VecDeque};

/// Some text of a template. A name stands for all the templates that have it, which errs on the
/// side of leaving a file alone.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    /// The source with this number.
    Source(usize),
    /// The templates of this name.
    Template(String),
    /// What is passed as content to the source with this number.
    ContentOfSource(usize),
    /// What is passed as content to a template or a helper of this name.
    Content(String),
    /// What fills a slot of this name.
    Fill(String),
    /// What fills the slots that any template takes as a list.
    ListedFills,
    /// The templates of the structs that a field of this name holds.
    Field(String),
}

#[derive(Default)]
pub struct Graph {
    inner: HashMap<Node, HashSet<Node>>,
    outer: HashMap<Node, HashSet<Node>>,
}

impl Graph {
    /// Notes that `inner` is rendered inside `outer`.
    pub fn add(&mut self, outer: &Node, inner: &Node) {
        self.inner.entry(outer.clone()).or_default().insert(inner.clone());
        self.outer.entry(inner.clone()).or_default().insert(outer.clone());
    }

    /// `nodes`, and all that is rendered inside them.
    pub fn with_inner(&self, nodes: Vec<Node>) -> HashSet<Node> {
        reach(&self.inner, nodes)
    }

    /// As [`Self::with_inner`], where each gets the mark of a nearest of `nodes`.
    pub fn spread<Mark: Copy>(&self, nodes: Vec<(Node, Mark)>) -> HashMap<Node, Mark> {
        let mut unvisited = VecDeque::from(nodes);
        let mut marks = HashMap::new();
        while let Some((node, mark)) = unvisited.pop_front() {
            if let Entry::Vacant(entry) = marks.entry(node) {
                let inner = self.inner.get(entry.key()).into_iter().flatten();
                unvisited.extend(inner.map(|inner| (inner.clone(), mark)));
                entry.insert(mark);
            }
        }
        marks
    }

    /// `nodes`, and all that they are rendered inside.
    pub fn with_outer(&self, nodes: Vec<Node>) -> HashSet<Node> {
        reach(&self.outer, nodes)
    }
}

fn reach(links: &HashMap<Node, HashSet<Node>>, mut unvisited: Vec<Node>) -> HashSet<Node> {
    let mut reached = HashSet::new();
    while let Some(node) = unvisited.pop() {
        if let Some(next) = links.get(&node).filter(|_| !reached.contains(&node)) {
            unvisited.extend(next.iter().cloned());
        }
        reached.insert(node);
    }
    reached
}
