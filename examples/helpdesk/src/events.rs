//! What has happened at the desk. The triggers in `schema.sql` write that down.
//!
//! So that there is something to scroll through, `make_up_history` and `make_up_news` add more.
//! Delete both in your copy.

use std::time::Duration;

use crate::desk::{Desk, rows};
use crate::error::Failure;

const NEWS_PERIOD: Duration = Duration::from_secs(3);

pub struct Event {
    pub id: i64,
    pub time: String,
    pub summary: String,
    pub detail: String,
    pub ticket: Option<i64>,
}

/// The events on one side of an id.
pub enum Side {
    Before(i64),
    After(i64),
}

/// Up to `count` events, the nearest first.
pub async fn beside(desk: &Desk, side: Side, count: usize) -> Result<Vec<Event>, Failure> {
    let (id, rest) = match side {
        Side::Before(id) => (id, "id < ? ORDER BY id DESC"),
        Side::After(id) => (id, "id > ? ORDER BY id"),
    };
    let query =
        format!("SELECT id, time, summary, detail, ticket FROM events WHERE {rest} LIMIT ?");
    desk.with(move |database| {
        rows(database, &query, (id, count), |row| {
            let (id, time, summary, detail, ticket) = row.try_into()?;
            Ok(Event { id, time, summary, detail, ticket })
        })
    })
    .await
}

/// Fills the ids below 100,000, unless that has been done. It waits for the first visit to the
/// activity page, so that the server starts at once.
pub async fn make_up_history(desk: &Desk) -> Result<(), Failure> {
    let query = "WITH RECURSIVE numbers (n) AS (
            SELECT 1 WHERE NOT EXISTS (SELECT * FROM events WHERE id = 1)
            UNION ALL SELECT n + 1 FROM numbers WHERE n < 99999
        )
        INSERT INTO events (id, time, summary, detail)
        SELECT n,
            datetime((SELECT julianday(time) FROM events WHERE id = 100000) - (100000 - n) / 288.0),
            'Pump ' || (n % 7 + 1) || ' was checked',
            iif(n % 4, '', 'It has moved ' || (n * 37 % 900) || ' litres since the last check.')
        FROM numbers";
    desk.with(move |database| database.execute(query, []).map(drop)).await
}

/// Adds an event every few seconds, while someone has the activity page open.
pub async fn make_up_news(desk: Desk) {
    let query = "INSERT INTO events (summary) VALUES ('Pump ' || (abs(random() % 7) + 1) || ' was checked')";
    loop {
        tokio::time::sleep(NEWS_PERIOD).await;
        if desk.activity.receiver_count() > 0 {
            match desk.with(move |database| database.execute(query, [])).await {
                Ok(_) => desk.activity.send_replace(()),
                Err(failure) => log::error!("{failure}"),
            }
        }
    }
}
