//! What a browser says on its socket.
//!
//! It first says `PAGE TICKET FIELDS`, with no ticket unless it has had a session. Each later text
//! is `NUMBER BINDING FIELDS` for an event, or `NUMBER flash MESSAGE` after a redirect within the
//! page. Numbers rise, and fields are URL-encoded. `0 kept NUMBER` is no event, but the receipt
//! that ledger.rs describes.
//!
//! | In the first | Its value |
//! |---|---|
//! | `flash` | The message that the page was rendered with |
//! | `marks` | What the server last told it of its visitor |
//! | `render` | The hash of the render that the page was made from |
//! | `revision` | 0 until a patch changes the page. A greeting gives it, and later changes add 1 |
//! | `nonce` | That of its document, if its script has one |
//! | `cookie` | The name of a cookie that scripts can see |
//! | `visit` | Nothing. The visitor has just chosen this socket's URL |
//! | `stay` | Nothing. The page still shows this socket's URL, despite any earlier `visit` |
//!
//! | In an event | Its value |
//! |---|---|
//! | `!TYPE:NAME` | That of a control, if it has one. `*` follows the type if it has been touched |
//! | `!instant` | That of the `datetime-local` before it, with its offset |
//! | `!file` | The size and the type of the file whose name came before it, each on a line |
//! | `!long`, `!unreadable` | The place of the control that keeps the form from being sent |
//! | `!draft` | Nothing. The form is still being filled in |
//! | `!detail` | A custom event's detail, as JSON |
//! | `!sent` | Nothing. The files that were asked for have come before this, as binary messages |
//! | Any other name | A value that belongs to no control |

use std::fmt;

use spacebars_core::Nonce;

use super::credentials::Testimony;
use super::flash;
use super::ticket::Ticket;
use crate::action::Sent;
use crate::action::control::{Control, Kind};
use crate::action::sent::Obstacle;
use crate::action::upload::Upload;

/// More than browsers keep for one site.
const MAX_COOKIES: usize = 256;
/// In bytes. A session keeps its nonce, so a browser must not choose a large one.
const MAX_NONCE: usize = 256;

/// What a first page holds for its socket. The browser gives each part back in its [`Hello`].
pub(super) struct Invitation<'a> {
    pub page: u64,
    pub flash: Option<&'a str>,
    pub render: u64,
    pub marks: String,
}

/// What a page says that it shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum PageState {
    #[default]
    Unknown,
    /// The HTML of the render with this hash, which no patch has changed.
    Render(u64),
    /// This revision of the session whose ticket it has.
    Revision(u64),
}

pub(super) struct Hello {
    pub page: u64,
    pub ticket: Option<Ticket>,
    pub flash: Option<String>,
    pub nonce: Option<Nonce>,
    pub visitor: Testimony,
    pub shown: PageState,
    pub is_visit: bool,
    pub stays: bool,
}

pub(super) struct Event {
    pub number: u64,
    pub what: What,
}

pub(super) enum What {
    Binding {
        id: u64,
        sent: Box<Sent>,
        has_sent_files: bool,
    },
    Flash(Option<String>),
    /// The page has the offloaded HTML up to this number.
    Kept(u64),
}

impl fmt::Display for Invitation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "socket:{:x} ", self.page)?;
        if let Some(message) = self.flash {
            write!(f, "flash={}&", flash::encoded(message))?;
        }
        write!(f, "render={:x}&marks={}", self.render, self.marks)
    }
}

