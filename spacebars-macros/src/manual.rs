//! Makes a Markdown file of the manual fit for rustdoc.
//!
//! The files link to each other and to pictures by path, which is right in the repository. In the
//! API reference each page is a module, and no other file is copied.

use std::path::Path;
use std::{env, fs, io};

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};

/// The text of the page at `path`, which starts at the root of the crate that is being compiled.
pub fn page(path: &str) -> io::Result<String> {
    let path = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path);
    let source = fs::read_to_string(&path)?;
    let mut page = String::new();
    let mut rest = source.as_str();
    while let Some((before, after)) = rest.split_once("](")
        && let Some(end) = after.find(')')
    {
        page.extend([before, "](", &destination(&after[..end], &path)?]);
        rest = &after[end..];
    }
    Ok(page + rest)
}

/// What stands for `link`, which is written in the file `page`.
fn destination(link: &str, page: &Path) -> io::Result<String> {
    let (file, anchor) = link.split_at(link.find('#').unwrap_or(link.len()));
    let picture = |kind: &str| {
        let bytes = fs::read(page.with_file_name(file))?;
        Ok(format!("data:image/{kind},{}", percent_encode(&bytes, NON_ALPHANUMERIC)))
    };
    let name = file.rsplit('/').next().filter(|_| !link.contains("://"));
    match name.and_then(|name| name.rsplit_once('.')) {
        Some((stem, "md")) => {
            Ok(format!("crate::manual::{}{anchor}", stem.to_lowercase().replace('-', "_")))
        }
        Some((_, "png")) => picture("png"),
        Some((_, "svg")) => picture("svg+xml"),
        _ => Ok(link.to_owned()),
    }
}
