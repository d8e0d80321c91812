//! What the commands print, and how they exit.

mod project;

use std::process::Output;

use cargo_metadata::Message;
use project::Project;

fn said(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn other_diagnostics_and_the_exit_code_pass_through() {
    let project = Project::new("passing");
    project.write("src/main.rs", "fn main() { let unused = 1; }");
    let output = project.spacebars(&["check", "--quiet"]);
    assert!(output.status.success() && output.stdout.is_empty());
    assert!(said(&output).starts_with("warning: unused variable: `unused`"), "{}", said(&output));
    assert!(said(&project.spacebars(&["check", "--quiet", "--color", "always"])).contains('\x1b'));
    let output = project.spacebars(&["check", "--no-such-flag"]);
    assert!(output.status.code() == Some(1) && said(&output).contains("--no-such-flag"));
}

#[test]
fn a_template_in_rust_code_is_marked_there() {
    let project = Project::new("inline");
    let code = "fn main() {\n    let pair = (1, 2);\n    let _ = spacebars::template!(\"<i \
                id=\\\"é\\\">{{pair.third}}</i>\");\n}\n";
    project.write("src/main.rs", code);
    let output = project.spacebars(&["check", "--message-format", "json"]);
    let messages: Vec<Message> =
        Message::parse_stream(output.stdout.as_slice()).map(Result::unwrap).collect();
    assert!(matches!(messages.last(), Some(Message::BuildFinished(finished)) if !finished.success));
    let span = messages.iter().find_map(|message| match message {
        Message::CompilerMessage(found) => found.message.spans.first(),
        _ => None,
    });
    let span = span.unwrap();
    assert_eq!(
        (&*span.file_name, &code[span.byte_start as usize..span.byte_end as usize]),
        ("src/main.rs", "third")
    );
    assert!(
        said(&project.spacebars(&["check", "-q", "--message-format=short"]))
            .starts_with("src/main.rs:3:54: error: ")
    );
}

#[test]
fn a_members_mistake_is_shown_once_from_the_workspaces_root() {
    let project = Project::new("member");
    let manifest = std::fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
    project.write("Cargo.toml", "[workspace]\nmembers = [\"site\"]\nresolver = \"3\"\n");
    project.write("site/Cargo.toml", manifest.replace("[workspace]\n", ""));
    let page = |name: &str| {
        format!(
            "#[derive(spacebars::Template)]\n#[template(source = \"{{{{> row user=1}}}}{{{{> part \
             pair}}}}\")]\npub struct {name} {{ pair: (u8, u8) }}\n"
        )
    };
    project.write("site/src/lib.rs", page("A") + &page("B"));
    project.write("site/templates/part.html", "\r\n{{third}}");
    project.write("site/templates/row.html", "{{usr}}");
    let text = said(&project.spacebars(&["check", "-q"]));
    assert_eq!(text.matches("--> site/templates/part.html:2:3").count(), 1, "{text}");
    assert!(
        text.contains("error: nothing passes `usr`\n --> site/templates/row.html:1:3"),
        "{text}"
    );
    assert!(!text.contains('\x1b'));
}

#[test]
fn lint_reports_every_file_without_a_project() {
    let project = Project::new("linted");
    std::fs::remove_file(project.0.join("Cargo.toml")).unwrap();
    project.write("theme/index.hbs", "{{> top}}{{> bottom}}");
    project.write("theme/partials/top.hbs", "<main>");
    project.write("theme/partials/bottom.hbs", "</main>");
    let output = project.spacebars(&["lint", "theme"]);
    assert_eq!((output.status.success(), &*said(&output)), (true, "checked 3 files: 0 errors\n"));

    project.write("theme/open.hbs", "{{#if a}}<div>{{/if}}");
    project.write("theme/unsafe.html", "\n<a href=\"javascript:go({{id}})\"></a>");
    project.write("theme/latin1.html", b"caf\xe9");
    let output = project.spacebars(&["lint", "theme", "nowhere"]);
    let text = said(&output);
    assert!(!output.status.success() && text.ends_with("checked 6 files: 4 errors\n"), "{text}");
    for part in [
        "no file or folder nowhere",
        "theme/open.hbs:1:10",
        "theme/unsafe.html:2:24",
        "theme/latin1.html",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    assert!(project.spacebars(&["lint", "--no-balance", "theme/open.hbs"]).status.success());
}

#[test]
fn the_manifest_says_whether_a_crate_uses_datastar() {
    let project = Project::new("datastar");
    let manifest = std::fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
    project.write("src/main.rs", r#"fn main() { let v = "it's"; print!("{}", spacebars::template!("<p data-text=\"'{{v}}'\"></p>")) }"#);
    let run = |setting: &str| {
        project
            .write("Cargo.toml", format!("{manifest}\n[package.metadata.spacebars]\n{setting}\n"));
        let output = project.command("cargo", &["run", "-q"]).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert_eq!(run("datastar = false"), "<p data-text=\"'it's'\"></p>");
    assert_eq!(run("datastar = true"), "<p data-text=\"'it\\u0027s'\"></p>");
    assert!(run("datastra = true").contains("the settings are `datastar = true`"));
}

#[test]
fn a_warning_is_worded_for_its_reader_whichever_ran_before() {
    let project = Project::new("warned");
    project.write("templates/page.hbs", "<p>\n{# why #}</p>");
    let page = "#[derive(spacebars::Template)]\n#[template(path = \"page.hbs\")]\npub struct Page;";
    project.write("src/lib.rs", page);
    for _ in 0..2 {
        let plain = said(&project.run("cargo", &["check", "--quiet"]));
        assert!(plain.contains("templates/page.hbs:2:1: `{# why #}` is a tag"), "{plain}");
        let ours = said(&project.spacebars(&["check", "--quiet"]));
        assert!(ours.starts_with("warning: `{# why #}` is a tag"), "{ours}");
        assert!(ours.contains("--> templates/page.hbs:2:1"), "{ours}");
    }
}
