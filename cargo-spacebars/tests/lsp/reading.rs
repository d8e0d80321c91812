//! What the server does not read, by the kernel's count of its bytes.

#![cfg(target_os = "linux")]

use crate::editor::{Editor, port};
use crate::project::Project;

const PAGE: &str = "templates/port.html";
const LARGE: usize = 1 << 20;

#[test]
fn a_package_is_not_read_until_it_uses_spacebars() {
    let project = Project::new("not_yet");
    let manifest = std::fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
    project.write("Cargo.toml", manifest.split_once("[dependencies]").unwrap().0);
    let derive = r#"#[derive(spacebars::Template)] #[template(path = "port.html")]"#;
    let padding = " ".repeat(8 * LARGE);
    project.write("src/lib.rs", format!("{derive} struct Page {{ name: u8 }}{padding}"));
    let mut editor = Editor::new(project);
    editor.save(PAGE, "");
    editor.close(PAGE);
    assert_eq!(editor.offers(PAGE, "<div>{{this.‸}}"), "");
    assert!(editor.bytes_read() < 8 * LARGE);

    // The text that was not saved is the one that is judged then.
    editor.project.write("Cargo.toml", manifest);
    editor.mistakes_where(PAGE, |list| list["diagnostics"][0].is_object());
    assert_eq!(editor.offers(PAGE, "{{this.‸"), "name");
    editor.quit();
}

#[test]
fn closing_a_file_reads_that_one_again_and_no_other() {
    let project = port("closed");
    project.write("templates/large.html", " ".repeat(LARGE));
    let mut editor = Editor::new(project);
    let small = "templates/small.html";
    let slot = r#"<template name="badge">{{#*slot "new"}}{{/slot}}</template>"#;
    editor.type_text(small, &format!(r#"{slot}<template name="unsaved"></template>"#));
    let filled = r#"{{#badge}}{{#*fill "new"}}{{/fill}}{{/badge}}"#;
    assert_eq!(editor.mistakes(PAGE, filled).len(), 0);
    editor.type_text("static/index.html", "");
    let before = editor.bytes_read();
    editor.close(small);
    editor.close("static/index.html");
    editor.mistakes_where(PAGE, |list| list["diagnostics"][0].is_object());
    assert!(editor.bytes_read() - before < LARGE);
    let offers = editor.offers(PAGE, "{{> ‸");
    assert!(offers.contains("badge") && !offers.contains("unsaved"), "{offers}");
    editor.quit();
}
