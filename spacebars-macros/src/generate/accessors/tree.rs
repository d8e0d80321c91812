//! What a template offers to the interpreter: each of its values and blocks, under its meaning.

use std::collections::{BTreeSet, HashMap};

use spacebars_files::Library;
use spacebars_syntax::Span;
use spacebars_syntax::fingerprint::{BUILTINS, Meaning, Surroundings};
use spacebars_syntax::ir::{
    self, Accepts, Call, Condition, Expr, Node, Pattern, Standing, Turn, Var,
};

/// Variables of providers are numbered from here, past any template's own.
const FIRST_VARIABLE: usize = 500_000_000;

/// The providers that can see the variables of one block.
#[derive(Default)]
pub(super) struct Scope {
    pub entries: Vec<Entry>,
    pub variables: Vec<Var>,
}

pub(super) struct Entry {
    pub meaning: Meaning,
    pub offer: Offer,
    /// Its expressions, in variables of the scopes.
    pub values: Vec<Expr>,
    /// The variable for each of the meaning's literals.
    pub holes: Vec<Var>,
    /// The scopes whose variables it reads, unless only as a call's context.
    pub needs: BTreeSet<usize>,
    pub inner: Option<usize>,
}

#[derive(Clone)]
pub(super) enum Offer {
    Value,
    /// A variable whose type is ours, which needs less code.
    Simple,
    /// A call whose arguments, these variables, stand in for the values after it.
    AnyArguments(Vec<Var>),
    Binding {
        is_path: bool,
    },
    Each,
    Variant(Pattern<Var>),
    Block {
        accepts: Accepts,
        inside: Option<Var>,
    },
    Define,
    /// With the scope of the function.
    Recur(usize),
}

/// Whether a variable for a path is computed once, or the path is read again wherever it is used.
///
/// The first keeps a template's meaning exactly. The second lets a tag move in and out of `#with`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Paths {
    Bound,
    Repeated,
}

#[derive(Clone)]
enum Stands {
    /// For this expression, which reads the variables of these scopes.
    For(Expr, BTreeSet<usize>),
    Literal,
}

pub(super) struct Tree<'a> {
    library: &'a Library,
    pub scopes: Vec<Scope>,
    pub paths: Paths,
    /// Each name of a step, with the template that it is written in.
    pub names: BTreeSet<(String, Option<String>)>,
    /// The open scopes with the keys of their blocks, outermost first.
    open: Vec<(usize, u64)>,
    bound: HashMap<Var, (Meaning, Stands)>,
    functions: HashMap<usize, usize>,
    variables: usize,
}

impl Surroundings for Tree<'_> {
    fn of_variable(&self, var: Var) -> Meaning {
        self.bound.get(&var).map(|(meaning, _)| meaning.clone()).unwrap_or_default()
    }

    fn template_at(&self, span: Span) -> Option<&str> {
        self.library.template_at(span)
    }

    fn has_open(&self, key: u64) -> bool {
        self.open.iter().any(|(_, open)| *open == key)
    }
}

/// What rewriting the expressions of one entry finds.
#[derive(Default)]
struct Found {
    holes: Vec<Var>,
    needs: BTreeSet<usize>,
    contexts: BTreeSet<usize>,
}

impl<'a> Tree<'a> {
    pub fn new(library: &'a Library) -> Self {
        Self {
            library,
            scopes: vec![Scope::default()],
            paths: Paths::Bound,
            names: BTreeSet::new(),
            open: vec![(0, 0)],
            bound: HashMap::new(),
            functions: HashMap::new(),
            variables: FIRST_VARIABLE,
        }
    }

