//! Keeps the tasks in PostgreSQL, which tells every server of each change.

use std::future::poll_fn;
use std::sync::Arc;
use std::time::Duration;

use spacebars::live::Shared;
use tokio::sync::{Mutex, watch};
use tokio::time::{sleep, timeout};
use tokio_postgres::{Client, Config, NoTls};

use crate::store::{Change, Error, Task};

/// How long a change waits for a connection.
const PATIENCE: Duration = Duration::from_secs(10);
const RETRY: Duration = Duration::from_millis(250);

/// The lock lets several servers start at once.
const SETUP: &str = "
    SELECT pg_advisory_xact_lock(hashtext('board_tasks'));
    CREATE TABLE IF NOT EXISTS board_tasks (
        id bigserial PRIMARY KEY,
        position bigserial,
        title text NOT NULL,
        done boolean NOT NULL DEFAULT false
    );
    CREATE OR REPLACE FUNCTION board_announce() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN NOTIFY board_tasks; RETURN NULL; END';
    CREATE OR REPLACE TRIGGER announce AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON board_tasks
        EXECUTE FUNCTION board_announce();
";

const SWAP: &str = "
    WITH pair AS (SELECT id, position FROM board_tasks WHERE id IN ($1, $2) ORDER BY id FOR UPDATE)
    UPDATE board_tasks AS task SET position = other.position
    FROM pair AS other WHERE task.id IN ($1, $2) AND other.id <> task.id
";

pub struct Database {
    /// Locked from a query until its result is shared, so that an older result never replaces a newer.
    tasks: Mutex<Shared<Vec<Task>>>,
    client: watch::Sender<Option<Arc<Client>>>,
}

impl Database {
    /// Keeps `tasks` equal to the table from now on.
    pub async fn open(url: &str, tasks: Shared<Vec<Task>>) -> Result<Arc<Self>, Error> {
        let config: Config = url.parse()?;
        let (client, connection) = config.connect(NoTls).await?;
        tokio::spawn(connection);
        client.batch_execute(SETUP).await?;
        let database =
            Arc::new(Self { tasks: Mutex::new(tasks), client: watch::Sender::new(None) });
        let follower = database.clone();
        tokio::spawn(async move {
            loop {
                if let Err(error) = follower.follow(&config).await {
                    eprintln!("the database is out of reach: {error}");
                }
                follower.client.send_replace(None);
                sleep(RETRY).await;
            }
        });
        database.client().await?;
        Ok(database)
    }

    /// Reloads at every notification, until the connection is lost. Some may have been missed before it.
    async fn follow(&self, config: &Config) -> Result<(), Error> {
        let (client, mut connection) = config.connect(NoTls).await?;
        let (client, (announce, mut announced)) = (Arc::new(client), watch::channel(()));
        tokio::spawn(async move {
            while let Some(Ok(_)) = poll_fn(|context| connection.poll_message(context)).await {
                announce.send_replace(());
            }
        });
        client.batch_execute("LISTEN board_tasks").await?;
        self.reload(&client).await?;
        self.client.send_replace(Some(client.clone()));
        while announced.changed().await.is_ok() {
            self.reload(&client).await?;
        }
        Ok(())
    }

    async fn reload(&self, client: &Client) -> Result<(), Error> {
        let tasks = self.tasks.lock().await;
        let rows = client
            .query("SELECT id, title, done FROM board_tasks ORDER BY position, id", &[])
            .await?;
        tasks.set(
            rows.iter()
                .map(|row| Task { id: row.get(0), title: row.get(1), done: row.get(2) })
                .collect(),
        );
        Ok(())
    }

    async fn client(&self) -> Result<Arc<Client>, Error> {
        let mut clients = self.client.subscribe();
        let open =
            clients.wait_for(|client| client.as_ref().is_some_and(|client| !client.is_closed()));
        let client = timeout(PATIENCE, open).await.ok().and_then(|client| client.ok()?.clone());
        client.ok_or_else(|| "the database is out of reach".into())
    }

    /// Never tries twice, since a statement whose answer is lost may have been committed.
    pub async fn apply(&self, change: Change) -> Result<(), Error> {
        let client = self.client().await?;
        match change {
            Change::Add(title) => {
                client.execute("INSERT INTO board_tasks (title) VALUES ($1)", &[&title]).await
            }
            Change::Rename(id, title) => {
                client
                    .execute("UPDATE board_tasks SET title = $2 WHERE id = $1", &[&id, &title])
                    .await
            }
            Change::Tick(id, done) => {
                client
                    .execute("UPDATE board_tasks SET done = $2 WHERE id = $1", &[&id, &done])
                    .await
            }
            Change::Swap(first, second) => client.execute(SWAP, &[&first, &second]).await,
            Change::Remove(id) => {
                client.execute("DELETE FROM board_tasks WHERE id = $1", &[&id]).await
            }
        }?;
        // This window sees its change with the answer. If this fails, `follow` catches up.
        self.reload(&client).await.ok();
        Ok(())
    }
}
