//! The plural forms that intl_pluralrules 7 has wrong.
//!
//! It drops the remainder from a condition such as `n % 100 = 3..10`, so it has 22 in the wrong
//! form in Lithuanian, and 103 in Arabic. Its rules are also those of 2020, which lack the form
//! that French has for millions. A test holds every language to ICU4X.

use intl_pluralrules::operands::PluralOperands;

/// The form for counting `number` in `language`, where the library's cannot be used.
pub(super) fn cardinal(language: &str, number: &PluralOperands) -> Option<&'static str> {
    let is_millions = number.v == 0 && number.i != 0 && number.i.is_multiple_of(1_000_000);
    Some(match language {
        "ar" | "ars" => arabic(number),
        "be" => belarusian(number),
        "br" => breton(number),
        "ca" | "es" | "fr" | "gl" | "it" | "pt" | "scn" if is_millions => "many",
        "he" | "iw" => hebrew(number),
        "is" if number.t != 0 && (number.t % 10 != 1 || number.t % 100 == 11) => "other",
        "kw" if number.f != 0 => "other",
        "lt" => lithuanian(number),
        "lv" | "prg" => latvian(number),
        "mt" => maltese(number),
        "ro" | "mo" => romanian(number),
        "vi" if number.i == 0 || number.i == 1 && number.f == 0 => "one",
        _ => return None,
    })
}

/// The same for the place `number` in an order.
pub(super) fn ordinal(language: &str, number: u64) -> Option<&'static str> {
    let (last, last_two) = (number % 10, number % 100);
    Some(match language {
        "af" if matches!(last_two, 2..=19) => "few",
        "bg" if matches!(last_two, 11..=14) => "other",
        "bg" if last == 1 => "one",
        "bg" if last == 2 => "two",
        "bg" if matches!(last, 3 | 4) => "few",
        "es" if matches!(last, 1 | 3) && last_two != 11 => "one",
        "kw" if matches!(last_two % 20, 1..=4) => "one",
        "scn" if matches!(number, 80..=89 | 800..=899) => "many",
        _ => return None,
    })
}

fn arabic(number: &PluralOperands) -> &'static str {
    match (number.i, number.i % 100) {
        _ if number.f != 0 => "other",
        (0, _) => "zero",
        (1, _) => "one",
        (2, _) => "two",
        (_, 3..=10) => "few",
        (_, 11..) => "many",
        _ => "other",
    }
}

fn belarusian(number: &PluralOperands) -> &'static str {
    match (number.i % 10, number.i % 100) {
        _ if number.f != 0 => "other",
        (_, 11..=14) => "many",
        (1, _) => "one",
        (2..=4, _) => "few",
        _ => "many",
    }
}

fn breton(number: &PluralOperands) -> &'static str {
    match (number.i % 10, number.i % 100) {
        _ if number.f != 0 => "other",
        (_, 10..=19 | 70..=79 | 90..) => "other",
        (1, _) => "one",
        (2, _) => "two",
        (3 | 4 | 9, _) => "few",
        _ if number.i != 0 && number.i.is_multiple_of(1_000_000) => "many",
        _ => "other",
    }
}

fn hebrew(number: &PluralOperands) -> &'static str {
    match (number.i, number.v) {
        (1, 0) | (0, 1..) => "one",
        (2, 0) => "two",
        _ => "other",
    }
}

fn lithuanian(number: &PluralOperands) -> &'static str {
    match (number.i % 10, number.i % 100) {
        _ if number.f != 0 => "many",
        (0, _) | (_, 11..=19) => "other",
        (1, _) => "one",
        _ => "few",
    }
}

fn latvian(number: &PluralOperands) -> &'static str {
    let digits = if number.f == 0 { number.i } else { number.f };
    match (digits % 10, digits % 100) {
        (0, _) if number.f == 0 => "zero",
        (_, 11..=19) if number.f == 0 || number.v == 2 => "zero",
        (1, _) => "one",
        _ => "other",
    }
}

fn maltese(number: &PluralOperands) -> &'static str {
    match (number.i, number.i % 100) {
        _ if number.f != 0 => "other",
        (1, _) => "one",
        (2, _) => "two",
        (0, _) | (_, 3..=10) => "few",
        (_, 11..=19) => "many",
        _ => "other",
    }
}

fn romanian(number: &PluralOperands) -> &'static str {
    match (number.i, number.i % 100) {
        _ if number.v != 0 => "few",
        (1, _) => "one",
        (0, _) | (_, 1..=19) => "few",
        _ => "other",
    }
}
