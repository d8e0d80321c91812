//! Every kernel that this processor can run, against a plain escaper.
//!
//! Each text ends where its allocation ends and each output has exactly the promised room, so
//! that valgrind sees any access that is out of bounds.

use super::{OVERHANG, escape, portable, short};

type Kernel = unsafe fn(*mut u8, &[u8]) -> *mut u8;

/// Each kernel with the lengths that it takes.
fn kernels<const WIDE: bool>() -> Vec<(Kernel, std::ops::Range<usize>)> {
    let mut all: Vec<(Kernel, _)> = vec![(escape::<WIDE>, 0..usize::MAX)];
    all.push((short::<portable::Baseline, WIDE>, 0..33));
    all.push((portable::long::<WIDE>, 32..usize::MAX));
    #[cfg(target_arch = "x86_64")]
    all.push((super::x86::sse2::<WIDE>, 16..usize::MAX));
    all
}

fn plain<const WIDE: bool>(text: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    for byte in text {
        out.extend_from_slice(match byte {
            b'&' => b"&amp;",
            b'<' => b"&lt;",
            b'>' => b"&gt;",
            b'"' => b"&quot;",
            b'\'' if WIDE => b"&#x27;",
            b'=' if WIDE => b"&#x3D;",
            b'`' if WIDE => b"&#x60;",
            other => std::slice::from_ref(other),
        });
    }
    out
}

fn check(text: &[u8], alignment: usize) {
    let input = [&vec![b'<'; alignment], text].concat().into_boxed_slice();
    for (expected, kernels) in
        [(plain::<false>(text), kernels::<false>()), (plain::<true>(text), kernels::<true>())]
    {
        for (kernel, _) in kernels.into_iter().filter(|(_, lengths)| lengths.contains(&text.len()))
        {
            let offset = alignment * 7 % 32;
            let mut out = vec![0xAA; offset + 6 * text.len() + OVERHANG];
            let start = out[offset..].as_mut_ptr();
            // SAFETY: `out` has the room that kernels ask for, and the length is one that this
            // takes.
            let end = unsafe { kernel(start, &input[alignment..]) };
            assert_eq!(out[offset..][..end.addr() - start.addr()], expected, "{text:?}");
            assert!(out[..offset].iter().all(|byte| *byte == 0xAA));
        }
    }
}

#[test]
fn every_length_and_alignment() {
    for length in 0..=132 {
        for alignment in 0..32 {
            check(&vec![b'a'; length], alignment);
            check(&vec![b'"'; length], alignment);
        }
    }
}

#[test]
fn one_special_byte_at_every_place() {
    for length in 1..=100 {
        for at in 0..length {
            let mut text: Vec<u8> = (0..length).map(|n| b'a' + (n % 26) as u8).collect();
            text[at] = b"&<>\"'=`"[at % 7];
            check(&text, length % 32);
        }
    }
}

#[test]
fn every_byte_in_every_kind_of_block() {
    for byte in 0..=255 {
        for length in [1, 5, 9, 17, 33, 70] {
            check(&vec![byte; length], 0);
        }
    }
}

#[test]
fn random_texts() {
    let mut seed = 1_u64;
    let mut random = |below: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % below
    };
    for _ in 0..2000 {
        let rarity = 1 + random(40);
        let text: Vec<u8> = (0..random(300))
            .map(|_| if random(rarity) == 0 { b"&<>\"'=`"[random(7)] } else { random(256) as u8 })
            .collect();
        check(&text, random(32));
    }
}
