//! A file that a form has sent.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;
use std::sync::{Arc, Mutex};

use crate::lock::lock;

const LONGEST_NAME: usize = 255;

/// A file from a form's `<input type="file">`. Use it in the `T` of an
/// [`Input<T>`](super::invalid::Input), alone or in an `Option` or a `Vec`.
///
/// Its content is in a temporary file that has no name, and is gone when the last clone is dropped.
///
/// ```
/// use spacebars::live::Upload;
///
/// #[derive(serde::Deserialize)]
/// struct Papers {
///     manifest: Upload,
///     photos: Vec<Upload>,
/// }
///
/// async fn keep(papers: Papers, ship: u32) -> std::io::Result<()> {
///     // The visitor chooses `name()`, so it is no safe path.
///     papers.manifest.save(format!("manifests/{ship}")).await
/// }
/// ```
#[derive(Clone, Default)]
pub struct Upload {
    name: String,
    content_type: String,
    size: u64,
    /// Absent until the browser has sent it.
    pub(crate) content: Option<Arc<Mutex<dyn Content>>>,
}

/// A temporary file, or a test's bytes.
pub(crate) trait Content: Read + Seek + Send {}
impl<T: Read + Seek + Send> Content for T {}

impl Upload {
    /// A file as a browser describes it.
    pub(crate) fn described(name: &str, content_type: &str, size: u64) -> Self {
        let mut name =
            name.rsplit(['/', '\\']).next().unwrap_or_default().replace(char::is_control, "");
        name.truncate(name.floor_char_boundary(LONGEST_NAME));
        if name.trim_matches(['.', ' ']).is_empty() {
            "file".clone_into(&mut name);
        }
        let is_token = |c: char| c.is_ascii_alphanumeric() || "/+-._".contains(c);
        let is_usable =
            (1..=LONGEST_NAME).contains(&content_type.len()) && content_type.chars().all(is_token);
        let content_type = if is_usable { content_type } else { "application/octet-stream" };
        Self { name, content_type: content_type.to_owned(), size, content: None }
    }

    /// What the visitor has called it, without any folder. Show it, but choose your own name to
    /// save it under.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the browser says that it is, such as `image/png`. A visitor can claim anything.
    #[must_use]
    pub fn content_type(&self) -> &str {
        &self.content_type
    }

    /// Its length in bytes.
    #[must_use]
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Reads all of it.
    ///
    /// # Errors
    ///
    /// The temporary file cannot be read.
    pub async fn bytes(&self) -> io::Result<Vec<u8>> {
        self.with_content(|content| {
            let mut bytes = Vec::new();
            content.read_to_end(&mut bytes).map(|_| bytes)
        })
        .await
    }

    /// Copies it to a new file at `path`, and waits until that is on the disk.
    ///
    /// # Errors
    ///
    /// There is such a file already, or it cannot be written. No part of it is then left.
    pub async fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let path = path.as_ref().to_owned();
        self.with_content(move |content| {
            let mut file = File::create_new(&path)?;
            let written = io::copy(content, &mut file).and_then(|_| file.sync_all());
            written.inspect_err(|_| drop(fs::remove_file(&path)))
        })
        .await
    }

    async fn with_content<R: Send + 'static>(
        &self,
        work: impl FnOnce(&mut dyn Content) -> io::Result<R> + Send + 'static,
    ) -> io::Result<R> {
        let missing = || io::Error::other("the form had mistakes, so this file was not sent");
        let content = self.content.clone().ok_or_else(missing)?;
        off_thread(move || {
            let mut content = lock(&content);
            content.rewind()?;
            work(&mut *content)
        })
        .await
    }
}

/// Runs `work`, which waits for the disk, where it holds up no other task.
pub(crate) async fn off_thread<R: Send + 'static>(
    work: impl FnOnce() -> io::Result<R> + Send + 'static,
) -> io::Result<R> {
    #[cfg(feature = "axum")]
    if let Ok(runtime) = tokio::runtime::Handle::try_current() {
        return runtime.spawn_blocking(work).await?;
    }
    work()
}

impl fmt::Debug for Upload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Upload");
        fields.field("name", &self.name).field("size", &self.size).finish_non_exhaustive()
    }
}
