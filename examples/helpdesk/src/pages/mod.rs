//! One module for each page: its handler, its view and the view's actions.

pub mod activity;
pub mod attachment;
pub mod list;
pub mod new;
pub mod report;
pub mod sign_in;
pub mod ticket;

use axum::extract::{FromRequestParts, Path};
use axum::http::request::Parts;

use crate::error::NoPage;

/// The number in a page's path. For anything else there is no such page.
pub struct Id(pub i64);

impl<S: Send + Sync> FromRequestParts<S> for Id {
    type Rejection = NoPage;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, NoPage> {
        let path = Path::from_request_parts(parts, state).await;
        path.map(|Path(id)| Self(id)).map_err(|_| NoPage::NotFound)
    }
}
