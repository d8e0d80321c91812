//! When a `#*tracked` block is skipped, and that it is never stale.

use std::cell::Cell;
use std::sync::Arc;

use spacebars::live::{Keyed, Tracked, View};
use spacebars::{ProvidedValues, Template, Variables, helper};

use crate::live::shown;

thread_local!(static READS: Cell<usize> = const { Cell::new(0) });

#[derive(Clone, Debug, PartialEq, Keyed)]
struct Row {
    id: u32,
    name: String,
}

impl Row {
    fn counted(&self) -> &str {
        READS.set(READS.get() + 1);
        &self.name
    }
}

fn rows<T: FromIterator<Row>>(count: u32) -> T {
    (0..count).map(|id| Row { id, name: format!("row {id}") }).collect()
}

/// Updates `view`, which must then show what a new one does. Gives how many rows that has read.
#[track_caller]
fn reads(view: &mut View, page: &dyn Template) -> usize {
    READS.set(0);
    let _ = view.update(page).unwrap();
    let count = READS.get();
    assert_eq!(view.html(None), View::new(page).unwrap().html(None));
    assert_eq!(shown(page), page.render().unwrap());
    count
}

/// Asserts how many rows an update reads. The interpreter skips nothing.
#[track_caller]
fn assert_reads(view: &mut View, page: &dyn Template, expected: usize) {
    let count = reads(view, page);
    assert!(count == expected || option_env!("SPACEBARS_INTERPRET").is_some(), "{count}");
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Brief,
    Full,
}

