//! A workspace of 100,000 lines of Rust, all of which one application with many templates needs.

use std::fs;
use std::path::Path;

const LIBRARIES: usize = 9;
const MODULES: usize = 30;
const TYPES: usize = 9;
pub const PAGES: usize = LIBRARIES * MODULES;

pub const LAYOUT: &str = "<!DOCTYPE html>
<html lang=\"en\">
<head><title>{{#*slot \"title\"}}{{title}}{{/slot}}</title></head>
<body>
  <nav>{{#each link in links}}<a href={{link}}>{{link}}</a>{{/each}}</nav>
  <main>{{> Template.contentBlock}}</main>
</body>
</html>
";

/// The template of the page with this `number`.
pub fn page(number: usize) -> String {
    let section = format!(
        "  <h2>{{{{title}}}}</h2>
  {{{{#each order in orders}}}}
    <p><a href=\"/orders/{{{{order.id}}}}\">{{{{shorten order.name 20}}}}</a></p>
    {{{{#if order.is_large}}}}<b>{{{{order.total 25}}}}</b>{{{{else}}}}small{{{{/if}}}}
    {{{{> parts/row{} order}}}}
  {{{{/each}}}}
",
        number % MODULES
    );
    format!("{{{{#layout}}}}\n{}{{{{/layout}}}}\n", section.repeat(8))
}

fn record(name: &str) -> String {
    format!(
        "/// One order of the kind `{name}`.
#[derive(Clone, Debug, Default)]
pub struct {name} {{
    /// Its number in the books.
    pub id: u64,
    pub name: String,
    pub lines: Vec<(String, u32)>,
    pub notes: BTreeMap<String, String>,
    pub parent: Option<Arc<{name}>>,
}}

impl {name} {{
    pub fn is_large(&self) -> bool {{
        self.lines.iter().map(|(_, count)| *count).sum::<u32>() > 100
    }}

    /// What it costs, with a tax in percent.
    pub fn total(&self, tax: u32) -> u64 {{
        let mut total = 0_u64;
        for (at, (name, count)) in self.lines.iter().enumerate() {{
            total += match self.notes.get(name).map(String::as_str) {{
                Some(\"gift\") => 0,
                Some(note) if note.len() > at => u64::from(*count) * 2,
                _ => u64::from(*count),
            }};
        }}
        total + total * u64::from(tax) / 100
    }}

    pub fn rename(&mut self, name: &str) -> Result<(), String> {{
        if name.trim().is_empty() || self.parent.as_ref().is_some_and(|own| own.name == name) {{
            return Err(format!(\"order {{}} cannot be called {{name:?}}\", self.id));
        }}
        self.name = name.to_owned();
        Ok(())
    }}
}}

"
    )
}

fn view(number: usize) -> String {
    format!(
        "use crate::prelude::*;
use part{}::kind{}::Order0;

#[derive(Template)]
#[template(path = \"page{number}.html\")]
pub struct Page {{
    title: String,
    links: Vec<String>,
    orders: Vec<Order0>,
}}
",
        number / MODULES,
        number % MODULES
    )
}

/// Writes it in `folder`, and gives the number of its lines of Rust and of templates.
pub fn write(folder: &Path, spacebars: &Path) -> [usize; 2] {
    let manifest = |name: &str| format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n");
    let mut files = Vec::new();
    let mut application = manifest("app") + "[workspace]\n[dependencies]\n";
    application += &format!("spacebars = {{ path = {spacebars:?} }}\n");
    for library in (0..LIBRARIES).map(|number| format!("part{number}")) {
        application += &format!("{library} = {{ path = \"{library}\" }}\n");
        files.push((format!("{library}/Cargo.toml"), manifest(&library)));
        let modules = (0..MODULES).map(|number| format!("pub mod kind{number};\n"));
        files.push((format!("{library}/src/lib.rs"), modules.collect()));
        for module in 0..MODULES {
            let imports = "use std::collections::BTreeMap;\nuse std::sync::Arc;\n\n".to_owned();
            let records: String = (0..TYPES).map(|at| record(&format!("Order{at}"))).collect();
            let more = record("Extra").repeat(usize::from(module % 2 == 0));
            files.push((format!("{library}/src/kind{module}.rs"), imports + &records + &more));
        }
    }
    let mut root = "mod prelude {
    pub use spacebars::Template;

    #[spacebars::helper]
    pub fn shorten(text: &str, length: usize) -> String {
        text.chars().take(length).collect()
    }
}
"
    .to_owned();
    for number in 0..PAGES {
        root += &format!("pub mod page{number};\n");
        files.push((format!("src/page{number}.rs"), view(number)));
        files.push((format!("templates/page{number}.html"), page(number)));
    }
    for number in 0..MODULES {
        let row = "<p>{{name}}: {{lines.length}}</p>\n".to_owned();
        files.push((format!("templates/parts/row{number}.html"), row));
    }
    files.push(("templates/layout.html".to_owned(), LAYOUT.to_owned()));
    files.extend([("src/lib.rs".to_owned(), root), ("Cargo.toml".to_owned(), application)]);
    fs::remove_dir_all(folder).ok();
    for (path, text) in &files {
        fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), text).unwrap();
    }
    [".rs", ".html"].map(|ending| {
        let alike = files.iter().filter(|(path, _)| path.ends_with(ending));
        alike.map(|(_, text)| text.lines().count()).sum()
    })
}