    fn fresh(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables)
    }

    fn in_scopes(&self, var: &mut Var, needs: &mut BTreeSet<usize>) {
        if let Some((_, Stands::For(Expr::Var(own), scopes))) = self.bound.get(var) {
            needs.extend(scopes);
            *var = *own;
        }
    }

    /// Puts the variables of scopes in place of the template's, and holes in place of literals.
    fn rewrite(&mut self, value: &mut Expr, found: &mut Found) {
        let stands = if let Expr::Var(var) = value {
            self.bound.get(var).map(|(_, stands)| stands.clone())
        } else {
            None
        };
        if let Some(Stands::For(own, scopes)) = stands {
            found.needs.extend(scopes);
            *value = own;
        } else if stands.is_some() || value.is_literal() {
            let hole = self.fresh();
            found.holes.push(hole);
            *value = Expr::Var(hole);
        } else {
            let count = if value.is_lookup_of_name() { 1 } else { usize::MAX };
            value.parts_mut().into_iter().take(count).for_each(|part| self.rewrite(part, found));
            match value {
                Expr::Call(call)
                | Expr::CallOr(call, _)
                | Expr::DataOr(_, call)
                | Expr::Binding(call, _) => self.rewrite_context(&mut call.context, found),
                Expr::Either(keeps, _) | Expr::Gate(_, keeps, _) => {
                    self.in_scopes(&mut keeps.block, &mut found.needs)
                }
                Expr::Indent(outer, _) => self.in_scopes(outer, &mut found.needs),
                _ => {}
            }
        }
    }

    /// A context keeps its literals, since its key holds them.
    fn rewrite_context(&mut self, context: &mut Expr, found: &mut Found) {
        fn fill(value: &mut Expr, holes: &HashMap<Var, Expr>) {
            match value {
                Expr::Var(var) if let Some(literal) = holes.get(var) => *value = literal.clone(),
                _ => value.parts_mut().into_iter().for_each(|part| fill(part, holes)),
            }
        }
        let (literals, mut own) = (self.of(context).literals, Found::default());
        self.rewrite(context, &mut own);
        fill(context, &own.holes.into_iter().zip(literals).collect());
        found.contexts.extend(own.needs);
    }

    /// Adds an entry unless it is there, and gives its place. A value goes as far out as it can.
    fn add(&mut self, meaning: Meaning, offer: Offer, values: &[&Expr]) -> (usize, usize) {
        let (mut values, mut found) =
            (values.iter().copied().cloned().collect::<Vec<_>>(), Found::default());
        values.iter_mut().for_each(|value| self.rewrite(value, &mut found));
        let is_read = |scope: &usize| found.needs.contains(scope) || found.contexts.contains(scope);
        let can_move = matches!(offer, Offer::Value | Offer::AnyArguments(_));
        let scope = self
            .open
            .iter()
            .rev()
            .map(|(scope, _)| *scope)
            .find(|scope| !can_move || is_read(scope))
            .unwrap_or(0);
        let entries = &mut self.scopes[scope].entries;
        let is_alike = |entry: &Entry| {
            entry.meaning.key == meaning.key && entry.meaning.mentions == meaning.mentions
        };
        let at = entries.iter().position(is_alike).unwrap_or_else(|| {
            let needs =
                if matches!(offer, Offer::AnyArguments(_)) { BTreeSet::new() } else { found.needs };
            entries.push(Entry { meaning, offer, values, holes: found.holes, needs, inner: None });
            entries.len() - 1
        });
        (scope, at)
    }

    /// Offers `value` and each of its parts.
    pub fn value(&mut self, value: &Expr) {
        if let Expr::Step(_, name, _) = value {
            self.names.insert((name.text.clone(), self.template_at(name.span).map(str::to_owned)));
        }
        // The data of these may be missing from the types.
        if !matches!(value, Expr::DataOr(..) | Expr::Global(..) | Expr::Binding(..)) {
            value.parts().into_iter().for_each(|part| self.value(part));
        }
        let is_literal = matches!(value, Expr::Var(var) if matches!(self.bound.get(var), Some((_, Stands::Literal))));
        if !is_literal
            && !value.is_literal()
            && !matches!(value, Expr::Nothing | Expr::Unlisted(_) | Expr::Indent(..))
        {
            self.add(self.of(value), Offer::Value, &[value]);
        }
        if let Expr::Call(call) = value
            && !call.parts().is_empty()
            && !BUILTINS.contains(&call.name.text.as_str())
        {
            self.any_arguments(call);
        }
    }

    fn any_arguments(&mut self, call: &Call) {
        let (mut general, mut arguments) = (call.clone(), Vec::new());
        for argument in general.parts_mut() {
            arguments.push(self.fresh());
            *argument = Expr::Var(Var(self.variables));
        }
        let general = Expr::Call(Box::new(general));
        let values: Vec<&Expr> = [&general].into_iter().chain(call.parts()).collect();
        // The literals only give their types here, so the meaning that a request has holds none.
        let literals = call.parts().into_iter().flat_map(|part| self.of(part).literals).collect();
        self.add(
            Meaning { literals, ..self.of_any_arguments(call) },
            Offer::AnyArguments(arguments),
            &values,
        );
    }

    /// Offers the helper `name`, in case it needs no context.
    pub fn bare_helper(&mut self, name: &ir::Name) {
        let meaning = Meaning::of_bare_helper(&name.text, self.template_at(name.span));
        let step = Expr::Step(Box::new(Expr::Nothing), name.clone(), Standing::Alone);
        self.add(Meaning { spans: vec![name.span], ..meaning }, Offer::Value, &[&step]);
    }

    /// Offers a block that sets `variables`, and walks what is inside it.
    fn block(
        &mut self,
        meaning: Meaning,
        offer: Offer,
        values: &[&Expr],
        variables: Vec<(Var, Meaning)>,
        inside: impl FnOnce(&mut Self),
    ) {
        let key = meaning.key;
        let (scope, at) = self.add(meaning, offer.clone(), values);
        let next = self.scopes.len();
        let inner = *self.scopes[scope].entries[at].inner.get_or_insert(next);
        if inner == next {
            let variables = variables.iter().map(|_| self.fresh()).collect();
            self.scopes.push(Scope { variables, entries: Vec::new() });
        }
        self.open.push((inner, key));
        let all = variables.into_iter().zip(self.scopes[inner].variables.clone());
        for (role, ((var, meaning), own)) in all.enumerate() {
            self.bound.insert(
                var,
                (meaning.clone(), Stands::For(Expr::Var(own), BTreeSet::from([inner]))),
            );
            let offer = match (&offer, role) {
                // A parameter that nothing reads may have another type at each level.
                (Offer::Define, _) => continue,
                (Offer::Each, 1 | 3 | 4) | (Offer::Block { .. }, 1..) => Offer::Simple,
                _ => Offer::Value,
            };
            self.add(meaning, offer, &[&Expr::Var(var)]);
        }
        inside(self);
        self.open.pop();
    }

    fn bindings(&mut self, bindings: &[(Var, Expr)], body: &[Node]) {
        let Some(((var, value), rest)) = bindings.split_first() else { return self.nodes(body) };
        let ([binding, variable], own) = (self.of_binding(value), self.of(value));
        self.value(value);
        let is_path = variable.key == own.key;
        if is_path && (self.paths == Paths::Repeated || matches!(value, Expr::Var(_))) {
            let (mut value, mut found) = (value.clone(), Found::default());
            self.rewrite(&mut value, &mut found);
            self.bound.insert(*var, (own, Stands::For(value, found.needs)));
        } else if value.is_literal() || matches!(value, Expr::Var(_)) {
            self.bound.insert(*var, (own, Stands::Literal));
        } else {
            return self.block(
                binding,
                Offer::Binding { is_path },
                &[value],
                vec![(*var, variable)],
                |tree| tree.bindings(rest, body),
            );
        }
        self.bindings(rest, body);
    }

    /// Offers a loop over `sequence`.
    pub fn each(&mut self, sequence: &Expr, turn: Turn, body: &[Node]) {
        let meaning = self.of_block("each", &[sequence]);
        let variables = turn
            .all()
            .into_iter()
            .enumerate()
            .map(|(role, var)| (var, meaning.variable(role)))
            .collect();
        self.value(sequence);
        self.block(meaning, Offer::Each, &[sequence], variables, |tree| tree.nodes(body));
    }

    pub fn turn(&mut self) -> Turn {
        Turn {
            item: self.fresh(),
            index: self.fresh(),
            key: self.fresh(),
            first: self.fresh(),
            last: self.fresh(),
        }
    }

    pub fn nodes(&mut self, nodes: &[Node]) {
        nodes.iter().for_each(|node| self.node(node));
    }

    fn node(&mut self, node: &Node) {
        match node {
            Node::Text(_)
            | Node::Content(_)
            | Node::DroppedNewline
            | Node::Rearranged(..)
            | Node::Fragile(..) => {}
            Node::Print(ir::Print { value, .. })
            | Node::Embed(value, _)
            | Node::Spread { value, .. }
            | Node::Unindent(value, _)
            | Node::UnknownTemplate(value, _) => self.value(value),
            Node::If(condition, then, otherwise) => {
                let (Condition::Truthy(value, _)
                | Condition::TruthyOrZero(value, _)
                | Condition::Is(value, _)
                | Condition::CompletesReference(value)) = condition;
                self.value(value);
                [then, otherwise].into_iter().for_each(|nodes| self.nodes(nodes));
            }
            Node::Let(bindings, body) => self.bindings(bindings, body),
            Node::Capture(var, text, body) => {
                self.nodes(text);
                self.bound.insert(*var, (self.of(&Expr::Text(String::new())), Stands::Literal));
                self.nodes(body);
            }
            Node::Each(each) => {
                self.each(&each.sequence, each.turn, &each.body);
                self.nodes(&each.otherwise);
            }
            Node::Match(block) => self.match_block(block),
            Node::Block(block) => self.played(block),
            Node::Define(function) => self.define(function),
            Node::Recur { id, arguments, .. } => {
                let arguments: Vec<&Expr> = arguments.iter().collect();
                self.add(
                    self.of_block("recur", &arguments),
                    Offer::Recur(self.functions[id]),
                    &arguments,
                );
            }
            Node::Element { start, text } => {
                [start, text].into_iter().for_each(|nodes| self.nodes(nodes))
            }
            Node::Attribute(attribute) => [&attribute.before, &attribute.value]
                .into_iter()
                .for_each(|nodes| self.nodes(nodes)),
            Node::Opaque(nodes)
            | Node::Xml(_, nodes, _)
            | Node::Merge(nodes, _)
            | Node::KeepNewline(nodes)
            | Node::Enclosed(_, nodes) => self.nodes(nodes),
        }
    }

    fn match_block(&mut self, block: &ir::Match) {
        self.value(&block.subject);
        for (patterns, body) in &block.arms {
            for pattern in patterns {
                let meaning = self.of_variant(&block.subject, pattern);
                let variables = pattern
                    .fields
                    .iter()
                    .enumerate()
                    .map(|(role, (_, var))| (*var, meaning.variable(role)))
                    .collect();
                self.block(
                    meaning,
                    Offer::Variant(pattern.clone()),
                    &[&block.subject],
                    variables,
                    |tree| tree.nodes(body),
                );
            }
        }
        self.nodes(block.otherwise.as_deref().unwrap_or_default());
    }

    fn played(&mut self, block: &ir::Block) {
        let (meaning, mut inside) = (self.of_played(block), block.inside);
        inside.iter_mut().for_each(|outer| self.in_scopes(outer, &mut BTreeSet::new()));
        let all = block.turn.all().into_iter().chain([block.in_list, block.variables]);
        let variables = all.enumerate().map(|(role, var)| (var, meaning.variable(role))).collect();
        self.value(&block.value);
        self.block(
            meaning,
            Offer::Block { accepts: block.accepts, inside },
            &[&block.value],
            variables,
            |tree| tree.nodes(&block.body),
        );
        self.nodes(block.otherwise.as_deref().unwrap_or_default());
    }

    fn define(&mut self, function: &ir::Function) {
        let arguments: Vec<&Expr> = function.parameters.iter().map(|(_, value)| value).collect();
        let meaning = self.of_block("define", &arguments);
        let variables = function
            .parameters
            .iter()
            .enumerate()
            .map(|(role, (var, _))| (*var, meaning.variable(role)))
            .collect();
        self.block(meaning, Offer::Define, &arguments, variables, |tree| {
            tree.functions.insert(function.id, tree.open.last().map_or(0, |(scope, _)| *scope));
            tree.nodes(&function.body);
        });
    }
}
