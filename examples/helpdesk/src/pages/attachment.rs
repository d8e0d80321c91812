//! Hands out a file. It is never shown in place, since a visitor's HTML would run as this site.

use axum::extract::State;
use axum::http::header::{CONTENT_DISPOSITION, X_CONTENT_TYPE_OPTIONS};
use axum::response::IntoResponse;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::Id;
use crate::desk::Desk;
use crate::error::NoPage;
use crate::user::User;

pub async fn download(
    _: User,
    State(desk): State<Desk>,
    Id(id): Id,
) -> Result<impl IntoResponse, NoPage> {
    let (name, content) = desk.attachment(id).await?.ok_or(NoPage::NotFound)?;
    let disposition =
        format!("attachment; filename*=UTF-8''{}", utf8_percent_encode(&name, NON_ALPHANUMERIC));
    Ok((
        [(CONTENT_DISPOSITION, disposition), (X_CONTENT_TYPE_OPTIONS, "nosniff".to_owned())],
        content,
    ))
}
