//! Everything that the actions have been given, in a file that outlasts the server.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::header::COOKIE;
use axum::http::request::Parts;
use serde::{Deserialize, Serialize};
use spacebars::live::Shared;

/// One line of the file.
#[derive(Serialize, Deserialize)]
struct Entry {
    who: String,
    key: String,
    given: String,
    /// What the action has made of that, unless it has changed nothing.
    kept: Option<String>,
}

/// The journal as one visitor uses it, who is named by the cookie `who`.
#[derive(Clone)]
pub struct Journal {
    who: String,
    file: Arc<File>,
    values: Shared<BTreeMap<String, String>>,
}

impl Journal {
    pub fn open(path: &str) -> io::Result<Self> {
        let file = Arc::new(File::options().create(true).append(true).open(path)?);
        let text = fs::read_to_string(path)?;
        let entries = text.lines().filter_map(|line| serde_json::from_str::<Entry>(line).ok());
        let values = entries.filter_map(|entry| Some((entry.key, entry.kept?))).collect();
        Ok(Self { who: String::new(), file, values: Shared::new(values) })
    }

    pub fn get(&self, key: &str) -> String {
        self.values.get().get(key).cloned().unwrap_or_default()
    }

    pub fn write(&self, key: &str, given: impl ToString, kept: Option<String>) {
        let entry =
            Entry { who: self.who.clone(), key: key.into(), given: given.to_string(), kept };
        self.values.update(|values| {
            let line = serde_json::to_string(&entry).expect("it is only text") + "\n";
            (&*self.file).write_all(line.as_bytes()).expect("the journal takes it");
            values.extend(entry.kept.map(|kept| (entry.key, kept)));
        });
    }

    pub fn set(&self, key: &str, given: impl ToString) {
        self.write(key, given.to_string(), Some(given.to_string()));
    }
}

impl FromRequestParts<Self> for Journal {
    type Rejection = ();

    async fn from_request_parts(parts: &mut Parts, journal: &Self) -> Result<Self, ()> {
        let cookies = parts.headers.get(COOKIE).and_then(|header| header.to_str().ok());
        let who = cookies.unwrap_or_default().split("; ").find_map(|one| one.strip_prefix("who="));
        Ok(Self { who: who.unwrap_or_default().to_owned(), ..journal.clone() })
    }
}
