//! Templates as axum's responses, and layers that provide values to them.

use std::any::Any;
use std::pin::Pin;
use std::sync::Arc;

use axum::extract::{FromRequestParts, Request};
use axum::http::request::Parts;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{FromFnLayer, Next, from_fn};
pub use axum::response::{IntoResponse, Response as AxumResponse};

use super::Reply;
use super::policy::{Policy, provided_nonce};
use crate::provided::AnyValue;
use crate::{InlineTemplate, Nonce, Provided, ProvidedValues, Template};

impl IntoResponse for Reply {
    fn into_response(self) -> AxumResponse {
        let status = if self.is_ok { StatusCode::OK } else { StatusCode::INTERNAL_SERVER_ERROR };
        let content_type = HeaderValue::from_static(self.content_type);
        (status, [(header::CONTENT_TYPE, content_type)], self.body).into_response()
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

type Answer = Pin<Box<dyn Future<Output = AxumResponse> + Send>>;
type Layer<F> = FromFnLayer<F, (), (Request,)>;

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
