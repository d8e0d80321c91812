//! Date patterns of the `dd/MM/yyyy HH:mm:ss` family.

/// The pattern that asks for a relative time.
pub const FRIENDLY: &str = "friendly";

/// One part of a pattern. A number is how often the letter was repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part<'a> {
    /// Text that is printed as it is.
    Text(&'a str),
    /// `y`
    Year(usize),
    /// `M`
    Month(usize),
    /// `d`, `dd`
    Day(usize),
    /// `ddd`, `dddd`, or `E` as in Unicode patterns
    Weekday {
        /// Whether the name is written out.
        full: bool,
    },
    /// `H`
    Hour(usize),
    /// `h`
    Hour12(usize),
    /// `m`
    Minute(usize),
    /// `s`
    Second(usize),
    /// `f`, or `S` as in Unicode patterns
    Fraction(usize),
    /// `t`, or `a` as in Unicode patterns
    Meridiem(usize),
    /// `z`
    Offset(usize),
}

/// The parts of `pattern`, ending at the first that is wrong, with the reason.
pub fn parts(pattern: &str) -> impl Iterator<Item = Result<Part<'_>, String>> {
    let mut rest = pattern;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let part = next_part(rest, first);
        rest = part.as_ref().map_or("", |(_, after)| after);
        Some(part.map(|(part, _)| part))
    })
}

#[inline]
fn next_part(text: &str, first: char) -> Result<(Part<'_>, &str), String> {
    let (head, tail) = text.split_at(first.len_utf8());
    match first {
        '\'' | '"' => match tail.split_once(first) {
            Some(("", after)) => Ok((Part::Text(head), after)),
            Some((quoted, after)) => Ok((Part::Text(quoted), after)),
            None => Err(format!("the quote {first} is never closed")),
        },
        '\\' => match tail.chars().next().map(|c| tail.split_at(c.len_utf8())) {
            Some((escaped, after)) => Ok((Part::Text(escaped), after)),
            None => Err("nothing follows the last backslash".to_owned()),
        },
        '%' if tail.trim_start_matches('-').starts_with(|c: char| c.is_ascii_alphabetic()) => {
            Err("fields take no `%` as in strftime; for the sign itself, write '%'".to_owned())
        }
        _ if first.is_ascii_alphabetic() && !matches!(first, 'T' | 'Z') => {
            let (run, after) =
                text.split_at(text.bytes().take_while(|byte| char::from(*byte) == first).count());
            let part = field(first, run.len()).ok_or_else(|| {
                format!(
                    "`{run}` is no date field; use y M d H h m s f t z, and quote other letters"
                )
            })?;
            Ok((part, after))
        }
        _ => Ok((Part::Text(head), tail)),
    }
}

#[inline]
fn field(letter: char, count: usize) -> Option<Part<'static>> {
    Some(match (letter, count) {
        ('y', 1..=4) => Part::Year(count),
        ('M', 1..=4) => Part::Month(count),
        ('d', 1..=2) => Part::Day(count),
        ('d' | 'E', 1..=4) => Part::Weekday { full: count == 4 },
        ('H', 1..=2) => Part::Hour(count),
        ('h', 1..=2) => Part::Hour12(count),
        ('m', 1..=2) => Part::Minute(count),
        ('s', 1..=2) => Part::Second(count),
        ('f' | 'S', 1..=9) => Part::Fraction(count),
        ('t', 1..=2) => Part::Meridiem(count),
        ('a', 1) => Part::Meridiem(2),
        ('z', 1..=3) => Part::Offset(count),
        _ => return None,
    })
}
