//! Writes a file without ever leaving half of it.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Replaces the file at `path` in one step, so that a failure leaves it as it was.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let facts = path.metadata().ok();
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if facts.as_ref().is_some_and(|facts| !facts.is_file()) {
        return fs::write(path, bytes);
    }
    // `tempfile_in` would give a new file permissions for its owner alone.
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    draft.as_file_mut().write_all(bytes)?;
    if let Some(facts) = facts {
        // Only a privileged user can give a file away, and others then keep the new one.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            fchown(draft.as_file(), Some(facts.uid()), Some(facts.gid())).ok();
        }
        draft.as_file().set_permissions(facts.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}
