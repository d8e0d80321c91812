//! Matches a list's items by key, and finds the fewest that must move.

use std::collections::HashMap;

/// Neighbouring items of the new list that were neighbours in the old one, or one new item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Neighbours {
    /// Where it starts in the new list.
    pub at: usize,
    /// Where it started in the old list.
    pub from: Option<usize>,
    pub length: usize,
    pub stays: bool,
}

/// The new list as runs. Those stay that are already in order and hold the most items.
pub(crate) fn plan(old: &[u64], new: &[u64]) -> Vec<Neighbours> {
    let mut runs = matched(old, new);
    let mut starts: Vec<usize> = runs.iter().filter_map(|run| run.from).collect();
    starts.sort_unstable();
    // A Fenwick tree over the runs in their old order: the most items that can stay up to each,
    // and the run that those end with.
    let mut best: Vec<(usize, Option<usize>)> = vec![(0, None); starts.len() + 1];
    let best_before = |best: &[(usize, Option<usize>)], rank: usize| {
        std::iter::successors(Some(rank), |rank| (*rank > 0).then(|| rank & (rank - 1)))
            .map(|rank| best[rank])
            .max()
            .unwrap_or_default()
    };
    let mut previous = vec![None; runs.len()];
    for (number, run) in runs.iter().enumerate() {
        let Some(rank) = run.from.map(|from| starts.partition_point(|start| *start < from)) else {
            continue;
        };
        let (count, before) = best_before(&best, rank);
        previous[number] = before;
        let mut node = rank + 1;
        while let Some(covering) = best.get_mut(node) {
            *covering = (count + run.length, Some(number)).max(*covering);
            node += 1 << node.trailing_zeros();
        }
    }
    for number in
        std::iter::successors(best_before(&best, starts.len()).1, |number| previous[*number])
    {
        runs[number].stays = true;
    }
    runs
}

fn equal_prefix<'a>(a: impl Iterator<Item = &'a u64>, b: impl Iterator<Item = &'a u64>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}

/// Pairs equal keys, each old item at most once. Only those that left their place are hashed.
fn matched(old: &[u64], new: &[u64]) -> Vec<Neighbours> {
    let tail = equal_prefix(old.iter().rev(), new.iter().rev());
    let old = &old[..old.len() - tail];
    let new = &new[..new.len() - tail];
    let mut unplaced: HashMap<u64, usize> = HashMap::new();
    let mut duplicates: HashMap<usize, usize> = HashMap::new();
    for (at, key) in old.iter().enumerate().rev().filter(|(at, key)| new.get(*at) != Some(key)) {
        duplicates.extend(unplaced.insert(*key, at).map(|later| (at, later)));
    }
    let mut runs: Vec<Neighbours> = Vec::new();
    let mut add = |at: usize, from: Option<usize>, length: usize| match runs.last_mut() {
        Some(last) if from.is_some() && last.from.map(|start| start + last.length) == from => {
            last.length += length
        }
        _ => runs.push(Neighbours { at, from, length, stays: false }),
    };
    let mut at = 0;
    while let Some(key) = new.get(at) {
        let in_place = equal_prefix(old.iter().skip(at), new[at..].iter());
        let from = if in_place > 0 { Some(at) } else { unplaced.remove(key) };
        unplaced.extend(from.and_then(|from| duplicates.remove(&from)).map(|later| (*key, later)));
        add(at, from, in_place.max(1));
        at += in_place.max(1);
    }
    if tail > 0 {
        add(new.len(), Some(old.len()), tail);
    }
    runs
}

#[cfg(test)]
mod tests {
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
            let runs = plan(&old, &new);
            let items = |run: &Neighbours| old[run.from.unwrap()..][..run.length].to_vec();
            let stays: Vec<u64> = runs.iter().filter(|run| run.stays).flat_map(items).collect();
            assert_eq!(runs.iter().flat_map(items).collect::<Vec<_>>(), new);
            assert!(stays.is_sorted() && stays.len() == most_in_order, "{new:?}");
        }
    }

    #[test]
    fn duplicates_are_each_used_once() {
        let runs: Vec<_> = plan(&[7, 7, 1], &[1, 2, 3, 7, 7, 7])
            .iter()
            .map(|run| (run.from, run.length, run.stays))
            .collect();
        assert_eq!(
            runs,
            [
                (Some(2), 1, false),
                (None, 1, false),
                (None, 1, false),
                (Some(0), 2, true),
                (None, 1, false)
            ]
        );
    }
}
