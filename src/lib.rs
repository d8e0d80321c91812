//! Meteor's Spacebars, and Handlebars with it, compiled to Rust.
//!
//! Broken HTML and misspelt names are compile errors, every value is escaped for the place where
//! it lands, and the same template can keep a page up to date in the browser.
//!
//! ```
//! use spacebars::Template;
//!
//! struct Item {
//!     name: &'static str,
//!     url: &'static str,
//! }
//!
//! #[derive(Template)]
//! #[template(source = r#"{{#each items}}<a href="{{url}}">{{name}}</a>{{/each}}"#)]
//! struct Menu {
//!     items: Vec<Item>,
//! }
//!
//! let menu = Menu { items: vec![Item { name: "Tea & cake", url: "javascript:alert(1)" }] };
//! assert_eq!(menu.render()?, r#"<a href="about:invalid">Tea &amp; cake</a>"#);
//! # Ok::<(), spacebars::Error>(())
//! ```
//!
//! Start with the [guide](manual::guide), the [`manual`], or with the [derive](macro@Template) and
//! its options.
//!
//! | Feature | Gives |
//! |---|---|
//! | `serde` (default) | `serde_json::Value` as data, and any `Serialize` value in scripts |
//! | `dates` | The `formatdate` helper |
//! | `fluent` | Translations that the compiler checks |
//! | `live` | Views and patches, and with `axum` pages that update themselves and answer events |
//! | `cookies` | Live actions that set cookies, as for signing in. It turns on `live` and `axum` |
//! | `forms`, `multipart` | An axum extractor for plain forms, and for those with files |
//! | `registry` | Templates that are loaded while the program runs |
//! | `reload` | Debug builds show edits to template files without a rebuild |
//! | `axum`, `actix-web` | Templates as responses, and middleware that provides values to them |
//!
//! An item that needs a feature says so in its first line.

#[doc(hidden)]
pub mod __private;
pub mod manual;

/// Puts items behind features, and says so at the start of their documentation.
macro_rules! with_features {
    ($features:meta, $words:literal; $($item:item)*) => {$(
        #[cfg($features)]
        #[doc = concat!("*Needs ", $words, ".*")]
        $item
    )*};
}

with_features! {
    feature = "serde", "the feature `serde`";
    pub use spacebars_core::to_context;
}

with_features! {
    any(feature = "axum", feature = "actix-web"), "the feature `axum` or `actix-web`";
    pub use spacebars_core::web::StreamLimit;
}

with_features! {
    feature = "fluent", "the feature `fluent`";
    pub use spacebars_core::fluent::{Language, Translations};
}

/// *Needs the feature `fluent`.* The [`Translations`] of the crate's `templates/locales`.
///
/// ```
/// let translations = spacebars::translations!();
/// assert_eq!(translations.negotiate("da, nb-NO;q=0.8").unwrap().as_str(), "nb");
/// ```
#[cfg(feature = "fluent")]
pub use spacebars_macros::translations;

/// *Needs the feature `dates`.* The clock that `formatdate` reads for `'friendly'`.
#[cfg(feature = "dates")]
pub mod dates {
    with_features! {
        feature = "dates", "the feature `dates`";
        pub use spacebars_core::dates::with_now;
    }
}

/// *Needs the feature `axum`.* Layers that provide values to every handler under them.
#[cfg(feature = "axum")]
pub mod for_axum {
    with_features! {
        feature = "axum", "the feature `axum`";
        pub use spacebars_core::web::for_axum::{
            content_security_policy, provide, provide_extracted, with_later_script,
        };
    }
    with_features! {
        feature = "fluent", "the features `axum` and `fluent`";
        pub use spacebars_core::web::languages::choose_language;
    }
}

/// *Needs the feature `actix-web`.* Middleware that provides values to every handler under it.
#[cfg(feature = "actix-web")]
pub mod for_actix {
    with_features! {
        feature = "actix-web", "the feature `actix-web`";
        pub use spacebars_core::web::for_actix::{
            content_security_policy, later_script, provide, provide_extracted,
        };
    }
}

pub use spacebars_core::{
    AsValue, Attributes, Block, Error, ErrorKind, Escaped, Fragment, InlineTemplate, Later, Lookup,
    Nonce, Only, Provided, ProvidedValues, SafeString, Template, TrustedScript, TrustedStyle,
    TrustedUrl, Truthy, Value, Variables, escape, provided,
};

