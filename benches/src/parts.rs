//! Fragments beside askama's blocks, and what a stream costs beside a whole render.

use std::future::poll_fn;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::task::Poll;

use spacebars::{Later, Template};
use tokio::sync::oneshot;

use crate::timing::{interleaved, median, seconds};

struct Row {
    name: String,
    tonnes: u32,
}

fn rows(count: u32) -> Vec<Row> {
    (0..count).map(|id| Row { name: format!("Vessel number {id}"), tonnes: id * 37 }).collect()
}

#[derive(Template)]
#[template(source = "<h1>Ships</h1><b>{{len rows}}</b>\
    <ul>{{#each rows}}<li>{{name}}: {{tonnes}}</li>{{/each}}</ul>")]
struct Plain<'a> {
    rows: &'a [Row],
}

#[derive(Template)]
#[template(source = "<h1>Ships</h1>{{#*fragment 'count'}}<b>{{len rows}}</b>{{/fragment}}\
    <ul>{{#*fragment 'rows'}}{{#each rows}}\
    {{#*fragment 'row'}}<li>{{name}}: {{tonnes}}</li>{{/fragment}}\
    {{/each}}{{/fragment}}</ul>")]
struct Parted<'a> {
    rows: &'a [Row],
}

#[derive(askama::Template)]
#[template(
    ext = "html",
    blocks = ["count", "rows"],
    source = "<h1>Ships</h1>{% block count %}<b>{{ rows.len() }}</b>{% endblock %}\
    <ul>{% block rows %}{% for row in rows %}<li>{{ row.name }}: {{ row.tonnes }}</li>\
    {% endfor %}{% endblock %}</ul>"
)]
struct Blocks<'a> {
    rows: &'a [Row],
}

fn fragments() {
    println!("| Rows | Page | With fragments | Count | askama | Rows | Row by row | askama |");
    for count in [10, 1000] {
        let rows = &rows(count);
        let only = |fragment| Parted { rows }.only([fragment]).render().unwrap();
        let theirs = Blocks { rows };
        assert_eq!(only(Parted::ROW), askama::Template::render(&theirs.as_rows()).unwrap());
        let times = interleaved(&[
            &|| Plain { rows }.render().unwrap(),
            &|| Parted { rows }.render().unwrap(),
            &|| only(Parted::COUNT),
            &|| askama::Template::render(&theirs.as_count()).unwrap(),
            &|| only(Parted::ROWS),
            &|| only(Parted::ROW),
            &|| askama::Template::render(&theirs.as_rows()).unwrap(),
        ]);
        let cells: String = times.iter().map(|time| format!(" {:.2} |", time * 1e6)).collect();
        println!("| {count} |{cells}");
    }
}

#[derive(Template)]
#[template(source = "<h1>Ships</h1><ul>{{#each rows}}<li>{{name}}: {{tonnes}}</li>{{/each}}</ul>\
    {{#each values}}{{#let n=this}}<p>{{n}}</p>{{/let}}{{/each}}")]
struct Streamed<'a> {
    rows: &'a [Row],
    values: Vec<Later<usize>>,
}

/// The seconds for a page whose values come in so many batches.
fn stream(rows: &[Row], values: usize, batches: usize) -> f64 {
    let (senders, receivers): (Vec<_>, Vec<_>) = (0..values).map(|_| oneshot::channel()).unzip();
    let received = Arc::new(AtomicUsize::new(0));
    let later = |receiver: oneshot::Receiver<()>| {
        let received = received.clone();
        Later::new(async move { receiver.await.map(|()| received.fetch_add(1, Relaxed)).unwrap() })
    };
    let page = Streamed { rows, values: receivers.into_iter().map(later).collect() };
    let mut senders = senders.into_iter();
    let mut render = std::pin::pin!(page.render_async());
    let run = poll_fn(|context| {
        while render.as_mut().poll(context).is_pending() {
            senders.by_ref().take(values / batches).for_each(|sender| sender.send(()).unwrap());
        }
        Poll::Ready(())
    });
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    seconds(|| runtime.block_on(tokio::task::unconstrained(run)))
}

pub fn measure() {
    fragments();
    println!("\n| Rows | Values | Batches | µs |");
    let cases = [(10, 2, 2), (1000, 2, 2), (0, 1000, 1), (0, 10_000, 1), (0, 1000, 1000)];
    for (count, values, batches) in cases.into_iter().chain([(0, 10_000, 10_000)]) {
        let rows = rows(count);
        let runs = if batches > 1000 { 1 } else { 15 };
        let time = median((0..runs).map(|_| stream(&rows, values, batches)).collect());
        println!("| {count} | {values} | {batches} | {:.0} |", time * 1e6);
    }
}
