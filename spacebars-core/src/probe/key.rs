//! What identifies an item of a list from one render to the next. Keys are kept as hashes: two
//! that collide are duplicates, which a live view tolerates.

use std::hash::{Hash, Hasher};

use super::{P0, P1, P2, P3};
use crate::Lookup;
use crate::live::Keyed;
use crate::value::{AsValue, Kind, Value};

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
fn hash(key: impl Hash) -> u64 {
    let mut hasher = KeyHasher(0x243F_6A88_85A3_08D3);
    key.hash(&mut hasher);
    hasher.finish()
}

/// The key of a string or a number.
#[inline]
fn of_scalar(value: Value<'_>) -> Option<u64> {
    match value.plain() {
        Kind::Text(text) | Kind::Trusted(_, text) => Some(hash(text)),
        Kind::Signed(number) => Some(hash(number as u64)),
        Kind::Unsigned(number) => Some(hash(number)),
        Kind::Float(_) | Kind::Single(_) => value.as_f64().map(|number| hash(number.to_bits())),
        Kind::Display(_) => value.with_text(|text| hash(text)).ok(),
        _ => None,
    }
}

/// The key for an `_id`, which may be an object such as MongoDB's `{"$oid": "…"}`.
fn of_id(id: Value<'_>) -> Option<u64> {
    let mut json = String::new();
    of_scalar(id).or_else(|| {
        (!id.is_nothing() && crate::escaping::script::write_json(id, &mut json).is_ok())
            .then(|| hash(&json))
    })
}

impl<T: Keyed + ?Sized> P0<Option<&T>> {
    #[inline]
    pub fn __key(&self, fallback: u64) -> u64 {
        self.inner.map_or(fallback, |item| hash(item.key()))
    }
}

impl<T: AsValue + ?Sized> P1<Option<&T>> {
    #[inline]
    pub fn __key(&self, fallback: u64) -> u64 {
        let value = self.inner.as_value();
        of_scalar(value).or_else(|| of_id(value.get("_id"))).unwrap_or(fallback)
    }
}

impl<T: Lookup<Item: AsValue> + ?Sized> P2<Option<&T>> {
    #[inline]
    pub fn __key(&self, fallback: u64) -> u64 {
        self.inner.and_then(|item| of_id(item.lookup("_id")?.as_value())).unwrap_or(fallback)
    }
}

impl<T: ?Sized> P3<Option<&T>> {
    #[inline]
    pub fn __key(&self, fallback: u64) -> u64 {
        fallback
    }
}