/// Compiles a template, with this type as its data.
///
/// ```
/// use spacebars::Template;
///
/// #[derive(Template)]
/// #[template(source = "<h1>{{pageTitle}}</h1>")]
/// struct Page<'a> {
///     page_title: &'a str,
/// }
///
/// assert_eq!(Page { page_title: "Tides" }.render()?, "<h1>Tides</h1>");
/// # Ok::<(), spacebars::Error>(())
/// ```
///
/// The data of a newtype, such as `struct Mail(serde_json::Value)`, is its field. The derive also
/// implements `Display` and, with their features, axum's `IntoResponse` and actix-web's
/// `Responder`.
///
/// | Option | Meaning |
/// |---|---|
/// | `path = "shop.html"` | A file under the crate's `templates/`, or a folder of Meteor files. `concat!` and `env!` work, for a build script's file |
/// | `source = "..."` | The text itself |
/// | `name = "row"` | Render one `<template name>` or inline partial of the file |
/// | `dialect = "spacebars"` or `"handlebars"` | By default Handlebars for `.hbs` and `.handlebars`, else Spacebars |
/// | `check_balance = false` | Let elements stay open, or close in another block. Values are still escaped by context |
/// | `check_html = false` | Handlebars only: do not read the text as HTML, and escape every value alike |
/// | `escape = "none"` | Handlebars only: the output is plain text. Implies `check_html = false` |
/// | `whitespace = "strip"` | Drop line breaks that only lay out markup |
/// | `helpers(site_name, "_" = translate)` | Helpers that are called without arguments, or by another name |
/// | `dynamic(one, two)` | The templates that a dynamic inclusion may choose from |
/// | `component` | Also declare a helper, named in snake case, that takes the fields as arguments |
/// | `slots(column(label: &str) as \|&Row\|)` | For a component's slot, the types of a fill's arguments and of the values that it is handed |
/// | `response = false` | Implement no `IntoResponse` or `Responder`, so that you can |
/// | `crate = path` | Where to find this crate if it is renamed or re-exported |
pub use spacebars_macros::Template;

/// Checks the tags and the HTML of a template file, or of every one under a folder.
///
/// The path starts at the crate's root. No types or helpers are needed, and every faulty file is
/// reported, so this is the first step in bringing an application over. What else a derive would
/// refuse is a warning. `dialect`, `check_balance`, `check_html` and `escape` may follow the path.
///
/// ```
/// spacebars::check!("templates/shop");
/// ```
pub use spacebars_macros::check;

/// Lets templates call a function. It stays an ordinary function.
///
/// ```
/// #[spacebars::helper]
/// fn price(cents: i64, currency: Option<&str>) -> String {
///     format!("{}.{:02} {}", cents / 100, cents % 100, currency.unwrap_or("EUR"))
/// }
///
/// let page = spacebars::template!(r#"{{price 250}}, {{price 99 currency="NOK"}}"#);
/// assert_eq!(page.render()?, "2.50 EUR, 0.99 NOK");
/// # Ok::<(), spacebars::Error>(())
/// ```
///
/// Templates find it wherever the function is in scope. With `#[helper(global)]` or
/// `#[helper(global = "name")]`, every template of the crate finds it. `crate = path` names a
/// renamed crate. The [manual](manual::helpers) lists the kinds of parameters and results.
pub use spacebars_macros::helper;

/// Makes every function of a template's `impl` block a helper of that template, in all contexts.
///
/// ```
/// use spacebars::Template;
///
/// #[derive(Template)]
/// #[template(source = "{{#each prices}}{{gross this}} {{/each}}")]
/// struct Offer {
///     prices: Vec<u32>,
///     tax: f64,
/// }
///
/// #[spacebars::helpers]
/// impl Offer {
///     fn gross(&self, net: f64) -> f64 {
///         net * (1.0 + self.tax)
///     }
/// }
///
/// assert_eq!(Offer { prices: vec![8, 10], tax: 0.25 }.render()?, "10 12.5 ");
/// # Ok::<(), spacebars::Error>(())
/// ```
///
/// With `#[helpers(template = "row")]`, only the tags that are written in the template `row` see
/// them.
pub use spacebars_macros::helpers;

