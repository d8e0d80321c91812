//! Values. Each becomes a Rust expression of type `Val`, with its wrappers looked through.

use spacebars_syntax::ir::{Expr, Keeps};

use super::claim::verbatim;
use super::statement::slot;
use super::step::Settle;
use super::{Generator, literal};

fn answer(keeps: Keeps) -> String {
    format!(
        "__{}{}.{}",
        if keeps.throughout { "all" } else { "k" },
        keeps.block.0,
        usize::from(keeps.names)
    )
}

impl Generator<'_> {
    pub(super) fn value(&mut self, value: &Expr) -> String {
        self.settled(value, Settle::Collect)
    }

    /// As [`Self::value`], with this error if the name that `value` consists of is unknown.
    pub(super) fn value_or_say(&mut self, value: &Expr, message: &str, notes: &[String]) -> String {
        let is_one_name = matches!(value, Expr::Call(_) | Expr::CallOr(..));
        self.state.root_message = is_one_name.then(|| (message.to_owned(), notes.to_vec()));
        let code = self.value(value);
        self.state.root_message = None;
        code
    }

    pub(super) fn settled(&mut self, value: &Expr, settle: Settle) -> String {
        match value {
            Expr::Nothing => "__sb::null()".to_owned(),
            Expr::Bool(value) => format!("__some(&{value})"),
            Expr::Integer(value) => format!("__some(&{value}i64)"),
            Expr::Float(value) if value.is_infinite() => {
                format!("__some(&({:?}f64/0.0))", value.signum())
            }
            Expr::Float(value) => format!("__some(&{value:?}f64)"),
            Expr::Text(text) => format!("__some({})", literal(text)),
            Expr::Var(var) => self.variable(*var),
            Expr::Root => "__root".to_owned(),
            Expr::Local(name) => self.local(name),
            Expr::Step(base, name) => self.step(base, name, false, settle),
            Expr::Bare(base, name) => self.step(base, name, true, settle),
            Expr::Call(call) => self.call(call, None, settle),
            Expr::CallOr(call, data) => self.call(call, Some(data), settle),
            Expr::Method(base, name, arguments) => self.method(base, name, arguments, settle),
            Expr::UnlessHelper(value, name) => {
                format!("{}.if_kept({}.1)", self.value(value), self.helper(&name.text))
            }
            Expr::Choose(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|part| self.value(part));
                self.choose(&format!("{condition}.__truthy()"), &then, &otherwise)
            }
            Expr::Either(keeps, sides) => {
                let (answer, [kept, replaced]) =
                    (answer(*keeps), sides.each_ref().map(|side| self.value(side)));
                self.choose(
                    &format!("__sb::keeps({answer})"),
                    &format!("{kept}.if_kept({answer})"),
                    &format!("{replaced}.if_replaced({answer})"),
                )
            }
            Expr::Gate(value, keeps, true) => {
                format!("{}.outside({}).__gate()", self.value(value), answer(*keeps))
            }
            Expr::Gate(value, keeps, false) => {
                format!("{}.if_replaced({})", self.value(value), answer(*keeps))
            }
            Expr::Object(fields) => self.object(fields),
            Expr::Rendered(nodes) => {
                let body = self.unrecorded(|this| this.branch(nodes, "0"));
                self.stored(&format!("__out.rendered(|__buffer|{{{}}})", self.writing(&body)))
            }
            Expr::HasContent(which) => self.stored(&format!("{}.is_some()", slot(*which))),
            Expr::Indent(outer, more) => {
                let (outer, text) = (self.variable(*outer), self.temporary());
                format!(
                    "({{{text}=__sb::indent({outer}.option(),{});__some({text}.as_str())}})",
                    literal(more)
                )
            }
            Expr::Missing(message, span) => {
                self.claim("__root.__missing()", *span, &verbatim(message), &[])
            }
        }
    }

    /// The value of the plain Rust expression `code`.
    pub(super) fn stored(&mut self, code: &str) -> String {
        let place = self.temporary();
        format!("({{{place}={code};__some(&{place}).__peel()}})")
    }

    /// Evaluates only the value that `condition` picks. The two need not have one type.
    pub(super) fn choose(&mut self, condition: &str, then: &str, otherwise: &str) -> String {
        let (first, second) = (self.temporary(), self.temporary());
        let merged = self.stored(&format!(
            "__sb::choice(&{first},&{second},__y.__truthy()||__z.__truthy()).__merge()"
        ));
        format!(
            "({{let(__y,__z)=if {condition}{{({then},__sb::none())}}else{{(__sb::none(),{otherwise})}};{first}=__y.__arg();{second}=__z.__arg();{merged}}})"
        )
    }

    fn object(&mut self, fields: &[(String, Expr)]) -> String {
        let (mut code, mut entries) = (String::new(), String::new());
        for (name, value) in fields {
            let (value, argument) = (self.value(value), self.temporary());
            code += &format!("{argument}={value}.__arg();");
            entries += &format!("({},__sb::value_of(&{argument})),", literal(name));
        }
        let list = self.temporary();
        format!("({{{code}{list}=[{entries}];{}}})", self.stored(&format!("__sb::Object(&{list})")))
    }
}
