//! What an attribute's value can be taken for.

/// How an attribute's value is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Plain text.
    Text,
    /// One or more URLs.
    Url(UrlRule),
    /// An event handler of the browser's.
    Handler,
    /// A library's JavaScript that may as well be left out.
    Script(Host),
    /// A library's JavaScript whose value counts, so that `false` and `null` must be written.
    Expression(Host),
    /// JSON for htmx, or JavaScript after `js:`.
    Json,
    /// The events of `hx-trigger`, with JavaScript between brackets.
    Trigger,
    /// CSS declarations.
    Style,
    /// A whole HTML document.
    Document,
}

/// Which URLs data may put in an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UrlRule {
    /// Any scheme that runs no script.
    Link,
    /// As `Link`, and not `js:`, which htmx runs.
    Request,
    /// No URL, but the text of `hx-confirm`, which htmx would run if it started with `js:` or
    /// `javascript:`.
    Confirm,
    /// As `Link`, and raster images as `data:` URLs.
    Image,
    /// As `Image`, for each URL of a list.
    ImageList,
    /// As `Link`, for each URL of a list.
    List,
    /// As `List`, for the values of an animation, which a `;` also separates, and which are mostly
    /// no URLs.
    Animated,
    /// As `Link`, for the URL after a delay.
    Refresh,
    /// As `Refresh`, in a `content` that is a refresh only if it reads as one.
    PossibleRefresh,
    /// Script is loaded from it, so data may not choose the origin.
    Resource,
}

/// What holds a piece of script or CSS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// An element, where character references mean nothing.
    Element,
    /// An attribute, which needs HTML escaping on top.
    Attribute,
    /// An attribute of JSON for htmx, whose own reader of that knows no `\"`.
    Htmx,
    /// A filter of `hx-trigger`. htmx looks for brackets and commas even inside its strings.
    Filter,
    /// An attribute of Datastar, which rewrites `$name` and `@name(` even inside strings.
    Datastar,
}
