//! The `board` example in a process of its own, over real sockets.

#[path = "../../tests/support/tab.rs"]
mod tab;

use std::io::{BufRead, BufReader};
use std::net::SocketAddr;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use self::tab::{DONE, Tab, bindings};
use crate::live::resident;
use crate::timing::seconds;

const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

fn start() -> (Server, SocketAddr) {
    let mut cargo = Command::new(env!("CARGO"));
    // On Unix, cargo's process becomes the example's.
    cargo.args(["run", "--quiet", "--release", "--example", "board", "--features", "live,axum"]);
    cargo.current_dir(CHECKOUT).env("PORT", "0").env_remove("DATABASE_URL");
    let mut server = Server(cargo.stdout(Stdio::piped()).spawn().unwrap());
    let said = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    (server, said.split(['/', ' ']).find_map(|word| word.parse().ok()).unwrap())
}

/// Times `count` ticks of the first task, each until `tab` and all `others` have its patch. Sorted,
/// in ms.
fn ticks(tab: &mut Tab, others: &mut [Tab], count: usize) -> Vec<f64> {
    // The three filters come first.
    let mut tick = tab.binding("click", 3);
    let mut time = |_| {
        // The server's limit on the rate.
        std::thread::sleep(Duration::from_millis(11));
        1e3 * seconds(|| {
            let (answer, patch) = tab.fire(&tick, "").unwrap();
            assert_eq!(answer, DONE);
            tick = bindings(&patch, "click").swap_remove(0);
            others.iter_mut().for_each(|other| drop(other.reply().unwrap()));
        })
    };
    let mut times: Vec<f64> = (0..count).map(&mut time).collect();
    times.sort_by(f64::total_cmp);
    times
}

pub fn measure() {
    let (_server, address) = start();
    let times = ticks(&mut Tab::open(address, "/"), &mut [], 1000);
    println!("click to patch: median {:.2} ms, 99th percentile {:.2} ms", times[500], times[990]);
    for visitors in [1000, 10_000] {
        let (server, address) = start();
        let mut tab = Tab::open(address, "/");
        let process = server.0.id().to_string();
        let before = resident(&process);
        let mut others: Vec<Tab> = (0..visitors).map(|_| Tab::open(address, "/")).collect();
        let idle = (resident(&process) - before) / visitors;
        let times = ticks(&mut tab, &mut others, 21);
        let used = (resident(&process) - before) / visitors;
        println!(
            "{visitors} visitors: {idle} kB each, {used} kB after 21 changes; one change reaches \
             all in {:.0} ms",
            times[10]
        );
    }
}
