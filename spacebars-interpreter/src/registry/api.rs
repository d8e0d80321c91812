//! What a program can do with a registry.

use std::path::Path;
use std::sync::Arc;
use std::{error, fmt, io};

use serde_core::Serialize;
use spacebars_core::__private::Media;
use spacebars_core::buffer::Buffer;
use spacebars_core::error::ErrorInternals;
use spacebars_core::provided::noting_searches;
use spacebars_core::{AsValue, Error, ErrorKind, Template};

use super::arguments::Invocation;
use super::cache::Cache;
use super::files::Addition;
use super::helpers::{Call, Helper, Registered};
use super::linker::key_of_helper;
use super::options::Options;
use super::page::page_of;
use super::prepared::Subject;
use super::render::Render;
use super::state::{Place, State};
use crate::limits::Limits;

/// Templates that are loaded while the program runs, with their helpers.
///
/// They are checked and escaped as compiled ones are, and their data is any `Serialize` value. A
/// clone is cheap, and changing one leaves the others as they were. The manual has a page on this.
///
/// ```
/// let mut registry = spacebars::Registry::new();
/// registry.add("ship.hbs", "<b>{{name}}</b>")?;
/// let data = serde_json::json!({"name": "Salt & Rope"});
/// assert_eq!(registry.render("ship.hbs", &data)?, "<b>Salt &amp; Rope</b>");
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Registry {
    state: Arc<State>,
    cache: Arc<Cache>,
}

