//! A plain form, which posts.

use axum::extract::Query;
use axum::response::{IntoResponse, Redirect, Response};
use serde::Deserialize;
use spacebars::Template;
use spacebars::forms::{Entered, Invalid, Rules, Submitted};
use spacebars::live::{self, Flash};

use crate::error::NoPage;
use crate::kit::*;
use crate::user::{START, User};
use crate::visit::require_token;
use crate::words::words;

const LONGEST_NAME: usize = 60;

#[derive(Template, Default)]
#[template(path = "sign_in.html")]
struct SignIn {
    flash: Option<String>,
    invalid: Invalid,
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
    (flash.clone(), SignIn { flash: flash.message().map(str::to_owned), ..SignIn::default() })
}

pub async fn enter(
    Query(wish): Query<Wish>,
    Submitted(entry, entered): Submitted<Entry>,
) -> Result<Response, NoPage> {
    require_token(&entered)?;
    let entry = entry.with_rules(|entry, invalid| match entry.name.trim().chars().count() {
        0 => invalid.insert("name", words!(r#"{{t "required"}}"#)),
        1..=LONGEST_NAME => {}
        _ => invalid.insert("name", words!(r#"{{t "too-long" most=most}}"#, most = LONGEST_NAME)),
    });
    Ok(match entry {
        Ok(Entry { name }) => {
            (User(name.trim().to_owned()).cookie(), Redirect::to(wish.url())).into_response()
        }
        Err(invalid) => entered.refuse(&invalid, SignIn { flash: None, invalid: invalid.clone() }),
    })
}

pub async fn leave(User(user): User, entered: Entered) -> Result<impl IntoResponse, NoPage> {
    require_token(&entered)?;
    live::end_pages(&user);
    Ok((User::no_cookie(), Flash::new(words!(r#"{{t "signed-out"}}"#)), Redirect::to("/")))
}
