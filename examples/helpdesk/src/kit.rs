//! The components that the pages are made of. A page's module imports them all.

use spacebars::forms::Invalid;
use spacebars::{Attributes, Template};

#[derive(Template)]
#[template(component, source = r#"<button class="button" {{rest}}>{{label}}</button>"#)]
pub struct Button<'a> {
    label: &'a str,
    #[keywords]
    rest: Attributes<'a>,
}

#[derive(Template)]
#[template(
    component,
    source = r#"<section class="card" {{rest}}>{{> Template.contentBlock}}</section>"#
)]
pub struct Card<'a> {
    #[keywords]
    rest: Attributes<'a>,
}

/// A field with its label and its message. With `rows` it takes several lines.
#[derive(Template)]
#[template(component, path = "kit/field.html")]
pub struct Field<'a> {
    label: &'a str,
    name: &'a str,
    /// The messages of its form.
    invalid: Option<&'a Invalid>,
    rows: Option<u8>,
    #[keywords]
    rest: Attributes<'a>,
}

/// A table with a row for each of `rows`, and a fill for each column.
#[derive(Template)]
#[template(component, path = "kit/table.html", slots(column(label: &str) as |&T|))]
pub struct Table<'a, T> {
    rows: &'a [T],
}

/// A dialog and the button that opens it. It has no state: the browser opens and closes it.
#[derive(Template)]
#[template(component, path = "kit/dialog.html")]
pub struct Dialog<'a> {
    opener: &'a str,
    id: &'a str,
    title: &'a str,
    /// For that button.
    #[keywords]
    rest: Attributes<'a>,
}
