//! Every kind of compile error, as a snapshot. `TRYBUILD=overwrite` renews them.

use std::path::Path;
use std::{fs, io};

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy(&entry.path(), &target)?
        } else {
            fs::copy(entry.path(), target).map(drop)?
        }
    }
    Ok(())
}

#[test]
#[cfg_attr(feature = "reload", ignore = "the code for reloading repeats errors")]
fn errors_read_as_recorded() {
    // The cases are built as a crate of trybuild's, so their templates must be in its folder.
    let templates =
        Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests/trybuild/spacebars/templates");
    fs::remove_dir_all(&templates).ok();
    copy(Path::new("ui-tests/templates"), &templates).unwrap();

    let cases = trybuild::TestCases::new();
    cases.compile_fail("ui-tests/*.rs");
    cases.compile_fail(if cfg!(feature = "dates") {
        "ui-tests/features/dates.rs"
    } else {
        "ui-tests/features/no_dates.rs"
    });
    if cfg!(feature = "live") {
        cases.compile_fail("ui-tests/features/keyed.rs");
        cases.compile_fail("ui-tests/features/actions.rs");
        cases.compile_fail("ui-tests/features/tracked.rs");
    }
}
