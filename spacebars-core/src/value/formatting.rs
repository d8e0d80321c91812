//! How a [`Value`] looks in a helper's `format!`.

use std::fmt;

use super::{Kind, Value, ValueInternals, meaning};

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_precision = f.precision().is_some();
        // Only these flags tell that a string is meant as a number.
        let wants_number = has_precision || f.sign_aware_zero_pad() || f.sign_plus();
        let write: fn(&str, &mut fmt::Formatter<'_>) -> fmt::Result = match self.plain() {
            _ if self.is_absent() => return f.pad(""),
            Kind::Signed(number) => return fmt::Display::fmt(&number, f),
            Kind::Unsigned(number) => return fmt::Display::fmt(&number, f),
            Kind::Float(number) if has_precision => return fmt::Display::fmt(&number, f),
            Kind::Single(number) if has_precision => return fmt::Display::fmt(&number, f),
            Kind::Float(_) | Kind::Single(_) => pad_number,
            Kind::Display(_) | Kind::Text(_) if wants_number => pad_number_or_text,
            Kind::Display(_) if f.width().is_some() => pad_number_or_text,
            _ => |text, f| f.pad(text),
        };
        // Failing here would make a helper's `format!` panic.
        self.with_text(|text| write(text, f))
            .unwrap_or_else(|error| crate::failed_text::report(error, f))
    }
}

fn pad_number(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.pad_integral(!text.starts_with('-'), "", text.strip_prefix('-').unwrap_or(text))
}

/// Decimals and wide integers are known only by their text, which a precision must not cut.
fn pad_number_or_text(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match (meaning::decimal(text), f.precision()) {
        (Some((is_negative, (_, whole, fraction))), Some(places)) => {
            f.pad_integral(!is_negative, "", &rounded(whole, fraction, places))
        }
        (Some(_), None) => pad_number(text.strip_prefix('+').unwrap_or(text), f),
        (None, _) => match text.parse::<f64>() {
            Ok(number) if number.is_finite() => fmt::Display::fmt(&number, f),
            _ => f.pad(text),
        },
    }
}

/// The digits `whole.fraction` with so many decimal `places`. A half is rounded up.
fn rounded(whole: &str, fraction: &str, places: usize) -> String {
    let kept = fraction.bytes().chain(std::iter::repeat(b'0')).take(places);
    // The zero in front takes the carry of a row of nines.
    let mut digits: Vec<u8> = std::iter::once(b'0').chain(whole.bytes()).chain(kept).collect();
    if fraction.as_bytes().get(places).is_some_and(|next| *next >= b'5')
        && let Some(last) = digits.iter().rposition(|digit| *digit != b'9')
    {
        digits[last] += 1;
        digits[last + 1..].fill(b'0');
    }
    if places > 0 {
        digits.insert(whole.len() + 1, b'.');
    }
    let is_spare = digits[0] == b'0' && !whole.is_empty();
    digits.into_iter().skip(is_spare.into()).map(char::from).collect()
}

/// As the Rust value that it was made from, as far as that is known.
impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.plain() {
            Kind::Nothing => f.write_str("None"),
            Kind::Bool(flag) => fmt::Debug::fmt(&flag, f),
            Kind::Signed(number) => fmt::Debug::fmt(&number, f),
            Kind::Unsigned(number) => fmt::Debug::fmt(&number, f),
            Kind::Float(number) => fmt::Debug::fmt(&number, f),
            Kind::Single(number) => fmt::Debug::fmt(&number, f),
            Kind::Text(text) | Kind::Trusted(_, text) => fmt::Debug::fmt(text, f),
            Kind::Display(_) => fmt::Display::fmt(self, f),
            Kind::Template(_) => f.write_str("Template"),
            Kind::Opaque(name) => f.write_str(name),
            Kind::List(items) => {
                let mut list = f.debug_list();
                items.each(&mut |item| _ = list.entry(&item));
                list.finish()
            }
            _ => {
                let mut map = f.debug_map();
                self.for_each_entry(|key, value| _ = map.entry(&key, &value));
                map.finish()
            }
        }
    }
}
