//! One ticket, which changes in every window that shows it.

use axum::extract::State;
use axum::response::Response;
use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{Child, Input, Invalid, Live, Tab};

use super::Id;
use super::new::title_fault;
use crate::desk::{Change, Desk, Rewrite, Ticket};
use crate::editor::Editor;
use crate::error::{Failure, NoPage};
use crate::kit::*;
use crate::user::User;
use crate::words::words;

#[derive(Template)]
#[template(path = "ticket.html")]
pub struct TicketPage {
    tab: Tab<Self>,
    desk: Desk,
    user: String,
    ticket: Ticket,
    title: Child<Editor>,
    description: Child<Editor>,
    /// Whether this window has closed or reopened the ticket, and so has lost the button that it used.
    has_switched: bool,
}

#[derive(Deserialize)]
struct NewComment {
    text: String,
}

pub async fn page(live: Live, User(user): User, State(desk): State<Desk>, Id(id): Id) -> Response {
    live.visitor(&user).load(TicketPage::load(desk, user, id)).await
}

impl TicketPage {
    pub async fn load(desk: Desk, user: String, id: i64) -> Result<Self, NoPage> {
        let tab = Tab::default();
        // Following comes before reading, so that no change falls between the two.
        tab.follow(desk.changes(), Self::changed);
        tab.join(&desk.viewers, (id, user.clone()));
        let ticket = desk.ticket(id).await?.ok_or(NoPage::NotFound)?;
        let title = Child::new(Editor::line("title", &ticket.title, tab.sender(Self::rename)));
        let description = Child::new(Editor::paragraphs(
            "description",
            &ticket.description,
            tab.sender(Self::describe),
        ));
        Ok(Self { tab, desk, user, ticket, title, description, has_switched: false })
    }

    fn others(&self) -> Vec<String> {
        let viewers = self.desk.viewers.get();
        let here = viewers.iter().filter(|(id, name)| *id == self.ticket.id && *name != self.user);
        here.map(|(_, name)| name.clone()).collect()
    }

    async fn changed(&mut self, id: i64) -> Result<(), Failure> {
        if id == self.ticket.id {
            self.ticket = self.desk.ticket(id).await?.ok_or("the ticket is gone")?;
            self.title.get_mut().show(&self.ticket.title);
            self.description.get_mut().show(&self.ticket.description);
        }
        Ok(())
    }

    /// This window sees its own change with the answer, and the others hear of it.
    async fn apply(&mut self, change: Change) -> Result<bool, Failure> {
        let is_saved = self.desk.change(self.ticket.id, change).await?;
        self.changed(self.ticket.id).await?;
        Ok(is_saved)
    }

    async fn rename(&mut self, title: Rewrite) -> Result<(), Failure> {
        if let Some(fault) = title_fault(&title.new) {
            return Err(Invalid::new("text", fault).into());
        }
        let title = Rewrite { new: title.new.trim().to_owned(), ..title };
        let is_saved = self.apply(Change::Title(title)).await?;
        Ok(self.title.get_mut().conclude(is_saved)?)
    }

    async fn describe(&mut self, description: Rewrite) -> Result<(), Failure> {
        let is_saved = self.apply(Change::Description(description)).await?;
        Ok(self.description.get_mut().conclude(is_saved)?)
    }

    async fn comment(&mut self, comment: Input<NewComment>) -> Result<(), Failure> {
        let NewComment { text } = comment?;
        if text.trim().is_empty() {
            return Err(Invalid::new("text", words!(r#"{{t "empty"}}"#)).into());
        }
        self.apply(Change::Comment { author: self.user.clone(), text }).await.map(drop)
    }

    async fn set_closed(&mut self, is_closed: bool) -> Result<(), Failure> {
        self.apply(Change::Closed(is_closed)).await?;
        self.has_switched = true;
        self.tab.set_flash(words!(r#"{{t "ticket-switched" closed=is_closed}}"#));
        Ok(())
    }
}
