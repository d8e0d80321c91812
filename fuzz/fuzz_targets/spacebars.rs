//! No Spacebars text may make parsing or lowering panic or hang.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    spacebars_fuzz::compile(bytes, spacebars_syntax::Dialect::Spacebars);
});