/// Compiles a template in place, and gives an [`InlineTemplate`].
///
/// Its data is the variables in scope and any named values, or else one positional value.
/// Variables are borrowed, as in `format!`. It takes the [derive's options](macro@Template).
///
/// ```
/// use spacebars::template;
///
/// let (name, pair) = ("Ines", (3, 4));
/// assert_eq!(template!("<b>{{name}}</b>").render()?, "<b>Ines</b>");
/// assert_eq!(template!("{{name}}: {{n}}", n = 1 + 1).render()?, "Ines: 2");
/// assert_eq!(template!("{{[0]}}×{{[1]}}", pair).render()?, "3×4");
/// assert_eq!(template!("{{n}}", dialect = "handlebars", n = false).render()?, "false");
/// # Ok::<(), spacebars::Error>(())
/// ```
///
/// `name = "row"` is the option if the text has a template of that name, and otherwise a value.
pub use spacebars_macros::template;

/// *Needs the feature `live`.* Pages that update themselves and answer events.
///
/// The manual starts on them at [Live pages](manual::live).
///
/// ```
/// use spacebars::Template;
/// use spacebars::live::View;
///
/// #[derive(Template)]
/// #[template(source = "<p>Seats left: {{seats}}</p>")]
/// struct Seats {
///     seats: u32,
/// }
///
/// let mut view = View::new(&Seats { seats: 12 })?;
/// assert!(view.update(&Seats { seats: 12 })?.is_empty());
/// let patch = view.update(&Seats { seats: 11 })?;
/// assert!(patch.as_str().contains("11") && !patch.as_str().contains("Seats"));
/// # Ok::<(), spacebars::Error>(())
/// ```
#[cfg(feature = "live")]
pub mod live {
    with_features! {
        feature = "live", "the feature `live`";
        pub use spacebars_core::value::key::Keyed;
        pub use spacebars_live::{
            Action, CLIENT, Callback, Child, Cookie, Input, Invalid, NotTaken, Offloaded, Patch, Rows,
            SameSite, Sender, Tab, Target, Tracked, Upload, View, Visitor,
        };
    }
    with_features! {
        feature = "serde", "the features `live` and `serde`";
        pub use spacebars_live::{FieldProblem, Rules, Wording};
    }
    with_features! {
        feature = "axum", "the features `live` and `axum`";
        pub use spacebars_live::{
            Flash, Job, JobResult, Live, Presence, Shared, Source, client, end_pages, events,
            limit_connections, limit_uploads, route, shutdown, with_script,
        };
    }
    with_features! {
        feature = "cookies", "the feature `cookies`";
        pub use spacebars_live::set_cookie_secret;
    }

    /// *Needs the feature `live`.* Implements [`Keyed`](trait@Keyed) from the fields marked
    /// `#[key]`, or else from `_id` or `id`.
    ///
    /// ```
    /// #[derive(spacebars::live::Keyed)]
    /// struct Ship {
    ///     #[key]
    ///     call_sign: String,
    ///     delay: u32,
    /// }
    /// ```
    pub use spacebars_macros::Keyed;
}

/// *Needs the feature `forms`.* Forms that a browser submits by itself, read as live ones are.
///
/// The manual has them under [Plain forms](manual::live_forms#plain-forms).
#[cfg(feature = "forms")]
pub mod forms {
    with_features! {
        feature = "forms", "the feature `forms`";
        pub use spacebars_live::{
            Cookie, Entered, FieldProblem, FormLimits, Input, Invalid, Rules, SameSite, Submitted,
            Wording, Zone,
        };
    }
    with_features! {
        feature = "multipart", "the feature `multipart`";
        pub use spacebars_live::{Upload, limit_uploads};
    }
}

with_features! {
    feature = "registry", "the feature `registry`";
    pub use spacebars_interpreter::registry::Registry;
}

/// *Needs the feature `registry`.* What a [`Registry`] takes and gives.
///
/// The manual has a page on [loaded templates](manual::loaded).
#[cfg(feature = "registry")]
pub mod registry {
    with_features! {
        feature = "registry", "the feature `registry`";
        pub use spacebars_interpreter::registry::{Call, Helper, Limits, Options};
    }
}
