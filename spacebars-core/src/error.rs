//! What can go wrong while rendering.

use std::{error, fmt, io};

pub type Source = Box<dyn error::Error + Send + Sync>;

/// Why a template could not be rendered.
///
/// It prints as `templates/shop.html:12:5: ` and what went wrong. A helper's or writer's own error
/// is its [`source`](error::Error::source), and `{:#}` prints that too.
///
/// ```
/// #[spacebars::helper]
/// fn berth(text: &str) -> Result<u8, std::num::ParseIntError> {
///     text.parse()
/// }
///
/// let error = spacebars::template!(r#"<p>{{berth "north"}}</p>"#).render().unwrap_err();
/// assert_eq!(error.kind(), spacebars::ErrorKind::Helper);
/// assert_eq!((error.line(), error.column()), (Some(1), Some(6)));
/// assert!(format!("{error:#}").ends_with("invalid digit found in string"));
/// ```
pub struct Error(Box<ErrorDetails>);

struct ErrorDetails {
    kind: ErrorKind,
    position: Option<Box<str>>,
    message: String,
    source: Option<Source>,
}

/// The kind of an [`Error`].
///
/// ```
/// let mut full: &mut [u8] = &mut [];
/// let written = spacebars::Template::write_to(&spacebars::template!("<hr>"), &mut full);
/// assert_eq!(written.unwrap_err().kind(), spacebars::ErrorKind::Io);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A helper or a method of the data returned an error, or the data holds one.
    Helper,
    /// A value cannot be used where it stands, such as a JSON string passed for a number.
    Data,
    /// Templates included each other too deeply.
    Recursion,
    /// Browsers would misread or rearrange some markup where it stands.
    Markup,
    /// The writer failed.
    Io,
    /// With the feature `reload`: an edited template has a mistake, or needs a new build.
    Edit,
    /// A template that was loaded at run time has a mistake, or there is none of that name.
    Template,
    /// A template that was loaded at run time passed one of the registry's limits.
    Limit,
}

impl Error {
    /// An error without a position, as for a test or for code that wraps a render.
    ///
    /// ```
    /// use spacebars::{Error, ErrorKind};
    ///
    /// let error = Error::new(ErrorKind::Io, "no theme").caused_by("the disk is full");
    /// assert_eq!(format!("{error}"), "no theme");
    /// assert_eq!(format!("{error:#}"), "no theme: the disk is full");
    /// ```
    #[must_use]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(ErrorDetails { kind, position: None, message: message.into(), source: None }))
    }

    /// Sets the error that [`source`](error::Error::source) gives.
    #[must_use]
    pub fn caused_by(mut self, source: impl Into<Box<dyn error::Error + Send + Sync>>) -> Self {
        self.0.source = Some(source.into());
        self
    }

    /// Logs why a template was not rendered, where no caller gets the error.
    pub(crate) fn log(&self) {
        log::error!(target: "spacebars", "a template was not rendered: {self:#}");
    }

    /// What kind of fault this is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The tag that failed, as `file:line:column`.
    #[must_use]
    pub fn position(&self) -> Option<&str> {
        self.0.position.as_deref()
    }

    /// The line of the tag that failed, counted from 1.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        self.position()?.rsplit(':').nth(1)?.parse().ok()
    }

    /// The column of the tag that failed, counted in characters from 1.
    #[must_use]
    pub fn column(&self) -> Option<usize> {
        self.position()?.rsplit(':').next()?.parse().ok()
    }
}

/// What only the crates of this project do with an [`Error`].
pub trait ErrorInternals {
    /// An error of the kind [`ErrorKind::Data`].
    fn data(message: impl Into<String>) -> Self;

    /// Adds the words of `cause`, where the caller has no use for that error itself.
    fn because(self, cause: impl fmt::Display) -> Self;

    /// Blames the tag at `position`, unless the error has one already.
    fn at(self, position: &str) -> Self;

    /// A copy, whose source is only the text of this one's.
    fn copied(&self) -> Self;
}

impl ErrorInternals for Error {
    fn data(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Data, message)
    }

    fn because(mut self, cause: impl fmt::Display) -> Self {
        self.0.message = format!("{}: {cause}", self.0.message);
        self
    }

    fn at(mut self, position: &str) -> Self {
        self.0.position.get_or_insert_with(|| position.into());
        self
    }

    fn copied(&self) -> Self {
        let ErrorDetails { kind, position, message, source } = &*self.0;
        let source = source.as_deref().map(|source| Chain(source).to_string().into());
        Self(Box::new(ErrorDetails {
            kind: *kind,
            position: position.clone(),
            message: message.clone(),
            source,
        }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = &self.0.position {
            write!(f, "{position}: ")?;
        }
        f.write_str(&self.0.message)?;
        let source = error::Error::source(self).filter(|_| f.alternate());
        source.map_or(Ok(()), |source| write!(f, ": {}", Chain(source)))
    }
}

/// Prints an error with all its sources, for a log.
pub struct Chain<'e>(pub &'e (dyn error::Error + 'static));

impl fmt::Display for Chain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)?;
        std::iter::successors(self.0.source(), |error| error.source())
            .try_for_each(|source| write!(f, ": {source}"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ErrorDetails { kind, position, message, source } = &*self.0;
        f.debug_struct("Error")
            .field("kind", kind)
            .field("position", position)
            .field("message", message)
            .field("source", source)
            .finish()
    }
}

impl error::Error for Error {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let cause = error.0.source.as_ref().and_then(|source| source.downcast_ref::<Self>());
        Self::new(cause.map_or(io::ErrorKind::Other, Self::kind), error)
    }
}

/// `text` in quotes for a message, cut short if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
