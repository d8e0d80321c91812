//! The form for a new ticket.

use axum::extract::State;
use axum::response::Response;
use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{Input, Invalid, Live, Rules, Tab, Upload};

use crate::desk::Desk;
use crate::error::Failure;
use crate::kit::*;
use crate::user::User;
use crate::words::words;

const LONGEST_TITLE: usize = 200;
const LARGEST_FILE: u64 = 25 << 20;
const MOST_FILES: usize = 5;

#[derive(Template)]
#[template(path = "new.html")]
pub struct NewTicket {
    tab: Tab<Self>,
    desk: Desk,
    user: String,
}

#[derive(Deserialize)]
struct Draft {
    title: String,
    description: String,
    attachments: Vec<Upload>,
}

pub async fn page(live: Live, User(user): User, State(desk): State<Desk>) -> Response {
    live.visitor(&user).upload_limits(LARGEST_FILE, MOST_FILES).serve(NewTicket::new(desk, user))
}

/// What is wrong with `title`, if anything is.
pub fn title_fault(title: &str) -> Option<String> {
    match title.trim().chars().count() {
        0 => Some(words!(r#"{{t "required"}}"#)),
        1..=LONGEST_TITLE => None,
        _ => Some(words!(r#"{{t "too-long" most=most}}"#, most = LONGEST_TITLE)),
    }
}

fn checked(draft: Input<Draft>) -> Input<Draft> {
    draft.with_rules(|draft, invalid| {
        if let Some(fault) = title_fault(&draft.title) {
            invalid.insert("title", fault);
        }
    })
}

impl NewTicket {
    pub fn new(desk: Desk, user: String) -> Self {
        Self { tab: Tab::default(), desk, user }
    }

    fn check(&self, draft: Input<Draft>) -> Result<(), Invalid> {
        checked(draft).map(drop)
    }

    async fn create(&self, draft: Input<Draft>) -> Result<(), Failure> {
        let Draft { title, description, attachments } = checked(draft)?;
        let mut files = Vec::new();
        for upload in attachments {
            files.push((upload.name().to_owned(), upload.bytes().await?));
        }
        let id = self
            .desk
            .create([self.user.clone(), title.trim().to_owned(), description], files)
            .await?;
        self.tab.set_flash(words!(r#"{{t "ticket-created"}}"#));
        self.tab.redirect(format!("/tickets/{id}"));
        Ok(())
    }
}
