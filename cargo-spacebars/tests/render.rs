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

/// What the Handlebars `source` prints, unescaped, for the data `text` in `file`.
fn printed(project: &Project, source: &str, file: &str, text: &str) -> Result<String, String> {
    project.write("page.hbs", source);
    project.write(file, text);
    render(project, &["page.hbs", "--no-escape", "--data", file], "")
}

#[test]
fn values_keep_their_digits() {
    let project = Project::new("digits");
    let each = |file, text: &str| printed(&project, "{{#each v}}{{this}} {{/each}}", file, text);
    let floats = (1..500).map(|n| (f64::from(n).sqrt() * 123.456).to_string());
    let wide = ["18446744073709551615", "-123456789012345678901234567890", "123e4567", "1e-999"];
    let numbers: Vec<String> = floats.chain(wide.map(String::from)).collect();
    for file in ["a.json", "a.yaml"] {
        let text = format!(r#"{{"v": ["\\", "\"1e999", {}]}}"#, numbers.join(", "));
        assert_eq!(each(file, &text).unwrap(), format!(r#"\ "1e999 {} "#, numbers.join(" ")));
    }
    let codes = "2024_01 01234 01.10 +4712345678 1_0.5 0b11 12:30 .inf .nan inf no tRUE ";
    assert_eq!(each("a.yaml", &format!("v: [{}]", codes.replace(' ', ","))).unwrap(), codes);
    let typed = "v: [0x1F, 0o17, .5, 1e3, -7, True, ~, '1.0', !!str 1.0, !!int '007', !Ref 1.0]";
    assert_eq!(each("a.yaml", typed).unwrap(), "31 15 0.5 1000 -7 true  1.0 1.0 7 1.0 ");
    assert_eq!(each("a.toml", "v = [inf, -inf, nan]").unwrap(), "inf -inf nan ");
    let keys = "{{#each this}}{{@key}} {{/each}}";
    assert_eq!(printed(&project, keys, "a.yaml", "1.10: a\nnull: b").unwrap(), "1.10 null ");
}

#[test]
fn large_yaml_is_read_with_its_aliases() {
    let project = Project::new("aliases");
    let rows = "- {<<: [*first, *second], c: 3}\n".repeat(30_000);
    let text = format!("x: &first {{a: 1, c: 0}}\ny: &second {{a: 0, b: 2}}\nrows:\n{rows}");
    let page = printed(&project, "{{#each rows}}{{a}}{{b}}{{c}}{{/each}}", "a.yaml", &text);
    assert_eq!(page.unwrap(), "123".repeat(30_000));
}

#[test]
fn a_refusal_names_the_limit_or_the_mistake() {
    let project = Project::new("refused-data");
    let chain = |count, uses| {
        let link = |n| format!("a{}: &a{0} [{}]\n", n + 1, format!("*a{n},").repeat(uses));
        format!("a0: &a0 lol\n{}", (0..count).map(link).collect::<String>())
    };
    let nested = |levels| "[".repeat(levels) + &"]".repeat(levels);
    for (file, text, end) in [
        ("a.yaml", chain(12, 9), "more data than the limit of 1 GB"),
        ("a.yaml", chain(200, 1), "the limit of 127 levels"),
        ("a.yaml", nested(128), "the limit of 127 levels"),
        ("a.yaml", nested(9000), "the limit of 127 levels"),
        ("a.json", nested(128), "the limit of 127 levels"),
        ("a.toml", format!("a = {}", nested(81)), "the limit of 80 levels"),
        ("a.yaml", "a: 1\na: 2".into(), "2:1: the key `a` is given twice"),
        ("a.yaml", "a: &a [*a]".into(), "so the data has no end"),
        ("a.yaml", "a: 1\n---\na: 2".into(), "give each its own file and `--data`"),
        ("a.yaml", "[a]: 1".into(), "put it in quotes"),
        ("a.yaml", "a: [*.js]".into(), "put a text such as \"*.js\" in quotes"),
        (
            "a.toml",
            "a=1.2.3".into(),
            "1:3: `1.2.3` is no number or date in TOML; put a text in quotes",
        ),
        ("a.toml", "a = 9223372036854775808".into(), "put it in quotes to keep its digits"),
        ("a.toml", "a = [0xffffffffffffffffff]".into(), "put it in quotes to keep its digits"),
        ("a.yaml", "<<: 1".into(), "`<<` takes a map, or a list of maps"),
    ] {
        let error = printed(&project, "", file, &text).unwrap_err();
        assert!(error.trim_end().ends_with(end), "{error}");
    }
    let in_toml = format!("a = {}", nested(80));
    for (file, text) in [("a.yaml", nested(127)), ("a.json", nested(127)), ("a.toml", in_toml)] {
        assert_eq!(printed(&project, "", file, &text).unwrap(), "");
    }
}

#[test]
fn several_files_are_merged_at_every_depth() {
    let project = Project::new("merged");
    project.write("page.hbs", "{{#with site.mail}}{{host}} {{port}} {{user}} {{to}}{{/with}}");
    project.write("a.yaml", "site: {mail: {host: a, port: 1, to: [x, y]}}\n---\n");
    project.write("b.json", r#"{"site": {"mail": {"port": 2, "to": ["z"]}}}"#);
    project.write("c.toml", "mail.user = 'c'");
    project.write("d.yaml", "# Nothing yet\n");
    let files = ["a.yaml", "b.json", "site=c.toml", "d.yaml", "site=d.yaml", "-"];
    let mut arguments = vec!["page.hbs"];
    arguments.extend(files.into_iter().flat_map(|file| ["--data", file]));
    assert_eq!(render(&project, &arguments, "# Nor here").unwrap(), "a 2 c z");
    assert!(render(&project, &arguments, "").is_err());
}

#[test]
fn no_message_advises_what_only_a_program_can_do() {
    let project = Project::new("unadvised");
    for (source, end) in [
        ("{{frobnicate 1}}", "put the value in the data"),
        ("{{#if a}}{{> page}}{{/if}}", "blocks and inclusions inside each other"),
    ] {
        let error = printed(&project, source, "a.yaml", "a: 1").unwrap_err();
        assert!(error.contains(end) && !error.contains("Registry"), "{error}");
    }
}

#[test]
fn a_file_that_is_hardly_data_is_refused() {
    let project = Project::new("hardly");
    for (file, text, cause) in [
        ("a.csv", "name,qty\nbolt,2\n", "all one text"),
        ("a.yaml", "version:1.2", "all one text"),
        ("a.json", "{123e4567: 1}", "not JSON"),
        ("a.json", "{\"a\": 123e4567,\n\"b\": 1,}", "a.json:2:"),
    ] {
        let error = printed(&project, "", file, text).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
    project.write("open.hbs", "<div>");
    let error = render(&project, &["open.hbs"], "").unwrap_err();
    assert!(error.contains("--no-balance"), "{error}");
}

#[test]
fn each_spelling_of_a_merge_and_of_a_code_is_read() {
    let text = "x: &x {a: 1}\nz: &z {a: 2}\nt: {!!merge <<: *x}\nu: {<<: *x, <<: *z}\nv: {<<: [*x, *z]}\nw: [-007, 0x+1]";
    let page = printed(&Project::new("spellings"), "{{t.a}} {{u.a}} {{v.a}} {{w}}", "a.yaml", text);
    assert_eq!(page.unwrap(), "1 2 1 -007,0x+1");
}

#[test]
fn half_of_a_surrogate_pair_is_named() {
    let project = Project::new("surrogates");
    for escape in [r"\ud83d", r"\uDE00", r"a\ud83dz", r"\ud83d\u0041"] {
        for (file, key) in [("a.json", ""), ("a.yaml", "a: "), ("a.toml", "a = ")] {
            let error = printed(&project, "", file, &format!("{key}\"{escape}\"")).unwrap_err();
            assert!(error.contains("half of a surrogate pair"), "{file} {escape}: {error}");
        }
    }
}

#[test]
fn toml_is_read_as_it_is_written() {
    let text = r#"
        v = [07:32:00.500, 1979-05-27 07:32:00.1234567890z, 1e999, 1_0.5, +1_000, 0o17]
        t = { "$__toml_private_datetime" = "2020-01-01", b = 1 }"#;
    let source = "{{v}} {{#each t}}{{this}};{{/each}}";
    assert_eq!(
        printed(&Project::new("toml"), source, "a.toml", text).unwrap(),
        "07:32:00.500,1979-05-27T07:32:00.1234567890Z,1e999,10.5,1000,15 2020-01-01;1;"
    );
}

#[test]
fn a_yaml_value_must_fit_its_tag() {
    let project = Project::new("tags");
    let read = |value| printed(&project, "{{v}}", "a.yaml", &format!("v: {value}"));
    let fitting = "!!seq [!!int -7, !!int 0x1F, !!float 1, !!float -.inf, !!bool 'true', !!null ~]";
    assert_eq!(read(fitting).unwrap(), "-7,31,1,-.inf,true,");
    let scalars = ["!!int x", "!!int 1.5", "!!float inf", "!!bool 1", "!!null x", "!!map x"];
    for value in scalars.into_iter().chain(["!!str [a]", "!!seq {a: 1}", "{!!int a: 1}"]) {
        assert!(read(value).unwrap_err().contains("this value is no `!!"), "{value}");
    }
}

#[test]
fn the_output_never_replaces_an_input() {
    let project = Project::new("overwritten");
    let files = [
        ("page.hbs", "{{> fixed}}{{> (lookup this 'kind')}}"),
        ("fixed.hbs", "a"),
        ("chosen.hbs", "b"),
        ("a.yaml", "kind: chosen"),
        ("b.yaml", "b: 1"),
    ];
    files.iter().for_each(|(name, text)| project.write(name, text));
    let to = |output: &str| {
        render(&project, &["page.hbs", "--data", "a.yaml", "--data", "b=b.yaml", "-o", output], "")
    };
    for (name, text) in files {
        assert!(to(&format!("./{name}")).unwrap_err().contains("give `-o` another file"), "{name}");
        assert_eq!(std::fs::read_to_string(project.0.join(name)).unwrap(), text);
    }
    assert_eq!([to("page.html"), to("page.html")], [Ok(String::new()), Ok(String::new())]);
    let error = render(&project, &["page.hbs", "--data", "a=1.2.3"], "").unwrap_err();
    assert!(error.contains("`--data NAME=FILE` takes a file"), "{error}");
}
