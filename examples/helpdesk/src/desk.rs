//! What all visitors share: the database, news of its changes, and who is looking at what.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rusqlite::functions::{Context, FunctionFlags};
use rusqlite::{Connection, OptionalExtension, Params, Row, params};
use spacebars::live::{Keyed, Presence};
use tokio::sync::{broadcast, watch};

use crate::error::Failure;

#[derive(Clone)]
pub struct Desk {
    database: Arc<Mutex<Connection>>,
    /// The id of each ticket that changes.
    changes: broadcast::Sender<i64>,
    /// Tells the activity pages that there may be new events.
    pub activity: watch::Sender<()>,
    /// A ticket's id and a name, for each open ticket page.
    pub viewers: Presence<(i64, String)>,
}

#[derive(Keyed)]
pub struct Summary {
    pub id: i64,
    pub title: String,
    pub author: String,
    pub is_closed: bool,
}

pub struct Ticket {
    pub id: i64,
    pub title: String,
    pub description: String,
    pub is_closed: bool,
    pub comments: Vec<Comment>,
    pub attachments: Vec<Attachment>,
}

#[derive(Keyed)]
pub struct Comment {
    pub id: i64,
    pub author: String,
    pub text: String,
}

pub struct Attachment {
    pub id: i64,
    pub name: String,
}

/// One author's tickets.
pub struct Tally {
    pub author: String,
    pub opened: u32,
    pub closed: u32,
}

/// A text in place of another, which must still be there.
pub struct Rewrite {
    pub old: String,
    pub new: String,
}

pub enum Change {
    Title(Rewrite),
    Description(Rewrite),
    Closed(bool),
    Comment { author: String, text: String },
}