impl Registry {
    /// A registry with no templates, and only the built-in helpers.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    fn change(&mut self) -> &mut State {
        self.cache = Arc::default();
        Arc::make_mut(&mut self.state)
    }

    /// Lets templates call a function that has `#[spacebars::helper]`:
    /// `registry.helper::<shorten>()`.
    pub fn helper<H: Helper + 'static>(&mut self) -> &mut Self {
        self.helper_as::<H>(H::NAME)
    }

    /// Lets templates call a function that has `#[spacebars::helper]` under another `name`.
    pub fn helper_as<H: Helper + 'static>(&mut self, name: &str) -> &mut Self {
        let run = Arc::new(|call: &Invocation<'_>, buffer: &mut Buffer<'_>| {
            H::__call(call, buffer).unwrap_or_default()
        });
        self.change().helpers.insert(
            key_of_helper(name),
            Registered { parameters: Some(H::PARAMETERS), is_component: H::IS_COMPONENT, run },
        );
        self
    }

    /// Lets templates call a closure, which can hold state and read all the data.
    ///
    /// It may give a string, a `SafeString`, a number, a boolean, JSON, or an `Option` or a `Vec`
    /// of those.
    pub fn closure<T: AsValue>(
        &mut self,
        name: &str,
        closure: impl Fn(Call<'_>) -> Result<T, Box<dyn error::Error + Send + Sync>>
        + Send
        + Sync
        + 'static,
    ) -> &mut Self {
        let run = Arc::new(move |call: &Invocation<'_>, buffer: &mut Buffer<'_>| {
            match closure(Call { values: call.request.arguments, keywords: &call.binding.keywords })
            {
                Ok(result) => call.answer(buffer, result.as_value(), (), false),
                Err(cause) => call
                    .site
                    .fail(Error::new(ErrorKind::Helper, "the call failed").caused_by(cause)),
            }
        });
        self.change()
            .helpers
            .insert(key_of_helper(name), Registered { parameters: None, is_component: false, run });
        self
    }

    /// Sets the options of every template that has none of its own. Do this before adding them.
    pub fn set_options(&mut self, options: Options) -> &mut Self {
        self.change().options = options;
        self
    }

    /// Sets the options of the template `name`, and of any that replaces it. Do this before adding
    /// it.
    pub fn set_options_of(&mut self, name: &str, options: Options) -> &mut Self {
        self.change().own_options.insert(name.to_owned(), options);
        self
    }

    /// Sets how much one render may do.
    pub fn set_limits(&mut self, limits: Limits) -> &mut Self {
        self.change().limits = limits;
        self
    }

    /// *Needs the feature `fluent`.* Names the language that keys are checked against, and that
    /// missing translations fall back to. It is `en` by default.
    #[cfg(feature = "fluent")]
    pub fn set_source_language(&mut self, tag: &str) -> &mut Self {
        let state = self.change();
        state.source_language = Some(tag.to_owned());
        state.parsed = Default::default();
        self
    }

    /// Adds a template, or replaces the one of that name. Its extension picks the dialect, as a
    /// file's does.
    ///
    /// # Errors
    ///
    /// The text has a mistake in its tags, or breaks HTML that was sound. The registry is then as
    /// it was. Helpers and partials may still be missing: [`Registry::check`] finds those.
    pub fn add(&mut self, name: impl AsRef<str>, source: impl AsRef<str>) -> Result<(), Error> {
        let state = self.change();
        let name = name.as_ref().to_owned();
        let bytes: Arc<[u8]> = source.as_ref().as_bytes().into();
        let added = state.tick();
        state.add(vec![Addition { name: name.clone(), bytes: bytes.clone(), added }])?;
        state.texts.insert(name, (added, bytes));
        Ok(())
    }

    /// Adds the file at `path` as the template `name`.
    ///
    /// # Errors
    ///
    /// As [`Registry::add`], or the file cannot be read.
    pub fn add_file(&mut self, name: impl AsRef<str>, path: impl AsRef<Path>) -> Result<(), Error> {
        self.add_source(Place::File(name.as_ref().to_owned(), path.as_ref().to_owned()))
    }

    /// Adds each `.html`, `.htm`, `.hbs` and `.handlebars` file under `folder`, named by its path
    /// from there.
    ///
    /// # Errors
    ///
    /// As [`Registry::add_file`], for all the files that were not added. The others are.
    pub fn add_folder(&mut self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.add_source(Place::Folder(folder.as_ref().to_owned()))
    }

    fn add_source(&mut self, source: Place) -> Result<(), Error> {
        let state = self.change();
        let added = state.tick();
        if matches!(&source, Place::File(_, path) | Place::Folder(path) if path.exists()) {
            state.sources.insert(source.clone(), added);
        }
        state.read(&source, added)
    }

    /// Reads the files and folders again, and adds what is new or changed. The template of a file
    /// that has gone is removed, and what that file had replaced comes back.
    ///
    /// # Errors
    ///
    /// As [`Registry::add_folder`].
    pub fn reload(&mut self) -> Result<(), Error> {
        let mut state = State::clone(&self.state);
        let result = state.reload();
        if !Arc::ptr_eq(&state.contents, &self.state.contents) {
            *self = Self { state: Arc::new(state), cache: Arc::default() };
        }
        result
    }

    /// Removes the template `name`, and says whether there was one.
    pub fn remove(&mut self, name: &str) -> bool {
        let state = self.change();
        state.forget_files_of(name);
        state.texts.remove(name);
        state.entries.contains_key(name) && state.swap(name, None).is_some()
    }

    /// Whether there is a template called `name`.
    #[must_use]
    pub fn contains(&self, name: &str) -> bool {
        self.state.entries.contains_key(name)
    }

    /// The name of each template, in alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.state.entries.keys().map(String::as_str)
    }

    /// The problems of every template, found without any data: broken HTML, helpers and partials
    /// that do not exist, and calls that do not fit. Of a page's HTML, only the first mistake is
    /// found.
    #[must_use]
    pub fn check(&self) -> Vec<Error> {
        self.state.check().iter().map(|mistake| mistake.error(ErrorKind::Template)).collect()
    }

    fn with_render<T: Serialize + ?Sized, R>(
        &self,
        subject: Subject<'_>,
        data: &T,
        work: impl FnOnce(Render<'_>) -> R,
    ) -> R {
        work(Render {
            state: &self.state,
            cache: &self.cache,
            subject,
            data: &|copier| copier.copy(data),
            fragments: None,
            levels: Default::default(),
        })
    }

    /// Renders the template `name`. `"page.html#row"` renders one `<template>` or inline partial of
    /// a file.
    ///
    /// # Errors
    ///
    /// There is no such template, it has a mistake, a helper failed, or the render passed a limit.
    pub fn render<T: Serialize + ?Sized>(&self, name: &str, data: &T) -> Result<String, Error> {
        self.text_of(name, None, data)
    }

    /// Renders just these `{{#*fragment}}`s of the template `name`, in the order of the page.
    ///
    /// # Errors
    ///
    /// As [`Registry::render`], or the template has no such fragment.
    pub fn render_only<T: Serialize + ?Sized>(
        &self,
        name: &str,
        fragments: impl IntoIterator<Item: Into<String>>,
        data: &T,
    ) -> Result<String, Error> {
        self.text_of(name, Some(&Vec::from_iter(fragments.into_iter().map(Into::into))), data)
    }

    fn text_of<T: Serialize + ?Sized>(
        &self,
        name: &str,
        fragments: Option<&[String]>,
        data: &T,
    ) -> Result<String, Error> {
        let work = |render: Render<'_>| Render { fragments, ..render }.to_string();
        Ok(self.with_render(Subject::Named(name), data, work)?.0)
    }

    /// Streams the template `name` to `writer` in large pieces, so it needs no `BufWriter`.
    ///
    /// # Errors
    ///
    /// As [`Registry::render`], or the writer failed. Part of the page may be written.
    pub fn write_to<T: Serialize + ?Sized>(
        &self,
        name: &str,
        data: &T,
        writer: &mut dyn io::Write,
    ) -> Result<(), Error> {
        self.with_render(Subject::Named(name), data, |render| render.to_writer(writer))
    }

    /// Renders `source` without adding it. It is Spacebars, unless the registry's options say
    /// `handlebars`.
    ///
    /// # Errors
    ///
    /// As [`Registry::render`].
    pub fn render_source<T: Serialize + ?Sized>(
        &self,
        source: &str,
        data: &T,
    ) -> Result<String, Error> {
        Ok(self.with_render(Subject::Given(source), data, |render| render.to_string())?.0)
    }

    /// Renders the template `name` now, as a value that a web handler can return or a compiled
    /// template can print. If that fails, so does rendering the value.
    ///
    /// If a helper looks for a provided value, the page keeps a copy of the data. It is rendered
    /// again wherever other values are provided, as after [`Template::provide`].
    #[must_use]
    pub fn page<T: Serialize + ?Sized>(
        &self,
        name: &str,
        data: &T,
    ) -> Box<dyn Template + Send + Sync> {
        self.page_with(name, None, data)
    }

    /// As [`Registry::page`], for what [`Registry::render_only`] gives.
    #[must_use]
    pub fn page_only<T: Serialize + ?Sized>(
        &self,
        name: &str,
        fragments: impl IntoIterator<Item: Into<String>>,
        data: &T,
    ) -> Box<dyn Template + Send + Sync> {
        self.page_with(name, Some(fragments.into_iter().map(Into::into).collect()), data)
    }

    fn page_with<T: Serialize + ?Sized>(
        &self,
        name: &str,
        fragments: Option<Vec<String>>,
        data: &T,
    ) -> Box<dyn Template + Send + Sync> {
        let (rendered, is_personal) =
            noting_searches(|| self.text_of(name, fragments.as_deref(), data));
        let again = is_personal.then(|| {
            let registry = self.clone();
            let name = name.to_owned();
            let saved = self.with_render(Subject::Named(&name), data, |render| render.saved_data());
            Box::new(move || {
                registry.text_of(
                    &name,
                    fragments.as_deref(),
                    saved.as_ref().map_err(Error::copied)?,
                )
            }) as _
        });
        let prepared = self.cache.main(&self.state, Subject::Named(name));
        let media = prepared.map_or(Media::Html, |version| version.prepared.code.media);
        page_of(name.to_owned(), media, rendered, again)
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry")
            .field("templates", &self.state.entries.keys())
            .finish_non_exhaustive()
    }
}
