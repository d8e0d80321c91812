//! A text that can be edited in place.

use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{Input, Invalid, Sender, Tab};

use crate::desk::Rewrite;
use crate::kit::*;
use crate::words::words;

/// Its parent stores the new text, and then calls [`Editor::conclude`].
#[derive(Template, Default)]
#[template(path = "editor.html")]
pub struct Editor {
    tab: Tab<Self>,
    label: &'static str,
    /// How many lines its field has, if there are several.
    rows: Option<u8>,
    text: String,
    /// While it is open, the text that it was opened with. Others' changes leave the field alone.
    draft: Option<String>,
    /// Whether it has been open, so that its button gets the focus back.
    was_open: bool,
    /// The text that saving would replace, as far as this visitor has seen.
    seen: String,
    on_save: Sender<Rewrite>,
}

#[derive(Deserialize)]
struct Edit {
    text: String,
}

impl Editor {
    pub fn line(label: &'static str, text: &str, on_save: Sender<Rewrite>) -> Self {
        Self { label, text: text.to_owned(), on_save, ..Self::default() }
    }

    pub fn paragraphs(label: &'static str, text: &str, on_save: Sender<Rewrite>) -> Self {
        Self { rows: Some(6), ..Self::line(label, text, on_save) }
    }

    pub fn show(&mut self, text: &str) {
        text.clone_into(&mut self.text);
    }

    /// Closes it, unless someone else was quicker. The visitor then sees their text, and can still replace it.
    pub fn conclude(&mut self, is_saved: bool) -> Result<(), Invalid> {
        if is_saved {
            self.finish();
            return Ok(());
        }
        self.seen.clone_from(&self.text);
        Err(Invalid::new("text", words!(r#"{{t "overtaken" text=text}}"#, text = &self.text)))
    }

    fn finish(&mut self) {
        self.draft = None;
    }

    fn is_open(&self) -> bool {
        self.draft.is_some()
    }

    fn edit(&mut self) {
        self.draft = Some(self.text.clone());
        self.seen.clone_from(&self.text);
        self.was_open = true;
    }

    fn save(&self, edit: Input<Edit>) -> Result<(), Invalid> {
        self.on_save.send(Rewrite { old: self.seen.clone(), new: edit?.text });
        Ok(())
    }
}
