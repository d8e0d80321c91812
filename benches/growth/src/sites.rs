//! Whole sites, by the number of their pages, or of the templates in one file.

use std::fs;
use std::path::Path;

use spacebars::Registry;
use spacebars_files::Library;
use tempfile::TempDir;

use crate::{Outcome, Table, repeated};

const USUAL: usize = 100;

/// The name and the text of each file. All others use the first.
type Site = Vec<(String, String)>;

fn site(shared: (&str, String), pages: usize, name: &str, text: &str) -> Site {
    let page = |n: usize| (name.replace('N', &n.to_string()), text.replace('N', &n.to_string()));
    [(shared.0.to_owned(), shared.1)].into_iter().chain((0..pages).map(page)).collect()
}

fn handlebars_pages(size: usize) -> Site {
    let footer = ("footer.hbs", "<footer>{{year}}</footer>".into());
    site(footer, size, "pageN.hbs", "<h1>{{title}}</h1>{{> footer}}")
}

fn spacebars_pages(size: usize) -> Site {
    let parts = ("parts.html", "<template name=footer><p>{{year}}</p></template>".into());
    site(parts, size, "pageN.html", "<h1>{{title}}</h1>{{> footer}}")
}

fn one_file(size: usize) -> Site {
    let templates = repeated("<template name=tN><p>{{title}}</p>{{> end}}</template>\n", size);
    vec![("all.html".into(), templates + "<template name=end></template><body>{{> t0}}</body>")]
}

fn added(site: &Site) -> Outcome<Registry> {
    let mut registry = Registry::new();
    site.iter().try_for_each(|(name, text)| registry.add(name, text))?;
    Ok(registry)
}

/// A site on disk, for as long as the result lives.
fn on_disk(site: &Site) -> Outcome<TempDir> {
    let folder = TempDir::new()?;
    site.iter().try_for_each(|(name, text)| fs::write(folder.path().join(name), text))?;
    Ok(folder)
}

pub fn measure(table: &Table) {
    measure_site(table, "Handlebars pages", handlebars_pages);
    measure_site(table, "Spacebars pages", spacebars_pages);
    measure_site(table, "templates in one file", one_file);
    table.row("check, by pages that lack a partial", USUAL, |size, cost| {
        let registry = added(&handlebars_pages(size).split_off(1))?;
        cost.of(|| Ok(registry.check()))
    });
    table.row("check, by pages that each use one template of a file", USUAL, |size, cost| {
        let shared = ("all.html", one_file(size).remove(0).1);
        let registry = added(&site(shared, size, "pageN.html", "{{> tN}}"))?;
        cost.of(|| Ok(registry.check()))
    });
    table.row("prepare, by pages that each use one template of a file", USUAL, |size, cost| {
        let shared = ("all.html", one_file(size).remove(0).1);
        let registry = added(&site(shared, size, "pageN.html", "{{> tN}}"))?;
        let render = |n| registry.render(&format!("page{n}.html"), &()).map(drop);
        cost.of(|| Ok((0..size).try_for_each(render)?))
    });
    table.row("prepare each part, by inline partials in one file", 20, |size, cost| {
        let text = repeated("{{#*inline \"pN\"}}<p>{{title}}</p>{{/inline}}", size);
        let registry = added(&vec![("all.hbs".into(), text)])?;
        let render = |n| registry.render(&format!("all.hbs#p{n}"), &()).map(drop);
        cost.of(|| Ok((0..size).try_for_each(render)?))
    });
    table.row("prepare each part, by templates in one file", 20, |size, cost| {
        let registry = added(&one_file(size))?;
        let render = |n| registry.render(&format!("all.html#t{n}"), &()).map(drop);
        cost.of(|| Ok((0..size).try_for_each(render)?))
    });
}

fn measure_site(table: &Table, by: &str, site: fn(usize) -> Site) {
    let named = |operation: &str| format!("{operation}, by {by}");
    table.row(&named("add"), USUAL, |size, cost| {
        let site = site(size);
        cost.of(|| added(&site))
    });
    table.row(&named("add_folder and reload"), USUAL, |size, cost| {
        let folder = on_disk(&site(size))?;
        let mut registry = Registry::new();
        cost.of(|| Ok(registry.add_folder(folder.path()).and_then(|()| registry.reload())?))
    });
    table.row(&named("prepare each page"), USUAL, |size, cost| {
        let registry = added(&site(size))?;
        let pages = || registry.names().filter(|name| *name != "parts.html");
        cost.of(|| Ok(pages().try_for_each(|name| registry.render(name, &()).map(drop))?))
    });
    table.row(&named("check"), USUAL, |size, cost| {
        let registry = added(&site(size))?;
        cost.of(|| registry.check().pop().map_or(Ok(()), |error| Err(error.into())))
    });
    table.row(&named("replace the shared file"), USUAL, |size, cost| {
        let site = site(size);
        let mut registry = added(&site)?;
        let (name, text) = &site[0];
        cost.of(|| Ok(registry.add(name, text)?))
    });
    table.row(&named("lint"), USUAL, |size, cost| {
        let folder = on_disk(&site(size))?;
        let library = &mut Library::new(folder.path().to_owned());
        let here = [Path::new(".")];
        cost.of(|| Ok(spacebars_files::check(library, &here, None, &Default::default())))
    });
}
