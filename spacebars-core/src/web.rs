//! Templates as the responses of web frameworks.

use spacebars_shared::media::Media;

use crate::{Error, InlineTemplate, Provided, Template, dev_tools};

fn content_type(media: Media) -> &'static str {
    match media {
        Media::Html => "text/html; charset=utf-8",
        Media::Xml => "application/xml; charset=utf-8",
        Media::Svg => "image/svg+xml; charset=utf-8",
        Media::Text => "text/plain; charset=utf-8",
    }
}

/// A response in no framework's types.
pub struct Reply {
    is_ok: bool,
    content_type: &'static str,
    body: String,
}

impl Reply {
    /// An error may quote data or name files, so it goes to the log and not to the client.
    pub fn new(rendered: Result<String, Error>, media: Media) -> Self {
        match rendered {
            Ok(mut body)
                if media == Media::Html
                    && let Some(tools) = dev_tools::installed() =>
            {
                tools.finish_response(&mut body);
                Self { is_ok: true, content_type: content_type(media), body }
            }
            Err(error) if let Some(body) = dev_tools::error_page(&error) => {
                error.log();
                Self { is_ok: false, content_type: content_type(Media::Html), body }
            }
            Ok(body) => Self { is_ok: true, content_type: content_type(media), body },
            Err(error) => {
                error.log();
                Self {
                    is_ok: false,
                    content_type: content_type(Media::Text),
                    body: "Internal Server Error".to_owned(),
                }
            }
        }
    }

    fn of(template: &(impl Template + ?Sized)) -> Self {
        Self::new(template.render(), template.__about().media)
    }
}

/// Calls `$implement` for each template type that has no derive.
macro_rules! for_own_templates {
    ($implement:ident) => {
        $implement!([F] InlineTemplate<F>);
        $implement!([T] Provided<T>);
        $implement!([] Box<dyn Template + '_>);
        $implement!([] Box<dyn Template + Send + '_>);
        $implement!([] Box<dyn Template + Send + Sync + '_>);
    };
}

#[cfg(feature = "axum")]
pub(crate) mod for_axum {
    use axum::http::{StatusCode, header};
    pub use axum::response::{IntoResponse, Response as AxumResponse};

    use super::{InlineTemplate, Provided, Reply, Template};

    impl IntoResponse for Reply {
        fn into_response(self) -> AxumResponse {
            let status =
                if self.is_ok { StatusCode::OK } else { StatusCode::INTERNAL_SERVER_ERROR };
            (
                status,
                [(header::CONTENT_TYPE, header::HeaderValue::from_static(self.content_type))],
                self.body,
            )
                .into_response()
        }
    }

    /// What the derive's `IntoResponse` calls.
    pub fn axum_response(template: &impl Template) -> AxumResponse {
        Reply::of(template).into_response()
    }

    macro_rules! respond {
        ([$($generics:tt)*] $template:ty) => {
            impl<$($generics)*> IntoResponse for $template where Self: Template {
                fn into_response(self) -> AxumResponse {
                    axum_response(&self)
                }
            }
        };
    }

    for_own_templates!(respond);
}

#[cfg(feature = "actix-web")]
pub(crate) mod for_actix {
    pub use actix_web::body::BoxBody;
    pub use actix_web::{HttpRequest, HttpResponse, Responder};

    use super::{InlineTemplate, Provided, Reply, Template};

    /// What the derive's `Responder` calls.
    pub fn actix_response(template: &impl Template) -> HttpResponse {
        let Reply { is_ok, content_type, body } = Reply::of(template);
        let mut response =
            if is_ok { HttpResponse::Ok() } else { HttpResponse::InternalServerError() };
        response.content_type(content_type).body(body)
    }

    macro_rules! respond {
        ([$($generics:tt)*] $template:ty) => {
            impl<$($generics)*> Responder for $template where Self: Template {
                type Body = BoxBody;

                fn respond_to(self, _: &HttpRequest) -> HttpResponse {
                    actix_response(&self)
                }
            }
        };
    }

    for_own_templates!(respond);
}
