//! The formatter has its own rules for what a name may mean, since it cannot know where a
//! registry's names start. They must take in the file that the loader chooses.

use std::fs;

use spacebars_files::{Library, dialect_of};
use spacebars_syntax::Loader;

use crate::{fmt, package};

const FOLDERS: [&str; 4] = ["", "a/", "partials/", "partials/a/"];

#[test]
fn the_partial_that_the_loader_finds_is_kept() {
    let trees: [&[&str]; 4] = [
        &["row.html", "a/row.html", "partials/row.hbs", "partials/a/row.hbs"],
        &["row.hbs", "a/row.html.hbs", "partials/row.html"],
        &["row.html.hbs", "partials/a/row.html"],
        &["a/row.hbs", "a/a/row.html", "partials/row.html.hbs"],
    ];
    let mut found = 0;
    for rows in trees {
        let project = package("fmt_loading");
        for row in rows {
            project.write(format!("templates/{row}"), format!("<p>\n<b>{row}</b></p>"));
        }
        for (folder, extension) in FOLDERS.iter().flat_map(|it| [(it, "html"), (it, "hbs")]) {
            let page = project.0.join(format!("templates/{folder}page.{extension}"));
            for name in ["row", "a/row", "\"../row\""] {
                project.write(&page, format!("<pre>{{{{> {name}}}}}</pre>"));
                let mut library = Library::new(project.0.clone());
                let chosen =
                    library.with_file(&page, dialect_of(&page).unwrap(), |file, library| {
                        let (name, span) = file.included_names().pop()?;
                        let partial = library.find(&name, span).ok()??;
                        Some(library.sources.text(partial.file()).to_owned())
                    });
                let Ok(Some(chosen)) = chosen else { continue };
                let row = rows.iter().find(|row| chosen.contains(&format!(">{row}<"))).unwrap();
                let (is_kept, _) = fmt(&project, &["--check", &format!("templates/{row}")]);
                assert!(is_kept, "{name} in {} means {row}", page.display());
                found += 1;
            }
            fs::remove_file(page).unwrap();
        }
    }
    assert!(found > 40, "only {found} partials were found");
}
