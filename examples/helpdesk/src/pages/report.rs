//! A report that takes a while. The page shows at once, and stays usable meanwhile.

use std::time::Duration;

use axum::extract::State;
use axum::response::Response;
use serde::{Deserialize, Serialize};
use spacebars::Template;
use spacebars::live::{Job, Live, Tab};

use crate::desk::{Desk, Tally};
use crate::error::Failure;
use crate::kit::*;
use crate::user::User;
use crate::words::words;

/// Stands for a query on years of tickets.
const SLOWNESS: Duration = Duration::from_millis(1200);

#[derive(Template)]
#[template(path = "report.html")]
pub struct Report {
    tab: Tab<Self>,
    desk: Desk,
    days: u32,
    counting: Job,
    tallies: Vec<Tally>,
}

#[derive(Serialize, Deserialize)]
struct Period {
    days: u32,
}

impl Default for Period {
    fn default() -> Self {
        Self { days: 7 }
    }
}

pub async fn page(live: Live, User(user): User, State(desk): State<Desk>) -> Response {
    live.visitor(&user).serve(Report::new(desk))
}

impl Report {
    pub fn new(desk: Desk) -> Self {
        let tab = Tab::default();
        tab.on_query(Self::count);
        Self { tab, desk, days: 0, counting: Job::default(), tallies: Vec::new() }
    }

    fn periods(&self) -> [u32; 3] {
        [7, 30, 365]
    }

    fn count(&mut self, Period { days }: Period) {
        let desk = self.desk.clone();
        let work = async move {
            tokio::time::sleep(SLOWNESS).await;
            desk.tallies(days).await
        };
        // This cancels the count for the period before.
        (self.days, self.counting) = (days, self.tab.spawn(work, Self::counted));
    }

    fn counted(&mut self, tallies: Result<Vec<Tally>, Failure>) -> Result<(), Failure> {
        self.tallies.clear();
        self.tallies =
            tallies.inspect_err(|_| self.tab.set_flash(words!(r#"{{t "report-failed"}}"#)))?;
        Ok(())
    }
}
