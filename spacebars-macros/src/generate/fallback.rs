//! Gives every type each method that the template may call, at the lowest priority.
//!
//! The traits stay out of scope except at each call. Otherwise rustc would answer a misspelt field
//! with "method, not a field", and one name could not have two counts of arguments.

use super::Generator;

impl Generator<'_> {
    /// `call`, of `method` with `count` arguments, so that it compiles on any type.
    pub(super) fn with_fallback(&mut self, call: &str, method: &str, count: usize) -> String {
        if count == 0 {
            self.state.plain_methods.number(method, || format!("fn {method}(self)->Self{{self}}"));
            return format!("{{use __plain::*;{call}}}");
        }
        let own = format!("{}_{count}", method.trim_start_matches("r#"));
        self.state.method_traits.number(&own, || {
            let parameters = ",_:__sb::Ignored".repeat(count);
            // clippy counts these against the user, though a macro wrote them.
            let allowed = if count > 6 { "#[allow(clippy::too_many_arguments)]" } else { "" };
            format!("{allowed}pub trait {own}{{fn {method}(&self{parameters})->__sb::NoMethod{{__sb::NoMethod}}}}impl<T:?__sb::Sized>{own} for &T{{}}")
        });
        format!("{{use __methods::{own} as _;{call}}}")
    }

    pub(super) fn fallback_modules(&self) -> String {
        let mut code = String::new();
        let plain = self.state.plain_methods.items.concat();
        if !plain.is_empty() {
            code = format!(
                "mod __plain{{pub trait __Plain: ::core::marker::Sized{{{plain}}}impl<T>__Plain for&mut T{{}}}}"
            );
        }
        let traits = self.state.method_traits.items.concat();
        if !traits.is_empty() {
            let spacebars = self.options.spacebars().to_string();
            let is_relative = spacebars.starts_with("self") || spacebars.starts_with("super");
            let outside = if is_relative { "super::" } else { "" };
            let path = spacebars.strip_prefix("self ::").unwrap_or(&spacebars);
            code += &format!("mod __methods{{use {outside}{path}::__private as __sb;{traits}}}");
        }
        code
    }
}
