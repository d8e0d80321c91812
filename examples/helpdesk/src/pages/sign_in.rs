//! An ordinary form, since only the answer to a request can set a cookie that scripts cannot read.

use axum::Form;
use axum::extract::Query;
use axum::http::header::SET_COOKIE;
use axum::response::{IntoResponse, Redirect, Response};
use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{self, Flash};

use crate::user::{START, User, cookie, to_sign_in};

const LONGEST_NAME: usize = 60;

#[derive(Template)]
#[template(path = "sign_in.html")]
struct SignIn {
    flash: Flash,
}

#[derive(Deserialize)]
pub struct Entry {
    name: String,
}

#[derive(Deserialize)]
pub struct Wish {
    next: Option<String>,
}

impl Wish {
    /// The page that has led here. It must be one of ours, or a link could send people anywhere.
    fn url(&self) -> &str {
        let is_ours = |url: &&str| {
            url.starts_with('/')
                && !url[1..].starts_with(['/', '\\'])
                && url.bytes().all(|byte| byte.is_ascii_graphic())
        };
        self.next.as_deref().filter(is_ours).unwrap_or(START)
    }
}

pub async fn page(flash: Flash) -> impl IntoResponse {
    (flash.clone(), SignIn { flash })
}

pub async fn enter(Query(wish): Query<Wish>, Form(entry): Form<Entry>) -> Response {
    let name = entry.name.trim();
    match name.chars().count() {
        1..=LONGEST_NAME => {
            ([(SET_COOKIE, cookie(name))], Redirect::to(wish.url())).into_response()
        }
        _ => (
            Flash::new(format!("A name has 1 to {LONGEST_NAME} characters")),
            to_sign_in(wish.url()),
        )
            .into_response(),
    }
}

pub async fn leave(User(user): User) -> impl IntoResponse {
    live::end_pages(&user);
    ([(SET_COOKIE, cookie(""))], Flash::new("Signed out"), Redirect::to("/"))
}
