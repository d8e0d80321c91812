//! The memory of visits to the help desk's activity page, while they scroll through all its events.

use std::net::SocketAddr;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::server::Server;
use crate::tab::{DONE, Tab, connect_with};

const READERS: usize = 40;
/// How many events the page loads at a time.
const BATCH: usize = 50;
/// The time for an event and its receipt, under the server's limit on the rate.
const PACE: Duration = Duration::from_millis(21);

struct Reader {
    tab: Tab,
    /// The binding that loads older events.
    older: String,
}

impl Reader {
    fn open(address: SocketAddr) -> Self {
        let socket = connect_with(address, "/activity", &[("cookie", "user=Ines")]).unwrap();
        let tab = Tab::on(socket, "1 ");
        let greeting = tab.greeting.clone();
        let mut reader = Self { older: tab.binding("visible", 0), tab };
        reader.confirm(&greeting);
        reader
    }

    /// Sends the receipt for the HTML in `reply`, as a browser does.
    fn confirm(&mut self, reply: &Value) {
        if reply[4][0][0] == "keep" {
            self.tab.socket.send(format!("0 kept {}", reply[4][0][1]).into()).unwrap();
        }
    }

    /// Loads one batch, and gives the size of the answer.
    fn scroll(&mut self) -> usize {
        self.tab.send(&self.older, "");
        loop {
            let reply = self.tab.reply().unwrap();
            self.confirm(&reply);
            if reply[1][0][0] == self.tab.sent {
                assert_eq!(reply[1][0][1], DONE);
                return reply.to_string().len();
            }
        }
    }
}

pub fn measure() {
    let folder = std::env::temp_dir().join(format!("spacebars-activity-{}", std::process::id()));
    let (server, address) = Server::start(&["-p", "helpdesk"], &[("HELPDESK_DATA", &folder)]);
    // The first visit makes the events, which fills the database's cache.
    let _first = Reader::open(address);
    let before = server.resident();
    let mut readers: Vec<Reader> = (0..READERS).map(|_| Reader::open(address)).collect();
    let mut scrolled = 0;
    let mut bytes = 0;
    for goal in [0, 1000, 10_000, 50_000, 99_000] {
        while scrolled < goal {
            let began = Instant::now();
            readers.iter_mut().for_each(|reader| bytes = reader.scroll());
            scrolled += BATCH;
            std::thread::sleep(PACE.saturating_sub(began.elapsed()));
        }
        let each = server.resident().saturating_sub(before) / READERS;
        println!("after {scrolled} events: {each} kB for each of {READERS} visits");
    }
    println!("{BATCH} more events take {bytes} bytes");
    drop(server);
    std::fs::remove_dir_all(folder).unwrap();
}
