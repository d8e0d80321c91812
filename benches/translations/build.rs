//! Writes the page of 50 messages for both engines.

use std::fmt::Write;

fn main() {
    let mut pages = [const { String::new() }; 4];
    for at in 0..50 {
        // Of every ten, eight have no arguments, one has a name and one has a plural.
        let (ours, theirs) = match at % 10 {
            8 => (r#"t "hello" name=name"#.to_owned(), r#"self.with_name("hello")"#.to_owned()),
            9 => (r#"t "ships" count=count"#.to_owned(), r#"self.with_count("ships")"#.to_owned()),
            own => (format!(r#"t "label-{own}""#), format!(r#"self.plain("label-{own}")"#)),
        };
        let label = format!(r#"t "label-{}""#, at % 8);
        for (page, tag) in pages.iter_mut().zip([ours, theirs, label, "name".to_owned()]) {
            writeln!(page, "<p>{{{{ {tag} }}}}</p>").unwrap();
        }
    }
    let [ours, theirs, labels, values] = pages;
    let code = format!(
        "#[derive(spacebars::Template)] #[template(source = {ours:?})]
        struct Ours<'a> {{ name: &'a str, count: u32 }}
        #[derive(askama::Template)] #[template(source = {theirs:?}, ext = \"html\")]
        struct Theirs<'a> {{ name: &'a str, count: u32, language: &'a LanguageIdentifier }}
        #[derive(spacebars::Template)] #[template(source = {labels:?})]
        struct Labels;
        #[derive(spacebars::Template)] #[template(source = {values:?})]
        struct Values<'a> {{ name: &'a str }}"
    );
    let folder = std::env::var("OUT_DIR").unwrap();
    std::fs::write(format!("{folder}/pages.rs"), code).unwrap();
    println!("cargo::rerun-if-changed=build.rs");
}
