//! What users wait for: a cold build, `cargo check` on many templates, and one large template.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::timing::{median, seconds};

const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const TYPES: &str = "#![allow(dead_code)]
pub struct User { name: String, email: String, admin: bool }
pub struct Item { id: u64, slug: String, title: String, summary: String, price: u32, stock: u32, featured: bool, owner: User, tags: Vec<String> }";
const FIELDS: &str = "title: String, intro: String, user: User, items: Vec<Item>, page: u32, pages: u32, notice: Option<String>";

/// A scratch crate that depends on `dependency`.
fn scratch(
    name: &str,
    dependency: &str,
    files: impl IntoIterator<Item = (String, String)>,
) -> PathBuf {
    let folder = Path::new(PROJECT).join("target/build-time").join(name);
    fs::remove_dir_all(&folder).ok();
    let manifest = format!(
        "[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependency}"
    );
    for (path, text) in files.into_iter().chain([("Cargo.toml".to_owned(), manifest)]) {
        fs::create_dir_all(folder.join(&path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), text).unwrap();
    }
    cargo(&folder, "fetch");
    folder
}

fn cargo(folder: &Path, command: &str) -> f64 {
    seconds(|| {
        assert!(
            Command::new("cargo")
                .args([command, "--quiet"])
                .env_remove("CARGO_TARGET_DIR")
                .current_dir(folder)
                .status()
                .unwrap()
                .success()
        )
    })
}

/// The median time of `cargo check`, each after `prepare`.
fn checks(folder: &Path, mut prepare: impl FnMut(usize)) -> f64 {
    cargo(folder, "check");
    let timed = |round| {
        prepare(round);
        cargo(folder, "check")
    };
    median((0..7).map(timed).collect())
}

fn touch(folder: &Path) {
    fs::write(folder.join("src/lib.rs"), fs::read(folder.join("src/lib.rs")).unwrap()).unwrap();
}

fn derives(engine: &str, count: usize) -> (String, String) {
    let derive = |n| {
        format!(
            "#[derive({engine}::Template)] #[template(path = \"{n}.html\")] pub struct Page{n} {{ {FIELDS} }}\n"
        )
    };
    ("src/lib.rs".to_owned(), TYPES.to_owned() + &(0..count).map(derive).collect::<String>())
}

fn cold_build((engine, dependency, template): (&str, &str, &str)) -> f64 {
    // Cargo builds `path` dependencies incrementally, which is slower, and others never.
    let settings = (".cargo/config.toml".to_owned(), "build.incremental = false".to_owned());
    let page = ("templates/0.html".to_owned(), template.to_owned());
    cargo(&scratch("cold", dependency, [derives(engine, 1), page, settings]), "build")
}

pub fn measure() {
    let ours = format!("spacebars = {{ path = {PROJECT:?} }}");
    let engines = [
        ("spacebars", &*ours, "{{title}}"),
        ("sailfish", "sailfish = \"0.11\"", "<%= self.title %>"),
        ("askama", "askama = \"0.16\"", "{{title}}"),
    ];
    let rounds = [(); 5].map(|()| engines.map(cold_build));
    for (at, (engine, ..)) in engines.iter().enumerate() {
        println!(
            "cold debug build, {engine}: {:.1} s",
            median(rounds.iter().map(|round| round[at]).collect())
        );
    }

    let (our_page, their_page) =
        (include_str!("../templates/catalogue.html"), include_str!("../templates/catalogue.j2"));
    for (engine, dependency, page) in
        [("spacebars", &*ours, our_page), ("askama", "askama = \"0.16\"", their_page)]
    {
        let pages =
            (0..100).map(|n| (format!("templates/{n}.html"), format!("<!-- {n} -->{page}")));
        let folder = scratch(engine, dependency, pages.chain([derives(engine, 100)]));
        let touched = checks(&folder, |_| touch(&folder));
        let edited = checks(&folder, |round| {
            fs::write(folder.join("templates/0.html"), format!("{page}{round}")).unwrap()
        });
        let fresh = checks(&folder, |_| {
            fs::remove_dir_all(folder.join("target/debug/incremental")).unwrap();
            touch(&folder);
        });
        println!(
            "cargo check of 100 templates, {engine}: touched {touched:.2} s, one edited {edited:.2} s, with no cache {fresh:.2} s"
        );
    }

    // Only an unstable flag stops rustc after expansion, before it checks types.
    let (path, source) = derives("spacebars", 1);
    let folder =
        scratch("large", &ours, [(path, source), ("templates/0.html".to_owned(), String::new())]);
    let expand = || {
        let mut command = Command::new("cargo");
        command.args([
            "rustc",
            "--profile=check",
            "--",
            "-Zunpretty=expanded",
            "-o",
            "expanded.rs",
        ]);
        command.env("RUSTC_BOOTSTRAP", "1").env_remove("CARGO_TARGET_DIR").current_dir(&folder);
        seconds(|| assert!(command.output().unwrap().status.success()))
    };
    expand();
    for copies in [0, 40, 80, 160] {
        fs::write(folder.join("templates/0.html"), our_page.repeat(copies)).unwrap();
        println!(
            "expansion of one template of {} kB: {:.2} s",
            our_page.len() * copies / 1000,
            median((0..3).map(|_| expand()).collect())
        );
    }
}
