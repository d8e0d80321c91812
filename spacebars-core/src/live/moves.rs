//! Matches a list's items by key, and finds the fewest that must move.

use std::collections::HashMap;

/// Where an item of the new list comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    New,
    Stays(usize),
    Moves(usize),
}

impl Source {
    /// Whether both belong to one run of old items.
    pub fn is_followed_by(self, next: Self) -> bool {
        matches!((self, next), (Self::Stays(a), Self::Stays(b)) | (Self::Moves(a), Self::Moves(b)) if a + 1 == b)
    }
}

pub(super) fn plan(old: &[u64], new: &[u64]) -> Vec<Source> {
    let mut sources = matched(old, new);
    // The longest subsequence that is already in order stays. `ends[n]` is the item that ends the
    // best such subsequence of length `n + 1`, with its old position.
    let mut ends: Vec<(usize, usize)> = Vec::with_capacity(new.len());
    let mut previous = vec![None; new.len()];
    for (at, source) in sources.iter().enumerate() {
        let Source::Moves(from) = *source else { continue };
        let length = match ends.last() {
            Some((_, last)) if *last > from => ends.partition_point(|(_, end)| *end < from),
            _ => ends.len(),
        };
        previous[at] = length.checked_sub(1).map(|before| ends[before].0);
        match ends.get_mut(length) {
            Some(end) => *end = (at, from),
            None => ends.push((at, from)),
        }
    }
    for at in std::iter::successors(ends.last().map(|(at, _)| *at), |at| previous[*at]) {
        if let Source::Moves(from) = sources[at] {
            sources[at] = Source::Stays(from);
        }
    }
    sources
}

/// Pairs equal keys, each old item at most once. Only those that left their place are hashed.
fn matched(old: &[u64], new: &[u64]) -> Vec<Source> {
    let tail = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    let (old, new) = (&old[..old.len() - tail], &new[..new.len() - tail]);
    let mut unplaced: HashMap<u64, usize> = HashMap::new();
    let mut duplicates: HashMap<usize, usize> = HashMap::new();
    for (at, key) in old.iter().enumerate().rev().filter(|(at, key)| new.get(*at) != Some(key)) {
        duplicates.extend(unplaced.insert(*key, at).map(|later| (at, later)));
    }
    let source = |(at, key): (usize, &u64)| {
        if old.get(at) == Some(key) {
            return Source::Moves(at);
        }
        let Some(from) = unplaced.remove(key) else { return Source::New };
        unplaced.extend(duplicates.remove(&from).map(|later| (*key, later)));
        Source::Moves(from)
    };
    new.iter()
        .enumerate()
        .map(source)
        .chain((old.len()..old.len() + tail).map(Source::Moves))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::Source::{Moves, New, Stays};
    use super::*;

    #[test]
    fn every_order_of_six_takes_the_fewest_moves() {
        let old: Vec<u64> = (0..6).collect();
        let lists = (0..6_u64.pow(6))
            .map(|n| (0..6).map(|place| n / 6_u64.pow(place) % 6).collect::<Vec<_>>());
        for new in lists.filter(|list| old.iter().all(|key| list.contains(key))) {
            let subsets = (0..64_u32).filter(|bits| {
                (0..6).filter(|at| bits >> at & 1 == 1).map(|at| new[at]).is_sorted()
            });
            let most_in_order = subsets.map(u32::count_ones).max().unwrap() as usize;
            let stays: Vec<usize> = plan(&old, &new)
                .into_iter()
                .filter_map(|source| if let Stays(from) = source { Some(from) } else { None })
                .collect();
            assert!(stays.is_sorted() && stays.len() == most_in_order, "{new:?}");
        }
    }

    #[test]
    fn duplicates_are_each_used_once() {
        assert_eq!(
            plan(&[7, 7, 1], &[1, 2, 3, 7, 7, 7]),
            [Moves(2), New, New, Stays(0), Stays(1), New]
        );
    }
}
