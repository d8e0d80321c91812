//! Fragments: the regions of a template that have names.

use std::fmt;
use std::marker::PhantomData;

use super::marks::{self, RegionMark};
use super::selection::{FragmentNames, no_such_fragment};
use super::state::{Offer, RegionState};
use crate::buffer::Buffer;

/// A `{{#*fragment "name"}}` of the template `T`, for [`Template::only`](crate::Template::only).
///
/// The derive declares a constant for each.
///
/// ```
/// use spacebars::{Fragment, Template};
///
/// #[derive(Template)]
/// #[template(source = r#"<h1>Port</h1>{{#*fragment "ship-count"}}{{ships}}{{/fragment}}"#)]
/// struct Port { ships: u32 }
///
/// let count: Fragment<Port> = Port::SHIP_COUNT;
/// assert_eq!(count.name(), "ship-count");
/// assert_eq!(Port { ships: 3 }.only([count]).render()?, "3");
/// # Ok::<(), spacebars::Error>(())
/// ```
pub struct Fragment<T: ?Sized>(&'static str, PhantomData<fn(&T)>);

/// Makes a derive's constant.
pub const fn fragment<T: ?Sized>(name: &'static str) -> Fragment<T> {
    Fragment(name, PhantomData)
}

impl<T: ?Sized> Fragment<T> {
    /// Its name, as the template spells it.
    #[must_use]
    pub const fn name(self) -> &'static str {
        self.0
    }
}

impl<T: ?Sized> Clone for Fragment<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Fragment<T> {}

impl<T: ?Sized> PartialEq for Fragment<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: ?Sized> Eq for Fragment<T> {}

impl<T: ?Sized> fmt::Debug for Fragment<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Fragment").field(&self.0).finish()
    }
}

/// A derived template that has fragments, or something that holds one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no fragments",
    note = "write `{{{{#*fragment \"name\"}}}}…{{{{/fragment}}}}` in a derived template"
)]
pub trait HasFragments {
    /// The type that declares them.
    type Page: ?Sized;
}

/// Some fragments of a template. [`Template::only`](crate::Template::only) makes it.
///
/// It is a template, and a response.
///
/// ```
/// use spacebars::{Only, Template};
///
/// #[derive(Template)]
/// #[template(source = r#"<ul>{{#each ships}}
///     {{#*fragment "rows"}}<li>{{this}}</li>{{/fragment}}
/// {{/each}}</ul>"#)]
/// struct Port { ships: Vec<&'static str> }
///
/// let rows: Only<Port> = Port { ships: vec!["Tern", "Skua"] }.only([Port::ROWS]);
/// assert_eq!(rows.render()?, "<li>Tern</li><li>Skua</li>");
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a template does nothing until it is rendered"]
pub struct Only<T> {
    pub(crate) template: T,
    pub(crate) names: FragmentNames,
}

/// Writes the fragments with these `names` of the template that `write` renders.
pub fn write_fragments(
    buffer: &mut Buffer<'_>,
    names: FragmentNames,
    write: impl FnOnce(&mut Buffer<'_>),
) {
    let status = buffer.status;
    let mut state = RegionState::of(status);
    state.offer = Some((status.depth(), Offer::Fragments(names)));
    let was_cutting = std::mem::replace(&mut state.is_cutting, true);
    drop(state);
    let mut text = String::with_capacity(buffer.text.capacity() - buffer.text.len());
    let mut apart = Buffer::new(&mut text, status);
    apart.enclosure = buffer.enclosure;

    if buffer.is_held() {
        apart.hold();
    }
    write(&mut apart);
    let mut state = RegionState::of(status);
    state.is_cutting = was_cutting;
    // A body without guards takes no offer.
    match state.offer.take() {
        Some((_, Offer::Fragments(names))) => {
            names.first().into_iter().for_each(|name| status.fail(no_such_fragment(name)));
        }
        _ => cut(&text, buffer),
    }
}

/// Writes the fragments in `text`.
fn cut(text: &str, buffer: &mut Buffer<'_>) {
    let mut is_inside = false;
    for (stretch, mark) in marks::split(text) {
        if is_inside {
            buffer.push(stretch);
        }
        match mark {
            Some(RegionMark::FragmentStart) => is_inside = true,
            Some(RegionMark::FragmentEnd) | None => is_inside = false,
            // A stream puts the rest of a fragment, or all of it, between these.
            Some(mark) => mark.write(buffer),
        }
    }
}
