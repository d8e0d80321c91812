//! How the command treats files.

use std::fs;

use crate::{fmt, package};

const UNTIDY: &str = "<div>\n<p>Bodø 🚢</p><p>b</p>\n</div>\n";
const TIDY: &str = "<div>\n  <p>Bodø 🚢</p>\n  <p>b</p>\n</div>\n";

#[test]
fn check_lists_what_would_change_and_writes_nothing() {
    let project = package("fmt_check");
    project.write("templates/a b.html", UNTIDY);
    project.write("templates/tidy.html", TIDY);
    project.write("target/doc/index.html", UNTIDY);
    let output = project.spacebars(&["fmt", "--check", "."]);
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        String::from_utf8(output.stdout).unwrap().replace('\\', "/"),
        "./templates/a b.html\n"
    );
    assert_eq!(fs::read_to_string(project.0.join("templates/a b.html")).unwrap(), UNTIDY);
    assert!(fmt(&project, &["--check", "templates/tidy.html"]).0);
}

#[test]
fn line_ends_and_encodings_are_kept() {
    let forms: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let project = package("fmt_encodings");
    for form in forms {
        project.write("a.html", form(UNTIDY));
        assert!(fmt(&project, &["a.html"]).0);
        assert_eq!(fs::read(project.0.join("a.html")).unwrap(), form(TIDY));
    }
}

#[test]
fn a_faulty_file_is_reported_and_the_others_are_formatted() {
    let project = package("fmt_faulty");
    let faulty: [(&str, &[u8], &str); 4] = [
        ("block.hbs", b"<p>\n{{#if a}}\n</p>", "block.hbs:2:1"),
        ("element.html", b"<div>\n<b>\n</div>", "element.html:3:1"),
        ("legacy.html", b"<p>\nBod\xF8</p>", "legacy.html:2:4"),
        ("tag.html", b"<p>\n{{a\n</p>", "tag.html:2:1"),
    ];
    faulty.iter().for_each(|(name, bytes, _)| project.write(name, bytes));
    project.write("good.html", UNTIDY);
    let (succeeded, said) = fmt(&project, &[".", "missing"]);
    assert!(!succeeded && said.contains("there is no file or folder missing"), "{said}");
    for (name, bytes, position) in faulty {
        assert!(said.contains(position), "{said}");
        assert_eq!(fs::read(project.0.join(name)).unwrap(), bytes);
    }
    assert_eq!(fs::read_to_string(project.0.join("good.html")).unwrap(), TIDY);
    assert!(fmt(&project, &["--no-balance", "element.html"]).0);
}

#[test]
fn what_cannot_be_followed_is_left_with_a_warning() {
    let project = package("fmt_tangled");
    project.write("branches.hbs", "<p>\n<a {{#if a}}b>{{else}}c>{{/if}}</a></p>");
    let (succeeded, said) = fmt(&project, &["--check", "."]);
    assert!(succeeded && said.contains("branches.hbs: this file is left as it is"), "{said}");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = package("fmt_links");
    let path = |name| project.0.join(name);
    for (name, mode) in [("real.html", 0o640), ("locked.html", 0o444)] {
        project.write(name, UNTIDY);
        fs::set_permissions(path(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    symlink("real.html", path("link.html")).unwrap();
    let (succeeded, said) = fmt(&project, &["link.html", "locked.html"]);
    assert!(
        !succeeded && said.contains("locked.html cannot be written: it is read-only"),
        "{said}"
    );
    assert!(path("link.html").is_symlink());
    assert_eq!(fs::read_to_string(path("real.html")).unwrap(), TIDY);
    assert_eq!(path("real.html").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_to_string(path("locked.html")).unwrap(), UNTIDY);
}
