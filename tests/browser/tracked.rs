//! Pages with `#*tracked` blocks, patched by the real client.

use serde_json::{Value, json};
use spacebars::Template;
use spacebars::live::{Keyed, Shared, Tracked, View};

use crate::patches::run;
use crate::random::Random;

#[derive(Clone, PartialEq, Keyed)]
struct Row {
    id: usize,
    text: String,
    tags: Tracked<Vec<usize>>,
}

#[derive(Template, Default)]
#[template(source = "<p>{{clicks}}</p>\
    {{#*tracked rows chosen=chosen}}<ul>{{#each rows}}\
    <li data-key={{id}} class={{#if eq id chosen}}on{{/if}}>{{@index}}\
    {{#*tracked row=this}}{{#if row.text}}<b>{{row.text}}</b>{{else}}<i>none</i>{{/if}}\
    {{#*tracked tags=row.tags}}{{#each tags}}<u>{{this}}</u>{{/each}}{{/tracked}}{{/tracked}}\
    </li>{{else}}<li>empty</li>{{/each}}</ul>{{/tracked}}\
    {{#each columns}}{{#*tracked column=this news=../news}}\
    <h2 title={{column}}>{{news}}</h2>{{/tracked}}{{/each}}\
    <select value={{chosen}}>{{#*tracked rows}}\
    {{#each rows}}<option>{{id}}</option>{{/each}}{{/tracked}}</select>\
    <pre>{{#*tracked news}}{{news}}{{/tracked}}</pre>\
    {{#if is_open}}{{#*tracked spare}}{{#each spare}}<s>{{text}}</s>{{/each}}{{/tracked}}{{/if}}")]
struct Board {
    clicks: usize,
    chosen: usize,
    is_open: bool,
    rows: Tracked<Vec<Tracked<Row>>>,
    spare: Tracked<Vec<Tracked<Row>>>,
    columns: Vec<usize>,
    news: Shared<String>,
}

impl Board {
    fn change(&mut self, random: &mut Random) {
        self.clicks += 1;
        let count = self.rows.len();
        let at = random.below(count.max(1));
        match random.below(13) {
            0 => self.chosen = random.below(self.clicks),
            1 => self.is_open = !self.is_open,
            2 => std::mem::swap(&mut self.rows, &mut self.spare),
            3 => self.columns = (0..random.below(4)).map(|_| random.below(3)).collect(),
            4 => self.news.set(random.hostile()),
            5 if count > 0 => self.rows[at].text = random.hostile(),
            6 if count > 0 => self.rows[at].tags.push(random.below(3)),
            7 if count > 0 => self.rows.swap(at, random.below(count)),
            8 if count > 0 => drop(self.rows.remove(at)),
            9 => {}
            _ => {
                let row = Row { id: self.clicks, text: String::new(), tags: Tracked::default() };
                self.rows.insert(at, row.into());
            }
        }
    }
}

fn sequence(seed: u64) -> Value {
    let random = &mut Random(seed);
    let mut board = Board::default();
    (0..10).for_each(|_| board.change(random));
    let mut view = View::new(&board).unwrap();
    let html = view.html(None);
    let step = |_| {
        board.change(random);
        let patch = view.update(&board).unwrap();
        let patch = if random.below(10) == 0 { view.sync() } else { patch };
        json!({"patch": patch, "fresh": board.render().unwrap()})
    };
    json!({"html": html.as_str(), "steps": (0..50).map(step).collect::<Vec<_>>()})
}

#[test]
#[ignore = "needs Chromium"]
fn a_page_with_skipped_blocks_equals_a_fresh_render() {
    assert_eq!(run(include_str!("sequences.js"), (0..20).map(sequence).collect()), "1000 steps");
}
