//! No loaded template may make a registry panic, hang, overflow the stack or take much memory.

#![no_main]

use spacebars::registry::{Limits, Options};
use spacebars::{Language, ProvidedValues, Registry};

const FILES: [&str; 4] = ["a", "b", "locales/en/a.ftl", "locales/ar/a.ftl"];

#[spacebars::helper]
fn h(times: Option<u8>, block: &mut spacebars::Block<'_>) {
    for _ in 0..times.unwrap_or(1) {
        let text = block.capture(&());
        block.write(text);
        block.render_else();
    }
}

// The first byte picks the options. Each `§` starts another file: the partial `b`, and then
// the messages of two languages.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((first, text)) = bytes.split_first() else { return };
    let (mut options, mut limits) = (Options::default(), Limits::default());
    [options.handlebars, options.strict, options.check_balance] =
        [1, 2, 4].map(|bit| first & bit > 0);
    (limits.steps, limits.output, limits.values) = (20_000, 1 << 20, 1 << 20);
    let mut registry = Registry::new();
    registry.helper::<h>().set_options(options).set_limits(limits);
    registry.add(FILES[2], spacebars_fuzz::MESSAGES).unwrap();
    for (name, text) in FILES.into_iter().zip(String::from_utf8_lossy(text).split('§')) {
        registry.add(name, text).ok();
    }
    let data = serde_json::json!({"a": [{"a": "b", "b": -1}, "a", null], "b": {"a": "\n<é ", "b": 0.5}, "c": "b"});
    let mut written = Vec::new();
    if let Ok(page) = registry.render("a", &data) {
        assert!(registry.write_to("a", &data, &mut written).is_ok() && written == page.as_bytes());
    }
    for fragments in [&["a"][..], &["a", "b"]] {
        drop(registry.render_only("a", fragments.iter().copied(), &data));
    }
    let arabic = ProvidedValues::new().with(Language::new("ar"));
    drop(arabic.during(|| registry.render("a", &data)));
    drop(registry.check());
});
