//! Rendering into strings and writers, and what failures leave behind. CI runs this under valgrind.

use std::error::Error as _;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{fmt, io};

use spacebars::{ErrorKind, Template, helper, template};

#[path = "support/random.rs"]
mod random;

use random::Random;

#[helper]
fn checked(n: u32) -> Result<u32, &'static str> {
    if n < 3 { Ok(n) } else { Err("<too big>") }
}

fn streamed(template: &dyn Template) -> String {
    let mut bytes = Vec::new();
    template.write_to(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn every_way_of_rendering_agrees_at_every_capacity() {
    let mut random = Random(1);
    for round in 0..300 {
        let rows: Vec<String> = (0..random.below(40))
            .map(|_| {
                random.hostile().repeat(1 + random.below(if round % 50 == 0 { 9000 } else { 9 }))
            })
            .collect();
        let page = template!(
            "{{#each rows}}<a href='{{this}}' {{../map}}>{{this}}{{@index}}{{{this}}}</a>{{/each}}",
            map = [("id", 1)]
        );
        let escaped = |row: &str| {
            row.replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;")
                .replace('"', "&quot;")
        };
        let rendered = page.render().unwrap();
        assert!(rows.iter().enumerate().all(|(at, row)| {
            rendered.contains(&format!(" id=\"1\">{}{at}{row}</a>", escaped(row)))
        }));
        let mut appended = String::with_capacity(round);
        appended.push('é');
        page.render_into(&mut appended).unwrap();
        assert!(appended.strip_prefix('é') == Some(&rendered) && streamed(&page) == rendered);
    }
}

#[test]
fn the_longest_writes_fit_at_every_end_of_a_buffer() {
    for length in 0..70 {
        let text = "\"".repeat(length);
        let page =
            template!("<b>{{text}}</b>{{low}}<i>{{high}}</i>", low = i64::MIN, high = u64::MAX);
        let expected = format!("<b>{}</b>{}<i>{}</i>", "&quot;".repeat(length), i64::MIN, u64::MAX);
        for capacity in 0..8 * length + 120 {
            let mut rendered = String::with_capacity(capacity);
            page.render_into(&mut rendered).unwrap();
            assert_eq!(rendered, expected);
        }
    }
}

#[test]
fn an_attribute_map_fits_at_every_end_of_a_buffer() {
    for length in 0..40 {
        let (plain, accented) = ("n".repeat(length + 1), "n".repeat(length) + "é");
        let text = "\"".repeat(length % 5);
        let page = template!("<b {{map}}></b>", map = [(&plain, &text), (&accented, &text)]);
        let value = "&quot;".repeat(length % 5);
        for capacity in 0..2 * length + 160 {
            let mut rendered = String::with_capacity(capacity);
            page.render_into(&mut rendered).unwrap();
            assert_eq!(rendered, format!("<b {plain}=\"{value}\" {accented}=\"{value}\"></b>"));
        }
    }
}

#[test]
fn a_leading_line_feed_survives_a_flush() {
    let rows: Vec<String> = (0..3000).map(|n| "\n".repeat(n % 2) + &"x".repeat(n % 700)).collect();
    let expected: String =
        rows.iter().map(|row| format!("<pre>{}</pre>", row.replace('\n', "\n\n"))).collect();
    assert!(streamed(&template!("{{#each rows}}<pre>{{this}}</pre>{{/each}}")) == expected);
}

#[test]
fn indentation_is_taken_back_across_a_flush() {
    let rows: Vec<Vec<u8>> = (0..30_000).map(|n| vec![1; n % 3]).collect();
    let page = template!(
        "{{#*inline 'p'}}\n{{#each this}}\n{{this}}\n{{/each}}\n{{/inline}}\n{{#each rows}}\n   {{> p}}\n{{/each}}",
        dialect = "handlebars"
    );
    assert_eq!(streamed(&page), "   1\n".repeat(30_000));
}

#[test]
fn a_failure_leaves_the_callers_string_as_it_was() {
    let page = template!("{{#each all}}<b>{{checked this}}</b>{{/each}}", all = [1, 3]);
    let mut text = String::from("kept");
    assert_eq!(page.render_into(&mut text).unwrap_err().kind(), ErrorKind::Helper);
    assert_eq!(text, "kept");
    assert_eq!(page.to_string(), "[template error at &lt;template!&gt;:1:19]");
}

#[test]
fn a_failing_writer_ends_even_an_endless_page() {
    struct Full;
    impl io::Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let error =
        template!("{{#each all}}{{this}}{{/each}}", all = 0_u64..).write_to(&mut Full).unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.source().unwrap().is::<io::Error>());
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::StorageFull);
}

struct Faulty(bool);

impl fmt::Display for Faulty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&"é<".repeat(500))?;
        if self.0 { std::panic::resume_unwind(Box::new(())) } else { Err(fmt::Error) }
    }
}

#[test]
fn a_display_that_fails_or_panics_leaves_a_valid_string() {
    assert!(
        template!("<p>{{x}}</p>", x = Faulty(false))
            .render()
            .unwrap_err()
            .to_string()
            .starts_with("<template!>:1:4: a value's `Display` failed")
    );
    let mut text = String::from("é");
    assert!(
        catch_unwind(AssertUnwindSafe(
            || template!("<p title={{x}}>{{x}}</p>", x = Faulty(true)).render_into(&mut text)
        ))
        .is_err()
    );
    assert_eq!(text, "é");
}

