//! A page and one of its fragments, from one file: `cargo run --example htmx --features axum`

use axum::extract::Form;
use axum::routing::get;
use serde::Deserialize;
use spacebars::Template;

const PORTS: [&str; 6] = ["Bergen", "Bodø", "Hammerfest", "Kristiansand", "Stavanger", "Tromsø"];

#[derive(Deserialize)]
struct Search {
    #[serde(default)]
    query: String,
}

impl Search {
    fn ports(&self) -> impl Iterator<Item = &str> {
        PORTS.into_iter().filter(|port| port.to_lowercase().contains(&self.query.to_lowercase()))
    }
}

#[derive(Template)]
#[template(path = "htmx/ports.html", name = "page")]
struct Page(Search);

#[derive(Template)]
#[template(path = "htmx/ports.html", name = "results")]
struct Results(Search);

#[tokio::main]
async fn main() -> std::io::Result<()> {
    let routes = axum::Router::new()
        .route("/", get(async |Form(search)| Page(search)))
        .route("/results", get(async |Form(search)| Results(search)));
    let listener = tokio::net::TcpListener::bind("127.0.0.1:3000").await?;
    println!("Open http://{}", listener.local_addr()?);
    axum::serve(listener, routes).await
}
