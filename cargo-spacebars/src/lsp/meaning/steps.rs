//! What a name reads on a value, and what a loop over it gives.

use spacebars_syntax::ir::Name;
use spacebars_syntax::{may_be_method, snake_case};

use super::evaluator::{Callee, Data, Evaluator, Meaning, Origin};
use crate::index::outline::{Field, ItemKind, Receiver};
use crate::index::{Member, Type};

/// More than a template sees through, so that a type which is its own content ends.
const LAYERS: usize = 12;

/// One of the types from a value inwards to its content.
pub struct Layer {
    pub found: Type,
    /// Whether it is behind a wrapper other than `Option` and std's pointers.
    is_wrapped: bool,
}

impl<'a> Evaluator<'a> {
    /// `outermost` and what it holds, through at most so many `wrappers` with a `Deref`.
    pub fn layers(&self, outermost: &Type, wrappers: usize) -> Vec<Layer> {
        let mut layers = Vec::new();
        let mut passed = 0;
        let mut next = Some(outermost.clone());
        while let Some(found) = next.take().filter(|_| layers.len() < LAYERS) {
            let found = match (found.without_references(), self.index.known("std", "Vec")) {
                (Type::Slice(item) | Type::Array(item), Some(list)) => {
                    self.index.type_of(list, vec![(**item).clone()])
                }
                (other, _) => other.clone(),
            };
            let is_wrapped = passed > 0;
            next = self.index.associated(&found, ("std", "SeenThrough"), "Target");
            if next.is_none() && passed < wrappers {
                next = self.index.associated(&found, ("std", "Deref"), "Target");
                passed += 1;
            }
            layers.push(Layer { found, is_wrapped });
        }
        layers
    }

    /// What `outermost` holds inside any `Option` and std's pointers.
    pub fn content(&self, outermost: &Type) -> Type {
        self.layers(outermost, 0).pop().map_or(Type::Unknown, |layer| layer.found)
    }

    /// What the innermost `Option` among the layers of `outermost` holds, if there is one.
    pub(super) fn inside_options(&self, outermost: Type) -> Type {
        let mut layers = self.layers(&outermost, 0).into_iter();
        let option = layers.rfind(|layer| self.index.is(&layer.found, "std", "Option"));
        option.map_or(outermost, |layer| layer.found.argument(0))
    }

    /// What a `#let` makes of a value of the type `given`.
    pub(super) fn awaited(&self, given: Type) -> Type {
        let later = self.content(&given);
        if !self.index.is(&later, "spacebars", "Later") {
            return given;
        }
        // An error in up to two `Result`s rejects the value.
        let opened = |own: Type| match self.index.is(&own, "std", "Result") {
            true => own.argument(0),
            false => own,
        };
        let value = opened(opened(later.argument(0)));
        let is_option = |layer: &Layer| self.index.is(&layer.found, "std", "Option");
        match self.index.known("std", "Option") {
            Some(option) if self.layers(&given, 0).iter().any(is_option) => {
                self.index.type_of(option, vec![value])
            }
            _ => value,
        }
    }

    /// Whether it is a string, a number or a boolean.
    pub(super) fn is_scalar(&self, found: &Type) -> bool {
        let Type::Named { name, .. } = found else { return false };
        name.starts_with(char::is_lowercase) && self.index.is(found, "std", name)
    }

    /// What any name gives on `found`, if that has keys and not fields.
    pub fn entry(&self, found: &Type) -> Option<Type> {
        self.index.associated(found, ("spacebars", "Lookup"), "Entry")
    }

    /// What a loop over `sequence` gives, if it is known to be one.
    pub(super) fn item(&self, sequence: &Type) -> Option<Type> {
        self.layers(sequence, 2).iter().find_map(|layer| {
            let of = |name| self.index.associated(&layer.found, ("std", name), "Item");
            match of("IntoIterator").or_else(|| of("Iterator"))? {
                // What has such items may be a map, whose loop gives only the values.
                Type::Tuple(pair)
                    if matches!(pair[..], [Type::Reference(_), Type::Reference(_)])
                        && !self.index.is(&layer.found, "std", "Vec") =>
                {
                    Some(Type::Unknown)
                }
                item => Some(item),
            }
        })
    }

    pub(super) fn key(&self, sequence: &Type) -> Type {
        let layers = self.layers(sequence, 2);
        let key = |layer: &Layer| self.index.associated(&layer.found, ("std", "Keyed"), "Key");
        let is_list = layers.iter().any(|layer| self.index.is(&layer.found, "std", "Vec"));
        let otherwise = if is_list { self.index.standard("usize") } else { Type::Unknown };
        layers.iter().find_map(key).unwrap_or(otherwise)
    }

    /// Whether `{{> value}}` can include a value of this type.
    pub fn is_template(&self, found: &Type) -> bool {
        let content = self.content(found);
        content.item().is_some_and(|id| self.index.item(id).template.is_some())
            || self.index.associated(&content, ("spacebars", "Template"), "").is_some()
    }

