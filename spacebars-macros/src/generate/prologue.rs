//! The items and variables that the body's statements rely on.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use spacebars_syntax::{FileId, Span};
use syn::ext::IdentExt;

use super::numbered::Numbered;
use super::{Generator, literal};
use crate::names;

/// Types that a helper's name would find in scope, and that cannot be searched for one.
const PRIMITIVES: &[&str] = &[
    "bool", "char", "str", "f16", "f32", "f64", "f128", "i8", "i16", "i32", "i64", "i128", "isize",
    "u8", "u16", "u32", "u64", "u128", "usize",
];

/// What one file reads as fields.
pub(super) struct FileNames {
    file: FileId,
    /// Whether the outermost context has these names too.
    is_on_root: bool,
    fields: Numbered<String>,
    /// One more than the highest index.
    indices: usize,
}

impl Generator<'_> {
    /// The variable whose type is named after the file of `span`, and has this field.
    pub(super) fn names_with(&mut self, span: Span, field: &str, is_on_root: bool) -> String {
        let (file, files) = (span.file, &mut self.state.files);
        let new = || FileNames { file, is_on_root, fields: Numbered::default(), indices: 0 };
        let number = files.number(&format!("{file:?}{is_on_root}"), new);
        let names = &mut files.items[number];
        if let Ok(index) = field.parse::<usize>() {
            names.indices = names.indices.max(index + 1);
            return format!("__i{number}");
        }
        names.fields.number(field, || format!("{field}:(),"));
        format!("__f{number}")
    }

    /// The variable that holds what the helper `name` resolves to.
    pub(super) fn helper(&mut self, name: &str) -> String {
        let name = names::snake_case(name);
        format!("__h{}", self.state.helpers.number(&name, || name.clone()))
    }

    /// A file's name as an identifier, such as `shop_html`.
    pub(super) fn file_identifier(&self, file: FileId) -> String {
        let name = self.library.sources.name(file);
        let name = name.strip_prefix("templates/").unwrap_or(name).trim_start_matches(['.', '/']);
        let source = name
            .strip_prefix('<')
            .map(|owner| format!("{}_source", owner.trim_end_matches(['!', '>'])));
        let spelled = names::identifier(source.as_deref().unwrap_or(name));
        if spelled.contains('_') {
            spelled
        } else {
            format!("{}_file", spelled.trim_start_matches("r#"))
        }
    }

    /// An identifier that makes rustc's errors say where `span` is.
    pub(super) fn place_identifier(&self, span: Span) -> String {
        let (line, column) = self.library.sources.line_and_column(span);
        format!("{}_line_{line}_col_{column}", self.file_identifier(span.file))
    }

    pub(super) fn prologue(&self) -> String {
        let mut code = format!("let __root=__some({}).__peel();", self.subject.context);
        for (number, names) in self.state.files.items.iter().enumerate() {
            let mut name = self.file_identifier(names.file);
            if let [chain] = self.chains(names.file).as_slice() {
                chain
                    .iter()
                    .take(3)
                    .for_each(|site| name += &format!("_from_{}", self.place_identifier(*site)));
            }
            if names.is_on_root {
                // rustc's error for a missing field can say nothing of ours but this name.
                name += "_did_you_mean_at_root";
            }
            let file = literal(self.library.sources.name(names.file));
            let fields = names.fields.items.concat();
            code += &format!(
                "let __f{number}=&(__status,{file},{{struct {name}{{{fields}}}{name}{{{fields}}}}});"
            );
            if names.indices > 0 {
                let units = "(),".repeat(names.indices);
                code += &format!(
                    "let __i{number}=&(__status,{file},{{struct {name}({units});{name}({units})}});"
                );
            }
        }
        code + &self.fallback_modules()
    }

    /// Finds each helper, without an error if there is none.
    pub(super) fn resolved_helpers(&mut self) -> TokenStream {
        let (options, names) = (self.options, std::mem::take(&mut self.state.helpers.items));
        let mut code = TokenStream::new();
        for (number, name) in names.into_iter().enumerate() {
            let listed =
                options.helpers.iter().find(|known| names::snake_case(&known.name) == name);
            let listed = listed.map(|listed| &listed.path);
            let name = listed
                .and_then(syn::Path::get_ident)
                .map_or(name, |ident| ident.unraw().to_string());
            let (root, scoped) = match listed.filter(|path| path.get_ident().is_none()) {
                Some(path) => ("&()", quote!(#path::__Helper)),
                None => ("__this", in_scope(&name)),
            };
            let variable = format_ident!("__h{number}");
            let key = format_ident!("{}", self.helper_name(root, &name));
            code.extend(quote!(let #variable = __sb::candidates(#key, #scoped).__resolve();));
        }
        code
    }
}

/// The description of the helper `name` if one is in scope, and otherwise `absent`'s.
///
/// An import succeeds if its name is found in any namespace. The imported function makes sure of
/// that, so the import brings in a type only if there is one, and the glob its variant only if it
/// is a helper's. Whatever is not brought in is found in `absent`, imported outside.
fn in_scope(name: &str) -> TokenStream {
    if !names::is_identifier(name) || PRIMITIVES.contains(&name) {
        return quote!(());
    }
    // This span sees the user's items but not their variables, which an import may not name.
    let name = names::token(name, proc_macro2::Span::mixed_site());
    quote!({
        use __sb::absent::function as #name;
        {
            use #name as __Found;
            {
                use __Found::*;
                __Helper
            }
        }
    })
}
