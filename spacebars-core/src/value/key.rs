//! What identifies an item of a list from one render to the next. Keys are kept as hashes: two
//! that collide are duplicates, which a live view tolerates.

use std::hash::{Hash, Hasher};

use crate::value::stringify::write_json;
use crate::value::{Kind, Value, ValueInternals};

/// Says what identifies an item of an `#each`, so that a live view moves its nodes rather than
/// rewriting them. Without it, a Rust struct is identified by its position.
///
/// ```
/// # use spacebars_core::value::key::Keyed;
/// struct Berth {
///     quay: char,
///     number: u8,
/// }
///
/// impl Keyed for Berth {
///     fn key(&self) -> impl std::hash::Hash {
///         (self.quay, self.number)
///     }
/// }
/// ```
pub trait Keyed {
    /// What stays the same while the item changes, such as its id.
    fn key(&self) -> impl Hash;
}

/// Quick, and the same in every run, so that keys survive a restart.
struct KeyHasher(u64);

impl Hasher for KeyHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|word| self.write_u64(u64::from_le_bytes(*word)));
        self.write_u64(
            rest.iter().fold(rest.len() as u64, |word, byte| word << 8 | u64::from(*byte)),
        );
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0x9E37_79B9_7F4A_7C15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

#[inline]
pub fn hash(key: impl Hash) -> u64 {
    let mut hasher = KeyHasher(0x243F_6A88_85A3_08D3);
    key.hash(&mut hasher);
    hasher.finish()
}

/// The key of a string or a number.
#[inline]
pub fn of_scalar(value: Value<'_>) -> Option<u64> {
    match value.plain() {
        Kind::Text(text) | Kind::Trusted(_, text) => Some(hash(text)),
        Kind::Signed(number) => Some(hash(number as u64)),
        Kind::Unsigned(number) => Some(hash(number)),
        Kind::Float(_) | Kind::Single(_) => value.as_f64().map(|number| hash(number.to_bits())),
        Kind::Display(_) => value.with_text(|text| hash(text)).ok(),
        _ => None,
    }
}

/// The key of a string, a number, or an object with an `_id`.
#[inline]
pub fn of_value(value: Value<'_>) -> Option<u64> {
    of_scalar(value).or_else(|| of_id(value.get("_id")))
}

/// The key for an `_id`, which may be an object such as MongoDB's `{"$oid": "…"}`.
pub fn of_id(id: Value<'_>) -> Option<u64> {
    let mut json = String::new();
    of_scalar(id)
        .or_else(|| (!id.is_nothing() && write_json(id, &mut json).is_ok()).then(|| hash(&json)))
}
