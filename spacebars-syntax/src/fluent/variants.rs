//! Variants that no value can choose, and other signs of a translator's slip.

use std::collections::BTreeSet;

use spacebars_shared::fluent::{Locale, Pattern, Selection, VariantKey, own};

use super::flaw::{Flaw, Spot, suggestion};

const FORMS: [&str; 6] = ["zero", "one", "two", "few", "many", "other"];

/// Whether a variant called `word` shows that its selector counts. Any selector may have `other`.
pub(super) fn counts(word: &str) -> bool {
    word != "other" && FORMS.contains(&word)
}

/// Each selector of `pattern`, with the slot of its variable.
fn selections(pattern: &Pattern) -> Vec<(usize, &Selection)> {
    match pattern {
        Pattern::Parts(parts) => parts.iter().flat_map(selections).collect(),
        Pattern::Select(slot, own) => {
            let inner = own.variants.iter().flat_map(|(_, variant)| selections(variant));
            [(*slot, own)].into_iter().chain(inner).collect()
        }
        _ => Vec::new(),
    }
}

/// The variants of `selection` that are words. The default's name means nothing.
fn words(selection: &Selection) -> impl Iterator<Item = &str> {
    let others = selection.variants.iter().enumerate().filter(|(at, _)| *at != selection.default);
    others.filter_map(|(_, (key, _))| match key {
        VariantKey::Word(word) => Some(&**word),
        VariantKey::Number(_) => None,
    })
}

/// All the words by which `pattern` chooses on the variable in `slot`.
fn words_for(pattern: &Pattern, slot: usize) -> BTreeSet<&str> {
    let own = selections(pattern).into_iter().filter(|(own, _)| *own == slot);
    own.flat_map(|(_, selection)| words(selection)).collect()
}

/// Refuses a variant of `pattern` that is no value of its variable. Those are known for the unit of
/// a time, and for what the `source` language counts, or `pattern` if the source has no selector.
pub(super) fn require_choosable(
    key: &str,
    pattern: &Pattern,
    source: &Pattern,
    variables: &[(String, Spot)],
    spot: Spot,
) -> Result<(), Box<Flaw>> {
    let is_time = key == own::TIME_PAST || key == own::TIME_FUTURE;
    let slots: BTreeSet<usize> = selections(pattern).iter().map(|(slot, _)| *slot).collect();
    for slot in slots {
        let name = &variables[slot].0;
        let in_source = words_for(source, slot);
        let own = words_for(pattern, slot);
        let is_counted = match in_source.iter().any(|word| counts(word)) {
            true => in_source.iter().all(|word| FORMS.contains(word)),
            false => in_source.is_empty() && own.iter().filter(|word| counts(word)).count() > 1,
        };
        let known = match is_time {
            true if name == "unit" => own::TIME_UNITS,
            false if !is_counted => continue,
            _ => &FORMS,
        };
        if let Some(word) = own.iter().find(|word| !known.contains(word)) {
            let help = format!("the variants can be `{}`", known.join("`, `"));
            let flaw = Flaw::new(spot, format!("`${name}` is never `[{word}]` in `{key}`"));
            return Err(flaw.help(suggestion(word, known.iter().copied(), &help)));
        }
    }
    Ok(())
}

/// How the variants of `selection`, which counts, differ from the plural forms of `locale`.
fn unfit_forms(selection: &Selection, locale: &Locale) -> Option<String> {
    let has_exactly = |count: &u64| {
        let bits = (*count as f64).to_bits();
        selection
            .variants
            .iter()
            .any(|(key, _)| matches!(key, VariantKey::Number(own) if *own == bits))
    };
    let form_of = |count| locale.form_of(count, selection.format.is_ordinal);
    // Everyday numbers have every form, but for a `many` that is only for fractions or millions.
    let numbers = 0..=200;
    let all: BTreeSet<_> = numbers.clone().map(form_of).chain(["many", "other"]).collect();
    let tag = &locale.tag;
    if let Some(dead) = words(selection).find(|word| !all.contains(word)) {
        return Some(format!(
            "has `[{dead}]`, which no number is in `{tag}`; a variant can be a number, as in `[0]`"
        ));
    }
    let forms = numbers.filter(|count| !has_exactly(count)).map(form_of);
    let mut left: BTreeSet<_> =
        forms.filter(|form| words(selection).all(|own| own != *form)).collect();
    if let (VariantKey::Word(default), _) = &selection.variants[selection.default] {
        left.extend(FORMS.iter().find(|form| *form == default && counts(form)));
    }
    let forms: Vec<_> = FORMS.into_iter().filter(|form| left.contains(form)).collect();
    (forms.len() > 1).then(|| {
        format!("has one variant for `[{}]`, which `{tag}` tells apart", forms.join("]` and `["))
    })
}

/// Whether `selection` chooses by plural forms and by no other word.
fn is_plural(selection: &Selection) -> bool {
    words(selection).any(counts) && words(selection).all(|word| FORMS.contains(&word))
}

/// The slots of the variables that `pattern` prints.
fn printed(pattern: &Pattern) -> BTreeSet<usize> {
    match pattern {
        Pattern::Argument(slot) | Pattern::Number(slot, _) => [*slot].into(),
        Pattern::Parts(parts) => parts.iter().flat_map(printed).collect(),
        Pattern::Select(_, own) => own.variants.iter().flat_map(|(_, own)| printed(own)).collect(),
        Pattern::Missing | Pattern::Text(_) => BTreeSet::new(),
    }
}

/// The slot of a variable that `source` prints, and that `pattern` neither prints nor chooses by.
pub(super) fn dropped(pattern: &Pattern, source: &Pattern) -> Option<usize> {
    let mut used = printed(pattern);
    used.extend(selections(pattern).iter().map(|(slot, _)| *slot));
    printed(source).difference(&used).next().copied()
}

/// What is probably wrong with the variants of `pattern`, which is in `locale`. `all` has the
/// patterns of all languages, with the source's first.
pub(super) fn doubt(pattern: &Pattern, all: &[Pattern], locale: &Locale) -> Option<String> {
    let plurals = all.iter().flat_map(selections).filter(|(_, own)| is_plural(own));
    let counted: BTreeSet<usize> = plurals.map(|(slot, _)| slot).collect();
    selections(pattern).into_iter().find_map(|(slot, selection)| {
        if is_plural(selection) {
            return unfit_forms(selection, locale);
        }
        let is_word = |own: &&str| !FORMS.contains(own);
        let has_number =
            selection.variants.iter().any(|(key, _)| matches!(key, VariantKey::Number(_)));
        if has_number || counted.contains(&slot) {
            return Some(format!(
                "has `[{}]`, which is no plural form",
                words(selection).find(is_word)?
            ));
        }
        let source = &all[0];
        let in_source = words_for(source, slot);
        let added = words(selection).filter(is_word).find(|own| !in_source.contains(own))?;
        let lost = in_source
            .into_iter()
            .filter(is_word)
            .find(|own| words(selection).all(|other| other != *own))?;
        Some(format!("has `[{added}]`, where the source language has `[{lost}]`"))
    })
}
