//! Draws `docs/performance.svg`.

use spacebars::Template;

use crate::engines::{ENGINES, Row};

struct Bar {
    /// Only on a page's first bar.
    page: Option<&'static str>,
    engine: &'static str,
    y: usize,
    width: f64,
    label: String,
}

#[derive(Template)]
#[template(path = "chart.html", whitespace = "strip")]
struct Chart {
    height: usize,
    bars: Vec<Bar>,
}

pub fn write(rows: &[Row]) {
    let speeds = |times: &[f64; 5]| times.map(|time| times[1] / time);
    let fastest = rows.iter().flat_map(|(_, times)| speeds(times)).fold(0.0, f64::max);
    let mut chart = Chart { height: 40, bars: Vec::new() };
    for (page, times) in rows {
        for (engine, speed) in
            ENGINES.into_iter().zip(speeds(times)).filter(|(_, speed)| !speed.is_nan())
        {
            let page = (engine == ENGINES[0]).then_some(*page);
            let width = (speed / fastest * 490.0).ceil();
            chart.bars.push(Bar {
                page,
                engine,
                y: chart.height,
                width,
                label: format!("{speed:.2}"),
            });
            chart.height += 16;
        }
        chart.height += 12;
    }
    std::fs::write(
        concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/performance.svg"),
        chart.render().unwrap() + "\n",
    )
    .unwrap();
}
