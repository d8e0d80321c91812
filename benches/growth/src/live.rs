//! Live views: patches, actions, forms and jobs.

use std::collections::BTreeMap;

use axum::extract::{FromRequest, Request};
use spacebars::Template;
use spacebars::forms::Submitted;
use spacebars::live::{Input, Keyed, Tab, View, Visitor};

use crate::Table;

#[derive(Keyed)]
struct Row {
    id: usize,
}

#[derive(Template, Default)]
#[template(source = r#"
    <button {{on "click" start}}>Start</button>
    <form id="order" {{on "submit" order}}>{{#each rows}}<input name="n{{id}}">{{/each}}</form>
    {{#each rows}}<button {{on "click" pick id}}>Pick {{id}}</button>{{/each}} {{total}}
"#)]
struct Page {
    tab: Tab<Self>,
    rows: Vec<Row>,
    jobs: usize,
    total: usize,
}

impl Page {
    fn of(rows: impl Iterator<Item = usize>) -> Self {
        Self { rows: rows.map(|id| Row { id }).collect(), ..Self::default() }
    }

    fn start(&mut self) {
        for n in 0..self.jobs {
            self.tab.spawn(async move { n }, Self::pick).detach();
        }
    }

    fn pick(&mut self, id: usize) {
        self.total += id;
    }

    fn order(&mut self, counts: Input<BTreeMap<String, usize>>) {
        drop(counts);
    }
}

pub fn measure(table: &Table) {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    table.row("live: first render", 500, |size, cost| {
        let page = Page::of(0..size);
        cost.of(|| Ok(View::new(&page)?))
    });
    table.row("live: update of reversed rows", 500, |size, cost| {
        let mut view = View::new(&Page::of(0..size))?;
        let reversed = Page::of((0..size).rev());
        cost.of(|| Ok(String::from(view.update(&reversed)?)))
    });
    table.row("live: a click, by rows", 100, |size, cost| {
        let mut visitor = Visitor::new(Page::of(0..size));
        cost.of(|| Ok(runtime.block_on(visitor.find("Pick 7").click())?))
    });
    for (name, text) in [("a form, by fields", "7"), ("a form, by wrong fields", "seven")] {
        table.row(&format!("live: {name}"), 50, |size, cost| {
            let mut visitor = Visitor::new(Page::of(0..size));
            let names: Vec<String> = (0..size).map(|id| format!("n{id}")).collect();
            let fields: Vec<_> = names.iter().map(|name| (name.as_str(), text)).collect();
            cost.of(|| Ok(runtime.block_on(visitor.find("order").submit(&fields))?))
        });
        table.row(&format!("plain: {name}, read and shown again"), 50, |size, cost| {
            let page = Page::of(0..size);
            let body: String = (0..size).map(|id| format!("n{id}={text}&")).collect();
            let request = Request::post("/")
                .header("content-type", "application/x-www-form-urlencoded")
                .body(body.into())?;
            cost.of(|| {
                let reading = Submitted::<BTreeMap<String, usize>>::from_request(request, &());
                let Submitted(counts, entered) =
                    runtime.block_on(reading).map_err(|answer| answer.status().to_string())?;
                Ok(entered.render(&counts.err().unwrap_or_default(), &page)?)
            })
        });
    }
    table.row("live: jobs of one view", 200, |jobs, cost| {
        let mut visitor = Visitor::new(Page { jobs, ..Page::default() });
        cost.of(|| {
            runtime.block_on(visitor.find("Start").click())?;
            Ok(runtime.block_on(visitor.settle())?)
        })
    });
}
