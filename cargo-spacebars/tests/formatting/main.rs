//! `cargo spacebars fmt`

mod compose;
mod files;
mod generated;
mod layout;
mod loading;
#[path = "../project/mod.rs"]
mod project;
#[path = "../../../tests/support/random.rs"]
#[allow(dead_code, reason = "nothing here is hostile")]
mod random;
mod reader;
mod rust;
mod texts;

use project::Project;

/// A package with no templates, and no code.
fn package(name: &str) -> Project {
    let project = Project::new(name);
    project.write("src/lib.rs", "");
    project
}

/// Runs the command. Gives whether it succeeded, and all that it printed.
fn fmt(project: &Project, arguments: &[&str]) -> (bool, String) {
    let output = project.spacebars(&[&["fmt"], arguments].concat());
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

/// A file's name, its text, and its text once it is formatted, if that differs.
type Case<'a> = (&'a str, &'a str, Option<&'a str>);

/// Formats a project with these templates and this Rust source.
#[track_caller]
fn assert_formats(project: &str, rust: &str, cases: &[Case]) {
    let project = Project::new(project);
    project.write("src/lib.rs", rust);
    assert_formats_in(&project, cases);
}

#[track_caller]
fn assert_formats_in(project: &Project, cases: &[Case]) {
    cases.iter().for_each(|(name, text, _)| project.write(format!("templates/{name}"), text));
    // A file that is named alone, as an editor does, must fare the same.
    for (name, _, formatted) in cases.iter().filter(|(name, ..)| !name.ends_with(".txt")) {
        let (is_tidy, said) = fmt(project, &["--check", &format!("templates/{name}")]);
        assert_eq!(is_tidy, formatted.is_none(), "{name} alone: {said}");
    }
    let (succeeded, said) = fmt(project, &["templates"]);
    assert!(succeeded, "{said}");
    for (name, text, formatted) in cases {
        let found = std::fs::read_to_string(project.0.join("templates").join(name)).unwrap();
        assert_eq!(found, formatted.unwrap_or(text), "in {name}");
    }
}
