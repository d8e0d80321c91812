//! Keeps the tasks and the visitors in PostgreSQL, which tells every server of each change.

use std::future::poll_fn;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::time::Duration;

use deadpool_postgres::{Manager, Pool};
use spacebars::live::{Presence, Shared};
use tokio::sync::{Mutex, watch};
use tokio::time::{sleep, timeout};
use tokio_postgres::types::ToSql;
use tokio_postgres::{Config, NoTls, Row};

use crate::store::{Change, Error, Task};

/// How long a query may take, with its wait for a connection.
const PATIENCE: Duration = Duration::from_secs(10);
/// The database gives up on a statement first, so that it does not go on with nobody waiting.
const OPTIONS: &str = "-c statement_timeout=8s";
const CONNECTIONS: usize = 8;
const RETRY: Duration = Duration::from_millis(250);
/// After this long without news, the listening connection must show that it is alive.
const QUIET: Duration = Duration::from_secs(30);

/// How often a server repeats who its visitors are. Those of a server that has crashed go after 15 seconds.
const HEARTBEAT: Duration = Duration::from_secs(5);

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
    CREATE TABLE IF NOT EXISTS board_visitors (
        server bigint PRIMARY KEY,
        names text[] NOT NULL,
        heard timestamptz NOT NULL
    );
    CREATE OR REPLACE TRIGGER announce AFTER INSERT OR UPDATE ON board_visitors
        EXECUTE FUNCTION board_announce();
";

const REPORT: &str = "
    WITH silent AS (DELETE FROM board_visitors WHERE server <> $1 AND heard < now() - interval '15 seconds')
    INSERT INTO board_visitors VALUES ($1, $2, now())
        ON CONFLICT (server) DO UPDATE SET names = $2, heard = now()
";

/// The sum has both rows locked and read before either changes. `FOR UPDATE` skips a row that its own
/// statement has changed.
const SWAP: &str = "
    WITH pair AS (SELECT position FROM board_tasks WHERE id = ANY($1) ORDER BY id FOR UPDATE),
        total AS (SELECT sum(position) AS positions FROM pair HAVING count(*) = 2)
    UPDATE board_tasks SET position = positions - position FROM total WHERE id = ANY($1)
";

pub struct Database {
    /// Locked from a query until its result is shared, so that an older result never replaces a newer.
    tasks: Mutex<Shared<Vec<Task>>>,
    /// Those of all servers.
    pub visitors: Shared<Vec<String>>,
    pool: Pool,
}

/// Leaves the pages alone unless `value` is news.
fn renew<T: PartialEq>(shared: &Shared<T>, value: T) {
    if *shared.get() != value {
        shared.set(value);
    }
}

async fn in_time<T>(work: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
    timeout(PATIENCE, work).await.map_err(|_| "the database did not answer in time")?
}

impl Database {
    /// Keeps `tasks` equal to the table from now on, and tells the other servers who is `here`.
    pub async fn open(
        url: &str,
        tasks: Shared<Vec<Task>>,
        here: Presence<String>,
    ) -> Result<Arc<Self>, Error> {
        let mut config: Config = url.parse()?;
        config.options(format!("{} {OPTIONS}", config.get_options().unwrap_or_default()));
        let pool =
            Pool::builder(Manager::new(config.clone(), NoTls)).max_size(CONNECTIONS).build()?;
        in_time(async { Ok(pool.get().await?.batch_execute(SETUP).await?) }).await?;
        let database =
            Arc::new(Self { tasks: Mutex::new(tasks), visitors: Shared::default(), pool });
        database.reload().await?;
        let follower = database.clone();
        tokio::spawn(async move {
            loop {
                if let Err(error) = follower.follow(&config).await {
                    eprintln!("the database is out of reach: {error}");
                }
                sleep(RETRY).await;
            }
        });
        tokio::spawn(database.clone().report(here));
        Ok(database)
    }

    async fn report(self: Arc<Self>, here: Presence<String>) {
        let (server, mut changes) =
            (RandomState::new().hash_one(()).cast_signed(), here.subscribe());
        loop {
            // If this fails, the next round makes up for it.
            self.execute(REPORT, &[&server, &*here.get()]).await.ok();
            timeout(HEARTBEAT, changes.changed()).await.ok();
        }
    }

    /// Reloads at every notification, until the connection is lost. Some may have been missed before it.
    async fn follow(&self, config: &Config) -> Result<(), Error> {
        let (client, mut connection) = in_time(async { Ok(config.connect(NoTls).await?) }).await?;
        let (announce, mut announced) = watch::channel(());
        tokio::spawn(async move {
            while let Some(Ok(_)) = poll_fn(|context| connection.poll_message(context)).await {
                announce.send_replace(());
            }
        });
        loop {
            in_time(async { Ok(client.batch_execute("LISTEN board_tasks").await?) }).await?;
            self.reload().await?;
            while let Ok(news) = timeout(QUIET, announced.changed()).await {
                news.map_err(|_| "the connection has closed")?;
                self.reload().await?;
            }
        }
    }

    async fn reload(&self) -> Result<(), Error> {
        in_time(async {
            let (tasks, client) = (self.tasks.lock().await, self.pool.get().await?);
            let rows = client
                .query("SELECT id, title, done FROM board_tasks ORDER BY position, id", &[])
                .await?;
            let task = |row: &Row| Task { id: row.get(0), title: row.get(1), done: row.get(2) };
            renew(&tasks, rows.iter().map(task).collect());
            let rows = client
                .query("SELECT DISTINCT unnest(names) FROM board_visitors ORDER BY 1", &[])
                .await?;
            renew(&self.visitors, rows.iter().map(|row| row.get(0)).collect());
            Ok(())
        })
        .await
    }

    /// Never tries twice, since a statement whose answer is lost may have been committed.
    async fn execute(&self, statement: &str, values: &[&(dyn ToSql + Sync)]) -> Result<u64, Error> {
        in_time(async { Ok(self.pool.get().await?.execute(statement, values).await?) }).await
    }

    pub async fn apply(&self, change: Change) -> Result<(), Error> {
        match change {
            Change::Add(title) => {
                self.execute("INSERT INTO board_tasks (title) VALUES ($1)", &[&title]).await
            }
            Change::Rename(id, title) => {
                self.execute("UPDATE board_tasks SET title = $2 WHERE id = $1", &[&id, &title])
                    .await
            }
            Change::Tick(id, done) => {
                self.execute("UPDATE board_tasks SET done = $2 WHERE id = $1", &[&id, &done]).await
            }
            Change::Swap(first, second) => self.execute(SWAP, &[&vec![first, second]]).await,
            Change::Remove(id) => {
                self.execute("DELETE FROM board_tasks WHERE id = $1", &[&id]).await
            }
        }?;
        // This window sees its change with the answer. If this fails, `follow` catches up.
        self.reload().await.ok();
        Ok(())
    }
}
