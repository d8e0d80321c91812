//! What all windows share: the tasks, and who is looking at them.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use spacebars::live::{Keyed, Presence, Shared};

use crate::database::Database;

pub type Error = Box<dyn std::error::Error + Send + Sync>;

#[derive(Clone, Keyed, PartialEq)]
pub struct Task {
    pub id: i64,
    pub title: String,
    pub done: bool,
}

/// A change to a task that has just been removed does nothing.
pub enum Change {
    Add(String),
    Rename(i64, String),
    Tick(i64, bool),
    Swap(i64, i64),
    Remove(i64),
}

#[derive(Clone)]
pub struct Store {
    tasks: Shared<Vec<Task>>,
    /// Who is connected to this server.
    pub here: Presence<String>,
    database: Option<Arc<Database>>,
}

impl Store {
    pub fn in_memory() -> Self {
        let tasks =
            [("Scrape the hull", true), ("Mend the jib", false), ("Buy charts & coffee", false)];
        let tasks =
            tasks.map(|(title, done)| Task { id: next_id(), title: title.to_owned(), done });
        Self { tasks: Shared::new(tasks.into()), here: Presence::default(), database: None }
    }

    pub async fn in_database(url: &str) -> Result<Self, Error> {
        let (tasks, here) = (Shared::default(), Presence::default());
        Ok(Self {
            database: Some(Database::open(url, tasks.clone(), here.clone()).await?),
            tasks,
            here,
        })
    }

    /// Who is connected to any server.
    pub fn visitors(&self) -> Arc<Vec<String>> {
        self.database.as_ref().map_or_else(|| self.here.get(), |database| database.visitors.get())
    }

    pub fn tasks(&self) -> Arc<Vec<Task>> {
        self.tasks.get()
    }

    /// With a database, the change is committed once this succeeds.
    pub async fn apply(&self, change: Change) -> Result<(), Error> {
        match &self.database {
            Some(database) => database.apply(change).await?,
            None => drop(self.tasks.update(|tasks| apply(change, tasks))),
        }
        Ok(())
    }
}

fn next_id() -> i64 {
    static LAST: AtomicI64 = AtomicI64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed)
}

fn apply(change: Change, tasks: &mut Vec<Task>) -> Option<()> {
    let at = |tasks: &[Task], id| tasks.iter().position(|task| task.id == id);
    match change {
        Change::Add(title) => tasks.push(Task { id: next_id(), title, done: false }),
        Change::Rename(id, title) => tasks.iter_mut().find(|task| task.id == id)?.title = title,
        Change::Tick(id, done) => tasks.iter_mut().find(|task| task.id == id)?.done = done,
        Change::Swap(first, second) => {
            let (first, second) = (at(tasks, first)?, at(tasks, second)?);
            tasks.swap(first, second);
        }
        Change::Remove(id) => tasks.retain(|task| task.id != id),
    }
    Some(())
}
