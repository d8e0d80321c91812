//! The keys of messages.

use crate::editor::{Editor, port};

#[test]
fn keys_are_completed_shown_found_and_checked() {
    let project = port("keys");
    let manifest = std::fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
    project.write("Cargo.toml", manifest.replace("\"live\"", "\"live\", \"fluent\""));
    project.write("templates/locales/en/main.ftl", "-own = A\nship = Ship\n  .hint = Its name\n");
    project.write("templates/locales/nb/main.ftl", "\nship = Skip\n");
    project.write("templates/keys.html", "");
    let file = "templates/keys.html";
    let norwegian = project.0.join("templates/locales/nb/main.ftl");
    let mut editor = Editor::new(project);
    assert_eq!(editor.offers(file, "<p>{{t \"s‸"), "@dir @lang ship ship.hint");
    let tag = "{{concat (t 'sh‸ip')}}";
    assert_eq!(editor.hover(file, tag), "```fluent\n# en\nship = Ship\n# nb\nship = Skip");
    assert_eq!(
        editor.places("definition", file, tag),
        ["templates/locales/en/main.ftl:2 ship", "templates/locales/nb/main.ftl:2 ship"]
    );
    let mistakes = editor.mistakes(file, "{{t 'shp'}}");
    assert!(mistakes[0]["message"].as_str().unwrap().contains("did you mean `ship`?"));
    let uses = editor.places("references", file, "{{t 'sh‸ip'}}\n{{t 'ship.hint'}} {{t 'ship'}}");
    assert_eq!(uses, ["templates/keys.html:1 ship", "templates/keys.html:2 ship"]);
    std::fs::write(norwegian, "ship = {").unwrap();
    let mistakes = editor.mistakes(file, "{{t 'ship'}}");
    assert!(mistakes[0]["message"].as_str().unwrap().contains("nb/main.ftl:1:9"), "{mistakes:?}");
    assert_eq!(editor.offers(file, "<p>{{t \"s‸"), "@dir @lang ship ship.hint");
    editor.quit();
}