pub fn rows<T>(
    database: &Connection,
    query: &str,
    values: impl Params,
    read: fn(&Row<'_>) -> rusqlite::Result<T>,
) -> rusqlite::Result<Vec<T>> {
    database.prepare_cached(query)?.query_map(values, read)?.collect()
}

impl Desk {
    pub fn open(path: impl AsRef<Path>) -> rusqlite::Result<Self> {
        let database = Connection::open(path)?;
        database.execute_batch(include_str!("schema.sql"))?;
        // SQLite's own `lower` knows only ASCII.
        let lowercase = |call: &Context<'_>| Ok(call.get::<String>(0)?.to_lowercase());
        database.create_scalar_function(
            "lowercase",
            1,
            FunctionFlags::SQLITE_DETERMINISTIC,
            lowercase,
        )?;
        Ok(Self {
            database: Arc::new(Mutex::new(database)),
            changes: broadcast::Sender::new(1024),
            activity: watch::Sender::default(),
            viewers: Presence::default(),
        })
    }

    fn announce(&self, ticket: i64) {
        self.changes.send(ticket).ok();
        self.activity.send_replace(());
    }

    pub fn changes(&self) -> broadcast::Receiver<i64> {
        self.changes.subscribe()
    }

    /// Runs `work` on a thread that may wait for the disk.
    pub async fn with<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Connection) -> rusqlite::Result<T> + Send + 'static,
    ) -> Result<T, Failure> {
        let database = self.database.clone();
        let work = move || work(&mut database.lock().unwrap_or_else(PoisonError::into_inner));
        Ok(tokio::task::spawn_blocking(work).await??)
    }

    /// Up to `count` of the tickets that mention `words`, the newest first and after `skipped` others.
    pub async fn search(
        &self,
        words: String,
        skipped: u32,
        count: u32,
    ) -> Result<Vec<Summary>, Failure> {
        let query = "SELECT id, title, author, is_closed FROM tickets
            WHERE instr(lowercase(title), ?1) OR instr(lowercase(description), ?1)
            ORDER BY id DESC LIMIT ?2 OFFSET ?3";
        self.with(move |database| {
            rows(database, query, params![words.to_lowercase(), count, skipped], |row| {
                Ok(Summary {
                    id: row.get(0)?,
                    title: row.get(1)?,
                    author: row.get(2)?,
                    is_closed: row.get(3)?,
                })
            })
        })
        .await
    }

    pub async fn ticket(&self, id: i64) -> Result<Option<Ticket>, Failure> {
        self.with(move |database| {
            let query = "SELECT id, author, text FROM comments WHERE ticket = ? ORDER BY id";
            let comments = rows(database, query, [id], |row| {
                Ok(Comment { id: row.get(0)?, author: row.get(1)?, text: row.get(2)? })
            })?;
            let query = "SELECT id, name FROM attachments WHERE ticket = ? ORDER BY id";
            let attachments = rows(database, query, [id], |row| {
                Ok(Attachment { id: row.get(0)?, name: row.get(1)? })
            })?;
            let query = "SELECT title, description, is_closed FROM tickets WHERE id = ?";
            let read = |row: &Row<'_>| {
                let (title, description, is_closed) = row.try_into()?;
                Ok(Ticket { id, title, description, is_closed, comments, attachments })
            };
            database.query_row(query, [id], read).optional()
        })
        .await
    }

    /// Its name and its content.
    pub async fn attachment(&self, id: i64) -> Result<Option<(String, Vec<u8>)>, Failure> {
        let query = "SELECT name, content FROM attachments WHERE id = ?";
        self.with(move |database| database.query_row(query, [id], |row| row.try_into()).optional())
            .await
    }

    pub async fn tallies(&self, days: u32) -> Result<Vec<Tally>, Failure> {
        let query = "SELECT author, count(*), sum(is_closed) FROM tickets
            WHERE julianday() - julianday(created) < ? GROUP BY author ORDER BY 2 DESC, 1";
        self.with(move |database| {
            rows(database, query, [days], |row| {
                Ok(Tally { author: row.get(0)?, opened: row.get(1)?, closed: row.get(2)? })
            })
        })
        .await
    }

    /// Stores a ticket with its files, each a name and its content, or else nothing. Gives its id.
    pub async fn create(
        &self,
        [author, title, description]: [String; 3],
        files: Vec<(String, Vec<u8>)>,
    ) -> Result<i64, Failure> {
        let insert = move |database: &mut Connection| {
            let all = database.transaction()?;
            all.execute(
                "INSERT INTO tickets (author, title, description) VALUES (?, ?, ?)",
                [author, title, description],
            )?;
            let id = all.last_insert_rowid();
            for (name, content) in files {
                all.execute(
                    "INSERT INTO attachments (ticket, name, content) VALUES (?, ?, ?)",
                    params![id, name, content],
                )?;
            }
            all.commit().map(|()| id)
        };
        let id = self.with(insert).await?;
        self.announce(id);
        Ok(id)
    }

    /// Says whether the change was made. It is not if someone else has rewritten the same text.
    pub async fn change(&self, id: i64, change: Change) -> Result<bool, Failure> {
        let changed_rows = self.with(move |database| match change {
            Change::Title(Rewrite { old, new }) => {
                let query = "UPDATE tickets SET title = ?3 WHERE id = ?1 AND title IN (?2, ?3)";
                database.execute(query, params![id, old, new])
            }
            Change::Description(Rewrite { old, new }) => {
                let query = "UPDATE tickets SET description = ?3 WHERE id = ?1 AND description IN (?2, ?3)";
                database.execute(query, params![id, old, new])
            }
            Change::Closed(is_closed) => database
                .execute("UPDATE tickets SET is_closed = ?2 WHERE id = ?1", params![id, is_closed]),
            Change::Comment { author, text } => database.execute(
                "INSERT INTO comments (ticket, author, text) VALUES (?, ?, ?)",
                params![id, author, text],
            ),
        })
        .await?;
        self.announce(id);
        Ok(changed_rows > 0)
    }
}
