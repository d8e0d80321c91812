//! Templates as the responses of web frameworks, and the middleware that provides values to them.

use spacebars_shared::media::Media;

pub use self::body::StreamLimit;
use self::body::StreamedBody;
use crate::error::ErrorInternals;
use crate::regions::stream::{FirstRender, PageStream};
use crate::status::Status;
use crate::template::{KeptPage, render_with, with_own_values};
use crate::{Error, ProvidedValues, Template, dev_tools, escape, nonce};

fn content_type(media: Media) -> &'static str {
    match media {
        Media::Html => "text/html; charset=utf-8",
        Media::Xml => "application/xml; charset=utf-8",
        Media::Svg => "image/svg+xml; charset=utf-8",
        Media::Text => "text/plain; charset=utf-8",
    }
}

/// In a response's extensions, says that a template has made it. Other HTML may be anyone's.
#[derive(Clone, Copy)]
pub struct FromTemplate;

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

    /// The reply for `template`, which has been `rendered`.
    fn made_from(template: &impl Template, rendered: Result<String, Error>) -> Self {
        let reply = || Self::new(rendered, template.__about().media);
        if dev_tools::installed().is_some() { with_own_values(template, reply) } else { reply() }
    }
}

/// Asks nginx not to gather a streamed body before passing it on.
const UNBUFFERED: (&str, &str) = ("x-accel-buffering", "no");

const NOT_KEPT: &str = "a page that streams is kept after its handler returns, so it must be a \
    derived struct that owns its data and is `Send`; under `provide` or `only` or in a `Box`, it \
    can have no lifetime or type parameter either. Or wait for all of it, with `render_async`";

/// What a handler's page has led to.
enum PageAnswer {
    Whole(Reply),
    Streamed(&'static str, StreamedBody),
}

impl PageAnswer {
    /// `keep` is called if a value is not ready. `script` gives the address of `later.js`, if that
    /// is served and the client would run it.
    #[inline]
    fn of<T: Template>(
        template: T,
        keep: fn(T) -> Option<KeptPage>,
        script: Option<&dyn Fn() -> String>,
    ) -> Self {
        let media = template.__about().media;
        let script = script.filter(|_| media == Media::Html);
        let status = Status::of_stream(script.is_some());
        let own = || template.__provided(ProvidedValues::current());
        let attributes = |address: &dyn Fn() -> String| {
            // With `data-sb-own`, the script does not keep its page from being swapped.
            let nonce = own().during(nonce::attribute);
            format!(" src=\"{}\" data-sb-own{nonce}", escape(&address()))
        };
        let started = render_with(&template, &status)
            .and_then(|text| PageStream::start(text, &status, &|| script.map(attributes)));
        let whole = match started {
            Ok(FirstRender::Streaming(stream)) => {
                let own = own();
                return Self::streamed(stream, keep(template), media, &own);
            }
            Ok(FirstRender::Whole(text)) => Ok(text),
            Err(error) => Err(error),
        };
        Self::Whole(Reply::made_from(&template, whole))
    }

    fn streamed(
        stream: Box<PageStream>,
        page: Option<KeptPage>,
        media: Media,
        own: &ProvidedValues,
    ) -> Self {
        match page {
            Some(page) => {
                Self::Streamed(content_type(media), StreamedBody::new(stream, page, media, own))
            }
            None => Self::Whole(Reply::new(Err(Error::data(NOT_KEPT)), media)),
        }
    }
}

/// Keeps `template` if its type says that it can be.
fn keep_any<T: Template>(template: T) -> Option<KeptPage> {
    Box::new(template).__keep()
}

/// Calls `$implement` for each template type that has no derive.
macro_rules! for_own_templates {
    ($implement:ident) => {
        $implement!([F] InlineTemplate<F>);
        $implement!([T] Provided<T>);
        $implement!([T] Only<T>);
        $implement!([] Box<dyn Template + '_>);
        $implement!([] Box<dyn Template + Send + '_>);
        $implement!([] Box<dyn Template + Send + Sync + '_>);
    };
}

mod body;
// These follow the macro, which they use.
#[cfg(feature = "actix-web")]
pub mod for_actix;
#[cfg(feature = "axum")]
pub mod for_axum;
pub mod keep;
#[cfg(all(feature = "axum", feature = "fluent"))]
pub mod languages;
mod policy;
mod script;