    /// The fields and methods that the page can use on `owner`, in the order they are tried.
    pub fn members(&self, owner: &Type) -> Vec<Member<'a>> {
        let Some(page) = self.page else { return Vec::new() };
        let mut all = Vec::new();
        let layers = self.layers(owner, 1);
        // A `Result` takes the place of the one wrapper through which methods are found.
        let has_result = layers.iter().any(|layer| self.index.is(&layer.found, "std", "Result"));
        for Layer { found, is_wrapped } in layers {
            if self.entry(&found).is_some() {
                break;
            }
            let is_standard =
                found.item().is_some_and(|id| self.index.crate_of(id.0).origin.is_none());
            let is_copy = found.item().is_some_and(|id| self.index.item(id).is_copy);
            let is_reached = |member: &Member<'_>| {
                let is_size = matches!(member.name(), "length" | "len" | "is_empty");
                match member.needs {
                    _ if is_wrapped && has_result && !member.is_field() => false,
                    Some(_) => self.index.keeps_its_traits(&found) && !(is_wrapped && is_standard),
                    None => !is_wrapped || !is_standard || is_size,
                }
            };
            let is_readable = |member: &Member<'_>| match member.function() {
                Some(function) => {
                    (function.receiver != Receiver::Owned || is_copy)
                        && function.receiver != Receiver::None
                        && may_be_method(member.name())
                        && member.block.is_none_or(|block| !matches!(block.helpers, Some(Some(_))))
                }
                None => member.is_field(),
            };
            let mut members = self.index.members(&found);
            members.retain(|member| {
                is_reached(member) && is_readable(member) && self.index.can_use(member, page.module)
            });
            all.extend(members);
        }
        all.sort_by_key(Member::is_field);
        all
    }

    /// Which of `members` the `name` means. On the page's struct a field comes first.
    pub fn member<'m>(
        members: &'m [Member<'a>],
        name: &str,
        is_exact: bool,
        is_root: bool,
    ) -> Option<&'m Member<'a>> {
        let word = if is_exact { name.to_owned() } else { snake_case(name) };
        let is_it = |member: &&Member<'_>| {
            member.name() == word
                || member.name().strip_suffix('_') == Some(&word)
                    && matches!(&*word, "self" | "super" | "crate")
        };
        let fields = || members.iter().filter(|member| member.is_field());
        let of_root =
            || fields().find(|field| field.name() == name).or_else(|| fields().find(is_it));
        let is_tried = |member: &&Member<'_>| {
            member.is_field() || !is_exact && member.method(Receiver::Mutable).is_none()
        };
        let found = is_root
            .then(of_root)
            .flatten()
            .or_else(|| members.iter().filter(is_tried).find(is_it))?;
        // Of several that `#[cfg]` chooses from, it is not known which one is meant.
        let is_rival = |other: &&Member<'_>| {
            other.name() == found.name() && other.is_field() == found.is_field()
        };
        (found.is_certain || members.iter().filter(is_rival).count() == 1).then_some(found)
    }

    /// Whether `owner` is the page's own struct, whose fields the derive sees.
    pub fn is_view(&self, owner: &Type) -> bool {
        let item = self.page.and_then(|page| page.item);
        item.is_some_and(|id| {
            owner.item() == Some(id) && matches!(self.index.item(id).kind, ItemKind::Struct(_))
        })
    }

    pub(super) fn step(&self, base: &Data, name: &Name, is_root: bool) -> Meaning<'a> {
        let owner = match base {
            Data::Rust(owner) => owner,
            Data::Fill(slot) => {
                let mut arguments = self.fill_arguments(slot).into_iter();
                let is_it = |(own, _): &(&Field, _)| own.declaration.name == snake_case(&name.text);
                let meaning =
                    |(own, found): (&'a Field, _)| Meaning::declared(found, &own.declaration);
                return arguments.find(is_it).map_or(Meaning::UNKNOWN, meaning);
            }
            Data::Arguments(fields, behind) => {
                return match (fields.iter().find(|(known, _)| *known == name.text), behind) {
                    (Some((_, value)), _) => self.meaning(value),
                    (None, Some(behind)) => self.step(behind, name, false),
                    (None, None) => Meaning::UNKNOWN,
                };
            }
        };
        let members = self.members(owner);
        match Self::member(&members, &name.text, name.exact, is_root && self.is_view(owner)) {
            Some(member) => self.read(member),
            None => Meaning::of(self.element(&self.content(owner), &name.text)),
        }
    }

    pub(super) fn read(&self, member: &Member<'a>) -> Meaning<'a> {
        let origin = match member.function() {
            Some(function) => Origin::Called(Callee {
                function,
                module: member.module,
                bindings: member.bindings.clone(),
                component: None,
            }),
            None => Origin::Declared(member.declaration),
        };
        Meaning { data: Data::Rust(self.index.member_type(member)), origin }
    }

    /// The item or entry of `owner` that `name` stands for.
    fn element(&self, owner: &Type, name: &str) -> Type {
        let is_size =
            matches!(&*snake_case(name), "length" | "len" | "is_empty" | "is_some" | "is_none");
        let found = match (name.parse::<usize>(), owner) {
            (Ok(at), Type::Tuple(parts)) => parts.get(at).cloned(),
            (Ok(_), list) if self.index.is(list, "std", "Vec") => self.item(list),
            _ => self.entry(owner).filter(|_| !is_size),
        };
        found.unwrap_or(Type::Unknown)
    }
}
