//! What `template!` gives.

use std::fmt;

use crate::buffer::Cursor;
use crate::template::{About, Compiled, Content, display};
use crate::{Error, Template};

/// A template made by `template!`, holding the values that it names.
///
/// It implements [`Template`]. With the features `axum` and `actix-web` it is also a response.
///
/// ```
/// fn badge(count: u32) -> impl spacebars::Template {
///     spacebars::template!("<b>{{count}}</b>", count = count)
/// }
///
/// let page = spacebars::template!("<p>{{unread}}</p>", unread = badge(3));
/// assert_eq!(page.render()?, "<p><b>3</b></p>");
/// # Ok::<(), spacebars::Error>(())
/// ```
#[must_use = "a template does nothing until it is rendered"]
pub struct InlineTemplate<F> {
    about: &'static About,
    write: F,
}

/// Makes an [`InlineTemplate`].
pub fn inline<F: Fn(&mut Cursor<'_, '_>, Content<'_>)>(
    about: &'static About,
    write: F,
) -> InlineTemplate<F> {
    InlineTemplate { about, write }
}

impl<F> InlineTemplate<F>
where
    Self: Template,
{
    /// [`Template::render`], without the need to import the trait.
    ///
    /// # Errors
    ///
    /// As [`Template::render`].
    pub fn render(&self) -> Result<String, Error> {
        Template::render(self)
    }
}

#[doc(hidden)]
impl<F> Template for InlineTemplate<F> where Self: Compiled {}

impl<F: Fn(&mut Cursor<'_, '_>, Content<'_>)> Compiled for InlineTemplate<F> {
    fn __about(&self) -> &'static About {
        self.about
    }

    fn __write(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        (self.write)(cursor, content);
    }
}

impl<F> fmt::Display for InlineTemplate<F>
where
    Self: Template,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(self, f)
    }
}

impl<F> fmt::Debug for InlineTemplate<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("InlineTemplate").finish_non_exhaustive()
    }
}

/// The data context of a `template!` that is given none. It has no fields.
pub struct LocalVariables {}

/// Holds a variable for `template!`, without importing anything beside the user's expression.
#[doc(hidden)]
#[macro_export]
macro_rules! __captured {
    ($place:expr) => {{
        use $crate::dispatch::__captured as _;
        $crate::__private::probe(&$place).__captured()
    }};
}
