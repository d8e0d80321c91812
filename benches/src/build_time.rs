//! What users wait for: a cold build, `cargo check` on many templates, and one large template.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::timing::{median, seconds};

const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const ASKAMA: &str = "askama = \"0.16\"";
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

/// Prints the median times of `cargo check` in our crate and in askama's, each after `prepare`.
fn checks(what: &str, folders: &[PathBuf; 2], rounds: usize, prepare: impl Fn(&Path)) {
    let timed = |folder: &PathBuf| {
        prepare(folder);
        cargo(folder, "check")
    };
    // The first round builds the dependencies.
    let times: Vec<[f64; 2]> = (0..=rounds).map(|_| folders.each_ref().map(timed)).collect();
    let middle = |of: fn(&[f64; 2]) -> f64| median(times[1..].iter().map(of).collect());
    println!(
        "cargo check of 100 templates, {what}: spacebars {:.2} s, askama {:.2} s, ratio {:.2}",
        middle(|round| round[0]),
        middle(|round| round[1]),
        middle(|round| round[0] / round[1])
    );
}

fn edit(folder: &Path) {
    let path = folder.join("templates/0.html");
    fs::write(&path, fs::read_to_string(&path).unwrap() + "more").unwrap();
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
        ("askama", ASKAMA, "{{title}}"),
    ];
    let rounds = [(); 7].map(|()| engines.map(cold_build));
    for (at, (engine, ..)) in engines.iter().enumerate() {
        println!(
            "cold debug build, {engine}: {:.1} s",
            median(rounds.iter().map(|round| round[at]).collect())
        );
    }

    let (our_page, their_page) =
        (include_str!("../templates/catalogue.html"), include_str!("../templates/catalogue.j2"));
    let site = |engine: &str, dependency: &str, page: &str, items: &str| {
        let pages =
            (0..100).map(|n| (format!("templates/{n}.html"), format!("<!-- {n} -->{page}")));
        let (path, source) = derives(engine, 100);
        scratch(engine, dependency, pages.chain([(path, source + items)]))
    };
    let folders = [site("spacebars", &ours, our_page, ""), site("askama", ASKAMA, their_page, "")];
    checks("touched", &folders, 31, touch);
    checks("one edited", &folders, 15, edit);
    checks("no cache", &folders, 3, |folder| {
        fs::remove_dir_all(folder.join("target/debug/incremental")).unwrap();
        touch(folder);
    });
    let helper = "fn money(price: &u32) -> String { format!(\"{price}.00\") }";
    let our_call = our_page.replace("{{price}}", "{{money price}}");
    let their_call = their_page.replace("{{item.price}}", "{{self::money(item.price)}}");
    let folders = [
        site("spacebars", &ours, &our_call, &format!("#[spacebars::helper] {helper}")),
        site("askama", ASKAMA, &their_call, helper),
    ];
    checks("with a helper, touched", &folders, 15, touch);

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
