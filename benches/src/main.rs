//! The project's benchmarks. `docs/performance.md` explains them.

mod activity;
mod board;
mod build_time;
mod chart;
mod data;
mod engines;
mod feed;
mod live;
mod loaded;
mod long_page;
mod parts;
mod scaling;
mod scratch;
mod server;
mod site;
#[path = "../../tests/support/tab.rs"]
mod tab;
mod timing;

fn main() {
    match std::env::args().nth(1).as_deref() {
        None => drop(engines::compare()),
        Some("chart") => chart::write(&engines::compare()),
        Some("scaling") => scaling::measure(),
        Some("live") => live::measure(),
        Some("loaded") => loaded::measure(),
        Some("board") => board::measure(),
        Some("activity") => activity::measure(),
        Some("long-page") => long_page::measure(),
        Some("parts") => parts::measure(),
        Some("feed") => feed::measure(),
        Some("build") => build_time::measure(),
        Some("site") => site::measure(),
        Some(other) => {
            eprintln!(
                "there is no benchmark `{other}`; give nothing, `chart`, `scaling`, `loaded`, \
                 `live`, `board`, `activity`, `long-page`, `parts`, `feed`, `build` or `site`"
            );
            std::process::exit(2);
        }
    }
}
