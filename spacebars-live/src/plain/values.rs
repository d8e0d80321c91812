//! The values that were sent, as the fields of a form take them one by one.

use std::collections::{BTreeMap, VecDeque};

use crate::action::Sent;

pub(super) struct SentValues<'s> {
    /// For each control, its value until that is taken.
    left: Vec<Option<&'s str>>,
    of_name: BTreeMap<&'s str, Places<'s>>,
}

/// The places of one name's values. Each search drops those that it has passed.
#[derive(Default)]
struct Places<'s> {
    count: usize,
    all: VecDeque<usize>,
    of_value: BTreeMap<&'s str, VecDeque<usize>>,
}

fn take_first<'s>(places: &mut VecDeque<usize>, left: &mut [Option<&'s str>]) -> Option<&'s str> {
    std::iter::from_fn(|| places.pop_front()).find_map(|at| left[at].take())
}

impl<'s> SentValues<'s> {
    pub fn of(sent: &'s Sent) -> Self {
        let mut of_name = BTreeMap::<&str, Places<'_>>::new();
        for (at, control) in sent.controls.iter().enumerate() {
            let Some(value) = control.value.as_deref() else { continue };
            let places = of_name.entry(&control.name).or_default();
            places.count += 1;
            places.all.push_back(at);
            places.of_value.entry(value).or_default().push_back(at);
        }
        let left = sent.controls.iter().map(|control| control.value.as_deref()).collect();
        Self { left, of_name }
    }

    /// How many values of `name` were sent, taken or not.
    pub fn count(&self, name: &str) -> usize {
        self.of_name.get(name).map_or(0, |places| places.count)
    }

    /// Takes the first value of `name` that is left.
    pub fn next(&mut self, name: &str) -> Option<&'s str> {
        take_first(&mut self.of_name.get_mut(name)?.all, &mut self.left)
    }

    /// Takes this `value` of `name`, and says whether it was left.
    pub fn take(&mut self, name: &str, value: &str) -> bool {
        let places = self.of_name.get_mut(name).and_then(|places| places.of_value.get_mut(value));
        places.and_then(|places| take_first(places, &mut self.left)).is_some()
    }
}
