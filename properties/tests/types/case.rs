//! One template with its data, and the module that it stands in.

use crate::random::Random;

/// Stands between the parts of a template.
pub const SEPARATOR: &str = "¦";

const IMPORTS: &str = "use std::{any::Any, borrow::{Borrow, BorrowMut}, error::Error, fmt::{Debug, Display, Write as _}, \
    hash::Hash, io::{BufRead, Read, Seek, Write as _}, ops::{Add, Deref, DerefMut, Index, Neg, Not}, str::FromStr}; \
    use serde::{Deserialize, Serialize}; use spacebars::{AsValue, Lookup, Truthy};";

#[derive(Clone, Copy, Debug)]
pub struct Surroundings {
    pub derive: bool,
    pub handlebars: bool,
    pub live: bool,
    pub imports: bool,
}

impl Surroundings {
    pub fn pick(random: &mut Random, live: bool) -> Self {
        let [derive, handlebars, imports] = [(); 3].map(|()| random.below(2) == 0);
        Self { derive, handlebars, live, imports }
    }
}

pub enum Expected {
    /// Each tag with its output.
    Parts(Vec<(String, String)>),
    /// Some words of the error.
    Refused(&'static str),
}

#[derive(Clone)]
pub struct Field {
    pub name: &'static str,
    pub of: String,
    pub value: String,
}

pub struct Case {
    pub about: String,
    pub surroundings: Surroundings,
    pub items: String,
    /// The type that stands for `T`, which the struct bounds by `AsValue`.
    pub parameter: Option<String>,
    pub fields: Vec<Field>,
    pub template: String,
    pub expected: Expected,
}

pub fn joined(parts: &[(String, String)]) -> String {
    parts.iter().map(|(tag, _)| tag.as_str()).collect::<Vec<_>>().join(SEPARATOR)
}

impl Case {
    /// What is in the module, whose function `page` renders it.
    pub fn code(&self) -> String {
        let Surroundings { derive, handlebars, live, imports } = self.surroundings;
        let (Self { items, template, .. }, row) = (self, "{{given}}");
        let (dialect, source) = match handlebars {
            true => (
                r#"dialect = "handlebars""#,
                format!("{{{{#*inline \"row\"}}}}{row}{{{{/inline}}}}{template}"),
            ),
            false => (
                r#"name = "page""#,
                format!(
                    "<template name=\"page\">{template}</template><template name=\"row\">{row}</template>"
                ),
            ),
        };
        let each = |form: fn(&Field) -> String| self.fields.iter().map(form).collect::<String>();
        let variables = each(|Field { name, of, value }| format!("let {name}: {of} = {value};"));
        let alias = self.parameter.iter().map(|of| format!("type T = {of};")).collect::<String>();
        let (bounded, generic) = self
            .parameter
            .as_ref()
            .map_or(("", ""), |_| ("<T: spacebars::AsValue + 'static>", "<T>"));
        let page = match derive {
            true => format!(
                "#[derive(spacebars::Template)] #[template(source = {source:?}, {dialect})] struct Page{bounded} {{ {} }} \
                 impl{bounded} Page{generic} {{ fn act(&mut self, _: i128) {{}} }} Page {{ {} }}",
                each(|field| format!("{}: {},", field.name, field.of)),
                each(|field| format!("{},", field.name)),
            ),
            false => format!("spacebars::template!({source:?}, {dialect})"),
        };
        let keyed = if live { "use spacebars::live::Keyed;" } else { "" };
        let imports = if imports { format!("{IMPORTS} {keyed}") } else { String::new() };
        format!(
            "use super::*; {imports} {items} pub fn page() -> Result<String, spacebars::Error> {{ \
             {alias} {variables} let page = {{ {page} }}; spacebars::Template::render(&page) }}"
        )
    }
}
