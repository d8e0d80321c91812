//! The built-in helpers, on JSON and on simple values. Other types need their own traits, and so a build.

use std::cmp::Ordering;

use spacebars_syntax::ir::{Call, Expr, Name, Standing};

use super::seen::{Purpose, Seen, read};
use super::state::Place;
use super::values::{Then, give, is_open};
use crate::buffer::Buffer;
use crate::helper::arithmetic::{Operation, range};
use crate::helper::builtins::{by_text, concat, log};
use crate::helper::collections::{contains, join, length};
use crate::trusted::JsonText;
use crate::value::compare::{equal, order};
use crate::value::traits::Lookup;
use crate::value::{AsValue, Kind, List, Value};

impl List for std::ops::Range<i64> {
    fn each(&self, visit: &mut dyn FnMut(Value<'_>)) {
        self.clone().for_each(|number| visit(number.as_value()));
    }

    fn length(&self) -> usize {
        crate::adapter::count(self.clone())
    }
}

impl Place<'_> {
    /// Says whether `call` is that of a built-in.
    pub(super) fn builtin(&self, call: &Call, buffer: &mut Buffer<'_>, then: Then<'_>) -> bool {
        let (name, arguments) = (call.name.text.as_str(), call.parts());
        match (name, &arguments[..]) {
            ("log", [_, ..]) => self.read(&arguments, Purpose::Pass, buffer, &|buffer, values| {
                let (parts, level) = values.split_at(call.positional.len());
                log(parts, level.first().copied().unwrap_or_default(), self.site(buffer));
                give((), buffer, then);
            }),
            _ if !call.keywords.is_empty() => return false,
            ("and", [_, ..]) => self.first_that_is(false, &arguments, buffer, then),
            ("or", [_, ..]) => self.first_that_is(true, &arguments, buffer, then),
            ("not", [value]) => self.value(value, buffer, &|buffer, datum| {
                give(!self.is_true(datum, buffer), buffer, then)
            }),
            ("default", [value, fallback]) => self.value(value, buffer, &|buffer, datum| {
                read(datum, Purpose::Read, self.site(buffer), |own| match own.is_nothing() {
                    true => self.value(fallback, buffer, then),
                    false => then(buffer, datum),
                });
            }),
            ("json", [value]) => self.value(value, buffer, &|buffer, datum| {
                datum(Purpose::Serialise, self.site(buffer), &mut |seen| {
                    let (Seen::Json(json), mut text) = (seen, String::new()) else {
                        return self.needs_build(buffer);
                    };
                    give(
                        self.site(buffer).ok(json.write_json(&mut text)).map(|()| JsonText(text)),
                        buffer,
                        then,
                    );
                });
            }),
            ("lookup", [table, Expr::Text(key)]) => {
                let name = Name { text: key.clone(), exact: false, span: call.name.span };
                self.value(
                    &Expr::Step(Box::new((*table).clone()), name, Standing::AfterDot),
                    buffer,
                    then,
                );
            }
            _ if spacebars_syntax::fingerprint::BUILTINS.contains(&name) => {
                self.read(&arguments, Purpose::Print, buffer, &|buffer, values| {
                    self.of_values(name, values, buffer, then)
                });
            }
            _ => return false,
        }
        true
    }

    /// The first of `values` whose truth is `wanted`, or else the last.
    fn first_that_is(
        &self,
        wanted: bool,
        values: &[&Expr],
        buffer: &mut Buffer<'_>,
        then: Then<'_>,
    ) {
        let Some((first, rest)) = values.split_first() else { return };
        self.value(first, buffer, &|buffer, datum| match rest.is_empty()
            || self.is_true(datum, buffer) == wanted
        {
            true => then(buffer, datum),
            false => self.first_that_is(wanted, rest, buffer, then),
        });
    }

    fn of_values(&self, name: &str, values: &[Value<'_>], buffer: &mut Buffer<'_>, then: Then<'_>) {
        let site = self.site(buffer);
        let shown = values.iter().filter(|value| matches!(value.0, Kind::Display(_))).count();
        let is_string_or_null = |value: &Value<'_>| value.as_str().is_some() || value.is_nothing();
        let is_ordered = |a, b, test: fn(Ordering) -> bool| order(a, b, site).is_some_and(test);
        match (name, values) {
            _ if values.iter().any(|value| matches!(value.0, Kind::Opaque(_))) => {
                self.needs_build(buffer)
            }
            ("concat", [_, ..]) => give(concat::<String>(values, site), buffer, then),
            // Against anything but a string, a Rust type may have a comparison of its own.
            ("eq" | "ne", &[a, b]) if shown == 0 || values.iter().any(is_string_or_null) => {
                give(equal(a, b) == (name == "eq"), buffer, then)
            }
            #[cfg(feature = "dates")]
            ("formatdate", &[date, pattern]) => {
                use crate::{dates::format::formatdate, value::moment};
                give(formatdate::<String>(moment::parse_any(date), pattern, site), buffer, then);
            }
            _ if shown > 0 => self.needs_build(buffer),
            ("lt", &[a, b]) => give(is_ordered(a, b, Ordering::is_lt), buffer, then),
            ("lte", &[a, b]) => give(is_ordered(a, b, Ordering::is_le), buffer, then),
            ("gt", &[a, b]) => give(is_ordered(a, b, Ordering::is_gt), buffer, then),
            ("gte", &[a, b]) => give(is_ordered(a, b, Ordering::is_ge), buffer, then),
            ("add", &[a, b]) => give(Operation::Add.apply(a, b, site), buffer, then),
            ("sub", &[a, b]) => give(Operation::Sub.apply(a, b, site), buffer, then),
            ("mul", &[a, b]) => give(Operation::Mul.apply(a, b, site), buffer, then),
            ("div", &[a, b]) => give(Operation::Div.apply(a, b, site), buffer, then),
            ("mod", &[a, b]) => give(Operation::Mod.apply(a, b, site), buffer, then),
            ("range", &[end]) => self.of_values(name, &[0.as_value(), end], buffer, then),
            ("range", &[start, end]) => {
                give(Value(Kind::List(&range(start, end, site).unwrap_or_default())), buffer, then)
            }
            ("len", &[items]) => give(length(items, site), buffer, then),
            ("contains", &[all, one]) => give(contains(all, one, site), buffer, then),
            ("join", &[list]) => give(join::<String>(list, ", ".as_value(), site), buffer, then),
            ("join", &[list, separator]) => {
                give(join::<String>(list, separator, site), buffer, then)
            }
            ("lookup", &[table, key]) if matches!(table.0, Kind::Object(_)) => {
                give(by_text(key, |key| Some(table.get(key))), buffer, then)
            }
            ("lookup", [table, key]) if is_open(*table) => {
                give(by_text(*key, |key| table.lookup(key)), buffer, then)
            }
            _ => self.needs_build(buffer),
        }
    }
}
