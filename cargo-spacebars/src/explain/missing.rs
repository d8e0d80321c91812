//! Why a name is missing, as far as the user's source can tell.

use spacebars_syntax::report::Report;
use spacebars_syntax::{advice, nearest, snake_case};

use super::source::{CallableKind, NameKind, UserSource, bare_name};

pub const ON_LATER: &str = "keep the `Later` in a field, put `{{#let name=field}}` around this, and \
                            read `name`; one that a call makes is not awaited";

/// Whether rustc has `printed` the type `Later`.
pub fn is_later(printed: &str) -> bool {
    printed.contains('<') && bare_name(printed) == "Later"
}

/// How many of a type's names are listed when none is near.
const LISTED: usize = 12;

/// chrono's traits, the type that has each alone, and the methods that templates call most.
const CHRONO: [(&str, &str, &[&str]); 2] = [
    ("Datelike", "NaiveDate", &["year", "month", "day", "weekday", "ordinal", "iso_week"]),
    ("Timelike", "NaiveTime", &["hour", "minute", "second"]),
];

/// What is wrong, and the ways to fix it.
pub struct Explanation {
    pub message: String,
    pub help: Vec<String>,
}

impl Explanation {
    pub fn new(message: String, help: impl Into<String>) -> Self {
        Self { message, help: vec![help.into()] }
    }

    /// `report`, in these words.
    pub fn of(self, report: Report) -> Report {
        Report { message: self.message, help: self.help, suggestion: None, ..report }
    }
}

/// A name that the template has and that was not found.
pub struct MissingName<'a> {
    pub written: &'a str,
    /// The template's struct, if the name starts a path.
    pub page: Option<&'a str>,
    pub source: &'a UserSource<'a>,
}

