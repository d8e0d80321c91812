//! An ordinary form, since only the answer to a request can set a cookie that scripts cannot read.

use axum::Form;
use axum::http::header::SET_COOKIE;
use axum::response::{IntoResponse, Redirect, Response};
use serde::Deserialize;
use spacebars::Template;
use spacebars::live::Flash;

use crate::user::cookie;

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

pub async fn page(flash: Flash) -> impl IntoResponse {
    (flash.clone(), SignIn { flash })
}

pub async fn enter(Form(entry): Form<Entry>) -> Response {
    let name = entry.name.trim();
    match name.chars().count() {
        1..=LONGEST_NAME => {
            ([(SET_COOKIE, cookie(name))], Redirect::to("/tickets")).into_response()
        }
        _ => (Flash::new(format!("A name has 1 to {LONGEST_NAME} characters")), Redirect::to("/"))
            .into_response(),
    }
}

pub async fn leave() -> impl IntoResponse {
    ([(SET_COOKIE, cookie(""))], Flash::new("Signed out"), Redirect::to("/"))
}
