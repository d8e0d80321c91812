//! Edits to the templates of a running program.

mod project;

use std::fs;
use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Stdio};

use project::Project;

const SHOP: &str = r#"<h1>{{title}} {{siteName}} {{tone}}</h1>{{> badge user}}{{greet user "Hi"}} {{user.home}}
{{#let id=nextId}}{{id}}{{id}}{{/let}}{{#repeat 1}}{{title}}{{/repeat}}
{{#each items}}{{title}} {{t "price"}} {{money price "kr"}}{{#if sold}}!{{/if}}{{#match status}}{{when Status::Open}}o{{when Status::Late days}}{{days}}{{/match}}{{/each}}"#;

const PARTS: &str = r#"{{title}}{{#*fragment "count"}}{{#let n=ships}}{{n}}{{/let}}{{/fragment}}
{{#let n=lost}}{{#if @rejected}}!{{else}}{{n}}{{/if}}{{/let}}"#;

struct Running {
    project: Project,
    process: Child,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Running {
    fn start(name: &str, arguments: &[&str]) -> Self {
        let project = Project::new(name);
        let manifest = fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
        project.write(
            "Cargo.toml",
            manifest.replace("default-features = false", r#"features = ["reload"]"#)
                + "serde_json = \"1\"\n",
        );
        project.write("src/main.rs", include_str!("programs/shop.rs"));
        project.write("templates/shop.html", SHOP);
        project.write("templates/parts.html", PARTS);
        project.write("templates/badge.html", "<b>{{name}}</b>");
        project
            .write("templates/data.hbs", "{{name}}{{siteName}}{{#each crew}}{{t name}}{{/each}}");
        let mut command = project.command("cargo", &[&["run", "--quiet"], arguments].concat());
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap()).lines();
        let mut running = Self { project, process, answers };
        assert!(running.ask("shop").starts_with("<h1>A &amp; B Harbour dark</h1><b>Ines</b>"));
        running
    }

    fn ask(&mut self, page: &str) -> String {
        writeln!(self.process.stdin.as_ref().unwrap(), "{page}").unwrap();
        serde_json::from_str(&self.answers.next().unwrap().unwrap()).unwrap()
    }

    fn shop(&mut self, text: &str) -> String {
        self.project.write("templates/shop.html", text);
        self.ask("shop")
    }

    fn data(&mut self, text: &str) -> String {
        self.project.write("templates/data.hbs", text);
        self.ask("data")
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        self.process.wait().unwrap();
    }
}

#[test]
fn edits_show_at_the_next_render() {
    let mut program = Running::start("edited", &[]);
    let compiled = program.ask("shop");
    assert_eq!(program.shop(&format!("{SHOP}.")), format!("{compiled}."));
    program.project.write("templates/card.html", "<i>{{name}} of {{../title}}</i>");
    program.project.write("templates/label.html", "{{t text}} {{who.name}}");
    for (edit, expected) in [
        ("<p>{{title}}{{title}}</p>", "<p>A &amp; BA &amp; B</p>"),
        (
            r#"<a href="{{user.home}}" title={{user.name}}></a><script>f({{title}})</script>"#,
            r#"<a href="about:invalid" title="Ines"></a><script>f("A \u0026 B")</script>"#,
        ),
        (
            "{{#if user.name}}{{#unless title}}a{{else}}b{{/unless}}{{/if}}{{#each \
             items}}{{sold}}{{/each}}",
            "btrue",
        ),
        (
            "{{#each items}}{{@index}}{{#if \
             @last}}.{{/if}}{{@root.title}}{{../user.name}}{{siteName}} {{/each}}",
            "0A &amp; BInesHarbour 1.A &amp; BInesHarbour ",
        ),
        (
            "{{#each item in items}}{{item.title}}{{#if gt item.price 500}}${{/if}}{{/each}}",
            "RopeOar$",
        ),
        ("{{unusedNote}}{{#each unusedTags}}[{{add this 1}}]{{/each}}", "&lt;note&gt;[2][3]"),
        (
            r#"{{t "other"}} {{greet user "Hei"}} {{#repeat 3}}x{{/repeat}} {{#each items}}{{money price "€"}}{{greet ../user "Yo"}}{{/each}}"#,
            "[other] Hei Ines xxx 250€Yo Ines900€Yo Ines",
        ),
        (
            r#"{{money 5 title}} {{#let who=user}}{{t who.name}}{{who.home}}{{/let}}"#,
            "5A &amp; B [Ines]javascript:go()",
        ),
        (r#"{{> card user}} {{> label text="hi" who=user}}"#, "<i>Ines of A &amp; B</i> [hi] Ines"),
        ("{{#let id=nextId}}{{id}}{{id}}{{id}}{{/let}}{{nextId}}", "0001"),
        (
            "{{#each items}}{{#match status}}{{when Status::Late n}}{{n}}{{else}}due \
             {{/match}}{{#eq title 'Oar'}}{{price}}{{/eq}}{{/each}}",
            "due due 900",
        ),
    ] {
        assert_eq!(program.shop(edit), expected, "{edit}");
    }
    program.project.write("templates/badge.html", "<u>{{name}}</u>");
    assert_eq!(program.shop(SHOP), compiled.replace("b>", "u>"));
}

#[test]
fn anything_can_be_done_with_json() {
    let mut program = Running::start("json", &[]);
    for (edit, expected) in [
        (
            "{{port.city}} {{missing.name}} {{crew.[1].name}} {{crew.length}} {{lookup port \
             'city'}} {{len port}}",
            "Bodø  Bo 2 Bodø 1",
        ),
        (
            "{{#each crew as |who at|}}{{at}}{{who.age}}{{#if (lt age 18)}}*{{/if}}{{siteName}} \
             {{/each}}",
            "031Harbour 19*Harbour ",
        ),
        (
            "{{#each port}}{{@key}}={{t this}}{{/each}} {{#each (range 2)}}{{this}}{{/each}}",
            "city=[Bodø] 01",
        ),
        (
            "{{#port}}{{city}} {{../name}}{{/port}} {{#crew}}{{@index}}{{name}}{{/crew}} \
             {{^missing}}none{{/missing}} {{#name}}{{this}}{{port.city}}{{/name}}",
            "Bodø Tern 0Omar1Bo none TernBodø",
        ),
        (
            r#"{{#*inline "row"}}{{label}}:{{name}}{{#each crew}} {{> row label="crew"}}{{/each}}{{/inline}}{{> row label="ship"}}"#,
            "ship:Tern crew:Omar crew:Bo",
        ),
        (
            "<i {{port}}></i><script>f({{port}})</script>{{or missing name}}",
            r#"<i city="Bodø"></i><script>f({"city":"Bodø"})</script>Tern"#,
        ),
    ] {
        assert_eq!(program.data(edit), expected, "{edit}");
    }
    assert_eq!(
        program.data(&("{{#with this}}".repeat(199) + "{{name}}" + &"{{/with}}".repeat(199))),
        "Tern"
    );
    assert!(program.data(r#"{{#*inline "a"}}{{> a}}{{/inline}}{{> a}}"#).starts_with("Recursion "));
    assert!(program.data("{{portFee}}").contains("`portFee` needs a new build"));
    assert!(program.data("{{> nowhere}}").starts_with("Edit templates/data.hbs:1:5: `nowhere`"));
}

#[test]
fn an_edit_of_a_let_or_a_fragment_is_right_or_asks_for_a_build() {
    const BUILD: &str = "needs a new build";
    let mut program = Running::start("parts", &[]);
    let mut wrong = Vec::new();
    for (page, edit, expected) in [
        ("parts", PARTS, "Port3\n!"),
        ("parts", "{{#let other=ships}}{{other}}{{other}}{{/let}}", "33"),
        ("parts", "{{#let a=title}}{{#let b=a}}{{b}}{{/let}}{{/let}}", "Port"),
        ("parts", "{{#let a=lost}}{{#if @rejected 'a'}}?{{/if}}{{/let}}", "?"),
        ("parts", "{{#*fragment 'new'}}{{title}}{{/fragment}}", "Port"),
        ("parts", "{{#if ships}}a{{/if}}", BUILD),
        ("parts", "{{#let a=unused}}{{a}}{{/let}}", BUILD),
        ("parts", "{{#let a=lost}}{{a}}{{/let}}", BUILD),
        ("parts", "{{#let a=ships}}{{#if @pending}}…{{else}}{{a}}{{/if}}{{/let}}", BUILD),
        ("parts", "{{#let a=title}}{{#if @pending}}…{{else}}{{a}}{{/if}}{{/let}}", "Port"),
        ("count", PARTS, "3"),
        (
            "count",
            "a{{#*fragment 'b'}}b{{#*fragment 'count'}}{{title}}{{/fragment}}{{/fragment}}",
            "Port",
        ),
        ("count", "{{#*fragment 'total'}}{{/fragment}}", "no fragment `count`"),
        ("count", "{{title}}", "no fragment `count`"),
    ] {
        program.project.write("templates/parts.html", edit);
        let answer = program.ask(page);
        let is_error = expected.contains(' ');
        if !(answer == expected || is_error && answer.contains(expected)) {
            wrong.push(format!("{edit} gives {answer}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_bad_edit_is_an_error_until_the_next_good_save() {
    let mut program = Running::start("broken", &[]);
    let compiled = program.ask("shop");
    program.project.write("templates/row.html", "{{tone}}");
    for (edit, start) in [
        ("\n{{user.email}}", "Edit templates/shop.html:2:8: `email` needs a new build"),
        ("{{> row}}", "Edit templates/row.html:1:3: `tone` needs a new build"),
        ("{{#each user}}{{/each}}", "Edit templates/shop.html:1:9: `user` needs a new build"),
        ("{{#if user}}{{/if}}", "Edit templates/shop.html:1:7: `user` needs a new build"),
        ("{{shout title}}", "Edit templates/shop.html:1:3: `shout` needs a new build"),
        (
            "{{#each items}}{{#match status}}{{when Status::Late n}}{{/match}}{{/each}}",
            "Edit templates/shop.html:1:16: `{{#match status}}` needs",
        ),
        (
            "\n\n{{#each items}}{{money -1 'kr'}}{{/each}}",
            "Edit templates/shop.html:3:18: `money` needs",
        ),
        ("<h1>{{tit", "Edit templates/shop.html:1:5: this tag is never closed"),
        ("<div>", "Edit templates/shop.html:1:1: `<div>` is never closed"),
    ] {
        let answer = program.shop(edit);
        assert!(answer.starts_with(start), "{edit}: {answer}");
    }
    let page = program.ask("display");
    assert!(page.starts_with("<!DOCTYPE html>") && page.contains("1 | &lt;div&gt;"), "{page}");
    fs::remove_file(program.project.0.join("templates/shop.html")).unwrap();
    assert!(program.ask("shop").starts_with("Edit there is no file templates/shop.html"));
    program.project.write("templates/shop.html", vec![b'a'; 17 << 20]);
    assert!(program.ask("shop").contains("16 MB"));
    program.project.write("templates/saved.tmp", SHOP);
    fs::rename(
        program.project.0.join("templates/saved.tmp"),
        program.project.0.join("templates/shop.html"),
    )
    .unwrap();
    assert_eq!(program.ask("shop"), compiled);
}

#[test]
fn a_build_without_debug_assertions_reads_no_files() {
    let mut program =
        Running::start("released", &["--config", "profile.dev.debug-assertions=false"]);
    let compiled = program.ask("shop");
    assert_eq!(program.shop("edited"), compiled);
}

#[test]
fn a_program_without_its_source_renders_what_was_compiled() {
    let mut program = Running::start("moved", &[]);
    let moved = program.project.0.with_extension("away");
    fs::remove_dir_all(&moved).ok();
    fs::rename(&program.project.0, &moved).unwrap();
    assert_eq!(program.ask("data"), "TernHarbour[Omar][Bo]");
}
