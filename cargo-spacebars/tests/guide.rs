//! Follows `docs/guide.md` as a reader would. The sentence before a block says what to do.

#[path = "lsp/editor.rs"]
mod editor;
mod project;

use std::fs;
use std::process::Output;

use editor::Editor;
use project::Project;

/// What `text` has in backticks.
fn quoted(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

fn printed(output: Output) -> String {
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

fn succeed(project: &Project, arguments: &[&str]) -> String {
    let output = project.run("cargo", arguments);
    assert!(output.status.success(), "{arguments:?}: {}", printed(output));
    printed(output)
}

#[test]
fn the_guide_can_be_followed() {
    let project = Project::new("harbour");
    project.write("Cargo.toml", "[package]\nname = \"harbour\"\nedition = \"2024\"\n[workspace]\n");
    project.write("src/main.rs", "fn main() {}");
    let library = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    let guide = fs::read_to_string(format!("{library}/docs/guide.md")).unwrap();
    let pieces: Vec<&str> = guide.split("```").collect();
    let mut outputs = 0;
    for [prose, block] in pieces.as_chunks().0 {
        let (language, block) = block.split_once('\n').unwrap();
        let paragraph = prose.trim_end().rsplit("\n\n").next().unwrap();
        let read = |file: &str| fs::read_to_string(project.0.join(file)).unwrap();
        match (language, &quoted(paragraph)[..]) {
            ("sh", _) => {
                for line in block.lines().filter(|line| line.starts_with("cargo add")) {
                    let words = line.split(' ').skip(1);
                    let words =
                        words.map(|word| if word == "../spacebars" { library } else { word });
                    succeed(&project, &words.collect::<Vec<_>>());
                }
            }
            ("text", &[.., file, right, wrong, "cargo spacebars check"]) => {
                let sound = read(file);
                project.write(file, sound.replace(right, wrong));
                let shown = printed(project.spacebars(&["check"]));
                assert!(shown.contains(block), "{shown}");
                project.write(file, sound);
                outputs += 1;
            }
            ("text", &[.., command]) => {
                let shown = succeed(&project, &[command.strip_prefix("cargo ").unwrap()]);
                assert!(shown.contains(block) && !shown.contains("warning"), "{shown}");
                outputs += 1;
            }
            (_, &[.., file]) if paragraph.ends_with(&format!("Add to `{file}`:")) => {
                project.write(file, read(file) + block);
            }
            (_, &[.., file]) => {
                project.write(file, block);
                if file == "src/main.rs" {
                    succeed(&project, &["build"]);
                }
            }
            _ => panic!("nothing says what to do with {block}"),
        }
    }
    assert_eq!(outputs, 4);
    try_the_editor(Editor::new(project));
}

/// What the step "Your editor" promises, and the same for the live page.
fn try_the_editor(mut editor: Editor) {
    let file = "templates/home.html";
    let text = editor.read(file);
    let typed = text.replace("<li>{{ship.name}}", "<li>{{ship.‸");
    assert_eq!(editor.offers(file, &typed), "delay is_late name");
    let hover = editor.hover(file, &text.replace("to {{port", "to {{po‸rt"));
    assert!(hover.starts_with("port: &'static str") && hover.contains("as HTML text"), "{hover}");
    let mut definition = |word: &str| {
        editor.places("definition", file, &text.replacen(word, &format!("‸{word}"), 1)).concat()
    };
    assert!(definition("duration").starts_with("src/home.rs:"));
    assert_eq!(definition("layout"), "templates/layout.html:1");
    assert_eq!(editor.mistakes(file, &text.replacen("</li>", "", 1)).len(), 1);

    let file = "templates/guests.html";
    assert_eq!(editor.offers(file, "<form {{on \"submit\" ‸"), "sign");
    assert_eq!(editor.hover(file, "{{#each na‸me in names}}"), "name: String");
    editor.quit();
}
