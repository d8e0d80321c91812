//! A page with many rows that a click leaves alone, over real sockets.

use std::net::SocketAddr;
use std::time::Duration;

use axum::extract::Path;
use axum::routing::any;
use spacebars::Template;
use spacebars::live::{Keyed, Live, Tracked};

use crate::live::resident;
use crate::tab::{DONE, Loaded, Tab};
use crate::timing::{median, seconds};

const CLICKS: usize = 301;
const VISITS: usize = 30;

#[derive(PartialEq, Keyed)]
struct Row {
    id: u32,
    name: String,
    tonnes: u32,
}

macro_rules! page {
    ($name:ident, $source:literal) => {
        #[derive(Template)]
        #[template(source = $source)]
        struct $name {
            clicks: u32,
            rows: Tracked<Vec<Row>>,
        }

        impl $name {
            fn of(count: u32) -> Self {
                let row = |id| Row { id, name: format!("Vessel number {id}"), tonnes: id * 37 };
                Self { clicks: 0, rows: (0..count).map(row).collect() }
            }

            fn count(&mut self) {
                self.clicks += 1;
            }

            fn remove(&mut self, id: u32) {
                self.rows.retain(|row| row.id != id);
            }
        }
    };
}

page!(
    Plain,
    "<button {{on 'click' count}}>{{clicks}}</button><ul>{{#each rows}}\
     <li {{on 'dblclick' remove id}}>{{name}}: {{tonnes}}</li>{{/each}}</ul>"
);
page!(
    Skipping,
    "<button {{on 'click' count}}>{{clicks}}</button><ul>{{#*tracked rows}}{{#each rows}}\
     <li {{on 'dblclick' remove id}}>{{name}}: {{tonnes}}</li>{{/each}}{{/tracked}}</ul>"
);

/// The median time from a click to its patch, in ms.
fn click(page: &Loaded, tab: &mut Tab) -> f64 {
    let time = |_| {
        // The server's limit on the rate.
        std::thread::sleep(Duration::from_millis(11));
        1e3 * seconds(|| assert_eq!(tab.fire(&page.binding, "").unwrap().0, DONE))
    };
    median((0..CLICKS).map(time).collect())
}

pub fn measure() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
    let address: SocketAddr = listener.local_addr().unwrap();
    let plain = async |Path(count), live: Live| live.serve(Plain::of(count));
    let skipping = async |Path(count), live: Live| live.serve(Skipping::of(count));
    let routes = axum::Router::new()
        .route("/plain/{count}", any(plain))
        .route("/tracked/{count}", any(skipping));
    runtime.spawn(async { axum::serve(listener, routes).await });

    println!(
        "| Rows | Block | Click, ms | First reply, bytes | With a sync | Visit, kB |\n\
         |--:|---|--:|--:|--:|--:|"
    );
    // Memory that has been freed would be used again, and so hide what later visits take.
    let mut kept = Vec::new();
    for (count, block) in [(100, "tracked"), (100, "plain"), (10_000, "tracked"), (10_000, "plain")]
    {
        let path = format!("/{block}/{count}");
        let page = Loaded::from(address, &path);
        let mut tab = page.connect(None, 0);
        let first = tab.greeting.to_string().len();
        let time = click(&page, &mut tab);
        let before = resident("self");
        for _ in 0..VISITS {
            let page = Loaded::from(address, &path);
            let mut tab = page.connect(None, 0);
            tab.fire(&page.binding, "").unwrap();
            kept.push(tab);
        }
        let memory = resident("self").saturating_sub(before) / VISITS;
        let synced = Tab::open(address, &path);
        let whole = synced.greeting.to_string().len();
        kept.extend([tab, synced]);
        println!("| {count} | {block} | {time:.2} | {first} | {whole} | {memory} |");
    }
}
