//! Templates as axum's responses, and layers that provide values to them.

use std::any::Any;
use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use axum::Router;
use axum::body::Body;
use axum::extract::{FromRequestParts, OriginalUri, Request};
use axum::http::request::Parts;
use axum::http::{Extensions, HeaderValue, StatusCode, Uri, header};
use axum::middleware::{FromFnLayer, Next, from_fn};
pub use axum::response::{IntoResponse, Response as AxumResponse};
use axum::routing::get;

use super::body::StreamedBody;
use super::keep::kept;
use super::policy::{Policy, provided_nonce};
use super::{FromTemplate, PageAnswer, Reply, UNBUFFERED, keep_any, script};
use crate::provided::AnyValue;
use crate::template::KeptPage;
use crate::{InlineTemplate, Nonce, Only, Provided, ProvidedValues, Template};

impl IntoResponse for Reply {
    fn into_response(self) -> AxumResponse {
        let status = if self.is_ok { StatusCode::OK } else { StatusCode::INTERNAL_SERVER_ERROR };
        let content_type = HeaderValue::from_static(self.content_type);
        marked((status, [(header::CONTENT_TYPE, content_type)], self.body).into_response())
    }
}

/// Only the server of live pages reads the mark, so others do not pay for it.
fn marked(mut response: AxumResponse) -> AxumResponse {
    if cfg!(feature = "recording") {
        response.extensions_mut().insert(FromTemplate);
    }
    response
}

/// What the derive's `IntoResponse` calls.
pub fn axum_response(template: impl Template) -> AxumResponse {
    respond(template, keep_any)
}

/// What that calls for a type with parameters that holds a `Later`.
pub fn axum_stream(template: impl Template + Send + 'static) -> AxumResponse {
    respond(template, |template| Some(kept(template)))
}

fn respond<T: Template>(template: T, keep: fn(T) -> Option<KeptPage>) -> AxumResponse {
    let prefix = SCRIPT_PREFIX.try_with(Clone::clone).ok().flatten();
    let address =
        prefix.map(|prefix| move || format!("{prefix}{}?{}", script::PATH, *script::QUERY));
    PageAnswer::of(template, keep, address.as_ref().map(|address| address as _)).into_response()
}

/// The response for `template`, whose text goes through `finish` once all its values have come.
pub fn finished_response(
    template: impl Template,
    finish: impl FnOnce(String) -> String + Send + Unpin + 'static,
) -> AxumResponse {
    match PageAnswer::of(template, keep_any, None) {
        PageAnswer::Whole(reply) if reply.is_ok => {
            Reply { body: finish(reply.body), ..reply }.into_response()
        }
        PageAnswer::Whole(reply) => reply.into_response(),
        PageAnswer::Streamed(content_type, body) => {
            let body = Gathered { body, text: String::new(), finish: Some(finish) };
            marked(
                ([(header::CONTENT_TYPE, content_type)], Body::from_stream(body)).into_response(),
            )
        }
    }
}

/// A streamed body as one piece.
struct Gathered<F> {
    body: StreamedBody,
    text: String,
    finish: Option<F>,
}

impl<F: FnOnce(String) -> String + Unpin> futures_core::Stream for Gathered<F> {
    type Item = io::Result<String>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let Self { body, text, finish } = self.get_mut();
        while let Some(piece) = std::task::ready!(body.poll(context)) {
            text.push_str(&piece.inspect_err(|_| *finish = None)?);
        }
        Poll::Ready(finish.take().map(|finish| Ok(finish(std::mem::take(text)))))
    }
}

impl IntoResponse for PageAnswer {
    fn into_response(self) -> AxumResponse {
        match self {
            Self::Whole(reply) => reply.into_response(),
            Self::Streamed(content_type, body) => {
                let headers =
                    [(header::CONTENT_TYPE.as_str(), content_type), UNBUFFERED, script::VARY];
                marked((headers, Body::from_stream(body)).into_response())
            }
        }
    }
}

impl futures_core::Stream for StreamedBody {
    type Item = io::Result<String>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.get_mut().poll(context)
    }
}

tokio::task_local! {
    /// What comes before the script's own path, if this request's page may use the script.
    static SCRIPT_PREFIX: Option<String>;
}

/// Serves the script by which the streamed pages of `routes` show `@pending`, and replace it later.
/// Without this they are sent in order.
///
/// Call it after adding the routes. The address is `/spacebars-later.js` within `routes`.
///
/// ```
/// let routes: axum::Router = spacebars::for_axum::with_later_script(axum::Router::new());
/// ```
pub fn with_later_script<S: Clone + Send + Sync + 'static>(routes: Router<S>) -> Router<S> {
    let announce = |request: Request, next: Next| {
        let header = |name: &str| request.headers().get(name).map(HeaderValue::as_bytes);
        let prefix = router_prefix(request.uri(), request.extensions());
        let prefix = prefix.filter(|_| script::is_for_document(header)).map(str::to_owned);
        SCRIPT_PREFIX.scope(prefix, next.run(request))
    };
    let serve = async |uri: Uri| {
        let keep = script::cache_control(uri.query().unwrap_or_default());
        let headers = [(header::CONTENT_TYPE, script::CONTENT_TYPE), (header::CACHE_CONTROL, keep)];
        (headers, script::SCRIPT)
    };
    routes.layer(from_fn(announce)).route(script::PATH, get(serve))
}

