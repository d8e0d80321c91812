//! The trait that every template implements.

use std::any::Any;
use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;
use std::sync::Arc;
use std::{fmt, io};

use spacebars_shared::escape::Enclosure;
use spacebars_shared::media::Media;

use crate::buffer::{Buffer, Cursor, SizeHint};
use crate::error::{Error, ErrorKind};
use crate::provided::{AnyValue, ProvidedValues};
use crate::regions::RenderAsync;
use crate::regions::fragment::{Fragment, HasFragments, Only};
use crate::status::Status;
use crate::{dev_tools, failed_text};

/// A compiled template with its data. Derive it, or write `template!`.
///
/// `dyn Template` works, and a template prints as markup inside another one. With the features
/// `axum` and `actix-web`, a derived or boxed template is a response.
///
/// Templates also implement [`Display`](fmt::Display). That cannot return a cause, and
/// `to_string` panics on failure, so a failed render logs its error, and prints only where it
/// failed. Use [`render`](Template::render) wherever a helper or the data can fail.
///
/// ```
/// use spacebars::{Template, template};
///
/// let name = "Tern";
/// let pages: [&dyn Template; 2] = [&template!("<h1>{{name}}</h1>"), &template!("<hr>")];
/// let mut html = String::new();
/// for page in pages {
///     page.render_into(&mut html)?;
/// }
/// assert_eq!(html, "<h1>Tern</h1><hr>");
/// # Ok::<(), spacebars::Error>(())
/// ```
#[diagnostic::on_unimplemented(note = "add `#[derive(spacebars::Template)]` to `{Self}`")]
pub trait Template: Compiled {
    /// Renders into a new string.
    ///
    /// # Errors
    ///
    /// A helper failed, a value did not fit its place, or recursion did not end.
    #[inline]
    fn render(&self) -> Result<String, Error> {
        let mut text = render_with(self, &Status::default())?;
        if let Some(tools) = dev_tools::installed().filter(|_| self.__about().media == Media::Html)
        {
            with_own_values(self, || tools.finish_document(&mut text));
        }
        Ok(text)
    }

    /// Renders onto the end of `text`, and does not allocate if there is room.
    ///
    /// # Errors
    ///
    /// As [`render`](Template::render). `text` then holds what it held before.
    #[inline]
    fn render_into(&self, text: &mut String) -> Result<(), Error> {
        let mut undo = Undo { length: text.len(), text };
        let status = Status::default();
        write(self, &mut Buffer::new(undo.text, &status));
        status.result()?;
        undo.length = undo.text.len();
        Ok(())
    }

    /// Streams to `writer` in large pieces, so it needs no `BufWriter`. Memory stays bounded.
    ///
    /// # Errors
    ///
    /// As [`render`](Template::render), or the writer failed. Part of the page may be written.
    fn write_to(&self, writer: &mut dyn io::Write) -> Result<(), Error> {
        let mut text = String::new();
        let status = Status::default();
        let mut buffer = Buffer::streaming(&mut text, &status, writer);
        write(self, &mut buffer);
        buffer.flush(0);
        status.result()
    }

    /// Gives `value` to each helper that asks for its type with `#[provided]`, in this template and
    /// in all that it renders. It hides a value of that type from further out.
    ///
    /// See [`Provided`] for an example.
    fn provide(self, value: impl Any + Send + Sync) -> Provided<Self>
    where
        Self: Sized,
    {
        Provided { template: self, value: Arc::new(value) }
    }

    /// A template that gives just these `fragments`, in the order of the page. Only what leads to
    /// them is evaluated.
    ///
    /// See [`Only`] for an example.
    fn only(self, fragments: impl IntoIterator<Item = Fragment<Self::Page>>) -> Only<Self>
    where
        Self: HasFragments + Sized,
    {
        Only { template: self, names: fragments.into_iter().map(|own| own.name().into()).collect() }
    }

    /// Waits for each [`Later`](crate::Later) that the page shows, and gives the whole page. It
    /// needs no particular runtime, and has no time limit.
    ///
    /// # Errors
    ///
    /// As [`render`](Template::render), or a value was rejected whose `#let` has no `@rejected`.
    fn render_async(&self) -> RenderAsync<'_, Self>
    where
        Self: Sized,
    {
        RenderAsync { template: self, write, stream: None, text: String::new() }
    }
}

/// The part of [`Template`] that the macros implement, and that only this project calls.
///
/// The names start with `__` because a bound `T: Template` brings them in reach of `T`'s tags.
#[diagnostic::on_unimplemented(
    message = "`Template` cannot be implemented by hand",
    note = "add `#[derive(spacebars::Template)]` to `{Self}`"
)]
pub trait Compiled: AsAny {
    /// What all values of this type share.
    fn __about(&self) -> &'static About;

    /// Writes the template's text.
    fn __write(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>);

