//! Each kind of expression and of variable.

use spacebars_syntax::accessors::Reach;
use spacebars_syntax::inspection::Source;
use spacebars_syntax::ir::{Expr, Keeps, Name, Reading, SlotValue, Standing, Var};
use spacebars_syntax::signature::ParameterRole;

use super::evaluator::{Data, Evaluator, Meaning, Origin};
use crate::index::outline::{Field, ItemKind, Variant, Written};
use crate::index::{Bindings, MemberKind, Namespace, Target, Type};

/// What a block makes of the data context.
enum Given {
    Kept,
    Replaced(Type),
    /// It sets `this`, and leaves names alone.
    OnlyThis(Type),
}

impl<'a> Evaluator<'a> {
    pub fn type_of(&self, value: &Expr) -> Type {
        self.meaning(value).data.into_type()
    }

    /// What `value` is. Where the index cannot tell its type, rustc may have.
    pub fn meaning(&self, value: &Expr) -> Meaning<'a> {
        let Some(left) = self.steps_left.get().checked_sub(1) else { return Meaning::UNKNOWN };
        self.steps_left.set(left);
        let mut meaning = self.by_index(value);
        if !self.answers.is_empty()
            && self.is_unknown(&meaning.data)
            && let Some(answer) = self.question(value).and_then(|asked| self.answers.get(&asked))
        {
            meaning.data = Data::Rust(answer.clone());
        }
        meaning
    }

    /// Whether it is unknown what `data` holds.
    pub fn is_unknown(&self, data: &Data) -> bool {
        matches!(data, Data::Rust(found) if self.content(found) == Type::Unknown)
    }

    fn by_index(&self, value: &Expr) -> Meaning<'a> {
        let data = |data| Meaning { data, origin: Origin::Unnamed };
        match value {
            Expr::Root => Meaning::of(self.root()),
            Expr::Bool(_) | Expr::HasState(..) => Meaning::of(self.index.standard("bool")),
            Expr::Text(_) => Meaning::of(Type::Reference(Box::new(self.index.standard("str")))),
            Expr::Var(var) => Meaning { data: self.variable(*var), origin: Origin::Variable(*var) },
            Expr::Object(fields) => data(Data::Arguments(fields.clone(), None)),
            Expr::Otherwise(two) => match &two[0] {
                Expr::Object(fields) => {
                    let behind = Box::new(self.meaning(&two[1]).data);
                    data(Data::Arguments(fields.clone(), Some(behind)))
                }
                // Few block helpers set a name that a loop sets too.
                _ => self.meaning(&two[1]),
            },
            Expr::Step(base, name, standing) => self.name_on(base, name, *standing),
            Expr::Method(base, name, arguments) => {
                self.method(&self.type_of(base), name, arguments)
            }
            Expr::Call(call) => self.call(call).unwrap_or(Meaning::UNKNOWN),
            Expr::CallOr(call, data) => self.call(call).unwrap_or_else(|| self.meaning(data)),
            Expr::DataOr(data, call) => match self.meaning(data) {
                Meaning { origin: Origin::Unnamed, .. } => {
                    self.call(call).unwrap_or(Meaning::UNKNOWN)
                }
                found => found,
            },
            Expr::Global(name, data) => match self.step(&Data::Rust(self.root()), name, true) {
                Meaning { origin: Origin::Unnamed, .. } => self.meaning(data),
                found => found,
            },
            Expr::Constant(name, _) => self.constant(&name.text).unwrap_or(Meaning::UNKNOWN),
            Expr::Choose(three, _) => Meaning::of(self.chosen(&three[1..])),
            Expr::Either(keeps, sides) => match self.keeps(*keeps) {
                Some(is_kept) => self.meaning(&sides[usize::from(!is_kept)]),
                None => Meaning::UNKNOWN,
            },
            Expr::Slot(kind, operands) => {
                self.slot_value(kind, operands).unwrap_or(Meaning::UNKNOWN)
            }
            Expr::Awaited(inner, _) => match self.meaning(inner) {
                Meaning { data: Data::Rust(found), origin } => {
                    Meaning { data: Data::Rust(self.awaited(found)), origin }
                }
                other => other,
            },
            // Only `{{when Some name}}` can read it.
            Expr::Optional(subject, ..) => Meaning::of(self.inside_options(self.type_of(subject))),
            Expr::Gate(inner, ..)
            | Expr::Whole(inner)
            | Expr::Given(inner, _)
            | Expr::Required(inner, _)
            | Expr::UnlessHelper(inner, _) => self.meaning(inner),
            _ => Meaning::UNKNOWN,
        }
    }

    /// `name` on `base`, unless a helper takes its place.
    fn name_on(&self, base: &Expr, name: &Name, standing: Standing) -> Meaning<'a> {
        let is_root = matches!(base, Expr::Root);
        let found = self.step(&self.meaning(base).data, name, is_root);
        let reach = match (standing, &found.origin) {
            (Standing::AfterDot, _) => return found,
            _ if name.exact => return found,
            (Standing::AsData, Origin::Declared(_)) if is_root => return found,
            (Standing::AsData, _) if !is_root => Reach::Own,
            _ => Reach::Bare,
        };
        self.helper(&name.text, reach).map_or(found, |helper| self.result(helper, &[], &[]))
    }

    fn variable(&self, var: Var) -> Data {
        Data::Rust(match self.inspection.sources.get(&var) {
            Some(Source::Value(value)) => return self.meaning(value).data,
            Some(Source::Item(Expr::Slot(kind, _))) if let SlotValue::Fills(slot) = &**kind => {
                return Data::Fill(slot.text.clone());
            }
            Some(Source::Item(sequence)) => {
                self.item(&self.type_of(sequence)).unwrap_or(Type::Unknown)
            }
            Some(Source::Key(sequence)) => self.key(&self.type_of(sequence)),
            Some(Source::Index) => self.index.standard("usize"),
            Some(Source::Flag) => self.index.standard("bool"),
            Some(Source::Field { subject, variant, field }) => {
                let fields = self.variant_fields(subject, variant).into_iter();
                let mut named = fields.filter(|(own, _)| self.is_field(own, field));
                named.next().map_or(Type::Unknown, |(_, found)| found)
            }
            Some(Source::Given { .. }) => match self.given(var) {
                Some(Given::Replaced(found) | Given::OnlyThis(found)) => found,
                _ => Type::Unknown,
            },
            None => Type::Unknown,
        })
    }

    /// The variable that gets its name at `word`.
    pub fn declared_at(&self, word: &Name) -> Option<Meaning<'a>> {
        let (_, value) = self.inspection.names.iter().find(|(name, _)| name.span == word.span)?;
        Some(self.meaning(&Expr::Var(*value)))
    }

    fn is_field(&self, field: &Field, written: &str) -> bool {
        let name = &field.declaration.name;
        name == written || *name == spacebars_syntax::snake_case(written)
    }

    /// The enum among the layers of `subject` that the variant with this `path` belongs to.
    pub fn variant(&self, subject: &Expr, path: &[String]) -> Option<(Type, &'a Variant)> {
        let layers = self.layers(&self.type_of(subject), 2);
        layers.into_iter().find_map(|layer| {
            let variants = self.index.variants(&layer.found);
            let variant = variants.iter().find(|own| Some(&own.declaration.name) == path.last())?;
            Some((layer.found, variant))
        })
    }

    /// The fields of that variant, with their types.
    pub fn variant_fields(&self, subject: &Expr, path: &[String]) -> Vec<(&'a Field, Type)> {
        let Some((owner, variant)) = self.variant(subject, path) else { return Vec::new() };
        let Some(id) = owner.item() else { return Vec::new() };
        let bindings = Bindings::of(&self.index.item(id).generics, owner.arguments());
        let bindings = bindings.with_self(&owner);
        let typed =
            |field: &'a Field| (field, self.index.resolve_type(&field.written, id.0, &bindings));
        variant.fields.iter().map(typed).collect()
    }

    /// The type with this `path`, as the page's module names it.
    pub fn type_at(&self, path: &[&str]) -> Type {
        let Some(page) = self.page else { return Type::Unknown };
        let written =
            Written::Path(path.iter().map(|word| (*word).to_owned()).collect(), Vec::new());
        self.index.resolve_type(&written, page.module, &Bindings::default().with_self(&self.view()))
    }

    /// The constant, static or variant with this Rust `path`.
    pub fn constant(&self, path: &str) -> Option<Meaning<'a>> {
        let module = self.page?.module;
        let path: Vec<&str> = path.split("::").collect();
        let (name, owner) = match self.index.resolve(module, &path, Namespace::Values) {
            Some(Target::Item(id)) => {
                let item = self.index.item(id);
                let ItemKind::Constant(written) = &item.kind else { return None };
                let found = self.index.resolve_type(written, id.0, &Bindings::default());
                return Some(Meaning::declared(found, &item.declaration));
            }
            _ => path.split_last().map(|(name, owner)| (name, self.type_at(owner)))?,
        };
        if let Some(own) =
            self.index.variants(&owner).iter().find(|own| own.declaration.name == *name)
        {
            return Some(Meaning::declared(owner, &own.declaration));
        }
        let members = self.index.members(&owner);
        let is_it = |kind| matches!(kind, MemberKind::Constant(_));
        let own = members.iter().find(|member| member.name() == *name && is_it(member.kind))?;
        Some(Meaning::declared(self.index.member_type(own), own.declaration))
    }

    /// The type of a choice among `values`, if that is one type.
    pub(super) fn chosen(&self, values: &[Expr]) -> Type {
        let is_fixed =
            |value: &&Expr| value.is_literal() || matches!(value, Expr::Nothing | Expr::List(_));
        let others = values.iter().filter(|value| !is_fixed(value));
        let mut types: Vec<Type> = others.map(|value| self.content(&self.type_of(value))).collect();
        types.retain(|found| !self.is_scalar(found));
        types.dedup();
        if types.len() == 1 { types.remove(0) } else { Type::Unknown }
    }

    /// Whether the blocks that `question` asks about keep the context around them.
    pub(super) fn keeps(&self, question: Keeps) -> Option<bool> {
        let is_kept = match self.given(question.block)? {
            Given::Kept => true,
            Given::Replaced(_) => false,
            Given::OnlyThis(_) => question.reading == Reading::Names,
        };
        match self.inspection.sources.get(&question.block)? {
            Source::Given { inside: Some(block), .. } if is_kept && question.throughout => {
                self.keeps(Keeps { block: *block, ..question })
            }
            _ => Some(is_kept),
        }
    }

    fn given(&self, block: Var) -> Option<Given> {
        let Source::Given { value, is_section, .. } = self.inspection.sources.get(&block)? else {
            return None;
        };
        let Meaning { data, origin } = self.meaning(value);
        if let Origin::Called(callee) = &origin {
            let block = callee.function.parameter(ParameterRole::Block);
            if let Some(Written::Reference(block)) = block.map(|own| &own.written) {
                let Written::Path(_, arguments) = &**block else { return None };
                return Some(match arguments.first().filter(|own| **own != Written::UNIT) {
                    Some(own) => Given::Replaced(self.index.resolve_type(
                        own,
                        callee.module,
                        &callee.bindings,
                    )),
                    None => Given::Kept,
                });
            }
            if callee.component.is_some() {
                return Some(Given::Kept);
            }
        }
        let found = data.into_type();
        let content = self.content(&found);
        match self.item(&found) {
            _ if matches!(origin, Origin::Builtin(_)) => Some(Given::Kept),
            _ if self.index.is(&content, "std", "bool") => Some(Given::Kept),
            // Data decides what a section over JSON is, and a map is no list.
            _ if !is_section || self.entry(&content).is_some() => None,
            _ if self.index.associated(&content, ("std", "Keyed"), "Key").is_some() => None,
            Some(item) => Some(Given::Replaced(item)),
            None if self.is_scalar(&content) => Some(Given::OnlyThis(content)),
            None => content.item().map(|_| Given::Replaced(content)),
        }
    }
}
