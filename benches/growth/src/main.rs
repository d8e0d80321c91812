//! What each public operation costs at ten times its usual size. `docs/performance.md` explains it.

mod compiled;
#[path = "../../../tests/support/counting.rs"]
mod counting;
mod live;
mod loaded;
mod sites;

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 5;
/// A ratio above this is marked. Buffers that double can take a linear cost up to 20.
const TOO_STEEP: f64 = 25.0;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// The least allocations, allocated bytes and seconds of all rounds.
struct Cost([f64; 3]);

impl Cost {
    /// Counts `work`. The rest of an operation only sets it up.
    fn of<T>(&mut self, work: impl FnOnce() -> Outcome<T>) -> Outcome {
        let start = Instant::now();
        let mut outcome = Ok(());
        let usage = counting::measure(|| outcome = work().map(|made| drop(black_box(made))));
        let round = [usage.allocations as f64, usage.bytes as f64, start.elapsed().as_secs_f64()];
        self.0 = std::array::from_fn(|at| self.0[at].min(round[at]));
        outcome
    }
}

/// Prints the operations whose names hold `filter`.
struct Table {
    filter: String,
}

impl Table {
    fn row(&self, name: &str, usual: usize, operation: impl Fn(usize, &mut Cost) -> Outcome) {
        if !name.contains(&self.filter) {
            return;
        }
        let mut costs = [Cost([f64::INFINITY; 3]), Cost([f64::INFINITY; 3])];
        let rounds = (0..ROUNDS).try_for_each(|_| {
            operation(usual, &mut costs[0])?;
            operation(usual * 10, &mut costs[1])
        });
        let [Cost(small), Cost(large)] = costs;
        let cells = match rounds {
            Ok(()) => [0, 1, 2].map(|at| ratio(large[at], small[at])).join(" | "),
            Err(error) => format!("**fails**: {} | |", error.to_string().replace('\n', " ")),
        };
        println!("| {name} | {usual} | {cells} |");
    }
}

fn ratio(large: f64, small: f64) -> String {
    match large / small {
        ratio if ratio.is_nan() => "–".to_owned(),
        ratio if ratio > TOO_STEEP => format!("**{ratio:.1}**"),
        ratio => format!("{ratio:.1}"),
    }
}

/// `count` copies of `text`, each with its number in place of `N`.
fn repeated(text: &str, count: usize) -> String {
    (0..count).map(|number| text.replace('N', &number.to_string())).collect()
}

fn main() {
    let table = Table { filter: std::env::args().nth(1).unwrap_or_default() };
    println!("| Operation | Usual size | Allocations | Bytes | Time |\n|---|--:|--:|--:|--:|");
    compiled::measure(&table);
    loaded::measure(&table);
    sites::measure(&table);
    live::measure(&table);
}
