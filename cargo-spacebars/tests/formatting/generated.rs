//! Formats made-up sites. Each must look the same as before, whatever the data is.
//!
//! `SEED` picks the sites, and `ROUNDS` runs that many batches.

use serde_json::{Value, json};
use spacebars_interpreter::registry::{Options, Registry};

use crate::project::Project;
use crate::{compose, fmt, reader};

const SITES: u64 = 120;

struct Site {
    files: Vec<(String, String)>,
    is_stripped: bool,
}

impl Site {
    /// The page for each choice of data, unless the site has a mistake.
    fn pages(&self) -> Result<Vec<String>, String> {
        let mut options = Options::default();
        options.check_balance = !self.files[0].0.ends_with(".hbs");
        options.strip_whitespace = self.is_stripped;
        let mut registry = Registry::new();
        registry.set_options(options);
        for (name, text) in self.files.iter().rev() {
            registry.add(name, text).map_err(|error| error.to_string())?;
        }
        let page = |bits| registry.render(&self.files[0].0, &data(bits));
        (0..8).map(page).collect::<Result<_, _>>().map_err(|error| error.to_string())
    }
}

fn data(bits: u8) -> Value {
    json!({
        "a": bits & 1 > 0, "b": bits & 2 > 0, "c": bits & 4 > 0, "word": "Ada",
        "maybe": if bits.is_multiple_of(3) { "" } else { "Ada" },
        "list": vec![1; usize::from(bits % 3)],
    })
}

fn solid(text: &str) -> String {
    text.replace([' ', '\t', '\r', '\n'], "")
}

fn check_batch(seed: u64) {
    let project = Project::new("formatted_sites");
    let mut sites = Vec::new();
    let mut derives = String::new();
    for number in 0..SITES {
        let files = compose::site(seed * SITES + number, &format!("s{number}"), number % 3 > 0);
        let site = Site { files, is_stripped: number % 4 == 0 };
        let Ok(pages) = site.pages() else { continue };
        site.files.iter().for_each(|(name, text)| project.write(format!("templates/{name}"), text));
        if site.is_stripped {
            let page = &site.files[0].0;
            derives +=
                &format!("#[template(path = {page:?}, whitespace = \"strip\")] struct Page;");
        }
        sites.push((site, pages));
    }
    assert!(sites.len() as u64 > SITES * 3 / 4, "only {} sites render", sites.len());
    project.write("src/lib.rs", derives);

    let (succeeded, said) = fmt(&project, &["templates"]);
    assert!(succeeded && !said.contains("warning"), "SEED={seed}\n{said}");
    let (is_stable, said) = fmt(&project, &["--check", "templates"]);
    assert!(is_stable, "SEED={seed}: a second run would change\n{said}");

    let mut changed = 0;
    for (old, old_pages) in &sites {
        let read = |name| std::fs::read_to_string(project.0.join("templates").join(name)).unwrap();
        let files = old.files.iter().map(|(name, _)| (name.clone(), read(name))).collect();
        let new = Site { files, ..*old };
        let story = format!("SEED={seed}, {} in {}", old.files[0].0, project.0.display());
        for ((name, old), (_, new)) in old.files.iter().zip(&new.files) {
            project.write(format!("before/{name}.txt"), old);
            assert_eq!(solid(old), solid(new), "{story}");
            if old.contains("\r\n") {
                assert!(!new.replace("\r\n", "").contains('\n'), "{story}");
            }
            changed += usize::from(old != new);
        }
        let new_pages = new.pages().unwrap_or_else(|error| panic!("{story}: {error}"));
        for (old, new) in old_pages.iter().zip(&new_pages) {
            // The words around the page show a change at its edges.
            let [old, new] =
                [old, new].map(|page| reader::read(&format!("<!DOCTYPE html>[{page}]")));
            let same = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
            let near =
                |seen: &[String]| seen[same.saturating_sub(6)..seen.len().min(same + 4)].to_vec();
            assert_eq!(near(&old), near(&new), "{story}");
        }
    }
    assert!(changed > sites.len() * 3, "only {changed} files were changed");
}

#[test]
fn a_reader_sees_no_change() {
    let setting = |name| std::env::var(name).map_or(1, |value| value.parse().unwrap());
    (setting("SEED")..).take(setting("ROUNDS") as usize).for_each(check_batch);
}
