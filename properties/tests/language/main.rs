//! A template gives the same bytes on structs, on JSON, with `reload` and through a registry.
//!
//! Each template is composed at random, together with a plain model that says what it must render.
//! With `reload` it is then edited, and must give the edit's page or ask for a new build.
//!
//! `SEED` picks the templates, `ROUNDS` runs that many batches, and `CHECKOUT` tests other source.

mod compose;
mod model;
mod program;
#[path = "../../../tests/support/random.rs"]
#[allow(dead_code, reason = "nothing here is hostile")]
mod random;
#[path = "../support/scratch.rs"]
mod scratch;
mod values;

use compose::Case;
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
        for page in program::run(&cases, &data) {
            let version = &cases[page.case].versions[page.version];
            let is_edit = page.version > 0;
            edits += usize::from(is_edit);
            match page.result {
                Ok(text) if text == version.page => shown += usize::from(is_edit),
                Err(error) if is_edit && error.contains("needs a new build") => {}
                other => faults.push(format!(
                    "seed {seed}, {}, version {} of {:#?}\n  gave {other:?}\n  not  {:?}",
                    page.way,
                    page.version,
                    [&cases[page.case].versions[0].files, &version.files],
                    version.page
                )),
            }
        }
        println!("seed {seed}: {shown} of {edits} edits were shown without a build");
        assert!(shown > edits / 3, "too few edits were shown to prove anything");
    }
    faults.sort_by_key(String::len);
    let shortest = &faults[..faults.len().min(6)];
    assert!(faults.is_empty(), "{} faults, such as:\n{}", faults.len(), shortest.join("\n\n"));
}