impl MissingName<'_> {
    pub fn did_you_mean(&self, names: &[&str]) -> Option<String> {
        let written = self.written.rsplit("::").next()?;
        let near = nearest(&snake_case(written), names.iter().copied())
            .or_else(|| nearest(written, names.iter().copied()))
            .filter(|near| *near != written)?;
        Some(format!("did you mean `{near}`?"))
    }

    /// The nearest of `names`, or else all of them, or else `otherwise`.
    pub fn choices(&self, names: &[&str], otherwise: &str) -> String {
        self.did_you_mean(names).unwrap_or_else(|| match names.len() {
            1..=LISTED => format!("it has `{}`", names.join("`, `")),
            _ => otherwise.to_owned(),
        })
    }

    fn is_on(&self, owner: &str, is_wanted: impl Fn(NameKind) -> bool) -> bool {
        self.source.of(owner, is_wanted).contains(&&*snake_case(self.written))
    }

    /// Explains a function of `owner` that a template cannot call.
    pub fn uncallable(&self, owner: &str) -> Option<Explanation> {
        let written = self.written;
        let name = snake_case(written);
        let mut help = vec![format!("declare it as `fn {name}(&self)`")];
        let message = if self.is_on(owner, |kind| kind == NameKind::Action) {
            help.push(format!(
                "if it is an action, bind it with `{{{{on \"click\" {name}}}}}`, or pass it on as \
                 `(action {name})`"
            ));
            format!("`{written}` takes `&mut self`, but rendering only reads `{owner}`")
        } else if self.is_on(owner, |kind| kind == NameKind::Function) {
            format!("`{written}` takes no `self`, so it is no method of `{owner}`")
        } else {
            return None;
        };
        Some(Explanation { message, help })
    }

    /// Explains a method of a trait that `owner` surely has, and that is not imported.
    pub fn of_trait(&self, owner: &str) -> Option<Explanation> {
        let method = snake_case(self.written);
        let of_chrono = CHRONO.iter().find(|(_, alone, methods)| {
            [*alone, "NaiveDateTime", "DateTime"].contains(&bare_name(owner))
                && methods.contains(&&*method)
        });
        if let Some((name, ..)) = of_chrono {
            return Some(self.unimported_trait(name, &format!("use chrono::{name};")));
        }
        let found = self.source.trait_with(&method, Some(owner)).filter(|own| own.is_certain)?;
        Some(self.unimported_trait(found.name, &found.import))
    }

    /// The help for a method that `owner`, or some type, may have from a trait.
    pub fn perhaps_of_trait(&self, owner: Option<&str>) -> Option<String> {
        let import = self.source.trait_with(&snake_case(self.written), owner)?.import;
        Some(format!("if it is a trait's method, add `{import}` where the template is compiled"))
    }

    /// That `owner` lacks the name, with `names` to choose from, or else the help `otherwise`.
    fn lacking(&self, owner: &str, what: &str, names: &[&str], otherwise: &str) -> Explanation {
        let written = self.written;
        let message = format!("`{owner}` has no {what} `{written}`");
        if self.is_on(owner, |kind| matches!(kind, NameKind::Field | NameKind::Method(_))) {
            let help = "one of that name is declared, so check its bounds and any `#[cfg]`";
            return Explanation::new(message, help);
        }
        let mut explanation = Explanation::new(message, self.choices(names, otherwise));
        explanation.help.extend(self.perhaps_of_trait(Some(owner)));
        explanation
    }

    pub fn unimported_trait(&self, name: &str, import: &str) -> Explanation {
        Explanation::new(
            format!("`{}` is a method of the trait `{name}`, which is not imported", self.written),
            format!("add `{import}` where the template is compiled"),
        )
    }

    /// Explains a method of the template's struct, inside a block with another data context.
    pub fn of_page(&self) -> Option<Explanation> {
        let written = self.written;
        let page = self
            .page
            .filter(|page| self.is_on(page, |kind| matches!(kind, NameKind::Method(_))))?;
        Some(Explanation::new(
            format!("`{written}` is a method of `{page}`, but this block has another data context"),
            format!("write `@root.{written}`, or loop with `#each item in items`, which keeps it"),
        ))
    }

    /// Explains a helper or a component that is not imported, or a template that is no component.
    pub fn unimported(&self) -> Option<Explanation> {
        let written = self.written;
        let name = snake_case(written.rsplit("::").next()?);
        let named = self.source.callables().into_iter().filter(|(known, ..)| *known == name);
        let (_, callable, module) = named.min_by_key(|(_, callable, _)| *callable as u8)?;
        let import = self.source.import(module, &name);
        let (message, help) = match callable {
            CallableKind::OwnHelper => return None,
            CallableKind::Helper | CallableKind::Component if written.contains("::") => (
                format!("`{written}` is a path, but a template calls `{name}` by its name alone"),
                format!("write `{name}`, and add `{import}` where the template is compiled"),
            ),
            CallableKind::Helper => (
                format!("the helper `{name}` is not imported"),
                format!("add `{import}` where the template is compiled, or make it `global`"),
            ),
            CallableKind::Component => (
                format!("the component `{name}` is not imported"),
                format!(
                    "add `{import}` where the template is compiled; that is the helper which its \
                     derive declares, and not the struct"
                ),
            ),
            CallableKind::Template => (
                format!("`{written}` is a derived template, but no component"),
                format!("add `component` to its `#[template(...)]`, and import it: `{import}`"),
            ),
        };
        Some(Explanation::new(message, help))
    }

    /// Explains a helper that stands where only data can.
    pub fn uncalled_helper(&self) -> Option<Explanation> {
        let written = self.written;
        self.helpers().contains(&snake_case(written)).then(|| Explanation {
            message: format!("the helper `{written}` is not called here"),
            help: vec![
                format!("among other arguments, a call needs parentheses: `({written} …)`"),
                "to call it with no arguments, list it in `helpers(...)` or make it `global`"
                    .into(),
            ],
        })
    }

    /// The names of the user's helpers and components.
    pub fn helpers(&self) -> Vec<String> {
        let helpers = self
            .source
            .callables()
            .into_iter()
            .filter(|(_, kind, _)| *kind != CallableKind::Template);
        helpers.map(|(name, ..)| name).collect()
    }

    /// Why `owner` has no method of this name that takes arguments.
    pub fn method_of(&self, owner: &str) -> Explanation {
        let written = self.written;
        if self.is_on(owner, |kind| kind == NameKind::Field) {
            let message = format!("`{written}` is a field of `{owner}`, so it takes no arguments");
            return Explanation::new(message, "a helper's name comes first, as in `concat a b`");
        }
        let methods = self.source.of(owner, |kind| matches!(kind, NameKind::Method(1..)));
        let otherwise = "define it, import its trait, or make it a `#[spacebars::helper]`";
        self.of_trait(owner).unwrap_or_else(|| self.lacking(owner, "method", &methods, otherwise))
    }

    /// Why `owner`, which is not the template's struct, has no field or method of this name.
    pub fn member_of(&self, owner: &str) -> Explanation {
        let written = self.written;
        let name = snake_case(written);
        if is_later(owner) {
            let message = format!("`{owner}` has no `{written}` until it is awaited");
            return Explanation::new(message, ON_LATER);
        }
        if self.source.is_out_of_reach(owner, &name) {
            return Explanation::new(
                format!("the method `{written}` of `{owner}` is private, or does not take `&self`"),
                format!("declare it as `pub fn {name}(&self)`"),
            );
        }
        let known = self.uncallable(owner).or_else(|| self.of_page());
        if let Some(explanation) = known.or_else(|| self.of_trait(owner)) {
            return explanation;
        }
        let is_list = ["Vec<", "VecDeque<", "["].iter().any(|list| owner.starts_with(list));
        let is_text = matches!(bare_name(owner), "String" | "str");
        let otherwise = match (&*name, bare_name(owner)) {
            ("enumerate", _) => "leave this out, and read `@index` inside the loop",
            _ if is_list => "a list has `length` and `[0]`; loop over it with `#each`",
            ("unwrap" | "is_some" | "is_none" | "as_ref", _) => {
                "an `Option` is its content: leave this out, and test it with `#if` or `#match`"
            }
            _ if is_text => {
                "a string has `length`, and Rust's methods, such as `trim` and `to_uppercase`"
            }
            (_, "Child") => {
                "a child is included whole, as `{{> name}}`; `name.get.field` reads its state"
            }
            (_, "Tab") => "a template can read a tab's `flash` and `invalid`",
            _ if owner.contains("Future") => "it is a future; `.await` it before rendering",
            _ => "add such a field or a method that takes `&self`, or import the method's trait",
        };
        let mut names =
            self.source.of(owner, |kind| matches!(kind, NameKind::Field | NameKind::Method(0)));
        let standard = ["length", "to_uppercase", "to_lowercase"];
        names.extend(nearest(&name, standard).filter(|_| is_list || is_text));
        let mut explanation = self.lacking(owner, "field or method", &names, otherwise);
        if self.page.is_some() && self.did_you_mean(&names).is_none() {
            explanation.help.push(advice::on_unknown_name(written).unwrap_or_else(|| {
                format!(
                    "inside this block, the value itself is `this`; to call it `{written}`, open \
                     the block with `as |{written}|`"
                )
            }));
        }
        explanation
    }
}
