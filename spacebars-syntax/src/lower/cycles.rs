//! Which templates include each other in a circle. Lowering finds that out as it goes, and starts
//! again whenever it has learnt more.

use std::collections::HashMap;
use std::sync::Arc;

use crate::ast::Body;

#[derive(Default)]
pub(super) struct Cycles {
    /// Every circle has at least one *head*, which becomes a function. Heads that lead to each
    /// other have the same number. The `Arc` keeps the address from being used again.
    heads: HashMap<*const Body, (Arc<Body>, usize)>,
    /// Whether the whole template is one group.
    pub is_shared: bool,
    pub has_changed: bool,
}

impl Cycles {
    /// The number of the circle, if `body` is a head.
    pub fn of(&self, body: &Arc<Body>) -> Option<usize> {
        self.heads.get(&Arc::as_ptr(body)).map(|(_, number)| *number)
    }

    pub fn count_heads(&self, cycle: usize) -> usize {
        self.heads.values().filter(|(_, number)| *number == cycle).count()
    }

    /// Notes that `body` leads to itself through `others`.
    pub fn note<'a>(&mut self, body: &'a Arc<Body>, others: impl Iterator<Item = &'a Arc<Body>>) {
        let numbers: Vec<usize> = others.chain([body]).filter_map(|one| self.of(one)).collect();
        let Some(&first) = numbers.first() else {
            self.heads.insert(Arc::as_ptr(body), (body.clone(), self.heads.len()));
            self.has_changed = true;
            return;
        };
        if numbers.iter().all(|number| *number == first) {
            return;
        }
        for (_, number) in
            self.heads.values_mut().filter(|(_, own)| *own != first && numbers.contains(own))
        {
            *number = first;
            self.has_changed = true;
        }
    }
}
