//! Proof in headless Chromium. Each test serves its own pages on loopback, and the page's script
//! posts its verdict back. `CHROMIUM` names the browser if it is not `chromium` on the path.

#![cfg(all(feature = "live", feature = "axum", feature = "serde"))]

/// Declares a test for each name, which passes that to its module's `check`.
macro_rules! cases {
    ($($name:ident)*) => {$(
        #[test]
        #[ignore = "needs Chromium"]
        fn $name() {
            check(stringify!($name));
        }
    )*};
}

mod actions;
mod beside;
#[path = "../support/browser.rs"]
mod browser;
mod chromium;
mod connections;
mod escaping;
mod growing;
mod libraries;
mod neighbours;
mod options;
mod pages;
mod patches;
mod policy;
#[path = "../support/random.rs"]
mod random;
mod streams;
mod tracked;
