//! The project's benchmarks. `docs/performance.md` explains them.

mod board;
mod build_time;
mod chart;
mod data;
mod engines;
mod live;
mod loaded;
mod scaling;
mod timing;

fn main() {
    match std::env::args().nth(1).as_deref() {
        None => drop(engines::compare()),
        Some("chart") => chart::write(&engines::compare()),
        Some("scaling") => scaling::measure(),
        Some("live") => live::measure(),
        Some("loaded") => loaded::measure(),
        Some("board") => board::measure(),
        Some("build") => build_time::measure(),
        Some(other) => {
            eprintln!(
                "there is no benchmark `{other}`; give nothing, `chart`, `scaling`, `loaded`, `live`, `board` or `build`"
            );
            std::process::exit(2);
        }
    }
}
