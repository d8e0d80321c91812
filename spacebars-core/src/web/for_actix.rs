//! Templates as actix-web's responses, and middleware that provides values to them.

use std::any::Any;
use std::future::{Ready, ready};
use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

pub use actix_web::body::BoxBody;
use actix_web::body::{BodySize, MessageBody};
use actix_web::dev::{Payload, Service, ServiceRequest, ServiceResponse, Transform};
use actix_web::error::ErrorInternalServerError;
use actix_web::http::StatusCode;
use actix_web::http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, HeaderValue};
use actix_web::middleware::{Next, from_fn};
use actix_web::web::{Bytes, ServiceConfig, get};
use actix_web::{Error, FromRequest};
pub use actix_web::{HttpRequest, HttpResponse, Responder};

use super::body::StreamedBody;
use super::keep::kept;
use super::policy::{Policy, provided_nonce};
use super::{PageAnswer, Reply, UNBUFFERED, keep_any, script};
use crate::provided::AnyValue;
use crate::template::KeptPage;
use crate::{InlineTemplate, Nonce, Only, Provided, ProvidedValues, Template};

/// What the derive's `Responder` calls.
pub fn actix_response(template: impl Template, request: &HttpRequest) -> HttpResponse {
    respond(template, keep_any, request)
}

/// What that calls for a type with parameters that holds a `Later`.
pub fn actix_stream(
    template: impl Template + Send + 'static,
    request: &HttpRequest,
) -> HttpResponse {
    respond(template, |template| Some(kept(template)), request)
}

fn respond<T: Template>(
    template: T,
    keep: fn(T) -> Option<KeptPage>,
    request: &HttpRequest,
) -> HttpResponse {
    let header = |name: &str| request.headers().get(name).map(HeaderValue::as_bytes);
    let is_served = request.app_data::<ServesScript>().is_some();
    let address = || format!("{}?{}", script::PATH, *script::QUERY);
    let address = (is_served && script::is_for_document(header)).then_some(&address as _);
    response_of(PageAnswer::of(template, keep, address))
}

fn response_of(answer: PageAnswer) -> HttpResponse {
    match answer {
        PageAnswer::Whole(Reply { is_ok, content_type, body }) => {
            let status = if is_ok { StatusCode::OK } else { StatusCode::INTERNAL_SERVER_ERROR };
            HttpResponse::build(status).content_type(content_type).body(body)
        }
        PageAnswer::Streamed(content_type, body) => {
            let mut response = HttpResponse::Ok();
            response
                .content_type(content_type)
                .insert_header(UNBUFFERED)
                .insert_header(script::VARY);
            response.body(body)
        }
    }
}

impl MessageBody for StreamedBody {
    type Error = io::Error;

    fn size(&self) -> BodySize {
        BodySize::Stream
    }

    fn poll_next(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<io::Result<Bytes>>> {
        self.get_mut().poll(context).map_ok(Bytes::from)
    }
}

struct ServesScript;

/// Serves the script by which an application's streamed pages show `@pending`, and replace it
/// later. Without this they are sent in order.
///
/// Give it to the `App`, not to a scope. The address is `/spacebars-later.js`.
///
/// ```
/// let app = actix_web::App::new().configure(spacebars::for_actix::later_script);
/// ```
pub fn later_script(config: &mut ServiceConfig) {
    let serve = async |request: HttpRequest| {
        let keep = (CACHE_CONTROL, script::cache_control(request.query_string()));
        let mut response = HttpResponse::Ok();
        response.content_type(script::CONTENT_TYPE).insert_header(keep).body(script::SCRIPT)
    };
    config.app_data(ServesScript).route(script::PATH, get().to(serve));
}

macro_rules! respond {
    ([$($generics:tt)*] $template:ty) => {
        impl<$($generics)*> Responder for $template where Self: Template {
            type Body = BoxBody;

            fn respond_to(self, request: &HttpRequest) -> HttpResponse {
                actix_response(self, request)
            }
        }
    };
}

for_own_templates!(respond);

async fn run_with<B>(
    value: AnyValue,
    request: ServiceRequest,
    next: Next<B>,
) -> Result<ServiceResponse<B>, Error> {
    // `call` may do some of its work at once, so it too must be inside the future.
    ProvidedValues::current().with_shared(value).around(async { next.call(request).await }).await
}

/// Middleware that provides `value` to every handler under it.
///
/// ```
/// struct Currency(&'static str);
///
/// let app = actix_web::App::new().wrap(spacebars::for_actix::provide(Currency("NOK")));
/// ```
pub fn provide<T, S, B>(
    value: T,
) -> impl Transform<S, ServiceRequest, Response = ServiceResponse<B>, Error = Error, InitError = ()>
where
    T: Any + Send + Sync,
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    let value: AnyValue = Arc::new(value);
    from_fn(move |request, next| run_with(value.clone(), request, next))
}

/// Middleware that runs the extractor `T` on each request, and provides its result. Its error is
/// the answer.
///
/// For a value that only some requests have, or for several values, write a middleware with
/// [`ProvidedValues::around`].
///
/// ```
/// use actix_web::{App, dev::ConnectionInfo};
///
/// let app = App::new().wrap(spacebars::for_actix::provide_extracted::<ConnectionInfo, _, _>());
/// ```
pub fn provide_extracted<T, S, B>()
-> impl Transform<S, ServiceRequest, Response = ServiceResponse<B>, Error = Error, InitError = ()>
where
    T: FromRequest + Any + Send + Sync,
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    from_fn(|mut request: ServiceRequest, next: Next<B>| async move {
        let value = request.extract::<T>().await.map_err(Into::into)?;
        run_with(Arc::new(value), request, next).await
    })
}

/// Middleware that provides a new [`Nonce`] for each request, and sends `policy` as
/// the `Content-Security-Policy` with that in place of `{nonce}`.
///
/// A response that has its own policy keeps it.
///
/// ```
/// let policy = "script-src 'nonce-{nonce}' 'strict-dynamic'; object-src 'none'; base-uri 'none'";
/// let app = actix_web::App::new().wrap(spacebars::for_actix::content_security_policy(policy));
/// ```
///
/// # Panics
///
/// If `policy` has no `'nonce-{nonce}'`, or cannot be a header.
#[track_caller]
pub fn content_security_policy<S, B>(
    policy: &str,
) -> impl Transform<S, ServiceRequest, Response = ServiceResponse<B>, Error = Error, InitError = ()>
+ use<S, B>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    let policy = Policy::new(policy);
    from_fn(move |request, next| run_under(policy.clone(), request, next))
}

async fn run_under<B>(
    policy: Policy,
    request: ServiceRequest,
    next: Next<B>,
) -> Result<ServiceResponse<B>, Error> {
    let failure = || ErrorInternalServerError("Internal Server Error");
    let (nonce, text) = policy.with_new_nonce().ok_or_else(failure)?;
    let mut response = run_with(Arc::new(nonce), request, next).await?;
    // After a 304 the browser shows the page that it has, which needs the policy that it came with.
    if response.status() != StatusCode::NOT_MODIFIED
        && !response.headers().contains_key(CONTENT_SECURITY_POLICY)
    {
        response.headers_mut().insert(CONTENT_SECURITY_POLICY, HeaderValue::try_from(text)?);
    }
    Ok(response)
}

/// The provided nonce. Without one the answer is 500.
impl FromRequest for Nonce {
    type Error = Error;
    type Future = Ready<Result<Self, Error>>;

    fn from_request(_: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(provided_nonce().ok_or_else(|| ErrorInternalServerError("Internal Server Error")))
    }
}
