//! Live views over axum.

mod app;
mod attach;
mod credentials;
mod directory;
mod early;
mod edits;
mod ending;
mod feed;
mod first_page;
mod flash;
mod message;
mod origin;
mod page;
mod parked;
mod receiving;
mod reply;
mod routes;
mod runtime;
mod script;
mod session;
mod socket;
mod stream;
mod terms;
mod ticket;

pub use self::app::Live;
pub use self::directory::end_pages;
pub use self::ending::shutdown;
pub use self::flash::Flash;
pub use self::routes::{client, route, with_script};
pub use self::runtime::{limit_connections, limit_uploads};
pub use self::stream::events;