#[derive(Template)]
#[template(source = "{{clicks}}{{#*tracked rows name mode chosen=chosen}}<h1>{{name}}</h1>\
    {{#each rows}}<p class={{#if eq id chosen}}on{{/if}}>{{counted}} {{name}}\
    {{#if eq ../mode Mode::Full}}#{{@index}}{{/if}}</p>{{/each}}{{/tracked}}")]
struct Table {
    clicks: u32,
    rows: Tracked<Vec<Row>>,
    name: String,
    mode: Mode,
    chosen: Option<u32>,
}

fn table() -> Table {
    Table { clicks: 0, rows: rows(3), name: "All".into(), mode: Mode::Brief, chosen: None }
}

#[test]
fn a_block_is_rendered_only_when_a_named_value_changes() {
    let mut page = table();
    assert!(page.to_string().starts_with("0<h1>All</h1><p>row 0 row 0</p>"), "{page}");
    let view = &mut View::new(&page).unwrap();
    type Change = fn(&mut Table);
    let changes: [(Change, usize); 10] = [
        (|page| page.clicks += 1, 0),
        (|page| page.name = "All".into(), 0),
        (|page| page.name.push('!'), 3),
        (|page| page.mode = Mode::Full, 3),
        (|page| page.chosen = Some(0), 3),
        (|page| page.rows[1].name.clear(), 3),
        (|page| page.rows = page.rows.clone(), 3),
        (|page| page.rows = rows(4), 4),
        (|page| std::mem::swap(&mut page.rows, &mut table().rows), 3),
        (|page| drop(std::mem::take(&mut page.rows)), 0),
    ];
    for (change, expected) in changes {
        change(&mut page);
        assert_reads(view, &page, expected);
        assert_reads(view, &page, 0);
    }
}

#[test]
fn patches_are_as_small_as_without_the_block() {
    let mut page = Table { rows: rows(1000), ..table() };
    let mut view = View::new(&page).unwrap();
    page.rows.swap(1, 998);
    let moves = "[[4,[1,1],[0,1],[998,-1],[2,996],[1,-1],[999,1]]]";
    assert_eq!(view.update(&page).unwrap().as_str(), moves);
    page.rows.reserve(1);
    assert!(view.update(&page).unwrap().is_empty());
}

#[derive(Template)]
#[template(source = "{{#*tracked rows}}{{#each rows}}{{#*tracked row=this}}\
    <p>{{row.counted}}</p>{{/tracked}}{{/each}}{{/tracked}}")]
struct Nested {
    rows: Tracked<Vec<Tracked<Row>>>,
}

#[test]
fn each_row_can_have_a_block_that_follows_its_key() {
    let mut page = Nested { rows: rows::<Vec<_>>(50).into_iter().map(Tracked::new).collect() };
    let view = &mut View::new(&page).unwrap();
    assert_reads(view, &page, 0);
    page.rows[7].name.push('!');
    assert_reads(view, &page, 1);
    page.rows.reverse();
    page.rows.remove(3);
    assert_reads(view, &page, 0);
}

#[derive(Template)]
#[template(component, source = "{{#*tracked rows}}{{#each rows}}{{counted}}{{/each}}{{/tracked}}")]
struct Names<'a> {
    rows: &'a Tracked<Vec<Row>>,
}

#[derive(Template)]
#[template(source = "{{> names rows=a}}|{{#if is_open}}{{> names rows=b}}{{/if}}")]
struct Twice<'a> {
    a: &'a Tracked<Vec<Row>>,
    b: &'a Tracked<Vec<Row>>,
    is_open: bool,
}

#[test]
fn each_use_of_a_block_has_its_own_render() {
    let [first, second] = [2, 3].map(rows::<Tracked<Vec<Row>>>);
    let page = |a, b, is_open| Twice { a, b, is_open };
    let view = &mut View::new(&page(&first, &second, true)).unwrap();
    assert_reads(view, &page(&first, &second, true), 0);
    assert_reads(view, &page(&second, &first, true), 5);
    assert_reads(view, &page(&second, &first, false), 0);
    assert_reads(view, &page(&second, &second, true), 3);
}

#[test]
fn a_component_can_be_passed_what_it_tracks() {
    #[derive(Template)]
    #[template(source = "{{> names rows=rows}}")]
    struct Page {
        rows: Tracked<Vec<Row>>,
    }
    let page = Page { rows: rows(2) };
    assert_reads(&mut View::new(&page).unwrap(), &page, 0);
}

struct Locale(&'static str);

#[helper]
fn greeting(#[provided] locale: &Locale) -> &'static str {
    locale.0
}

#[test]
fn other_provided_values_count_as_a_change() {
    #[derive(Template)]
    #[template(
        helpers(greeting),
        source = "{{#*tracked rows}}{{rows.[0].counted}}\
        {{#*tracked rows}}{{greeting}}{{/tracked}}{{/tracked}}"
    )]
    struct Page {
        rows: Arc<Tracked<Vec<Row>>>,
    }
    let page = Page { rows: Arc::new(rows(1)) };
    let [hello, hei] = ["hello", "hei"].map(|word| ProvidedValues::new().with(Locale(word)));
    let view = &mut hello.during(|| View::new(&page).unwrap());
    hello.during(|| assert_reads(view, &page, 0));
    hei.during(|| assert_reads(view, &page, 1));
}

#[test]
fn wrappers_and_values_from_callers_are_seen_through() {
    #[derive(Template)]
    #[template(
        dialect = "handlebars",
        source = "{{#*inline 'part'}}{{#*tracked note size spare}}\
        {{note}} {{size}} {{#spare}}{{name}}{{/spare}}{{/tracked}}{{/inline}}\
        {{> part note=title size=3 spare=spare}}"
    )]
    struct Page {
        title: Tracked<String>,
        spare: Tracked<Option<Row>>,
    }
    let mut page = Page { title: "Tides".to_owned().into(), spare: None.into() };
    let view = &mut View::new(&page).unwrap();
    *page.spare = rows::<Vec<Row>>(1).pop();
    reads(view, &page);
    assert_eq!(page.to_string(), "Tides 3 row 0");
}

#[helper]
fn twice(block: &mut spacebars::Block<'_>) {
    (0..2).for_each(|_| block.render(&()));
}

