//! A live page's socket, used as the client uses it.

#![allow(dead_code, reason = "each of its users needs a part")]

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use serde_json::Value;
use tungstenite::client::{ClientRequestBuilder, client_with_config};
use tungstenite::protocol::WebSocketConfig;
use tungstenite::{Message, WebSocket};

pub const DONE: u64 = 0;
pub const INVALID: u64 = 1;
pub const FAILED: u64 = 2;
pub const GONE: u64 = 3;

pub struct Tab {
    pub socket: WebSocket<TcpStream>,
    /// The first reply: a sync, old answers, and the ticket.
    pub greeting: Value,
    pub sent: u64,
}

fn stream(address: SocketAddr) -> TcpStream {
    let stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    stream.set_nodelay(true).unwrap();
    stream
}

pub fn fetch(address: SocketAddr, path: &str) -> String {
    fetch_with(address, path, "")
}

/// `headers` are whole lines.
pub fn fetch_with(address: SocketAddr, path: &str, headers: &str) -> String {
    request(address, "GET", path, headers)
}

pub fn request(address: SocketAddr, method: &str, path: &str, headers: &str) -> String {
    let (mut stream, mut response) = (stream(address), String::new());
    write!(stream, "{method} {path} HTTP/1.0\r\n{headers}\r\n").unwrap();
    stream.read_to_string(&mut response).unwrap();
    response
}

/// A socket that has said nothing yet, or why there is none.
pub fn connect(
    address: SocketAddr,
    path: &str,
    origin: &str,
) -> Result<WebSocket<TcpStream>, String> {
    connect_with(address, path, &[("origin", origin)])
}

pub fn connect_with(
    address: SocketAddr,
    path: &str,
    headers: &[(&str, &str)],
) -> Result<WebSocket<TcpStream>, String> {
    let request = ClientRequestBuilder::new(format!("ws://{address}{path}").parse().unwrap());
    let request =
        headers.iter().fold(request, |request, (name, value)| request.with_header(*name, *value));
    let config = WebSocketConfig::default().read_buffer_size(1024);
    let connected = client_with_config(request, stream(address), Some(config));
    connected.map(|(socket, _)| socket).map_err(|error| error.to_string())
}

/// The ids of the bindings to `event` in some HTML or a patch, in order.
pub fn bindings(text: &impl ToString, event: &str) -> Vec<String> {
    let text = text.to_string().replace('\\', "");
    let attributes = text
        .split("data-sb-on-")
        .skip(1)
        .filter_map(|rest| rest.split_once(&format!("=\"{event} ")));
    attributes
        .map(|(id, _)| id.to_owned())
        .filter(|id| u64::from_str_radix(id, 16).is_ok())
        .collect()
}

impl Tab {
    pub fn open(address: SocketAddr, path: &str) -> Self {
        Self::greet(address, path, "1 ")
    }

    pub fn greet(address: SocketAddr, path: &str, hello: &str) -> Self {
        Self::on(connect(address, path, &format!("http://{address}")).unwrap(), hello)
    }

    pub fn on(mut socket: WebSocket<TcpStream>, hello: &str) -> Self {
        socket.send(hello.into()).unwrap();
        let mut tab = Self { socket, greeting: Value::Null, sent: 0 };
        tab.greeting = tab.reply().unwrap();
        tab
    }

    /// What a page says to get this tab's session back.
    pub fn hello(&self) -> String {
        format!("1 {}", self.greeting[2].as_str().unwrap())
    }

    /// The id of a binding that the page had at first.
    pub fn binding(&self, event: &str, position: usize) -> String {
        bindings(&self.greeting, event).swap_remove(position)
    }

    /// The next reply, or the reason for which the socket closed.
    pub fn reply(&mut self) -> Result<Value, String> {
        loop {
            match self.socket.read().map_err(|error| error.to_string())? {
                Message::Text(text) if !text.is_empty() => {
                    return Ok(serde_json::from_str(&text).unwrap());
                }
                Message::Close(frame) => {
                    return Err(frame.map_or(String::new(), |frame| frame.reason.to_string()));
                }
                _ => {}
            }
        }
    }

    pub fn send(&mut self, binding: &str, fields: &str) {
        self.sent += 1;
        self.socket.send(format!("{} {binding} {fields}", self.sent).into()).ok();
    }

    /// Sends an event, and gives its answer with the patch that came with that.
    pub fn fire(&mut self, binding: &str, fields: &str) -> Result<(u64, String), String> {
        self.send(binding, fields);
        loop {
            let reply = self.reply()?;
            if reply[1][0][0] == self.sent {
                return Ok((reply[1][0][1].as_u64().unwrap(), reply[0].to_string()));
            }
        }
    }

    /// Reads until a patch holds `text`.
    pub fn wait_for(&mut self, text: &str) {
        while !self.reply().unwrap()[0].to_string().contains(text) {}
    }
}

/// A page that has been loaded, as far as its socket needs it.
pub struct Loaded {
    address: SocketAddr,
    path: String,
    id: String,
    fields: String,
    /// The id of its first binding to a click.
    pub binding: String,
}

impl Loaded {
    pub fn from(address: SocketAddr, path: &str) -> Self {
        let html = fetch(address, path);
        let source = html.split("<!--sb:socket%3A").nth(1).unwrap().split("-->").next().unwrap();
        let (id, fields) = source.split_once("%20").unwrap();
        Self {
            address,
            path: path.to_owned(),
            id: id.to_owned(),
            fields: fields.replace("%3D", "=").replace("%26", "&"),
            binding: bindings(&html, "click").remove(0),
        }
    }

    /// Opens its socket, or one in place of an `earlier`, and says that it shows this `revision`.
    pub fn connect(&self, earlier: Option<&Tab>, revision: u64) -> Tab {
        let Self { address, path, id, fields, .. } = self;
        let ticket = earlier.map_or("", |tab| tab.greeting[2].as_str().unwrap());
        let tab =
            Tab::greet(*address, path, &format!("{id} {ticket} {fields}&revision={revision}"));
        Tab { sent: earlier.map_or(0, |tab| tab.sent), ..tab }
    }
}
