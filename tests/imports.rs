//! Crates and the modules in them import one way, with no circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each may depend only on those before it.
const CRATES: [&str; 8] = [
    "spacebars-shared",
    "spacebars-syntax",
    "spacebars-files",
    "spacebars-macros",
    "spacebars-core",
    "spacebars-live",
    "spacebars-interpreter",
    "cargo-spacebars",
];

type Graph = BTreeMap<Vec<String>, BTreeSet<Vec<String>>>;

/// The first segment of each path in `text` that follows `start`, also inside a list in braces.
fn names_after<'a>(text: &'a str, start: &'a str) -> impl Iterator<Item = String> + 'a {
    let word = |text: &str| {
        text.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()
    };
    text.match_indices(start).filter(|(at, _)| !text[..*at].ends_with('$')).flat_map(
        move |(at, _)| {
            let rest = &text[at + start.len()..];
            match rest.strip_prefix('{') {
                Some(list) => list.split(';').next().unwrap().split(',').map(word).collect(),
                None => vec![word(rest)],
            }
        },
    )
}

/// Adds an edge from each module under `folder` to each of its siblings that it names.
fn read(folder: &Path, path: &[String], graph: &mut Graph) {
    for entry in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = entry.file_stem().unwrap().to_string_lossy().into_owned();
        let own = if name == "mod" { path.to_vec() } else { [path, &[name]].concat() };
        if entry.is_dir() {
            read(&entry, &own, graph);
        } else if entry.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&entry).unwrap();
            let code: String =
                text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            for depth in 0..own.len() {
                let absolute = format!(
                    "crate::{}",
                    own[..depth].iter().map(|name| format!("{name}::")).collect::<String>()
                );
                let relative = (depth + 1 == own.len()).then(|| names_after(&code, "super::"));
                let names = names_after(&code, &absolute).chain(relative.into_iter().flatten());
                let others = names
                    .filter(|name| *name != own[depth])
                    .map(|name| [&own[..depth], &[name]].concat());
                graph.entry(own[..=depth].to_vec()).or_default().extend(others);
            }
        }
    }
}

/// The modules that are in a circle, or import one.
fn in_circles(mut graph: Graph) -> Vec<String> {
    loop {
        let is_leaf =
            |imports: &BTreeSet<_>| !imports.iter().any(|other| graph.contains_key(other));
        let Some(leaf) =
            graph.iter().find(|(_, imports)| is_leaf(imports)).map(|(name, _)| name.clone())
        else {
            return graph.keys().map(|path| path.join("::")).collect();
        };
        graph.remove(&leaf);
    }
}

#[test]
fn no_modules_import_each_other() {
    let circles = CRATES.map(|name| {
        let mut graph = Graph::new();
        read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src"), &[], &mut graph);
        assert!(graph.len() > 3, "{name}");
        in_circles(graph)
    });
    assert!(circles.iter().all(Vec::is_empty), "{circles:?}");
}

#[test]
fn a_circle_is_found() {
    let module = |name: &str| vec![name.to_owned()];
    let edge = |from: &str, to: &str| (module(from), BTreeSet::from([module(to)]));
    assert_eq!(in_circles([edge("a", "b"), edge("b", "a"), edge("c", "d")].into()), ["a", "b"]);
}

#[test]
fn no_crate_depends_on_a_later_one() {
    for (at, name) in CRATES.iter().enumerate() {
        let manifest =
            fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("Cargo.toml"))
                .unwrap();
        assert!(!CRATES[at + 1..].iter().any(|later| manifest.contains(later)), "{name}");
    }
}
