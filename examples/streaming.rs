//! A page that shows at once, and two slow parts that follow:
//! `cargo run --example streaming --features axum`

use std::time::Duration;

use axum::http::header::CONTENT_SECURITY_POLICY;
use axum::response::IntoResponse;
use axum::routing::get;
use spacebars::{Later, Template, for_axum};
use tokio::time::sleep;

#[derive(Template)]
#[template(path = "streaming/harbour.html")]
struct Harbour {
    arrivals: Later<Result<Vec<Arrival>, std::io::Error>>,
    wind: Later<u8>,
}

struct Arrival {
    ship: &'static str,
    berth: u8,
}

/// Stands for a slow query.
async fn arrivals() -> Result<Vec<Arrival>, std::io::Error> {
    sleep(Duration::from_secs(2)).await;
    Ok(vec![Arrival { ship: "Tern", berth: 3 }, Arrival { ship: "Skua", berth: 7 }])
}

/// Stands for another service.
async fn wind() -> u8 {
    sleep(Duration::from_millis(600)).await;
    11
}

async fn harbour() -> impl IntoResponse {
    let page = Harbour { arrivals: Later::new(arrivals()), wind: Later::new(wind()) };
    ([(CONTENT_SECURITY_POLICY, "default-src 'self'")], page)
}

#[tokio::main]
async fn main() -> std::io::Result<()> {
    let routes = for_axum::with_later_script(axum::Router::new().route("/", get(harbour)));
    let port = std::env::var("PORT").map_or(Ok(3000), |port| port.parse());
    let address = ("127.0.0.1", port.map_err(std::io::Error::other)?);
    let listener = tokio::net::TcpListener::bind(address).await?;
    println!("Open http://{}", listener.local_addr()?);
    axum::serve(listener, routes).await
}