    /// Writes one entry to the buffer's tape.
    fn __record(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        cursor.with(Buffer::begin_value);
        self.__write(cursor, content);
        cursor.with(Buffer::end_value);
    }

    /// What the template's `live::Tab` is known by, if it has one.
    fn __tab(&self) -> Option<Attachment> {
        None
    }

    /// Adds what the template itself provides to `outer`, for work that is done beside its render.
    fn __provided(&self, outer: ProvidedValues) -> ProvidedValues {
        outer
    }

    /// The template as something that can outlive its handler, if it is known to own its data and
    /// to be `Send`.
    fn __keep(self: Box<Self>) -> Option<KeptPage> {
        None
    }

    /// The value whose methods a live page calls: this one, or the one that it points to.
    fn __state(&self) -> &dyn Any
    where
        Self: 'static,
    {
        self.__as_any()
    }

    /// The value whose methods a live page calls, for a change. Nothing if others share it.
    fn __state_mut(&mut self) -> Option<&mut dyn Any>
    where
        Self: 'static,
    {
        Some(self.__as_any_mut())
    }
}

/// Lets the default methods of [`Compiled`] give `self` as `dyn Any`, though it may have no size.
pub trait AsAny {
    fn __as_any(&self) -> &dyn Any
    where
        Self: 'static;

    fn __as_any_mut(&mut self) -> &mut dyn Any
    where
        Self: 'static;
}

impl<T> AsAny for T {
    fn __as_any(&self) -> &dyn Any
    where
        Self: 'static,
    {
        self
    }

    fn __as_any_mut(&mut self) -> &mut dyn Any
    where
        Self: 'static,
    {
        self
    }
}

/// Writes a page that a response has kept, to render it again.
pub type KeptPage = Box<dyn Fn(&mut Cursor<'_, '_>) + Send>;

/// Something that only the live crate can read.
pub type Attachment = Arc<dyn Any + Send + Sync>;

/// Renders into a string that has about the room which the last renders needed.
#[inline(always)]
pub fn render_with<T: Template + ?Sized>(template: &T, status: &Status) -> Result<String, Error> {
    let hint = &template.__about().hint;
    let mut text = String::with_capacity(hint.capacity());
    write(template, &mut Buffer::new(&mut text, status));
    status.result()?;
    hint.learn(&mut text);
    Ok(text)
}

/// Writes a template that is given no content.
#[inline]
pub fn write<T: Template + ?Sized>(template: &T, buffer: &mut Buffer<'_>) {
    failed_text::watching(buffer, |buffer| {
        buffer.with_cursor(|cursor| template.__write(cursor, Content::NONE))
    });
}

/// Runs `work` with what `template` provides, so that the tools' script gets its nonce.
pub(crate) fn with_own_values<R>(
    template: &(impl Template + ?Sized),
    work: impl FnOnce() -> R,
) -> R {
    template.__provided(ProvidedValues::current()).during(work)
}

/// How many templates may be rendered for their text inside each other.
const MAX_APART: u32 = 32;

/// Renders a template whose text is needed as a string, such as in an attribute.
pub fn render_apart(template: &dyn Template) -> Result<String, Error> {
    /// Each such render has a status of its own, so their depth is counted for the thread.
    struct Level(u32);
    thread_local!(static DEPTH: Cell<u32> = const { Cell::new(0) });
    impl Drop for Level {
        fn drop(&mut self) {
            DEPTH.set(self.0);
        }
    }
    let level = Level(DEPTH.replace(DEPTH.get() + 1));
    if level.0 >= MAX_APART {
        return Err(Error::new(
            ErrorKind::Recursion,
            format!("templates print each other as text more than {MAX_APART} levels deep"),
        ));
    }
    let mut text = String::new();
    let status = Status::default();
    let buffer = &mut Buffer::new(&mut text, &status);
    buffer.enclosure = Enclosure::FIELD;
    write(template, buffer);
    status.result().map(|()| text)
}

/// Cuts a string back when a render fails or panics.
struct Undo<'a> {
    text: &'a mut String,
    length: usize,
}

impl Drop for Undo<'_> {
    #[inline]
    fn drop(&mut self) {
        self.text.truncate(self.length);
    }
}

/// What all values of one template type share.
pub struct About {
    hint: SizeHint,
    pub(crate) media: Media,
}

impl About {
    /// `fixed` is the length of the template's fixed text.
    pub const fn new(fixed: usize, media: Media) -> Self {
        Self { hint: SizeHint::new(fixed), media }
    }

    #[inline]
    pub fn is_markup(&self) -> bool {
        self.media != Media::Text
    }
}

/// One branch of a block, ready to be rendered.
pub type Branch<'a> = &'a dyn Fn(&mut Cursor<'_, '_>);