impl Hello {
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.splitn(3, ' ');
        let page = u64::from_str_radix(parts.next()?, 16).ok()?;
        let ticket = match parts.next()? {
            "" => None,
            ticket => Some(Ticket::parse(ticket)?),
        };
        let mut hello = Self {
            page,
            ticket,
            flash: None,
            nonce: None,
            visitor: Testimony::default(),
            shown: PageState::Unknown,
            is_visit: false,
            stays: false,
        };
        let mut render = None;
        let mut revision = None;
        for field in parts.next().unwrap_or_default().split('&').take(MAX_COOKIES) {
            match field.split_once('=').unwrap_or((field, "")) {
                // A page that has had a view has shown it for long enough.
                ("flash", text) if ticket.is_none() => {
                    hello.flash = flash::decoded(text.as_bytes())
                }
                ("marks", marks) => {
                    let marks = marks.split('.').take(MAX_COOKIES);
                    hello.visitor.marks =
                        marks.map(|mark| u16::from_str_radix(mark, 16).ok()).collect();
                }
                ("nonce", text) if is_nonce(text) => {
                    hello.nonce = Some(Nonce::new(text));
                }
                ("render", hash) => render = u64::from_str_radix(hash, 16).ok(),
                ("revision", number) => revision = number.parse().ok(),
                ("cookie", name) => hello.visitor.visible.push(name.to_owned()),
                ("visit", _) => hello.is_visit = true,
                ("stay", _) => hello.stays = true,
                _ => {}
            }
        }
        hello.shown = match revision {
            Some(0) => render.map_or(PageState::Unknown, PageState::Render),
            Some(number) => PageState::Revision(number),
            None => PageState::Unknown,
        };
        Some(hello)
    }
}

/// Whether a policy could name `text` as a nonce: it is base64, in either alphabet.
fn is_nonce(text: &str) -> bool {
    let digits = text.trim_end_matches('=');
    (1..=MAX_NONCE).contains(&digits.len())
        && text.len() - digits.len() <= 2
        && digits.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/-_".contains(&byte))
}

impl Event {
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.splitn(3, ' ');
        let number = parts.next()?.parse().ok()?;
        let what = match (parts.next()?, parts.next()?) {
            ("flash", message) => What::Flash(flash::decoded(message.as_bytes())),
            ("kept", number) => What::Kept(number.parse().ok()?),
            (id, fields) => binding(u64::from_str_radix(id, 16).ok()?, fields)?,
        };
        Some(Self { number, what })
    }
}

fn binding(id: u64, fields: &str) -> Option<What> {
    let mut sent = Sent::default();
    let mut controls: Vec<Control> = Vec::new();
    let mut has_sent_files = false;
    for field in fields.split('&') {
        let Some((name, value)) = form_urlencoded::parse(field.as_bytes()).into_owned().next()
        else {
            continue;
        };
        // One more than a form may have is enough to refuse it.
        if controls.len() > Sent::MAX_CONTROLS {
            break;
        }
        // A `!` of the page's own is encoded.
        match name.strip_prefix('!').filter(|_| field.starts_with('!')) {
            None => controls.push(Control::pair(name, value)),
            Some("instant") => controls.last_mut()?.instant = Some(value),
            Some("file") => {
                let control = controls.last_mut()?;
                let (size, content_type) = value.split_once('\n')?;
                let file =
                    Upload::described(control.value.as_ref()?, content_type, size.parse().ok()?);
                control.set_file(file);
            }
            Some("long") => sent.obstacle = Some((value.parse().ok()?, Obstacle::TooLong)),
            Some("unreadable") => sent.obstacle = Some((value.parse().ok()?, Obstacle::Unreadable)),
            Some("draft") => sent.is_draft = true,
            Some("detail") => sent.detail = Some(value),
            Some("sent") => has_sent_files = true,
            Some(description) => {
                let (kind, name) = description.split_once(':')?;
                controls.push(Control {
                    name: name.to_owned(),
                    kind: Kind::of(kind.trim_end_matches('*')),
                    value: field.contains('=').then_some(value),
                    is_touched: kind.ends_with('*'),
                    ..Control::default()
                });
            }
        }
    }
    sent.controls = Sent::of(controls).controls;
    Some(What::Binding { id, sent: Box::new(sent), has_sent_files })
}
