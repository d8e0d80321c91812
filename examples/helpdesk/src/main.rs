//! A help desk. The README says how to run it, and where to read what.

mod desk;
mod editor;
mod error;
mod events;
mod kit;
mod pages;
#[cfg(test)]
mod tests;
mod user;
mod visit;
mod words;

use std::path::PathBuf;

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::middleware::from_fn;
use axum::routing::{any, get, post};
use spacebars::{for_axum, live};

use self::desk::Desk;
use self::error::NoPage;
use self::pages::{activity, attachment, list, new, report, sign_in, ticket};

/// Only what carries the request's nonce may run, or style a page.
const POLICY: &str = "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none';
    script-src 'nonce-{nonce}' 'strict-dynamic'; style-src 'nonce-{nonce}';
    require-trusted-types-for 'script'";

fn routes(desk: Desk) -> Router {
    let style = async || ([(CONTENT_TYPE, "text/css")], include_str!("style.css"));
    let routes = Router::new()
        .route("/", get(sign_in::page).post(sign_in::enter))
        .route("/sign-out", post(sign_in::leave))
        .route("/tickets", any(list::page))
        .route("/tickets/new", any(new::page))
        .route("/tickets/{id}", any(ticket::page))
        .route("/attachments/{id}", get(attachment::download))
        .route("/activity", any(activity::page))
        .route("/report", any(report::page))
        .route("/style.css", get(style))
        .fallback(async || NoPage::NotFound)
        .layer(from_fn(visit::provide))
        .layer(for_axum::choose_language(spacebars::translations!(), "language"))
        .layer(for_axum::content_security_policy(POLICY));
    // Outside the policy, so that it sees the headers of each page.
    live::with_script(routes).with_state(desk)
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    env_logger::init_from_env(env_logger::Env::new().default_filter_or("warn"));
    let folder = PathBuf::from(std::env::var_os("HELPDESK_DATA").unwrap_or("helpdesk-data".into()));
    std::fs::create_dir_all(&folder)?;
    let desk = Desk::open(folder.join("helpdesk.sqlite"))?;
    tokio::spawn(events::make_up_news(desk.clone()));
    let port = std::env::var("PORT").map_or(Ok(3000), |port| port.parse())?;
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("Open http://{}", listener.local_addr()?);
    let stopped = async {
        tokio::signal::ctrl_c().await.ok();
        live::shutdown().await;
    };
    Ok(axum::serve(listener, routes(desk)).with_graceful_shutdown(stopped).await?)
}
