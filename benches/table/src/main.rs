//! Each kind of value in each place, beside sailfish and askama. `docs/performance.md` explains it.
//!
//! An argument such as `float/style` or `/url` shows the times and the output of those cells.

mod data;
#[path = "../../src/timing.rs"]
mod timing;

use std::hint::black_box;

use self::data::{Data, data};

#[spacebars::helper]
fn grade(score: u32) -> &'static str {
    ["poor", "fair", "good", "excellent"][score as usize / 25 % 4]
}

#[spacebars::helper]
fn times(count: u32, block: &mut spacebars::Block<'_>) {
    (0..black_box(count)).for_each(|_| block.render(&()));
}

struct Cell {
    value: &'static str,
    place: &'static str,
    /// spacebars, sailfish and askama.
    engines: [fn(&Data) -> String; 3],
}

macro_rules! cell {
    ($value:literal, $place:literal, $ours:literal, $sailfish:literal, $askama:literal) => {{
        #[derive(spacebars::Template)]
        #[template(name = "page", source = $ours)]
        struct Ours<'a>(&'a Data);
        #[derive(sailfish::Template)]
        #[template(path = $sailfish)]
        struct Sailfish<'a> {
            d: &'a Data,
        }
        #[derive(askama::Template)]
        #[template(source = $askama, ext = "html")]
        struct Askama<'a> {
            d: &'a Data,
        }
        Cell {
            value: $value,
            place: $place,
            engines: [
                |d| spacebars::Template::render(&Ours(d)).unwrap(),
                |d| sailfish::Template::render(&Sailfish { d }).unwrap(),
                |d| askama::Template::render(&Askama { d }).unwrap(),
            ],
        }
    }};
}

impl Cell {
    fn seconds(&self, data: &Data) -> Vec<f64> {
        let [ours, sailfish, askama] = self.engines.map(|engine| move || engine(black_box(data)));
        timing::interleaved(&[&ours, &sailfish, &askama])
    }

    /// Our speed, as a multiple of the faster peer's.
    fn ratio(&self, data: &Data) -> f64 {
        let seconds = self.seconds(data);
        seconds[1].min(seconds[2]) / seconds[0]
    }
}

fn table(cells: &[Cell], data: &Data) {
    let rows: Vec<&[Cell]> = cells.chunk_by(|a, b| a.value == b.value).collect();
    let places: Vec<&str> = rows[0].iter().map(|cell| cell.place).collect();
    println!("| | {} |\n|---|{}", places.join(" | "), "--:|".repeat(places.len()));
    let mut all = Vec::new();
    for row in rows {
        let ratios: Vec<f64> = row.iter().map(|cell| cell.ratio(data)).collect();
        let shown: Vec<String> = ratios.iter().map(|ratio| format!("{ratio:.2}")).collect();
        println!("| {} | {} |", row[0].value, shown.join(" | "));
        all.extend(ratios);
    }
    let mean = (all.iter().map(|ratio| ratio.ln()).sum::<f64>() / all.len() as f64).exp();
    let behind = all.iter().filter(|ratio| **ratio < 1.0).count();
    println!("\ngeometric mean {mean:.2}; {behind} of {} cells are behind", all.len());
}

fn main() {
    let cells = include!(concat!(env!("OUT_DIR"), "/cells.rs"));
    let data = data();
    let Some(wanted) = std::env::args().nth(1) else { return table(&cells, &data) };
    for cell in
        cells.iter().filter(|cell| format!("{}/{}", cell.value, cell.place).contains(&wanted))
    {
        println!("{}/{}", cell.value, cell.place);
        for (engine, seconds) in cell.engines.iter().zip(cell.seconds(&data)) {
            println!("{:8.2} µs  {:.90}", seconds * 1e6, engine(&data));
        }
    }
}
