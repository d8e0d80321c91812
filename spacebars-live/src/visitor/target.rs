//! What a visitor can do with an element.

use std::io::Cursor;
use std::sync::{Arc, Mutex};

use spacebars_core::error::ErrorInternals;
use spacebars_core::{Error, Template};

use super::Visitor;
use super::elements::{Bound, Element, elements};
use super::typed::{Typed, add_unticked};
use crate::action::Sent;
use crate::action::control::Control;
use crate::action::upload::Upload;

/// The elements that a [`Visitor`] has looked for.
///
/// Each way of using it runs the actions that a browser would, to their end. It fails if the page
/// does not render or has been left, if it has no such element or several, if the element is
/// disabled, or if an action fails. An [`Invalid`](crate::Invalid) is no failure.
///
/// ```
/// use spacebars::{Error, Template, live::Visitor};
///
/// async fn book_second_trip(page: &mut Visitor<impl Template + 'static>) -> Result<(), Error> {
///     page.find("seats").nth(1).fill("2").await?;
///     page.find("Book").nth(1).click().await
/// }
/// ```
#[derive(Debug)]
#[must_use = "this does nothing until it is clicked or used in another way"]
pub struct Target<'a, V> {
    visitor: &'a mut Visitor<V>,
    name: &'a str,
    position: Option<usize>,
}

type Reset = Box<dyn FnOnce(&mut Typed) + Send>;

/// What using an element comes to.
enum Reaction {
    /// Fires a binding. If that succeeds, a form may be reset.
    Fire(u64, Sent, Option<Reset>),
    Follow(String),
}

/// The page, while an element is being chosen.
struct ElementSearch<'p> {
    page: &'p [Element<'p>],
    name: &'p str,
    position: Option<usize>,
    typed: &'p mut Typed,
}

fn pairs(given: &[(&str, &str)]) -> Vec<Control> {
    given.iter().map(|(name, value)| Control::pair(*name, *value)).collect()
}

/// What `element` sends if it holds `value`.
fn own_value(element: &Element<'_>, value: &str) -> Sent {
    Sent::of(vec![Control { value: Some(value.to_owned()), ..element.control() }])
}

impl<'a, V: Template + 'static> Target<'a, V> {
    pub(super) fn new(visitor: &'a mut Visitor<V>, name: &'a str) -> Self {
        Self { visitor, name, position: None }
    }

    /// Picks one of several, counting from 0.
    pub fn nth(self, position: usize) -> Self {
        Self { position: Some(position), ..self }
    }

    /// Clicks it. Without a binding of its own, a link is followed, a box is ticked, and a submit
    /// button submits its form with the fields that the page has.
    pub async fn click(self) -> Result<(), Error> {
        self.run(|search| search.click()).await
    }

    /// Types `text` into a field in place of what it holds, or chooses that option of a `select`.
    pub async fn fill(self, text: &str) -> Result<(), Error> {
        self.run(|search| search.fill(text)).await
    }

    /// Chooses a file for a file field.
    pub async fn attach(self, name: &str, content: impl Into<Vec<u8>>) -> Result<(), Error> {
        let content = content.into();
        let mut file = Upload::described(name, "", content.len() as u64);
        file.content = Some(Arc::new(Mutex::new(Cursor::new(content))));
        self.run(|search| {
            let at = search.unbound("file field", |element| element.kind() == "file")?;
            search.typed.attach(search.page, at, file);
            Ok(search.changed(at))
        })
        .await
    }

    /// Submits a form with exactly these names and values, whatever fields it has.
    pub async fn submit(self, fields: &[(&str, &str)]) -> Result<(), Error> {
        self.fire("submit", fields).await
    }

    /// Gives a field this text, for its `input` binding or else its `change` binding.
    pub async fn input(self, text: &str) -> Result<(), Error> {
        self.run(|search| {
            search.fire(&["input", "change"], "", |page, at| own_value(&page[at], text))
        })
        .await
    }

    /// Presses `key` in a field that holds `text`.
    pub async fn press(self, key: &str, text: &str) -> Result<(), Error> {
        self.run(|search| {
            search.fire(&["keydown", "keyup"], key, |page, at| own_value(&page[at], text))
        })
        .await
    }

    /// Fires any `event`, with these names and values.
    pub async fn fire(self, event: &str, given: &[(&str, &str)]) -> Result<(), Error> {
        let sent = |page: &[Element<'_>], at| {
            let mut controls = pairs(given);
            add_unticked(page, at, &mut controls);
            Sent::of(controls)
        };
        self.run(|search| search.fire(&[event], "", sent)).await
    }

    async fn run(
        self,
        plan: impl FnOnce(&mut ElementSearch<'_>) -> Result<Vec<Reaction>, Error>,
    ) -> Result<(), Error> {
        let Self { visitor, name, position } = self;
        let html = visitor.catch_up().await?;
        if let Some((url, _)) = &visitor.redirect {
            return Err(Error::data(format!("the visitor has left this page, for {url}")));
        }
        let steps = {
            let marked = visitor.mounted.marked_html().unwrap_or_default();
            let page = &elements(&html, &marked, &visitor.mounted.bindings);
            visitor.typed.follow(page);
            plan(&mut ElementSearch { page, name, position, typed: &mut visitor.typed })?
        };
        for step in steps {
            match step {
                Reaction::Fire(id, sent, reset) => {
                    let position = visitor
                        .mounted
                        .bindings
                        .get(id)
                        .map_or("", |binding| binding.action.position);
                    let Some(outcome) = visitor.mounted.answer(id, &sent).await else { continue };
                    let is_done = visitor
                        .finish(outcome, "the action failed")
                        .map_err(|error| error.at(position))?;
                    reset
                        .filter(|_| is_done)
                        .into_iter()
                        .for_each(|reset| reset(&mut visitor.typed));
                }
                Reaction::Follow(url) => visitor.follow(url).await?,
            }
        }
        // The action may have added children, whose work must start.
        if visitor.mounted.tab_count() > 0 {
            visitor.catch_up().await?;
        }
        Ok(())
    }
}