/// The branches that a component is passed.
#[derive(Clone, Copy)]
pub struct Content<'a> {
    /// `Template.contentBlock`
    pub main: Option<Branch<'a>>,
    /// `Template.elseBlock`
    pub inverse: Option<Branch<'a>>,
}

impl Content<'_> {
    /// No content.
    pub const NONE: Self = Self { main: None, inverse: None };
}

/// `Display` for templates.
pub fn display(template: &(impl Template + ?Sized), f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match template.render() {
        Ok(text) => f.pad(&text),
        Err(error) if let Some(page) = dev_tools::error_page(&error) => f.write_str(&page),
        Err(error) => failed_text::report(error, f),
    }
}

macro_rules! forward {
    ($($pointer:ty => $if_unshared:expr, $keep:expr),*) => {$(
        impl<T: HasFragments + ?Sized> HasFragments for $pointer {
            type Page = T::Page;
        }


        impl<T: Template + ?Sized> Template for $pointer {}

        impl<T: Template + ?Sized> Compiled for $pointer {
            fn __about(&self) -> &'static About {
                T::__about(self)
            }

            fn __write(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
                T::__write(self, cursor, content);
            }

            fn __record(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
                T::__record(self, cursor, content);
            }

            fn __tab(&self) -> Option<Attachment> {
                T::__tab(self)
            }

            fn __provided(&self, outer: ProvidedValues) -> ProvidedValues {
                T::__provided(self, outer)
            }

            fn __keep(self: Box<Self>) -> Option<KeptPage> {
                let keep: fn(Self) -> Option<KeptPage> = $keep;
                keep(*self)
            }

            fn __state(&self) -> &dyn Any where Self: 'static {
                T::__state(self)
            }

            fn __state_mut(&mut self) -> Option<&mut dyn Any> where Self: 'static {
                let if_unshared: fn(&mut Self) -> Option<&mut T> = $if_unshared;
                if_unshared(self)?.__state_mut()
            }
        }
    )*};
}

forward! {
    &T => |_| None, |_| None,
    Box<T> => |boxed| Some(boxed), T::__keep,
    Rc<T> => Rc::get_mut, |_| None,
    Arc<T> => Arc::get_mut, |_| None
}

/// A template with a value for its helpers. [`Template::provide`] makes it.
///
/// It is a template, a response and a live view wherever the inner one is, and dereferences to it.
///
/// ```
/// use spacebars::{Template, template};
///
/// struct Locale(&'static str);
///
/// #[spacebars::helper]
/// fn greet(name: &str, #[provided] locale: &Locale) -> String {
///     format!("{} {name}", if locale.0 == "nb" { "Hei" } else { "Hello" })
/// }
///
/// let page = template!(r#"<p>{{greet "Ines"}}</p>"#).provide(Locale("nb"));
/// assert_eq!(page.render()?, "<p>Hei Ines</p>");
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a template does nothing until it is rendered"]
pub struct Provided<T> {
    template: T,
    value: AnyValue,
}

impl<T> Provided<T> {
    fn values(&self) -> ProvidedValues {
        ProvidedValues::current().with_shared(self.value.clone())
    }
}

impl<T: HasFragments> HasFragments for Provided<T> {
    type Page = T::Page;
}

impl<T: Template> Template for Provided<T> {}

impl<T: Template> Compiled for Provided<T> {
    fn __about(&self) -> &'static About {
        self.template.__about()
    }

    fn __write(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        self.values().during(|| self.template.__write(cursor, content));
    }

    fn __record(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        self.values().during(|| self.template.__record(cursor, content));
    }

    fn __tab(&self) -> Option<Attachment> {
        self.template.__tab()
    }

    fn __provided(&self, outer: ProvidedValues) -> ProvidedValues {
        self.template.__provided(outer.with_shared(self.value.clone()))
    }

    fn __keep(self: Box<Self>) -> Option<KeptPage> {
        let Self { template, value } = *self;
        let page = Box::new(template).__keep()?;
        Some(Box::new(move |cursor| {
            ProvidedValues::current().with_shared(value.clone()).during(|| page(cursor));
        }))
    }

    fn __state(&self) -> &dyn Any
    where
        Self: 'static,
    {
        self.template.__state()
    }

    fn __state_mut(&mut self) -> Option<&mut dyn Any>
    where
        Self: 'static,
    {
        self.template.__state_mut()
    }
}

impl<T> Deref for Provided<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.template
    }
}

impl<T> DerefMut for Provided<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.template
    }
}

impl<T: Template> fmt::Display for Provided<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(self, f)
    }
}

macro_rules! display_object {
    ($($object:ty),*) => {$(
        impl fmt::Display for $object {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                display(self, f)
            }
        }
    )*};
}

display_object!(dyn Template + '_, dyn Template + Send + '_, dyn Template + Send + Sync + '_);
