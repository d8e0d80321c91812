//! What a browser says on its socket.
//!
//! It first says `PAGE TICKET FLASH`, with no ticket unless it has had a session, and no flash unless
//! its page shows one. Each later text is `NUMBER BINDING FIELDS` for an event, or `NUMBER ? QUERY` for
//! a new query in the URL. Numbers rise, and fields are URL-encoded. Some names are special:
//!
//! | Name | Its value |
//! |---|---|
//! | `!off` | The name of a box that is not ticked |
//! | `!long` | The name of a field that was too long to send |
//! | `!touched` | The name of a field that has been typed in. A form that is not being submitted has at least an empty one |
//! | `!detail` | A custom event's detail, as JSON |
//! | `!file` | A file's size, type, field and name, each on a line |
//! | `!sent` | Nothing. The files that were asked for have come before this, as binary messages |

use super::flash;
use super::ticket::Ticket;
use crate::action::Sent;
use crate::action::upload::Upload;

/// The longest query that is taken. Servers and proxies refuse a URL of about this length.
const LONGEST_QUERY: usize = 64 << 10;

pub(super) struct Hello {
    pub page: u64,
    pub ticket: Option<Ticket>,
    pub flash: Option<String>,
}

pub(super) struct Event {
    pub number: u64,
    pub what: What,
}

pub(super) enum What {
    Binding { id: u64, sent: Box<Sent>, has_sent_files: bool },
    Query(String),
}

impl Hello {
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.splitn(3, ' ');
        let (page, ticket) = (u64::from_str_radix(parts.next()?, 16).ok()?, parts.next()?);
        let ticket = if ticket.is_empty() { None } else { Some(Ticket::parse(ticket)?) };
        Some(Self {
            page,
            ticket,
            flash: parts.next().and_then(|text| flash::decoded(text.as_bytes())),
        })
    }
}

impl Event {
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.splitn(3, ' ');
        let number = parts.next()?.parse().ok()?;
        let what = match (parts.next()?, parts.next()?) {
            ("?", query) => What::Query((query.len() <= LONGEST_QUERY).then(|| query.to_owned())?),
            (id, fields) => binding(u64::from_str_radix(id, 16).ok()?, fields)?,
        };
        Some(Self { number, what })
    }
}

fn binding(id: u64, fields: &str) -> Option<What> {
    let (mut sent, mut has_sent_files) = (Box::<Sent>::default(), false);
    for field in fields.split('&') {
        let Some((name, value)) = form_urlencoded::parse(field.as_bytes()).into_owned().next()
        else {
            continue;
        };
        // One more than a form may have is enough to refuse it.
        let touched = sent.touched.as_ref().map_or(0, Vec::len);
        if touched.max(sent.fields.len() + sent.files.len()) > Sent::MAX_FIELDS {
            break;
        }
        match field.split_once('=') {
            Some(("!off", _)) => sent.fields.push((value, None)),
            Some(("!long", _)) => sent.too_long = Some(value),
            Some(("!touched", _)) => sent
                .touched
                .get_or_insert_default()
                .extend(Some(value).filter(|name| !name.is_empty())),
            Some(("!detail", _)) => sent.detail = Some(value),
            Some(("!file", _)) => sent.files.push(file(&value)?),
            Some(("!sent", _)) => has_sent_files = true,
            _ => sent.fields.push((name, Some(value))),
        }
    }
    Some(What::Binding { id, sent, has_sent_files })
}

fn file(text: &str) -> Option<(String, Upload)> {
    let mut lines = text.splitn(4, '\n');
    let (size, content_type, field) = (lines.next()?.parse().ok()?, lines.next()?, lines.next()?);
    Some((field.to_owned(), Upload::described(lines.next()?, content_type, size)))
}
