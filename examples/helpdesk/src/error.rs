//! What can go wrong, and what a visitor is told of it.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use spacebars::Template;

use crate::kit::*;
use crate::words::words;

/// An action's error. An `Invalid` inside it is shown beside its fields, and any other is logged.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Why there is no page.
#[derive(Debug)]
pub enum NoPage {
    NotFound,
    /// A form has come without the token of the page that showed it.
    Forged,
    Failed(Failure),
}

impl From<Failure> for NoPage {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

#[derive(Template)]
#[template(path = "no_page.html")]
struct Apology {
    title: String,
    advice: String,
}

impl IntoResponse for NoPage {
    fn into_response(self) -> Response {
        let (status, title, advice) = match self {
            Self::NotFound => (
                StatusCode::NOT_FOUND,
                words!(r#"{{t "not-found"}}"#),
                words!(r#"{{t "not-found-advice"}}"#),
            ),
            Self::Forged => (
                StatusCode::FORBIDDEN,
                words!(r#"{{t "forged"}}"#),
                words!(r#"{{t "forged-advice"}}"#),
            ),
            Self::Failed(failure) => {
                log::error!("{failure}");
                (
                    StatusCode::INTERNAL_SERVER_ERROR,
                    words!(r#"{{t "failed"}}"#),
                    words!(r#"{{t "failed-advice"}}"#),
                )
            }
        };
        (status, Apology { title, advice }).into_response()
    }
}