/// What the routers around the current one have taken off a request's path. Nothing if an address
/// that starts so would name another site.
pub fn router_prefix<'r>(uri: &Uri, extensions: &'r Extensions) -> Option<&'r str> {
    let whole = extensions.get::<OriginalUri>().map_or("", |uri| uri.path());
    let prefix = whole.strip_suffix(uri.path()).unwrap_or(whole).trim_end_matches('/');
    Some(prefix).filter(|prefix| !prefix.starts_with("//") && !prefix.starts_with("/\\"))
}

macro_rules! respond {
    ([$($generics:tt)*] $template:ty) => {
        impl<$($generics)*> IntoResponse for $template where Self: Template {
            fn into_response(self) -> AxumResponse {
                axum_response(self)
            }
        }
    };
}

for_own_templates!(respond);

pub(super) type Answer = Pin<Box<dyn Future<Output = AxumResponse> + Send>>;
pub(super) type Layer<F> = FromFnLayer<F, (), (Request,)>;

async fn run_with(value: AnyValue, request: Request, next: Next) -> AxumResponse {
    ProvidedValues::current().with_shared(value).around(next.run(request)).await
}

/// A layer that provides `value` to every handler under it, and to their live views.
///
/// ```
/// use axum::{Router, routing::get};
///
/// struct Currency(&'static str);
///
/// let routes: Router = Router::new()
///     .route("/", get(async || spacebars::provided::<Currency>().unwrap().0))
///     .layer(spacebars::for_axum::provide(Currency("NOK")));
/// ```
pub fn provide<T: Any + Send + Sync>(
    value: T,
) -> Layer<impl Fn(Request, Next) -> Answer + Clone + Send + Sync> {
    let value: AnyValue = Arc::new(value);
    from_fn(move |request, next| Box::pin(run_with(value.clone(), request, next)) as Answer)
}

/// A layer that runs the extractor `T` on each request, and provides its result. Its rejection is
/// the answer. `state` is what the extractor is given, or `()`.
///
/// For a value that only some requests have, or for several values, write a middleware with
/// [`ProvidedValues::around`].
///
/// ```
/// use axum::Router;
/// use axum::extract::FromRequestParts;
/// use axum::http::{StatusCode, request::Parts};
///
/// struct Tenant(String);
///
/// impl<S: Sync> FromRequestParts<S> for Tenant {
///     type Rejection = StatusCode;
///
///     async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, StatusCode> {
///         let host = parts.headers.get("host").and_then(|host| host.to_str().ok());
///         Ok(Self(host.ok_or(StatusCode::BAD_REQUEST)?.to_owned()))
///     }
/// }
///
/// let layer = spacebars::for_axum::provide_extracted::<Tenant, _>(());
/// let routes: Router = Router::new().layer(layer);
/// ```
pub fn provide_extracted<T, S>(
    state: S,
) -> Layer<impl Fn(Request, Next) -> Answer + Clone + Send + Sync>
where
    T: FromRequestParts<S> + Any + Send + Sync,
    S: Clone + Send + Sync + 'static,
{
    from_fn(move |request: Request, next| {
        let state = state.clone();
        Box::pin(async move {
            let (mut parts, body) = request.into_parts();
            let value = match T::from_request_parts(&mut parts, &state).await {
                Ok(value) => value,
                Err(rejection) => return rejection.into_response(),
            };
            run_with(Arc::new(value), Request::from_parts(parts, body), next).await
        }) as Answer
    })
}

/// A layer that provides a new [`Nonce`] for each request, and sends `policy` as the
/// `Content-Security-Policy` with that in place of `{nonce}`.
///
/// A response that has its own policy keeps it.
///
/// ```
/// let policy = "script-src 'nonce-{nonce}' 'strict-dynamic'; object-src 'none'; base-uri 'none'";
/// let routes: axum::Router =
///     axum::Router::new().layer(spacebars::for_axum::content_security_policy(policy));
/// ```
///
/// # Panics
///
/// If `policy` has no `'nonce-{nonce}'`, or cannot be a header.
#[track_caller]
pub fn content_security_policy(
    policy: &str,
) -> Layer<impl Fn(Request, Next) -> Answer + Clone + Send + Sync + use<>> {
    let policy = Policy::new(policy);
    from_fn(move |request, next| Box::pin(run_under(policy.clone(), request, next)) as Answer)
}

async fn run_under(policy: Policy, request: Request, next: Next) -> AxumResponse {
    let Some((nonce, text)) = policy.with_new_nonce() else {
        return StatusCode::INTERNAL_SERVER_ERROR.into_response();
    };
    let mut response = run_with(Arc::new(nonce), request, next).await;
    // After a 304 the browser shows the page that it has, which needs the policy that it came with.
    if response.status() != StatusCode::NOT_MODIFIED
        && let Ok(text) = HeaderValue::try_from(text)
    {
        response.headers_mut().entry(header::CONTENT_SECURITY_POLICY).or_insert(text);
    }
    response
}

/// The provided nonce. Without one the answer is 500.
impl<S: Sync> FromRequestParts<S> for Nonce {
    type Rejection = StatusCode;

    async fn from_request_parts(_: &mut Parts, _: &S) -> Result<Self, StatusCode> {
        provided_nonce().ok_or(StatusCode::INTERNAL_SERVER_ERROR)
    }
}
