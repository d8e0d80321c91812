//! A request's body in pieces, and why one may be refused.

use std::time::Duration;

use axum::body::{Body, BodyDataStream};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use futures_util::StreamExt;

/// A sender chooses how small its pieces are. Joining them keeps the work for each byte low.
const PIECE: usize = 64 << 10;

/// Why a request is no form that can be read.
pub(super) enum Rejection {
    NotAForm,
    NotUtf8,
    Broken,
    TooLarge,
    TooSlow,
    #[cfg(feature = "multipart")]
    NotStored(std::io::Error),
    #[cfg(not(feature = "multipart"))]
    NoMultipart,
}

impl IntoResponse for Rejection {
    fn into_response(self) -> Response {
        match self {
            Self::NotAForm => (StatusCode::UNSUPPORTED_MEDIA_TYPE, "This takes a form, in UTF-8"),
            Self::NotUtf8 => (StatusCode::BAD_REQUEST, "The form is not in UTF-8"),
            Self::Broken => (StatusCode::BAD_REQUEST, "The form is damaged or incomplete"),
            Self::TooLarge => (StatusCode::PAYLOAD_TOO_LARGE, "The form is too large"),
            Self::TooSlow => (StatusCode::REQUEST_TIMEOUT, "The form took too long to arrive"),
            #[cfg(feature = "multipart")]
            Self::NotStored(cause) => {
                log::error!(target: "spacebars", "an upload could not be stored: {cause}");
                (StatusCode::INTERNAL_SERVER_ERROR, "Internal Server Error")
            }
            #[cfg(not(feature = "multipart"))]
            Self::NoMultipart => {
                log::warn!(
                    target: "spacebars",
                    "refused a form that was sent as multipart/form-data; to read those, turn on \
                     the feature `multipart` of spacebars"
                );
                (StatusCode::UNSUPPORTED_MEDIA_TYPE, "This takes no files")
            }
        }
        .into_response()
    }
}

pub(super) struct Pieces {
    /// Absent once it has ended.
    stream: Option<BodyDataStream>,
    deadline: Duration,
}

impl Pieces {
    pub fn new(body: Body, deadline: Duration) -> Self {
        Self { stream: Some(body.into_data_stream()), deadline }
    }

    /// Nothing at the end.
    pub async fn next(&mut self) -> Result<Option<Vec<u8>>, Rejection> {
        let deadline = self.deadline;
        let gather = async {
            let mut piece = Vec::new();
            while let Some(stream) = self.stream.as_mut().filter(|_| piece.len() < PIECE) {
                match stream.next().await {
                    Some(more) => piece.extend_from_slice(&more.map_err(|_| Rejection::Broken)?),
                    None => self.stream = None,
                }
            }
            Ok(Some(piece).filter(|piece| !piece.is_empty()))
        };
        tokio::time::timeout(deadline, gather).await.map_err(|_| Rejection::TooSlow)?
    }

    pub async fn all(mut self, limit: usize) -> Result<Vec<u8>, Rejection> {
        let mut all = Vec::new();
        while let Some(piece) = self.next().await? {
            if all.len() + piece.len() > limit {
                return Err(Rejection::TooLarge);
            }
            all.extend(piece);
        }
        Ok(all)
    }
}

/// A name or a value as a script would have read it. Browsers submit a line break as CRLF.
pub(super) fn text(bytes: Vec<u8>) -> Result<String, Rejection> {
    let text = String::from_utf8(bytes).map_err(|_| Rejection::NotUtf8)?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n") } else { text })
}