#[test]
fn block_helpers_and_components_can_stand_inside() {
    #[derive(Template)]
    #[template(
        source = "{{#*tracked rows title}}{{#twice}}{{#twice}}{{concat title '!'}}{{/twice}}\
        {{> names rows=rows}}{{/twice}}{{/tracked}}"
    )]
    struct Page {
        rows: Tracked<Vec<Row>>,
        title: &'static str,
    }
    let page = Page { rows: rows(1), title: "a" };
    assert_reads(&mut View::new(&page).unwrap(), &page, 0);
    assert_eq!(page.to_string(), "a!a!row 0a!a!row 0");
}

#[helper]
fn place(#[variables] variables: Variables) -> String {
    variables.get("index").to_string()
}

#[test]
fn a_helper_that_reads_an_outer_index_is_not_stale() {
    #[derive(Template)]
    #[template(
        helpers(place),
        source = "{{#each words}}{{#*tracked word=this}}{{word}}{{place}}{{/tracked}}{{/each}}"
    )]
    struct Page {
        words: [&'static str; 2],
    }
    let page = |words| Page { words };
    reads(&mut View::new(&page(["a", "b"])).unwrap(), &page(["b", "a"]));
}

#[test]
fn a_recursive_partial_and_a_helper_of_the_same_name_work() {
    #[derive(PartialEq)]
    struct Tree {
        name: u8,
        kids: Vec<Tree>,
    }
    #[helper]
    fn tracked(block: &mut spacebars::Block<'_>) {
        block.write("own ");
    }
    #[derive(Template)]
    #[template(
        dialect = "handlebars",
        source = "{{#*inline \"node\"}}({{name}}{{#each kids}}{{> node}}{{/each}}){{/inline}}\
        {{#tracked}}{{/tracked}}{{#*tracked tree}}{{> node tree}}{{/tracked}}"
    )]
    struct Page {
        tree: Tracked<Tree>,
    }
    let page = Page { tree: Tree { name: 1, kids: vec![Tree { name: 2, kids: vec![] }] }.into() };
    assert_eq!(shown(&page), "own (1(2))");
}

#[cfg(feature = "dates")]
#[test]
fn a_block_that_reads_the_clock_is_never_skipped() {
    use std::time::{Duration, SystemTime};
    let then = SystemTime::UNIX_EPOCH;
    #[derive(Template)]
    #[template(source = "{{#*tracked then}}{{formatdate then 'friendly'}}{{/tracked}}")]
    struct Page {
        then: SystemTime,
    }
    let page = Page { then };
    let view = &mut spacebars::dates::with_now(then, || View::new(&page).unwrap());
    spacebars::dates::with_now(then + Duration::from_secs(400_000), || reads(view, &page));
}

#[cfg(feature = "axum")]
mod shared {
    use std::sync::LazyLock;

    use spacebars::live::Shared;

    use super::*;

    static RATE: LazyLock<Shared<u32>> = LazyLock::new(Shared::default);

    #[helper]
    fn rate() -> u32 {
        *RATE.get()
    }

    /// Its `PartialEq` hides that it can change behind `&`.
    struct Sly(Shared<u32>);

    impl PartialEq for Sly {
        fn eq(&self, _: &Self) -> bool {
            true
        }
    }

    #[test]
    fn a_shared_value_can_be_named() {
        #[derive(Template)]
        #[template(source = "{{#*tracked rows}}{{#each rows}}{{counted}}{{/each}}{{/tracked}}")]
        struct Page {
            rows: Shared<Vec<Row>>,
        }
        let page = Page { rows: Shared::new(rows(2)) };
        let view = &mut View::new(&page).unwrap();
        assert_reads(view, &page, 0);
        for left in [1, 0] {
            page.rows.update(Vec::pop);
            assert_reads(view, &page, left);
        }
    }

