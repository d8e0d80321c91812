//! Live views over axum.

mod app;
mod attach;
mod carriers;
mod credentials;
mod directory;
mod document;
mod early;
mod edits;
mod feed;
mod first_page;
mod flash;
mod held;
mod hub;
mod message;
mod mirror;
mod origin;
mod page;
mod parked;
mod partly_read;
mod receiving;
mod recipient;
mod reply;
mod routes;
mod runtime;
mod script;
#[cfg(feature = "cookies")]
mod sealed;
mod session;
mod set_cookies;
mod socket;
mod sse;
mod stream;
mod swapping;
mod terms;
mod ticket;

pub use self::app::Live;
pub use self::flash::Flash;
pub use self::hub::{end_pages, limit_connections, shutdown};
pub use self::routes::{client, route, with_script};
#[cfg(feature = "cookies")]
pub use self::sealed::set_cookie_secret;
pub use self::stream::events;
