//! No text may end the server, or make it fail.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use serde_json::json;

use crate::editor::{Editor, port};
use crate::project::Project;

const METHODS: [&str; 4] = ["completion", "hover", "definition", "references"];

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_owned()
}

fn files_under(folder: &str) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(repository().join(folder)).sort_by_file_name();
    let paths = entries.into_iter().flatten().map(walkdir::DirEntry::into_path);
    paths.filter(|path| path.is_file()).collect()
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|own| endings.iter().any(|ending| own == *ending))
}

/// The strings in `rust` that hold tags.
fn inline_templates(rust: TokenStream) -> Vec<String> {
    let of_token = |token| match token {
        TokenTree::Group(group) => inline_templates(group.stream()),
        other => Vec::from_iter(syn::parse2::<syn::LitStr>(other.into()).map(|own| own.value())),
    };
    rust.into_iter().flat_map(of_token).filter(|text| text.contains("{{")).collect()
}

/// Types `text` into `file`. At each key the server checks it, and in a tag answers one request.
/// With `EVERY_REQUEST` set it answers all, and also with the rest of the text after the cursor.
fn type_out(editor: &mut Editor, file: &str, text: &str) {
    let is_thorough = std::env::var_os("EVERY_REQUEST").is_some();
    for (number, (at, c)) in text.char_indices().enumerate() {
        let typed = &text[..at + c.len_utf8()];
        editor.mistakes(file, typed);
        let in_turn = [METHODS[if number % 2 == 0 { 0 } else { 1 + number / 2 % 3 }]];
        let is_in_tag = typed.rfind("{{") > typed.rfind("}}");
        for method in if is_thorough { &METHODS[..] } else { &in_turn[..usize::from(is_in_tag)] } {
            editor.ask_after(method, file, typed);
        }
        if is_thorough {
            editor.mistakes(file, &format!("{}{}", &text[..at], &text[typed.len()..]));
            METHODS.iter().for_each(|method| drop(editor.ask_after(method, file, &text[..at])));
        }
    }
}

#[test]
fn the_template_files_of_the_examples_can_be_typed() {
    let mut editor = Editor::new(Project(repository()));
    let mut paths = [files_under("examples"), files_under("templates")].concat();
    paths.retain(|path| {
        has_ending(path, &["html", "hbs"])
            && !path.starts_with(repository().join("templates/tests"))
    });
    assert!(paths.len() > 10);
    for path in paths {
        let file = path.strip_prefix(repository()).unwrap().to_str().unwrap();
        let text = editor.read(file);
        type_out(&mut editor, file, &text);
        assert_eq!(json!(editor.mistakes(file, &text)), json!([]), "{file}");
        editor.close(file);
    }
    editor.quit();
}

#[test]
fn the_templates_in_the_manual_and_in_rust_code_can_be_typed() {
    let mut texts = Vec::new();
    for path in [files_under("docs"), files_under("examples"), files_under("README.md")].concat() {
        let text = fs::read_to_string(&path).unwrap_or_default();
        let blocks =
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
        let whole = has_ending(&path, &["rs"]).then_some(("rust", text.as_str()));
        for (language, code) in blocks.chain(whole) {
            match language {
                "html" | "handlebars" | "hbs" => texts.push(code.to_owned()),
                _ => texts.extend(inline_templates(code.parse().unwrap_or_default())),
            }
        }
    }
    assert!(texts.len() > 80, "{}", texts.len());
    let mut editor = Editor::new(port("manual"));
    for text in texts {
        let is_handlebars =
            ["{{#>", "{{#*inline", "{{^", "@partial", "{{{{"].iter().any(|own| text.contains(own));
        type_out(
            &mut editor,
            if is_handlebars { "templates/mail.hbs" } else { "templates/port.html" },
            &text,
        );
    }
    editor.quit();
}

#[test]
fn odd_texts_and_messages_are_survived() {
    let mut editor = Editor::new(port("odd"));
    let doubling = "{{#let a=(if a a a)}}".repeat(60);
    for text in [
        format!("{}{{{{a‸", "{{#with this}}".repeat(1_000)),
        format!("{}{}{{{{a‸", "{{#a}}".repeat(20_000), "{{/b}}".repeat(20_000)),
        format!("{{{{a {}‸", "(a ".repeat(1_000)),
        format!("{}{{{{a‸", "{{!--".repeat(1_000)),
        format!("{{{{#let a=flagship}}}}{doubling}{{{{a.‸"),
        "{{> port}}{{> port this}}{{#port}}{{ti‸}}{{/port}}".to_owned(),
        "<template name=\"a\">{{‸</template><template name=\"a\"></template>".to_owned(),
        "\r{{\0\u{feff}[\u{2028}‸\r".to_owned(),
    ] {
        for file in ["templates/port.html", "templates/mail.hbs"] {
            editor.mistakes(file, &text);
            METHODS.iter().for_each(|method| drop(editor.ask(method, file, &text)));
        }
    }
    let file = "templates/port.html";
    editor.ask_after("hover", file, &"past the end\n".repeat(9));
    editor.request("textDocument/completion", json!({"textDocument": {"uri": "untitled:1"}}));

    // An editor sends half a surrogate pair as it is.
    let document = json!({"uri": editor.uri(file), "version": 0, "text": "HALF{{model.}}"});
    let opened = json!({"method": "textDocument/didOpen", "params": {"textDocument": document}});
    editor.send_raw(&opened.to_string().replace("HALF", "\\ud83d"));
    assert_eq!(editor.ask_after("completion", file, "?{{model.")["items"][0]["label"], "hull");
    editor.quit();
}
