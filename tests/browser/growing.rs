//! Long texts that change by a little, applied by the real client.

use serde_json::{Value, json};
use spacebars::Template;
use spacebars::live::View;

use crate::patches::run;
use crate::random::Random;

#[derive(Template, Default)]
#[template(source = "<p>{{text}}</p><div>{{{raw}}}</div><textarea>{{text}}</textarea>\
    {{#if is_open}}<pre>{{text}}</pre><textarea>To: {{text}}, {{rows.length}}</textarea>{{/if}}\
    <ul>{{#each rows}}<li>{{this}} {{../text}}</li>{{/each}}</ul>")]
struct Answer {
    text: String,
    raw: String,
    is_open: bool,
    rows: Vec<usize>,
}

/// Adds, removes or replaces one of `pieces`, most often at the end.
fn edit(random: &mut Random, pieces: &mut Vec<&'static str>, choices: &[&'static str]) {
    let at = if random.below(2) == 0 { pieces.len() } else { random.below(pieces.len() + 1) };
    let end = pieces.len().min(at + random.below(2));
    let added = (0..random.below(3)).map(|_| choices[random.below(choices.len())]);
    pieces.splice(at..end, added);
}

fn sequence(seed: u64) -> Value {
    const WORDS: [&str; 12] =
        ["tide ", "é", "è", "😀", "😁", "&", "<", "&amp;", "\r\n", "\r", "\n", "\u{FFFD}"];
    const MARKUP: [&str; 11] = [
        "tide ",
        "😀",
        "&amp;",
        "&lt;",
        "\r\n",
        "<b>ebb</b>",
        "<b class=x>ebb <i>flow</i></b>",
        "<br>",
        "<input value=a>",
        "<!--sb)-->",
        "<template><p>inert</p></template>",
    ];
    let random = &mut Random(seed);
    let mut words = vec!["tide "; 14];
    let mut markup = vec!["<b>ebb</b>"; 7];
    let mut next = |random: &mut Random| {
        edit(random, &mut words, &WORDS);
        edit(random, &mut markup, &MARKUP);
        Answer {
            text: words.concat(),
            raw: format!("<p>Notes</p><p>{}</p>", markup.concat()),
            is_open: random.below(5) > 0,
            rows: (0..3).filter(|_| random.below(4) > 0).collect(),
        }
    };
    let mut view = View::new(&next(random)).unwrap();
    let html = view.html(None);
    let step = |_| {
        let answer = next(random);
        let patch = view.update(&answer).unwrap();
        let patch = if random.below(15) == 0 { view.sync() } else { patch };
        json!({"patch": patch, "fresh": answer.render().unwrap()})
    };
    json!({"html": html.as_str(), "steps": (0..30).map(step).collect::<Vec<_>>()})
}

#[test]
#[ignore = "needs Chromium"]
fn spliced_text_equals_a_fresh_render() {
    let sequences: Value = (0..20).map(sequence).collect();
    assert!(sequences.to_string().matches("[6,[").count() > 1000);
    assert_eq!(run(include_str!("sequences.js"), sequences), "600 steps");
}

#[test]
#[ignore = "needs Chromium"]
fn the_selection_stays_while_text_grows() {
    let answer = |words: usize| {
        let text = format!("The moon & the sun pull{}", " and pull".repeat(words));
        let raw = format!("<h2>Tides</h2><ul><li><em>Why:</em> {text}</li></ul>");
        Answer { text, raw, ..Answer::default() }
    };
    let mut view = View::new(&answer(0)).unwrap();
    let html = view.html(None);
    let mut patch = |answer: Answer| view.update(&answer).unwrap();
    let growth: Vec<_> = (1..40).map(|words| patch(answer(words))).collect();
    let others = ["Spring tides", "Spring tides!", "Whales"].map(|text| {
        patch(Answer { raw: format!("<section>{text}<input></section>"), ..answer(0) })
    });
    let data = json!({"html": html.as_str(), "growth": growth, "others": others});
    assert_eq!(run(include_str!("growing.js"), data), "done");
}
