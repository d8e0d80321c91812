//! Any field name and any ordinary type gives what a plain model of the value says, or else one error
//! that has a position and a reason which the manual lists.
//!
//! `SEED` picks the cases, `ROUNDS` runs that many batches, and `CHECKOUT` tests other source.

mod case;
mod names;
mod program;
#[path = "../../../tests/support/random.rs"]
#[allow(dead_code, reason = "nothing here is hostile")]
mod random;
#[path = "../support/scratch.rs"]
mod scratch;
mod uses;
mod values;

use case::{Case, Expected, Surroundings};
use program::Outcome;
use random::Random;

/// How many values a batch tries, with `live` and again without.
const VALUES: usize = 40;
/// How many fields each struct of names has.
const FIELDS: usize = 16;

/// Every name comes up once, in this batch or in its twin.
fn batch(random: &mut Random, live: bool) -> Vec<Case> {
    let mut names: Vec<&str> = names::all().skip(usize::from(live)).step_by(2).collect();
    for at in 1..names.len() {
        names.swap(at, random.below(at + 1));
    }
    let mut cases = Vec::new();
    for fields in names.chunks(FIELDS).chain([names::TRAPS; 4]) {
        cases.push(names::case(fields, Surroundings::pick(random, live), random));
    }
    for _ in 0..VALUES {
        let surroundings = Surroundings::pick(random, live);
        cases.extend(uses::cases(&values::pick(random, surroundings), surroundings, random));
    }
    cases.extend(uses::of_dates(Surroundings::pick(random, live), random));
    cases
}

fn fault(case: &Case, outcome: &Outcome) -> Option<String> {
    let warning = outcome.warnings.first();
    match (&case.expected, &outcome.errors[..]) {
        (Expected::Refused(reason), [error]) if error.contains(reason) && error.contains(":1:") => {
            None
        }
        (Expected::Refused(reason), errors) => Some(format!(
            "expected one error with {reason:?}, not {errors:?} and {:?}",
            outcome.page
        )),
        (Expected::Parts(..), [error, ..]) => Some(format!("refused: {error}")),
        (Expected::Parts(_), []) if warning.is_some() => Some(format!("warned: {warning:?}")),
        (Expected::Parts(parts), []) => {
            let page = outcome.page.as_deref().unwrap_or_default();
            let mut given = page.split(case::SEPARATOR);
            let wrong: Vec<String> = (parts.iter())
                .map(|(tag, wanted)| (tag, wanted, given.next().unwrap_or(page)))
                .filter(|(_, wanted, given)| wanted != given)
                .map(|(tag, wanted, given)| format!("{tag} gave {given:?}, not {wanted:?}"))
                .collect();
            (!wrong.is_empty()).then(|| wrong[..wrong.len().min(4)].join("\n    "))
        }
    }
}

#[test]
fn names_and_types_act_as_their_models() {
    let mut faults = Vec::new();
    for seed in scratch::seeds(1) {
        let mut random = Random(seed);
        for live in [false, true] {
            let cases = batch(&mut random, live);
            for (case, outcome) in cases.iter().zip(program::run(&cases, live)) {
                let about = |fault| {
                    format!("seed {seed}, {} in {:?}:\n    {fault}", case.about, case.surroundings)
                };
                faults.extend(fault(case, &outcome).map(about));
            }
        }
    }
    assert!(faults.is_empty(), "{} faults\n{}", faults.len(), faults.join("\n"));
}
