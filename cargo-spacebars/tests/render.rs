//! `cargo spacebars render`

mod project;

use std::io::Write;
use std::process::Stdio;

use project::Project;

fn render(project: &Project, arguments: &[&str], input: &str) -> Result<String, String> {
    let mut command =
        project.command(env!("CARGO_BIN_EXE_cargo-spacebars"), &[&["render"], arguments].concat());
    let mut process = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    process.stdin.take().unwrap().write_all(input.as_bytes()).ok();
    let output = process.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

#[test]
fn each_format_and_encoding_gives_the_same_page() {
    let project = Project::new("rendered");
    project.write(
        "templates/mail/page.hbs",
        r#"{{> sign}} {{formatdate day "dd/MM/yyyy"}} {{#each to}}{{@key}}={{this}};{{/each}}"#,
    );
    project.write("templates/partials/sign.hbs", "<b>{{name}}</b>");
    for (extension, text) in [
        (
            "json",
            "{\"name\": \"Bodø\\n&\",\n\"day\": \"2026-03-04\", \"to\": {\"z\": \"no\", \"a\": 1}}",
        ),
        ("toml", "name = '''Bodø\n&'''\nday = 2026-03-04\n[to]\nz = 'no'\na = 1\n"),
        ("yaml", "name: |-\n  Bodø\n  &\nday: 2026-03-04\nto:\n  z: no\n  a: 1\n"),
    ] {
        let expected = Ok("<b>Bodø\n&amp;</b> 04/03/2026 z=no;a=1;".to_owned());
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let wide = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let file = format!("data.{extension}");
        for bytes in [text.into(), windows.into_bytes(), wide] {
            project.write(&file, bytes);
            assert_eq!(
                render(&project, &["templates/mail/page.hbs", "--data", &file], ""),
                expected,
                "{file}"
            );
        }
        assert_eq!(
            render(&project, &["templates/mail/page.hbs", "--data", "-"], text),
            expected,
            "{extension}"
        );
    }
    project.write("named.html", "{{one.name}}{{two.[1]}}{{day}}");
    let arguments =
        ["named.html", "--data", "one=data.toml", "--data", "two=-", "--data", "data.json"];
    assert_eq!(render(&project, &arguments, "[1, 2]").unwrap(), "Bodø\n&amp;22026-03-04");
}

#[test]
fn a_failure_names_its_line_and_leaves_the_output_alone() {
    let project = Project::new("unrendered");
    project.write("page.hbs", "\n{{div 1 n}}");
    project.write("out.txt", "old");
    for (file, text, start) in [
        ("a.json", "{\n\"n\": }", "error: a.json:2:6: this is not JSON"),
        ("a.toml", "m = 1\nn = = 1", "error: a.toml:2:5: this is not TOML"),
        ("a.yml", "m: 1\nn: a: b", "error: a.yml:2:"),
        ("a.json", r#"{"n": 0}"#, "error: page.hbs:2:3: `div` cannot divide 1 by zero"),
    ] {
        project.write(file, text);
        let error =
            render(&project, &["page.hbs", "--data", file, "-o", "out.txt"], "").unwrap_err();
        assert!(error.starts_with(start), "{error}");
        assert_eq!(std::fs::read_to_string(project.0.join("out.txt")).unwrap(), "old");
    }
    assert_eq!(
        render(&project, &["page.hbs", "--data", "-", "-o", "out.txt"], "n = 4").unwrap(),
        ""
    );
    assert_eq!(std::fs::read_to_string(project.0.join("out.txt")).unwrap(), "\n0.25");
}
