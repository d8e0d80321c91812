//! Forms that a browser submits by itself.

mod both_ways;
mod reading;
mod requests;
mod showing;

use axum::body::Body;
use axum::extract::{FromRequest, Request};
use serde::de::DeserializeOwned;
use spacebars::forms::Submitted;

const URLENCODED: &str = "application/x-www-form-urlencoded";
const MULTIPART: &str = "multipart/form-data; boundary=Edge";

/// What the extractor makes of a POST, or the status with which it rejects that.
async fn send<T: DeserializeOwned>(
    url: &str,
    content_type: &str,
    body: impl Into<Body>,
) -> Result<Submitted<T>, u16> {
    let request = Request::post(url).header("content-type", content_type);
    let submitted = Submitted::from_request(request.body(body.into()).unwrap(), &()).await;
    submitted.map_err(|rejection| rejection.status().as_u16())
}

async fn post<T: DeserializeOwned>(body: &str) -> Submitted<T> {
    send("/", URLENCODED, body.to_owned()).await.unwrap()
}

async fn get<T: DeserializeOwned>(url: &str) -> Submitted<T> {
    Submitted::from_request(Request::get(url).body(Body::empty()).unwrap(), &()).await.unwrap()
}

/// A body with these parts, each a name, a file's name if it is a file, and its content.
fn multipart<'a>(parts: impl IntoIterator<Item = (&'a str, Option<&'a str>, &'a str)>) -> String {
    let part = |(name, file, content): (&str, Option<&str>, &str)| {
        let file = file.map(|file| format!("; filename=\"{file}\"\r\nContent-Type: text/plain"));
        let file = file.unwrap_or_default();
        format!(
            "--Edge\r\nContent-Disposition: form-data; name=\"{name}\"{file}\r\n\r\n{content}\r\n"
        )
    };
    parts.into_iter().map(part).collect::<String>() + "--Edge--\r\n"
}

/// The value, or its messages.
fn told<T: std::fmt::Debug>(input: &spacebars::forms::Input<T>) -> String {
    input.as_ref().map_or_else(ToString::to_string, |value| format!("{value:?}"))
}