impl<V: Template + 'static> Visitor<V> {
    async fn follow(&mut self, url: String) -> Result<(), Error> {
        let page = url.split('#').next().unwrap_or_default();
        let (path, query) = page.split_once('?').unwrap_or((page, ""));
        let is_here = path.is_empty() || path == self.path;
        if self.is_fragment(&url) {
            return Ok(());
        }
        let mounted = &mut self.mounted;
        if is_here && mounted.follows_query() && mounted.owners().can_follow(&mounted.query, query)
        {
            let outcome = mounted.visit(query.to_owned()).await;
            return self.finish(outcome, "`on_query` failed").map(drop);
        }
        self.redirect =
            Some((if path.is_empty() { format!("{}{url}", self.path) } else { url }, None));
        Ok(())
    }
}

impl<'p> ElementSearch<'p> {
    fn is_called(&self, element: &Element<'_>) -> bool {
        element.labels.iter().any(|label| label == self.name)
    }

    /// The bindings of that name for the first of `events` that has any, each with its element's
    /// place.
    fn bound(&self, events: &[&str], key: &str) -> Vec<(usize, &'p Bound<'p>)> {
        let all = self
            .page
            .iter()
            .enumerate()
            .flat_map(|(at, element)| element.bindings.iter().map(move |bound| (at, bound)));
        let matching = |event: &&str| -> Vec<_> {
            let is_wanted = |(at, bound): &(usize, &Bound<'_>)| {
                bound.answers(event, key)
                    && (bound.binding.action.name == self.name || self.is_called(&self.page[*at]))
            };
            all.clone().filter(is_wanted).collect()
        };
        events.iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// The one of `found` that is meant, or nothing if there are none.
    fn pick<T: Copy>(&self, found: &[(usize, T)]) -> Result<Option<(usize, T)>, Error> {
        let name = self.name;
        let count = found.len();
        Err(Error::data(match (self.position, found.get(self.position.unwrap_or(0))) {
            (None, Some(_)) if count > 1 => {
                format!("{count} elements are called `{name}`; pick one with `nth`")
            }
            (Some(position), None) if count > 0 => {
                format!(
                    "there is no `{name}` number {position}, counting from 0: the page shows \
                     {count}"
                )
            }
            (_, Some((at, _))) if self.page[*at].has("disabled") => {
                let error = Error::data(format!("`{name}` is disabled"));
                return Err(match self.page[*at].bindings.first() {
                    Some(bound) => error.at(bound.binding.action.position),
                    None => error,
                });
            }
            (_, picked) => return Ok(picked.copied()),
        }))
    }

    fn called(&self, fits: impl Fn(&Element<'_>) -> bool) -> Vec<(usize, ())> {
        let places = (0..self.page.len())
            .filter(|at| fits(&self.page[*at]) && self.is_called(&self.page[*at]));
        places.map(|at| (at, ())).collect()
    }

    /// The place of the element that `fits`, whether or not it has a binding.
    fn unbound(&self, what: &str, fits: impl Fn(&Element<'_>) -> bool) -> Result<usize, Error> {
        self.pick(&self.called(&fits))?.map(|(at, ())| at).ok_or_else(|| {
            let names: Vec<_> = self
                .page
                .iter()
                .filter(|element| fits(element))
                .filter_map(|element| element.attribute("name"))
                .collect();
            Error::data(format!(
                "the page has no {what} called `{}`; it has [{}]",
                self.name,
                names.join(", ")
            ))
        })
    }

    fn fire(
        &self,
        events: &[&str],
        key: &str,
        sent: impl FnOnce(&[Element<'_>], usize) -> Sent,
    ) -> Result<Vec<Reaction>, Error> {
        let (at, bound) = self.pick(&self.bound(events, key))?.ok_or_else(|| {
            let mut shown: Vec<String> = self
                .page
                .iter()
                .flat_map(|element| &element.bindings)
                .map(Bound::describe)
                .collect();
            shown.sort();
            shown.dedup();
            let name = self.name;
            let event = events.join(" or ");
            let shown = shown.join(", ");
            Error::data(format!(
                "the page shows nothing called `{name}` that is bound to {event}; it has [{shown}]"
            ))
        })?;
        Ok(vec![Reaction::Fire(bound.id, sent(self.page, at), None)])
    }

    fn click(&mut self) -> Result<Vec<Reaction>, Error> {
        let reacts = |element: &Element<'_>| {
            matches!(element.kind().as_str(), "a" | "submit" | "checkbox" | "radio")
        };
        let candidates =
            if self.bound(&["click"], "").is_empty() { self.called(reacts) } else { Vec::new() };
        let Some((at, ())) = self.pick(&candidates)? else {
            return self.fire(&["click"], "", |page, at| {
                own_value(&page[at], &page[at].attribute("value").unwrap_or_default())
            });
        };
        let element = &self.page[at];
        let value = element.attribute("value");
        match element.kind().as_str() {
            "a" => Ok(element.attribute("href").map(Reaction::Follow).into_iter().collect()),
            "submit" => self.submit(at),
            kind => {
                let is_ticked = kind == "radio" || self.typed.values(self.page, at).is_empty();
                self.typed.set(
                    self.page,
                    at,
                    is_ticked.then(|| value.unwrap_or("on".to_owned())).into_iter().collect(),
                );
                Ok(self.changed(at))
            }
        }
    }

    fn submit(&mut self, at: usize) -> Result<Vec<Reaction>, Error> {
        let button = &self.page[at];
        button.form.into_iter().for_each(|form| self.typed.touch_all(self.page, form));
        let bindings = button
            .form
            .into_iter()
            .flat_map(|form| self.page[form].bindings.iter().map(move |bound| (form, bound)));
        let submit = |(form, bound): (usize, &Bound<'_>)| {
            let sent = self.typed.submitted(self.page, form, at);
            Reaction::Fire(bound.id, sent, Some(Box::new(Typed::reset(self.page, form))))
        };
        let steps: Vec<Reaction> =
            bindings.filter(|(_, bound)| bound.answers("submit", "")).map(submit).collect();
        match steps.is_empty() {
            true => Err(Error::data(format!(
                "the page shows nothing called `{}` that is bound to click, or that submits a \
                 bound form",
                self.name
            ))),
            false => Ok(steps),
        }
    }

    fn fill(&mut self, text: &str) -> Result<Vec<Reaction>, Error> {
        let takes_text = |element: &Element<'_>| {
            element.is_field()
                && !matches!(element.kind().as_str(), "checkbox" | "radio" | "file" | "hidden")
        };
        let at = self.unbound("field", takes_text)?;
        let field = &self.page[at];
        let mut values = vec![text.to_owned()];
        if field.name == "select" {
            let option =
                field.options().into_iter().find(|(value, own, _)| value == text || own == text);
            let missing = || Error::data(format!("`{}` has no option `{text}`", self.name));
            values =
                if field.has("multiple") { self.typed.values(self.page, at) } else { Vec::new() };
            values.push(option.ok_or_else(missing)?.0);
        }
        self.typed.set(self.page, at, values);
        Ok(self.changed(at))
    }

    /// The `input` and `change` bindings of the field at `at`, and of its form.
    fn changed(&self, at: usize) -> Vec<Reaction> {
        let own = Sent::of(self.typed.controls(self.page, at));
        let form = self.page[at].form.map(|form| (form, self.typed.draft(self.page, form)));
        let listeners = [Some((at, own)), form];
        let mut steps = Vec::new();
        for event in ["input", "change"] {
            for (at, sent) in listeners.iter().flatten() {
                let bindings =
                    self.page[*at].bindings.iter().filter(|bound| bound.answers(event, ""));
                steps.extend(bindings.map(|bound| Reaction::Fire(bound.id, sent.clone(), None)));
            }
        }
        steps
    }
}
