//! Formatting in the editor.

use serde_json::{Value, json};

use crate::editor::Editor;
use crate::project::Project;

#[test]
fn formatting_follows_each_change_to_the_other_files() {
    let project = Project::new("lsp_formatting");
    project.write("src/lib.rs", "");
    project.write("templates/page.html", "<div>{{> row}}</div>");
    let mut editor = Editor::new(project);
    let row = "templates/row.html";
    editor.type_text(row, "<div>\n<hr>\n</div>\n");
    let derive = "#[template(path = \"row.html\", escape = \"none\")] struct Row;";
    for (file, text, is_formatted) in [
        ("src/lib.rs", "", true),
        ("templates/page.html", "<pre>{{> row}}</pre>", false),
        ("templates/page.html", "<div>{{> row}}</div>", true),
        ("src/lib.rs", derive, false),
        ("src/lib.rs", &format!("{derive} fn f() {{"), false),
        ("src/lib.rs", "", true),
    ] {
        editor.project.write(file, text);
        let document = json!({"textDocument": {"uri": editor.uri(row)}});
        let edits = editor.request("textDocument/formatting", document);
        let expected = if is_formatted { json!("\n  ") } else { Value::Null };
        assert_eq!(edits[0]["newText"], expected, "after {file} became {text}");
    }
    editor.quit();
}
