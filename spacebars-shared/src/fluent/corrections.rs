//! The plural rules that intl_pluralrules 7 has wrong.
//!
//! It drops the remainder from a condition such as `n % 100 = 3..10`. So it has 22 in the wrong
//! form in Lithuanian, and 103 in Arabic. These are Unicode's rules for the languages of that kind.

use intl_pluralrules::operands::PluralOperands;

pub(super) type Rule = fn(&PluralOperands) -> &'static str;

/// The rule for counting in `language`, if it is one of them.
pub(super) fn corrected(language: &str) -> Option<Rule> {
    Some(match language {
        "ar" | "ars" => arabic,
        "be" => belarusian,
        "br" => breton,
        "lt" => lithuanian,
        "lv" | "prg" => latvian,
        "mt" => maltese,
        "ro" | "mo" => romanian,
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