#[test]
fn public_types_cross_threads() {
    fn shareable<T: Send + Sync + fmt::Debug + 'static>(_: &T) {}
    shareable(&template!("{{checked 9}}").render().unwrap_err());
    let page = template!("{{n}}", n = 1);
    shareable(&page);
    assert_eq!(std::thread::spawn(move || page.to_string()).join().unwrap(), "1");
}

#[test]
fn floats_are_spelled_as_javascript_spells_them() {
    let mut random = Random(7);
    let edges = [0.0, 1e-7, 1e-6, 1e-5, 0.0005, 0.001, 0.1 + 0.2, 1e12, 1e15, 1e21, f64::MAX];
    let mut numbers: Vec<f64> =
        edges.iter().flat_map(|edge| [edge.next_down(), *edge, edge.next_up()]).collect();
    for _ in 0..2000 {
        let digits = random.below(1 << 30) as u64 * random.below(1 << 24) as u64;
        let digits = digits >> random.below(54);
        numbers.push(digits as f64 / 10_f64.powi(random.below(12) as i32));
    }
    for number in numbers.into_iter().flat_map(|number| [number, -number]).chain([f64::NAN]) {
        let single = number as f32;
        let [spelled, short] = [
            ryu_js::Buffer::new().format(number).to_owned(),
            ryu_js::Buffer::new().format(single).to_owned(),
        ];
        let page = template!("<a href='?q={{number}}'>{{number}}|{{concat number}}|{{single}}</a>");
        let query = spelled.replace('+', "%2B");
        assert_eq!(
            page.render().unwrap(),
            format!("<a href=\"?q={query}\">{spelled}|{spelled}|{short}</a>")
        );
    }
}

#[test]
fn text_is_escaped_alike_as_a_string_and_in_pieces() {
    struct Letters<'a>(&'a str);
    impl fmt::Display for Letters<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.chars().try_for_each(|c| write!(f, "{c}"))
        }
    }
    macro_rules! places {
        ($value:expr) => {
            template!(
                r#"<a href="{{v}}" ping="/{{v}}?q={{v}}" style="top: {{v}}; content: '{{v}}'" onclick="f({{v}}, '{{v}}')">{{v}}</a>
                <iframe src={{v}}></iframe><script>f({{v}}, "{{v}}")</script><style>i { top: {{v}} }</style>"#,
                v = $value
            )
        };
    }
    let mut random = Random(3);
    for _ in 0..500 {
        let text =
            format!("{}{}", "x".repeat(random.below(3) * random.below(20)), random.hostile());
        let whole = places!(&text).render().unwrap();
        assert_eq!(streamed(&places!(Letters(&text))), whole);
    }
}

#[test]
fn a_query_is_encoded_at_every_end_of_a_buffer() {
    for length in 0..70 {
        let text = "é ".repeat(length);
        let page = template!("<a href='?q={{text}}' id={{yes}}></a>", yes = true);
        for capacity in (0..400).step_by(7) {
            let mut out = String::with_capacity(capacity);
            page.render_into(&mut out).unwrap();
            assert_eq!(
                out,
                format!("<a href=\"?q={}\" id=\"true\"></a>", "%C3%A9%20".repeat(length))
            );
        }
    }
}

#[test]
fn a_display_may_catch_its_writers_panic_and_go_on() {
    struct Stubborn;
    impl fmt::Display for Stubborn {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            for _ in 0..400 {
                catch_unwind(AssertUnwindSafe(|| f.write_str(&"x".repeat(1000)))).ok();
            }
            f.write_str("end")
        }
    }
    struct Moody(Vec<u8>, usize);
    impl io::Write for Moody {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.1 += 1;
            if self.1 <= 2 {
                std::panic::resume_unwind(Box::new(()));
            }
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let (value, mut writer) = (Stubborn, Moody(Vec::new(), 0));
    template!("<p>{{value}}</p>").write_to(&mut writer).unwrap();
    let page = String::from_utf8(writer.0).unwrap();
    assert!(writer.1 > 2, "the writer must have panicked");
    assert_eq!(page.replace('x', "").trim_start_matches("<p>"), "end</p>");
}

#[test]
fn a_block_helper_may_catch_its_contents_panic_and_go_on() {
    #[helper]
    fn guarded(block: &mut spacebars::Block<'_>) {
        if catch_unwind(AssertUnwindSafe(|| block.render(&()))).is_err() {
            block.render_else();
        }
    }
    #[helper]
    fn explode(_: u8) -> u8 {
        std::panic::resume_unwind(Box::new(()))
    }
    for length in [0, 10, 100_000] {
        let filler = "x".repeat(length);
        let page = template!(
            "before {{#guarded}}{{filler}}{{explode 1}}{{else}} failed{{/guarded}} after"
        );
        for text in [page.render().unwrap(), streamed(&page)] {
            assert_eq!(text.replace('x', ""), "before  failed after");
        }
    }
}