    #[test]
    fn one_that_is_reached_in_another_way_keeps_the_block_from_being_skipped() {
        #[derive(Template)]
        #[template(
            helpers(rate),
            source = "{{sly.[0]}}{{#*tracked sly}}{{sly.[0]}}{{/tracked}}\
            {{#*tracked n=1}}{{rate}}{{/tracked}}"
        )]
        struct Page {
            sly: Tracked<Sly>,
        }
        let page = Page { sly: Tracked::new(Sly(Shared::new(1))) };
        let view = &mut View::new(&page).unwrap();
        page.sly.0.set(2);
        RATE.set(3);
        reads(view, &page);
    }
}

#[cfg(feature = "registry")]
#[test]
fn a_registry_renders_the_block_by_the_same_rules() {
    let render = |source: &str| {
        let mut registry = spacebars::Registry::new();
        registry.add("page.html", source)?;
        registry.render("page.html", &serde_json::json!({"rows": [1, 2], "other": 3}))
    };
    assert_eq!(
        render("{{#*tracked rows}}{{#each rows}}{{this}}{{/each}}{{/tracked}}").unwrap(),
        "12"
    );
    let error = render("{{#*tracked rows}}{{other}}{{/tracked}}").unwrap_err();
    assert!(error.to_string().contains("does not name `other`"), "{error}");
}

#[test]
fn what_the_tag_computes_can_be_named() {
    #[derive(Template, Default)]
    #[template(source = "{{#each ports}}{{#*tracked index=@index key=@key port=this \
        count=../words.length is_few=(lt ../words.length 2) joined=(concat this ../words.[0]) \
        sum=(add this 1) either=(if ../words 'some' 0) first=../words.[0] \
        other=(default ../words.[1] 'none') \
        error=../tab.invalid.name flash=../tab.flash none=null entry=../ports.b}}\
        {{index}} {{key}} {{port}} {{count}} {{is_few}} {{joined}} {{sum}} {{either}} {{first}} \
        {{other}} {{error}} {{flash}} {{none}} {{entry}}{{/tracked}}{{/each}}")]
    struct Page {
        tab: spacebars::live::Tab<Self>,
        ports: std::collections::BTreeMap<String, u32>,
        words: Vec<String>,
    }
    let mut page = Page { ports: [("c".into(), 1)].into(), ..Page::default() };
    let view = &mut View::new(&page).unwrap();
    for word in ["b", "a"] {
        page.words.push(word.into());
        reads(view, &page);
        page.ports.insert(word.into(), 2);
        reads(view, &page);
    }
}

#[test]
fn a_long_list_can_be_tracked() {
    use spacebars::live::{Offloaded, Rows};
    #[derive(Keyed, PartialEq)]
    struct Line {
        id: u32,
        row: Row,
        body: Offloaded,
    }
    #[derive(Template)]
    #[template(source = "{{#*tracked lines}}{{#each lines}}{{#*tracked line=this}}\
        {{line.row.counted}}{{> line.body}}{{/tracked}}{{/each}}{{/tracked}}")]
    struct Page {
        lines: Tracked<Rows<Tracked<Line>>>,
    }
    let line = |row: Row| {
        let body = Offloaded::new(&spacebars::template!("<hr>")).unwrap();
        Tracked::new(Line { id: row.id, row, body })
    };
    let mut page = Page { lines: Rows::new(3).into() };
    let view = &mut View::new(&page).unwrap();
    for row in rows::<Vec<Row>>(5) {
        page.lines.append([line(row)]);
        assert_reads(view, &page, 1);
    }
}

#[test]
fn a_variable_and_a_fragment_keep_the_block_skipping() {
    #[derive(Template)]
    #[template(source = "{{#let all=rows}}{{#*tracked all}}{{#*fragment 'names'}}\
        {{#each all}}{{#let name=counted}}{{name}}{{/let}}{{/each}}\
        {{/fragment}}{{/tracked}}{{/let}}")]
    struct Page {
        rows: Tracked<Vec<Row>>,
    }
    let page = Page { rows: rows(1) };
    assert_reads(&mut View::new(&page).unwrap(), &page, 0);
    assert_eq!(page.only([Page::NAMES]).to_string(), "row 0");
}
