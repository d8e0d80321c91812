//! Signing in and out from actions.

use std::collections::BTreeMap;

use axum::Router;
use axum::http::HeaderMap;
use axum::routing::any;
use spacebars::Template;
use spacebars::live::{Cookie, Live, Tab};

use crate::journal::Journal;

#[derive(Template)]
#[template(source = r#"
    <h1>{{user}}</h1> <p>{{tab.flash}}</p> <output>{{seen}}</output>
    <button id="enter" {{on "click" enter}}>Sign in</button>
    <button id="leave" {{on "click" leave}}>Sign out</button>
    <button id="ask" {{on "click" ask}}>Who am I?</button>
"#)]
struct Account {
    tab: Tab<Self>,
    user: Option<String>,
    /// Whom the socket's view was made for.
    seen: Option<String>,
}

impl Account {
    fn enter(&self) {
        let theme = Cookie::new("theme", "dark").http_only(false);
        self.tab.set_flash("Welcome, 1+1=2 & 100%");
        self.tab.redirect_with_cookies("/in/account?home", [Cookie::new("user", "Åse"), theme]);
    }

    async fn enter_slowly(&mut self, _: BTreeMap<String, String>) {
        tokio::task::yield_now().await;
        self.enter();
    }

    fn leave(&self) {
        self.tab.redirect_with_cookies("#out", [Cookie::removal("user")]);
    }

    fn ask(&mut self) {
        self.seen.clone_from(&self.user);
    }
}

pub fn routes() -> Router<Journal> {
    let page = async |live: Live, headers: HeaderMap| {
        let user = Cookie::read(&headers, "user");
        live.serve(Account { tab: Tab::default(), user, seen: None })
    };
    // Its headers have gone by the time that it redirects.
    let link = async |live: Live| {
        let tab = Tab::default();
        tab.on_query(Account::enter_slowly);
        live.serve(Account { tab, user: None, seen: None })
    };
    Router::new().route("/account", any(page)).route("/link", any(link))
}
