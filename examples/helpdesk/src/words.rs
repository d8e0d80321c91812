//! Translated text for Rust code.

/// What a template of plain text gives in the request's language, as a `String`.
macro_rules! words {
    ($($template:tt)*) => {
        spacebars::template!($($template)*, dialect = "handlebars", escape = "none").to_string()
    };
}

pub(crate) use words;
