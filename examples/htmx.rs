//! One handler for a page and for its fragments: `cargo run --example htmx --features axum`

use axum::extract::Form;
use axum::http::{HeaderMap, header::VARY};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use serde::Deserialize;
use spacebars::Template;

const PORTS: [&str; 6] = ["Bergen", "Bodø", "Hammerfest", "Kristiansand", "Stavanger", "Tromsø"];

#[derive(Deserialize, Template)]
#[template(path = "htmx/ports.html")]
struct Search {
    #[serde(default)]
    query: String,
}

impl Search {
    fn ports(&self) -> impl Iterator<Item = &str> {
        PORTS.into_iter().filter(|port| port.to_lowercase().contains(&self.query.to_lowercase()))
    }
}

async fn search(headers: HeaderMap, Form(page): Form<Search>) -> Response {
    // Otherwise a cache, or the Back button, could show the fragments in place of the page.
    let vary = [(VARY, "hx-request")];
    match headers.contains_key("hx-request") {
        true => (vary, page.only([Search::COUNT, Search::ROWS])).into_response(),
        false => (vary, page).into_response(),
    }
}

#[tokio::main]
async fn main() -> std::io::Result<()> {
    let routes = axum::Router::new().route("/", get(search));
    let port = std::env::var("PORT").map_or(Ok(3000), |port| port.parse());
    let address = ("127.0.0.1", port.map_err(std::io::Error::other)?);
    let listener = tokio::net::TcpListener::bind(address).await?;
    println!("Open http://{}", listener.local_addr()?);
    axum::serve(listener, routes).await
}
