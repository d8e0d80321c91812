//! The manual. Its pages are the files under `docs/`, and every example in them is a test.

/// Declares a module for each page. Its examples are tested when the listed features are on.
macro_rules! pages {
    ($($name:ident: $path:literal, [$($feature:literal),*];)*) => {$(
        #[cfg(doc)]
        #[cfg_attr(not(doctest), doc = spacebars_macros::manual_page!($path))]
        #[cfg_attr(
            all(doctest, $(feature = $feature),*),
            doc = include_str!(concat!("../", $path))
        )]
        pub mod $name {}
    )*};
}

pages! {
    guide: "docs/guide.md", [];
    language: "docs/language.md", ["serde"];
    rust_types: "docs/rust-types.md", ["serde"];
    helpers: "docs/helpers.md", [];
    components: "docs/components.md", [];
    escaping: "docs/escaping.md", [];
    dates: "docs/dates.md", ["dates"];
    translations: "docs/translations.md", ["axum", "fluent"];
    web: "docs/web.md", ["cookies", "forms"];
    parts: "docs/parts.md", ["axum"];
    live: "docs/live.md", ["live", "axum", "serde"];
    live_forms: "docs/live-forms.md", ["live", "forms"];
    live_applications: "docs/live-applications.md", ["cookies", "serde"];
    live_navigation: "docs/live-navigation.md", ["live", "axum"];
    live_lists: "docs/live-lists.md", ["live", "axum"];
    live_deployment: "docs/live-deployment.md", ["live", "axum"];
    live_updates: "docs/live-updates.md", ["live", "axum"];
    loaded: "docs/loaded.md", ["registry"];
    errors: "docs/errors.md", [];
    editors: "docs/editors.md", [];
    reloading: "docs/reloading.md", [];
    limits: "docs/limits.md", [];
    performance: "docs/performance.md", [];
    from_askama: "docs/from-askama.md", [];
    from_meteor: "docs/from-meteor.md", [];
    from_handlebars: "docs/from-handlebars.md", ["serde"];
    changelog: "CHANGELOG.md", [];
}

#[cfg(all(doctest, feature = "live", feature = "axum"))]
#[doc = include_str!("../README.md")]
mod readme {}
