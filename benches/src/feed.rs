//! Long and non-Latin text where escaping for HTML is not enough: in XML, a query and a style.

use std::hint::black_box;

use crate::timing::interleaved;

const ENTRIES: usize = 200;
const SAILFISH: usize = 1;
const ASKAMA: usize = 2;

/// For each kind of text: a title, and a sentence of which a summary has several.
const TEXTS: [(&str, &str, &str); 4] = [
    (
        "Latin",
        "Ferries in winter",
        "The ferry leaves the north quay at dawn, weather allowing, and calls at every island. ",
    ),
    (
        "Punctuated",
        "Ferries [updated]",
        "The ferry leaves the north quay at dawn (weather allowing), and it's never late [1].\n",
    ),
    ("Cyrillic", "Паромы зимой", "Паром уходит от северного причала на рассвете. "),
    ("Chinese", "冬季渡轮时刻表", "如果天气允许，渡轮黎明时从北码头出发，停靠每座岛屿。"),
];

struct Entry {
    id: usize,
    link: String,
    title: String,
    updated: String,
    summary: String,
}

fn entries(title: &str, sentence: &str) -> Vec<Entry> {
    let entry = |id| Entry {
        id,
        link: format!("https://example.com/news/{id}"),
        title: format!("{title} {id}"),
        updated: format!("2026-03-{:02}T08:00:00Z", 1 + id % 28),
        summary: sentence.repeat(2 + id % 4) + "Tea & cake on board.",
    };
    (0..ENTRIES).map(entry).collect()
}

struct Page {
    name: &'static str,
    /// In spacebars, sailfish and askama.
    engines: [fn(&[Entry]) -> String; 3],
}

macro_rules! page {
    ($name:literal, $ours:literal, $sailfish:literal, $askama:literal) => {{
        #[derive(spacebars::Template)]
        #[template(path = $ours)]
        struct Ours<'a> {
            entries: &'a [Entry],
        }
        #[derive(sailfish::Template)]
        #[template(path = $sailfish)]
        struct Sailfish<'a> {
            entries: &'a [Entry],
        }
        #[derive(askama::Template)]
        #[template(path = $askama, escape = "html")]
        struct Askama<'a> {
            entries: &'a [Entry],
        }
        Page {
            name: $name,
            engines: [
                |entries| spacebars::Template::render(&Ours { entries }).unwrap(),
                |entries| sailfish::Template::render(&Sailfish { entries }).unwrap(),
                |entries| askama::Template::render(&Askama { entries }).unwrap(),
            ],
        }
    }};
}

pub fn measure() {
    // Each with the peer that must write the same. None escapes CSS.
    let pages = [
        (page!("XML feed", "text/atom.html", "text/atom.stpl", "text/atom.j2"), Some(SAILFISH)),
        (page!("Query", "text/query.html", "text/query.stpl", "text/query.j2"), Some(ASKAMA)),
        (
            page!(
                "Short query",
                "text/title_query.html",
                "text/title_query.stpl",
                "text/title_query.j2"
            ),
            Some(ASKAMA),
        ),
        (page!("Style", "text/style.html", "text/style.stpl", "text/style.j2"), None),
        (
            page!(
                "Short style",
                "text/title_style.html",
                "text/title_style.stpl",
                "text/title_style.j2"
            ),
            None,
        ),
    ];
    println!("| Page | Text | Bytes | spacebars | sailfish | askama | × sailfish | × askama |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for (Page { name, engines }, twin) in pages {
        for (text, title, sentence) in TEXTS {
            let entries = &entries(title, sentence);
            let renders = engines.map(|render| move || render(black_box(entries)));
            if let Some(twin) = twin {
                let theirs = renders[twin]().replace("&#039;", "'");
                assert!(renders[0]() == theirs, "the outputs differ: {name}, {text}");
            }
            let times = interleaved(&[&renders[0], &renders[1], &renders[2]]);
            let [ours, sailfish, askama] = [0, 1, 2].map(|engine| times[engine] * 1e6);
            println!(
                "| {name} | {text} | {} | {ours:.1} | {sailfish:.1} | {askama:.1} | {:.2} | {:.2} \
                 |",
                renders[0]().len(),
                sailfish / ours,
                askama / ours,
            );
        }
    }
}
