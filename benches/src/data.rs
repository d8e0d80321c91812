//! The data of every page, from a fixed seed.

use std::collections::BTreeMap;

use serde::Serialize;

#[derive(Serialize)]
pub struct Data {
    pub grid: Vec<Vec<u32>>,
    pub entries: Vec<Entry>,
    pub stories: Vec<Story>,
    pub links: Vec<Link>,
    pub fields: Vec<BTreeMap<String, String>>,
    pub essay: String,
}

#[derive(Serialize)]
pub struct Entry {
    pub id: u64,
    pub change: i64,
    pub rate: f64,
    pub share: f64,
}

#[derive(Serialize)]
pub struct Story {
    pub slug: String,
    pub title: String,
    pub author: Author,
    pub text: String,
    pub tags: Vec<String>,
}

#[derive(Serialize)]
pub struct Author {
    pub name: String,
    pub posts: u32,
}

#[derive(Serialize)]
pub struct Link {
    pub url: String,
    pub title: Option<String>,
    pub current: bool,
    pub label: String,
}

const LATIN: &str = "harbour tide north sail rope anchor wind chart light keel deck crew fog \
                     bell mast ferry we a of on to by in at for with and the Q&A don't";
const OTHER_SCRIPTS: &str = "гавань прилив север парус якорь ветер 港 潮の流れ 灯台 帆船 λιμάνι άνεμος بحر \
                             ميناء समुद्र «и» \"да\"";

struct Random(u64);

impl Random {
    fn below(&mut self, limit: u64) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0 % limit
    }

    fn words(&mut self, from: &str, count: usize) -> String {
        let words: Vec<&str> = from.split(' ').collect();
        (0..count)
            .map(|_| words[self.below(words.len() as u64) as usize])
            .collect::<Vec<_>>()
            .join(" ")
    }
}

pub fn data() -> Data {
    let r = &mut Random(0x5EED);
    let entry = |r: &mut Random| Entry {
        id: r.below(1 << 50),
        change: r.below(2_000_000).cast_signed() - 1_000_000,
        rate: (r.below(50_000) * 2 + 1) as f64 / 100.0,
        share: (r.below(900_000) + 1000) as f64 / 1_000_003.0,
    };
    let story = |r: &mut Random, n| Story {
        slug: format!("story-{n}"),
        title: r.words(LATIN, 7),
        author: Author { name: r.words(LATIN, 2), posts: r.below(3) as u32 + 1 },
        text: r.words(LATIN, 60),
        tags: (0..3).map(|_| r.words(LATIN, 1)).collect(),
    };
    let link = |r: &mut Random, n: u32| Link {
        url: format!("{}/pages/{n}", if n.is_multiple_of(2) { "https://example.com" } else { "" }),
        title: n.is_multiple_of(3).then(|| r.words(LATIN, 4)),
        current: n.is_multiple_of(10),
        label: r.words(LATIN, 2),
    };
    let field = |r: &mut Random| {
        ["name", "placeholder", "value"].map(|name| (name.to_owned(), r.words(LATIN, 2))).into()
    };
    Data {
        grid: (0..100).map(|_| (0..100).map(|_| r.below(1000) as u32).collect()).collect(),
        entries: (0..500).map(|_| entry(r)).collect(),
        stories: (0..50).map(|n| story(r, n)).collect(),
        links: (0..200).map(|n| link(r, n)).collect(),
        fields: (0..100).map(|_| field(r)).collect(),
        essay: r.words(OTHER_SCRIPTS, 5000),
    }
}
