//! Live pages for the browser tests in `tools/live`. It keeps what it is told in the file `JOURNAL`,
//! listens on `PORT`, and serves other templates if `RELEASE` is set.

mod account;
mod both_ways;
mod desk;
mod drafts;
mod feed;
mod fields;
mod journal;
mod late;
mod links;
mod ship;

use axum::Router;
use axum::response::Html;
use axum::routing::{any, get};
use spacebars::{Nonce, for_axum, live};

use self::journal::Journal;

/// Every test runs under this, and fails on a violation.
const POLICY: &str = "default-src 'self'; img-src 'self' data:; \
    script-src 'nonce-{nonce}' 'strict-dynamic'; style-src 'self' 'nonce-{nonce}'; \
    require-trusted-types-for 'script'; trusted-types spacebars";

#[spacebars::helper(global)]
fn nonce(#[provided] nonce: &Nonce) -> &Nonce {
    nonce
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A restart stands for another server of the same site.
    live::set_cookie_secret([7; 32]);
    let journal = Journal::open(&std::env::var("JOURNAL")?)?;
    let slow = async || {
        tokio::time::sleep(std::time::Duration::from_millis(1500)).await;
        Html("<h1>Slow</h1>")
    };
    let routes = Router::new()
        .nest("/in", account::routes())
        .nest("/ship", ship::routes())
        .nest("/late", late::routes())
        .route("/both-ways", any(both_ways::page).post(both_ways::post))
        .route("/desk", any(desk::page))
        .route("/drafts", any(drafts::page))
        .route("/feed", any(feed::page).post(feed::change))
        .route("/fields", any(fields::page))
        .route("/links", any(links::page))
        .route("/away", get(Html("<h1>Away</h1>")))
        .route("/slow", get(slow))
        .layer(for_axum::content_security_policy(POLICY));
    let listener =
        tokio::net::TcpListener::bind(("127.0.0.1", std::env::var("PORT")?.parse()?)).await?;
    println!("{}", listener.local_addr()?.port());
    Ok(axum::serve(listener, live::with_script(routes).with_state(journal)).await?)
}
