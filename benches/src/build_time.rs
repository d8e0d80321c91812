//! What users wait for apart from their templates: a cold build. And the expansion of one large
//! template.

use std::fs;

use crate::scratch::{ASKAMA, cargo, ours, scratch};
use crate::timing::median;

fn files(engine: &str, template: &str) -> [(String, String); 3] {
    let program = format!(
        "#[derive({engine}::Template)] #[template(path = \"0.html\")] pub struct Page {{ title: \
         String }}"
    );
    // Cargo builds `path` dependencies incrementally, which is slower, and others never.
    let settings = "build.incremental = false";
    [("src/lib.rs", &*program), ("templates/0.html", template), (".cargo/config.toml", settings)]
        .map(|(path, text)| (path.to_owned(), text.to_owned()))
}

pub fn measure() {
    let ours = ours();
    let engines = [
        ("spacebars", &*ours, "{{title}}"),
        ("sailfish", "sailfish = \"0.11\"", "<%= self.title %>"),
        ("askama", ASKAMA, "{{title}}"),
    ];
    let cold_build = |(engine, dependency, template)| {
        cargo(&scratch("cold", dependency, files(engine, template)), &["build"])
    };
    let rounds = [(); 7].map(|()| engines.map(cold_build));
    for (at, (engine, ..)) in engines.iter().enumerate() {
        let seconds = median(rounds.iter().map(|round| round[at]).collect());
        println!("cold debug build, {engine}: {seconds:.1} CPU seconds");
    }

    let folder = scratch("large", &ours, files("spacebars", ""));
    let expand = || {
        cargo(
            &folder,
            &["rustc", "--profile=check", "--", "-Zunpretty=expanded", "-o", "expanded.rs"],
        )
    };
    expand();
    let rows = "<ul>{{#each item in title.items}}<li><a href=\"/{{item.id}}\">{{item.name}}</a>\
                </li>{{/each}}</ul>\n";
    for copies in [0, 200, 400, 800] {
        fs::write(folder.join("templates/0.html"), rows.repeat(copies)).unwrap();
        println!(
            "expansion of one template of {} kB: {:.2} CPU seconds",
            rows.len() * copies / 1000,
            median((0..3).map(|_| expand()).collect())
        );
    }
}
