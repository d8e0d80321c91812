use spacebars::Template;

/// Rows under headings.
#[derive(Template)]
#[template(component, path = "table.html", slots(column(label: &str, class: Option<&str>) as |&T|))]
pub struct Table<'a, T> {
    /// One for each line.
    rows: &'a [T],
    striped: Option<bool>,
    #[keywords]
    rest: spacebars::Attributes<'a>,
}

/// This has the name of the application's own `Ship`.
pub struct Ship {
    pub hull: u32,
    pub(crate) yard: u32,
}

pub fn ship() -> u32 {
    Ship { hull: 1, yard: 2 }.yard
}
