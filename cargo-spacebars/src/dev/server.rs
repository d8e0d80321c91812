//! Tells pages when to refresh, and hears when the program wants a build, on loopback only.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream, UdpSocket};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, UNIX_EPOCH};

use super::watch::DevEvent;

/// How many ports are tried for one that is free for both protocols.
const ATTEMPTS: usize = 20;
const LONGEST_REQUEST: u64 = 16 << 10;

pub struct Server {
    pub port: u16,
    /// In milliseconds since 1970. A page that was rendered before is out of date.
    last_change: Arc<AtomicU64>,
}

fn listen() -> io::Result<(TcpListener, UdpSocket)> {
    let pages = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let program = UdpSocket::bind(pages.local_addr()?)?;
    Ok((pages, program))
}

impl Server {
    pub fn start(events: Sender<DevEvent>) -> io::Result<Self> {
        let (pages, program) =
            (1..ATTEMPTS).fold(listen(), |found, _| found.or_else(|_| listen()))?;
        let server = Self { port: pages.local_addr()?.port(), last_change: Arc::default() };
        let last_change = server.last_change.clone();
        thread::spawn(move || {
            for connection in pages.incoming().flatten() {
                let last_change = last_change.clone();
                thread::spawn(move || answer(&connection, &last_change));
            }
        });
        thread::spawn(move || {
            while program.recv(&mut [0; 16]).is_ok() && events.send(DevEvent::BuildAsked).is_ok() {}
        });
        Ok(server)
    }

    pub fn refresh_pages(&self) {
        let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_millis();
        self.last_change.store(now.try_into().unwrap_or(u64::MAX), Ordering::Relaxed);
    }
}

/// Any origin may ask, since the answer is only a time.
fn answer(mut connection: &TcpStream, last_change: &AtomicU64) -> io::Result<()> {
    connection.set_read_timeout(Some(Duration::from_secs(5)))?;
    let lines = BufReader::new(connection.take(LONGEST_REQUEST)).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let (status, body) = match head.first().and_then(|line| line.split(' ').nth(1)) {
        Some("/refresh.js") => ("200 OK", include_str!("refresh.js").to_owned()),
        Some("/last-change") => ("200 OK", last_change.load(Ordering::Relaxed).to_string()),
        _ => ("404 Not Found", String::new()),
    };
    let headers = "Content-Type: text/javascript\r\nCache-Control: \
                   no-store\r\nAccess-Control-Allow-Origin: *\r\nConnection: close";
    connection.write_all(
        format!("HTTP/1.1 {status}\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}", body.len())
            .as_bytes(),
    )
}
