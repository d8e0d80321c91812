//! Timing that shares the machine's noise fairly.

use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 31;
const SECONDS_PER_SAMPLE: f64 = 0.002;

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// The median seconds for one call of each, with all taking turns.
pub fn interleaved<R>(all: &[&dyn Fn() -> R]) -> Vec<f64> {
    let sample = |work: &dyn Fn() -> R, calls: u32| {
        seconds(|| (0..calls).for_each(|_| drop(black_box(work())))) / f64::from(calls)
    };
    let calls: Vec<u32> =
        all.iter().map(|work| (SECONDS_PER_SAMPLE / sample(work, 8)).max(1.0) as u32).collect();
    let rounds: Vec<Vec<f64>> = (0..ROUNDS)
        .map(|_| all.iter().zip(&calls).map(|(work, calls)| sample(work, *calls)).collect())
        .collect();
    (0..all.len()).map(|at| median(rounds.iter().map(|round| round[at]).collect())).collect()
}
