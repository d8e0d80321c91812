//! The `board` example in a process of its own, over real sockets.

use std::net::SocketAddr;
use std::time::Duration;

use crate::server::Server;
use crate::tab::{DONE, Tab, bindings};
use crate::timing::seconds;

fn start() -> (Server, SocketAddr) {
    Server::start(&["--example", "board", "--features", "live,axum"], &[])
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
        let before = server.resident();
        let mut others: Vec<Tab> = (0..visitors).map(|_| Tab::open(address, "/")).collect();
        let idle = (server.resident() - before) / visitors;
        let times = ticks(&mut tab, &mut others, 21);
        let used = (server.resident() - before) / visitors;
        println!(
            "{visitors} visitors: {idle} kB each, {used} kB after 21 changes; one change reaches \
             all in {:.0} ms",
            times[10]
        );
    }
}
