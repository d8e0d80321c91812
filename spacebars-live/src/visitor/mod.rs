//! Uses a view as a browser would, for tests.

mod controls;

use spacebars_core::buffer::Buffer;
use spacebars_core::template::write;
use spacebars_core::{Error, ErrorKind, Template};

use self::controls::{Control, controls};
use crate::action::{Bindings, Outcome, Sent};

/// A view with no browser and no server. It can fire the bindings that its page shows, and no others.
#[derive(Debug)]
pub struct Visitor<V> {
    view: V,
}

/// The elements that a [`Visitor`] has looked for.
///
/// Each way of using it runs an action to its end. It fails if the page does not render, if the page
/// has no such element or several, if the element is disabled, or if the action fails. An
/// [`Invalid`](super::Invalid) is no failure.
#[derive(Debug)]
#[must_use = "this does nothing until it is clicked or used in another way"]
pub struct Target<'a, V> {
    view: &'a mut V,
    name: &'a str,
    position: Option<usize>,
}

impl<V: Template + 'static> Visitor<V> {
    /// Mounts `view`.
    pub fn new(view: V) -> Self {
        Self { view }
    }

    /// What the page shows now.
    ///
    /// # Errors
    ///
    /// As [`Template::render`].
    pub fn html(&self) -> Result<String, Error> {
        self.view.render()
    }

    /// The view's state.
    pub fn view(&self) -> &V {
        &self.view
    }

    /// Looks for elements with a binding by their action, text, `aria-label`, `id` or `name`.
    pub fn find<'a>(&'a mut self, name: &'a str) -> Target<'a, V> {
        Target { view: &mut self.view, name, position: None }
    }
}

impl<V: Template + 'static> Target<'_, V> {
    /// Picks one of several, counting from 0.
    pub fn nth(self, position: usize) -> Self {
        Self { position: Some(position), ..self }
    }

    /// Clicks it.
    pub async fn click(self) -> Result<(), Error> {
        self.run(&["click"], "", |control| {
            control.sends(control.value.as_deref().unwrap_or_default())
        })
        .await
    }

    /// Submits a form with these names and values. Leave an unchecked box out, as browsers do.
    pub async fn submit(self, fields: &[(&str, &str)]) -> Result<(), Error> {
        self.fire("submit", fields).await
    }

    /// Gives a field this text, for its `input` binding or else its `change` binding.
    pub async fn input(self, text: &str) -> Result<(), Error> {
        self.run(&["input", "change"], "", |control| control.sends(text)).await
    }

    /// Presses `key` in a field that holds `text`.
    pub async fn press(self, key: &str, text: &str) -> Result<(), Error> {
        self.run(&["keydown", "keyup"], key, |control| control.sends(text)).await
    }

    /// Fires any `event`, with these names and values.
    pub async fn fire(self, event: &str, fields: &[(&str, &str)]) -> Result<(), Error> {
        self.run(&[event], "", |control| control.sends_fields(fields)).await
    }

    /// Fires the first of `events` that anything here is bound to.
    async fn run(
        self,
        events: &[&str],
        key: &str,
        sent: impl FnOnce(&Control) -> Sent,
    ) -> Result<(), Error> {
        let (html, bindings) = Bindings::new::<V>(0).gather(|status| {
            let mut html = String::new();
            write(&*self.view, &mut Buffer::new(&mut html, status));
            status.result().map(|()| html)
        })?;
        let all = controls(&html, &bindings);
        let (control, name) = (self.choose(&all, events, key)?, self.name);
        if control.is_disabled {
            return Err(Error::data(format!("`{name}` is disabled")).at(control.binding.position));
        }
        match control.binding.run(self.view, &sent(control)).await {
            Outcome::Done | Outcome::Invalid => Ok(()),
            Outcome::Failed(cause) => Err(Error::new(ErrorKind::Helper, "the action failed")
                .caused_by(cause)
                .at(control.binding.position)),
        }
    }

    fn choose<'c, 'b>(
        &self,
        all: &'c [Control<'b>],
        events: &[&str],
        key: &str,
    ) -> Result<&'c Control<'b>, Error> {
        let name = self.name;
        let matching = |event: &&str| -> Vec<&Control> {
            let is_wanted = |control: &&Control| {
                control.answers(event, key) && control.names.iter().any(|own| own == name)
            };
            all.iter().filter(is_wanted).collect()
        };
        let found = events.iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default();
        let (count, event) = (found.len(), events.join(" or "));
        Err(Error::data(match (self.position, found.get(self.position.unwrap_or(0))) {
            (None, Some(_)) if count > 1 => {
                format!("{count} elements are called `{name}`; pick one with `nth`")
            }
            (_, Some(control)) => return Ok(control),
            (Some(position), None) if count > 0 => {
                format!(
                    "there is no `{name}` number {position}, counting from 0: the page shows {count}"
                )
            }
            (_, None) => {
                let mut shown: Vec<String> = all.iter().map(Control::describe).collect();
                shown.sort();
                shown.dedup();
                format!(
                    "the page shows nothing called `{name}` that is bound to {event}; it has [{}]",
                    shown.join(", ")
                )
            }
        }))
    }
}
