//! How rendering scales with rows and with threads, and what inclusions cost.

use std::hint::black_box;

use spacebars::{Template, template};

use crate::timing::{interleaved, median, seconds};

pub fn measure() {
    for count in [100_000_u64, 1_000_000, 10_000_000] {
        let page = template!(
            "<table>{{#each rows}}<tr><td>{{this}}</td><td>{{../name}}</td></tr>{{/each}}</table>",
            rows = 0..count,
            name = "a & b"
        );
        let time = median(
            (0..9).map(|_| seconds(|| page.write_to(&mut std::io::sink()).unwrap())).collect(),
        );
        println!("write_to, {count} rows: {:.1} ms", time * 1e3);
    }

    let render = || {
        (0..5_000_000).for_each(|n: u32| drop(black_box(template!("<p>{{n}} visits</p>").render())))
    };
    for threads in [1, 2] {
        let together =
            || std::thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(render))));
        println!(
            "one small template on {threads} thread(s): {:.1} ns a render",
            median((0..5).map(|_| seconds(together)).collect()) * 200.0
        );
    }

    let rows: &[(u32, &str)] = &[(7, "harbour"); 1000];
    let flat = || {
        template!(
            "{{#each rows}}<li><b>{{[0]}}</b><i>{{[1]}}</i></li>{{/each}}",
            rows = black_box(rows)
        )
        .render()
    };
    let nested = || {
        template!(
            "<template name=list>{{#each rows}}{{#item}}{{#let n=[0]}}<b>{{n}}</b>{{/let}}\
             {{> label text=[1]}}{{/item}}{{/each}}</template>
             <template name=item><li>{{> Template.contentBlock}}</li></template>\
             <template name=label><i>{{text}}</i></template>",
            name = "list",
            rows = black_box(rows)
        )
        .render()
    };
    assert_eq!(flat().unwrap(), nested().unwrap());
    let times = interleaved(&[&flat, &nested]);
    println!(
        "1,000 rows written flat: {:.2} µs; through a block template, an inclusion and a #let: \
         {:.2} µs",
        times[0] * 1e6,
        times[1] * 1e6
    );
}
