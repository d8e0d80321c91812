//! What users wait for on a site of 30 translated pages in a shared layout, beside askama.

use std::fs;
use std::path::{Path, PathBuf};

use crate::scratch::{ASKAMA, cargo, ours, scratch};

const PAGES: usize = 30;
const FIELDS: &str = "title: &'a str, query: &'a str, site: &'a Site, user: &'a User, notes: &'a \
                      [Note], items: &'a [Item], page: u32, pages: u32, total: u32";
const VALUES: &str =
    r#"title: "List", query: "rope", site, user, notes, items, page: 1, pages: 9, total: 99900"#;
const RELOAD: &str = "--features=spacebars/reload";

fn site(engine: &str, dependency: &str, helper: &str, [layout, page]: [&str; 2]) -> PathBuf {
    let mut calls = String::new();
    let mut derives = String::new();
    let mut files = vec![("templates/layout.html".to_owned(), layout.to_owned())];
    for n in 0..PAGES {
        calls += &format!("println!(\"{{}}\", Page{n} {{ {VALUES} }}.render().unwrap());\n");
        derives += &format!(
            "#[derive(Template)] #[template(path = \"{n}.html\")] struct Page{n}<'a> {{ {FIELDS} \
             }}\n"
        );
        files.push((format!("templates/{n}.html"), page.replace("pageN", &format!("page{n}"))));
    }
    let program = include_str!("../templates/site/main.rs.txt");
    let program =
        program.replace("ENGINE", engine).replace("HELPER", helper).replace("CALLS", &calls);
    files.push(("src/main.rs".to_owned(), program + &derives));
    scratch(engine, dependency, files)
}

fn change(folder: &Path, file: &str, change: impl Fn(String) -> String) {
    let path = folder.join(file);
    fs::write(&path, change(fs::read_to_string(&path).unwrap())).unwrap();
}

fn forget(folder: &Path) {
    fs::remove_dir_all(folder.join("target/debug/incremental")).ok();
    change(folder, "src/main.rs", |text| text);
}

fn edit_page(folder: &Path) {
    change(folder, "templates/0.html", |text| text.replacen("<nav ", "<br><nav ", 1));
}

fn edit_layout(folder: &Path) {
    change(folder, "templates/layout.html", |text| text.replacen("<nav ", "<br><nav ", 1));
}

fn edit_rust(folder: &Path) {
    change(folder, "src/main.rs", |text| format!("{text}pub fn added_{}() {{}}\n", text.len()));
}

/// A row's name, what is done before each build, and cargo's arguments.
type Step = (&'static str, fn(&Path), &'static [&'static str]);

const STEPS: [Step; 9] = [
    ("`cargo check`", forget, &["check"]),
    ("`cargo check` after editing one page", edit_page, &["check"]),
    ("Debug build", forget, &["build"]),
    ("Debug build after editing one page", edit_page, &["build"]),
    ("Debug build after editing the layout", edit_layout, &["build"]),
    ("Debug build after a small Rust edit", edit_rust, &["build"]),
    ("Debug build with `reload`", forget, &["build", RELOAD]),
    ("The same after a small Rust edit", edit_rust, &["build", RELOAD]),
    ("Release build", forget, &["build", "--release"]),
];

pub fn measure() {
    let html = [
        include_str!("../templates/site/layout.html"),
        include_str!("../templates/site/page.html"),
    ];
    let jinja =
        [include_str!("../templates/site/layout.j2"), include_str!("../templates/site/page.j2")];
    let mine = site("spacebars", &ours(), "#[spacebars::helper]", html);
    let theirs = site("askama", ASKAMA, "", jinja);
    println!("| | spacebars | askama | Ratio |\n|---|--:|--:|--:|");
    for (name, prepare, arguments) in STEPS {
        let round = || {
            prepare(&mine);
            prepare(&theirs);
            let shared = arguments.strip_suffix(&[RELOAD]).unwrap_or(arguments);
            (cargo(&mine, arguments), cargo(&theirs, shared))
        };
        // The first round builds the dependencies.
        let [_, mut rounds @ ..] = [(); 4].map(|()| round());
        rounds.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
        let (mine, theirs) = rounds[1];
        println!("| {name} | {mine:.1} | {theirs:.1} | {:.1} |", mine / theirs);
    }
}
