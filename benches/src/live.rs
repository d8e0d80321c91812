//! What patches cost, in bytes, time and memory.

use std::cell::{Cell, RefCell};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;

use spacebars::Template;
use spacebars::live::{self, Keyed, View};
use tokio::sync::watch;

use crate::timing::{interleaved, seconds};

const CLIENTS: usize = 1000;

#[derive(Clone, Keyed)]
struct Row {
    id: u32,
    name: String,
    port: String,
    tonnes: u32,
}

#[derive(Clone, Template)]
#[template(
    source = "<table><tbody>{{#each rows}}<tr><td>{{id}}</td><td>{{name}}</td><td>{{port}}</td><td>\
              {{tonnes}}</td></tr>{{/each}}</tbody></table>"
)]
struct Table {
    rows: Vec<Row>,
}

fn table(rows: u32) -> Table {
    Table {
        rows: (0..rows)
            .map(|id| Row {
                id,
                name: format!("Vessel number {id}"),
                port: "Hammerfest".into(),
                tonnes: id * 37 % 5000,
            })
            .collect(),
    }
}

pub fn measure() {
    println!(
        "| Rows | Change | Patch, bytes | Render, µs | Update, µs | Ratio |\n\
         |--:|---|--:|--:|--:|--:|"
    );
    for rows in [1000, 10_000] {
        let mut edited = table(rows);
        let mut swapped = table(rows);
        edited.rows[rows as usize / 2].tonnes += 1;
        swapped.rows.swap(1, rows as usize - 2);
        for (change, changed) in [("one cell", edited), ("two rows swapped", swapped)] {
            let states = [table(rows), changed];
            let turn = Cell::new(0);
            let next = || &states[turn.replace(turn.get() ^ 1) ^ 1];
            let view = RefCell::new(View::new(&states[0]).unwrap());
            let update = || String::from(view.borrow_mut().update(next()).unwrap());
            let bytes = update().len();
            let times = interleaved(&[&|| states[0].render().unwrap(), &update]);
            println!(
                "| {rows} | {change} | {bytes} | {:.1} | {:.1} | {:.1} |",
                times[0] * 1e6,
                times[1] * 1e6,
                times[1] / times[0]
            );
        }
    }
    connections();
}

/// A process's resident memory in kB, on Linux.
pub fn resident(process: &str) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{process}/status"))
        .expect("memory is measured on Linux only");
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:")?.trim_end_matches("kB").trim().parse().ok())
        .unwrap()
}

fn connections() {
    let table = table(1000);
    let before = resident("self");
    let views: Vec<View> = (0..CLIENTS).map(|_| View::new(&table).unwrap()).collect();
    println!("a view of 1,000 rows: {} kB", (resident("self") - before) / views.len());

    let sender = watch::Sender::new(table);
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
    let address = listener.local_addr().unwrap();
    let routes = axum::Router::new().route("/", live::route(sender.subscribe()));
    runtime.spawn(async { axum::serve(listener, routes).await });
    let event = |client: &mut BufReader<TcpStream>| {
        assert!(client.lines().any(|line| line.unwrap().starts_with("data: ")))
    };
    let connect = |_| {
        let mut client = BufReader::with_capacity(
            512,
            TcpStream::connect(address).expect("this needs `ulimit -n` above 2,000"),
        );
        client.get_mut().write_all(b"GET /?spacebars-events HTTP/1.0\r\n\r\n").unwrap();
        event(&mut client);
        client
    };
    let before = resident("self");
    let mut clients: Vec<_> = (0..CLIENTS).map(connect).collect();
    let time = seconds(|| {
        sender.send_modify(|table| table.rows[0].tonnes += 1);
        clients.iter_mut().for_each(event);
    });
    println!(
        "{CLIENTS} connected clients: {} kB each; one change reaches all in {:.0} ms",
        (resident("self") - before) / CLIENTS,
        time * 1e3
    );
}
