//! A server that prints what its page says that it shows.

use axum::routing::{get, post};
use spacebars::{Nonce, Template};

const POLICY: &str =
    "script-src 'nonce-{nonce}' 'strict-dynamic'; require-trusted-types-for 'script'";

#[spacebars::helper(global)]
fn nonce(#[provided] nonce: &Nonce) -> &Nonce {
    nonce
}

struct Ship {
    name: &'static str,
    #[allow(dead_code)]
    port: &'static str,
}

#[derive(Template)]
#[template(path = "page.html")]
struct Page {
    ship: Ship,
}

fn page() -> Page {
    Page { ship: Ship { name: "Tern", port: "Narvik" } }
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let (_sender, receiver) = tokio::sync::watch::channel(page());
    let routes = axum::Router::new()
        .route("/", get(async || page()))
        .route("/live", spacebars::live::route(receiver))
        .route("/say", post(async |text: String| println!("{text}")))
        .layer(spacebars::for_axum::content_security_policy(POLICY));
    let listener = tokio::net::TcpListener::bind(std::env::args().nth(1).unwrap()).await.unwrap();
    println!("listening");
    axum::serve(listener, routes).await.unwrap();
}
