//! A template gives the same bytes on structs, on JSON, with `reload` and through a registry.
//!
//! Each template is composed at random, together with a plain model that says what it must render.
//! With `reload` it is then edited, and must give the edit's page or ask for a new build.
//! Each choice of its fragments must be that part of the page. In structs some values are a `Later`,
//! which is either ready or comes in a random order.
//!
//! `SEED` picks the templates, `ROUNDS` runs that many batches, and `CHECKOUT` tests other source.

mod compose;
#[path = "../../../tests/support/fragments.rs"]
mod fragments;
mod model;
mod program;
#[path = "../../../tests/support/random.rs"]
#[allow(dead_code, reason = "nothing here is hostile")]
mod random;
#[path = "../support/scratch.rs"]
mod scratch;
mod values;

use compose::{Case, REJECTED};
use random::Random;

const BATCH: usize = 32;

#[test]
fn every_way_to_render_gives_the_models_page() {
    let mut faults = Vec::new();
    for seed in scratch::seeds(2) {
        let mut random = Random(seed);
        let data = model::data(&mut random, 2);
        let cases: Vec<Case> = (0..BATCH).map(|_| compose::case(&mut random, &data)).collect();
        let (mut edits, mut shown) = (0, 0);
        let mut parts = 0;
        for page in program::run(&cases, &data) {
            let version = &cases[page.case].versions[page.version];
            let is_edit = page.version > 0;
            let is_counted = is_edit && page.only.is_empty();
            edits += usize::from(is_counted);
            let mut expected =
                version.page.replace(REJECTED, if page.awaits { REJECTED } else { "" });
            if !page.only.is_empty() {
                expected = fragments::cut(&expected, &page.only);
                parts += usize::from(!expected.is_empty());
            }
            let is_removed = page.only.iter().any(|name| !version.fragments.contains(name));
            match page.result {
                Ok(text) if text == expected && !is_removed => shown += usize::from(is_counted),
                Err(error) if is_removed && error.contains("no fragment") => {}
                Err(error) if is_edit && error.contains("needs a new build") => {}
                other => faults.push(format!(
                    "seed {seed}, {}, only {:?}, version {} of {:#?}\n  gave {other:?}\n  \
                     not  {expected:?}",
                    page.way,
                    page.only,
                    page.version,
                    [&cases[page.case].versions[0].files, &version.files],
                )),
            }
        }
        println!("seed {seed}: {shown} of {edits} edits were shown without a build");
        assert!(parts > BATCH, "too few fragments were shown to prove anything");
        assert!(shown > edits / 3, "too few edits were shown to prove anything");
    }
    faults.sort_by_key(String::len);
    let shortest = &faults[..faults.len().min(6)];
    assert!(faults.is_empty(), "{} faults, such as:\n{}", faults.len(), shortest.join("\n\n"));
}
