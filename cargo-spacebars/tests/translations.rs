//! Messages in a user's crate: its builds, its edits while it runs, and `lint`.

mod project;

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use project::Project;

const PROGRAM: &str = r##"use spacebars::{Language, Template};

#[spacebars::helper]
fn shout(text: &str) -> String {
    text.to_uppercase()
}

#[derive(Template)]
#[template(path = "page.html")]
struct Page {
    name: &'static str,
}

fn main() {
    for language in std::io::stdin().lines() {
        let page = Page { name: "Åse" }.provide(Language::new(language.unwrap()));
        println!("{}", page.render().unwrap_or_else(|error| format!("{:?}", error.to_string())));
    }
}
"##;

fn warnings_in(text: &str) -> Vec<&str> {
    text.lines().filter_map(|line| line.strip_prefix("warning: ")).collect()
}

fn translated(name: &str, features: &str) -> Project {
    let project = Project::new(name);
    let manifest = std::fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
    let manifest = manifest.replace("default-features = false", &format!("features = {features}"));
    project.write("Cargo.toml", manifest + "[package.metadata.spacebars]\nsource-language = 'nb'");
    project.write("src/main.rs", PROGRAM);
    let page = r#"{{t "hi" name=name}}|{{shout (t "bye")}}|{{shout (t "hi" name=name)}}"#;
    project.write("templates/page.html", page);
    project.write("templates/locales/nb/main.ftl", "hi = Hei, { $name }\nbye = Ha det\n");
    project
}

#[test]
fn an_edited_message_shows_at_the_next_render_and_is_checked_by_the_next_build() {
    let project = translated("messages", r#"["fluent", "reload"]"#);
    let build = r#"fn main() { println!("cargo::rerun-if-changed=templates/locales") }"#;
    project.write("build.rs", build);
    let mut command = project.command("cargo", &["run", "--quiet"]);
    let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(process.stdout.take().unwrap()).lines();
    let mut ask = |language: &str| {
        writeln!(process.stdin.as_ref().unwrap(), "{language}").unwrap();
        answers.next().unwrap().unwrap()
    };
    assert_eq!(ask("de"), "Hei, Åse|HA DET|HEI, ÅSE");
    project.write("templates/locales/nb/main.ftl", "hi = { $name }, hallo\nbye = Farvel\n");
    assert_eq!(ask("de"), "Åse, hallo|FARVEL|ÅSE, HALLO");
    project.write("templates/locales/de/main.ftl", "bye = Tschau\n");
    assert_eq!(ask("de"), "Åse, hallo|TSCHAU|ÅSE, HALLO");
    let check = || String::from_utf8(project.run("cargo", &["build", "--quiet"]).stderr).unwrap();
    assert_eq!(check(), "");
    project.write("templates/locales/de/more.ftl", "\nhi = { -nobody }\n");
    for found in [ask("de"), check()] {
        assert!(found.contains("templates/locales/de/more.ftl:2:9: "), "{found}");
    }
    drop(process.stdin.take());
    process.wait().unwrap();
}

#[test]
fn lint_lists_missing_translations_and_unused_keys() {
    let project = translated("linted-messages", r#"["fluent"]"#);
    project.write("src/lib.rs", r#"const MAIL: &str = "{{t \"mail\"}}";"#);
    project.write("templates/locales/nb/more.ftl", "old = G\nmail = { inner }\ninner = I\n");
    project.write(
        "templates/locales/de/main.ftl",
        "hi = Hallo\nmail = Post\nbey = Tschau\nspacebars-form-required = Fehlt",
    );
    project.write("templates/locales/de-AT/main.ftl", "hi = Servus, { $name }\n");
    let lint = || project.spacebars(&["lint", "templates"]);
    let output = lint();
    let text = String::from_utf8(output.stderr).unwrap();
    let warnings = warnings_in(&text);
    let expected = [
        "the language `nb` has no message `bey`",
        "`bye` is not translated to `de`",
        "`hi` leaves out `$name`",
        "no template uses `old`",
        "`spacebars-form-required` is not translated to `nb`",
    ];
    assert_eq!((output.status.success(), &*warnings), (true, &expected[..]), "{text}");
    project.write("templates/locales/de/main.ftl", "hi = {\n");
    let text = String::from_utf8(lint().stderr).unwrap();
    assert!(text.contains("de/main.ftl:1:7") && text.ends_with(": 1 error\n"), "{text}");
}

#[test]
fn render_takes_a_language() {
    let project = translated("rendered-messages", r#"["fluent"]"#);
    project.write("templates/bye.html", r#"{{t "bye"}}"#);
    project.write("templates/locales/de/main.ftl", "bye = Tschau\n");
    for (flags, expected) in [(&[][..], "Ha det"), (&["--language", "de-AT"], "Tschau")] {
        let output = project.spacebars(&[&["render", "templates/bye.html"], flags].concat());
        assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
    }
}

#[test]
fn lint_doubts_variants_that_were_copied_or_translated() {
    let project = translated("doubted-messages", r#"["fluent"]"#);
    let file = |first, second| {
        format!(
            "hi = {{ $name ->\n[{first}] a\n*[other] b\n}}\nbye = {{ $n ->\n{second}\n*[other] b\n}}"
        )
    };
    project.write("templates/page.html", r#"{{t "hi" name=name}}{{t "bye" n=1}}"#);
    project.write("templates/locales/nb/main.ftl", file("open", "[one] a"));
    project.write("templates/locales/pl/main.ftl", file("otwarty", "[one] a"));
    project.write("templates/locales/ru/main.ftl", file("open", "[one] a\n[few] b"));
    project.write(
        "templates/locales/cs/main.ftl",
        file("open", "[one] a\n[few] b").replace("other", "many"),
    );
    project.write("templates/locales/de/main.ftl", file("open", "[zero] a\n[one] b"));
    let text = String::from_utf8(project.spacebars(&["lint", "templates"]).stderr).unwrap();
    let warnings = warnings_in(&text);
    let expected = [
        "`bye` has one variant for `[many]` and `[other]`, which `cs` tells apart",
        "`bye` has `[zero]`, which no number is in `de`; a variant can be a number, as in `[0]`",
        "`bye` has one variant for `[few]` and `[many]`, which `pl` tells apart",
        "`hi` has `[otwarty]`, where the source language has `[open]`",
    ];
    assert_eq!(warnings, expected, "{text}");
}
