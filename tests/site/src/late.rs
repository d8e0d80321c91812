//! A streamed page, whose values come when a POST gives them.

use std::collections::BTreeMap;
use std::sync::Mutex;

use axum::Router;
use axum::extract::Form;
use axum::http::header::{CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::routing::get;
use spacebars::{Later, Template, for_axum};
use tokio::sync::oneshot;

type Word = Later<Result<String, oneshot::error::RecvError>>;

/// What gives each value of the last page.
static WAITING: Mutex<BTreeMap<&str, oneshot::Sender<String>>> = Mutex::new(BTreeMap::new());

#[derive(Template)]
#[template(path = "late.hbs")]
struct Late {
    slow: Word,
    quick: Word,
    inner: Word,
    last: Word,
}

fn word(name: &'static str) -> Word {
    let (send, receive) = oneshot::channel();
    WAITING.lock().expect("no test panics").insert(name, send);
    Later::new(receive)
}

async fn page() -> Late {
    Late { slow: word("slow"), quick: word("quick"), inner: word("inner"), last: word("last") }
}

/// An empty word fails. The answer says how many values the page still waits for.
async fn give(Form(words): Form<BTreeMap<String, String>>) -> String {
    let mut waiting = WAITING.lock().expect("no test panics");
    for (name, word) in words {
        if let Some(send) = waiting.remove(&*name).filter(|_| !word.is_empty()) {
            send.send(word).ok();
        }
    }
    waiting.values().filter(|send| !send.is_closed()).count().to_string()
}

pub fn routes<S: Clone + Send + Sync + 'static>() -> Router<S> {
    let without_nonce = async || ([(CONTENT_SECURITY_POLICY, "default-src 'self'")], page().await);
    let routes = Router::new().route("/", get(page).post(give)).route("/self", get(without_nonce));
    let first = async || {
        tokio::time::sleep(std::time::Duration::from_millis(200)).await;
        ([(CONTENT_TYPE, "text/javascript")], "window.ran = ['first']")
    };
    let second = async || ([(CONTENT_TYPE, "text/javascript")], "window.ran.push('second')");
    for_axum::with_later_script(
        routes.route("/first.js", get(first)).route("/second.js", get(second)),
    )
}
