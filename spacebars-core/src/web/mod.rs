//! Templates as the responses of web frameworks, and the middleware that provides values to them.

use spacebars_shared::media::Media;

use crate::template::with_own_values;
use crate::{Error, Template, dev_tools};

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
        Self::made_from(template, || template.render())
    }

    /// The reply for `template`, with the text that `render` makes of it.
    pub fn made_from(
        template: &(impl Template + ?Sized),
        render: impl FnOnce() -> Result<String, Error>,
    ) -> Self {
        let reply = || Self::new(render(), template.__about().media);
        if dev_tools::installed().is_some() { with_own_values(template, reply) } else { reply() }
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

// These follow the macro, which they use.
#[cfg(feature = "actix-web")]
pub mod for_actix;
#[cfg(feature = "axum")]
pub mod for_axum;
mod policy;
