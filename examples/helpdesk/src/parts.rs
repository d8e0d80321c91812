//! Components that any page can use.

use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{Action, Input, Invalid, Sender, Tab};

/// Shows its content above the page. It has no state: its page says what closing does.
#[derive(Template)]
#[template(component, path = "parts/modal.html")]
pub struct Modal<'a> {
    title: &'a str,
    close: Action,
}

/// A text that can be edited in place. Its parent stores the new text, and then calls [`Editor::finish`].
#[derive(Template, Default)]
#[template(path = "parts/editor.html")]
pub struct Editor {
    tab: Tab<Self>,
    label: &'static str,
    is_long: bool,
    text: String,
    /// While it is open, the text that it was opened with. Others' changes leave the field alone.
    draft: Option<String>,
    on_save: Sender<String>,
}

#[derive(Deserialize)]
struct Edit {
    text: String,
}

impl Editor {
    pub fn line(label: &'static str, text: &str, on_save: Sender<String>) -> Self {
        Self { label, text: text.to_owned(), on_save, ..Self::default() }
    }

    pub fn paragraphs(label: &'static str, text: &str, on_save: Sender<String>) -> Self {
        Self { is_long: true, ..Self::line(label, text, on_save) }
    }

    pub fn show(&mut self, text: &str) {
        text.clone_into(&mut self.text);
    }

    pub fn finish(&mut self) {
        self.draft = None;
    }

    fn is_open(&self) -> bool {
        self.draft.is_some()
    }

    fn edit(&mut self) {
        self.draft = Some(self.text.clone());
    }

    fn save(&self, edit: Input<Edit>) -> Result<(), Invalid> {
        self.on_save.send(edit?.text);
        Ok(())
    }
}
