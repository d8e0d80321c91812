//! Notices a page that uses Datastar without saying so, whose `data-text` would run unescaped data.

use spacebars_shared::attribute::{Role, role};

use super::state::{DatastarSigns, Markup};
use crate::ir::{Host, Libraries};
use crate::{Diagnostic, Result, Span};

impl Markup<'_> {
    /// Notes the attribute `name`.
    pub(super) fn watch_for_datastar(
        &mut self,
        name: &str,
        has_tag: bool,
        span: Span,
    ) -> Result<()> {
        let is_its = |libraries| {
            matches!(
                role("", name, libraries),
                Role::Script(Host::Datastar) | Role::Expression(Host::Datastar)
            )
        };
        if self.options.libraries == Libraries::WithDatastar || !is_its(Libraries::WithDatastar) {
            return Ok(());
        }
        if is_its(Libraries::WithoutDatastar) {
            self.datastar.certain.get_or_insert(span);
        } else if has_tag {
            self.datastar.at_risk.get_or_insert(span);
        }
        let DatastarSigns { certain: Some(certain), at_risk: Some(at_risk) } = self.datastar else {
            return Ok(());
        };
        self.datastar.at_risk = None;
        let error = Diagnostic::new(at_risk, "Datastar would run the data in this attribute")
            .also(certain, "this shows that the page uses Datastar")
            .help(
                "set `datastar = true`, under `[package.metadata.spacebars]` in Cargo.toml or in \
                 the registry's options",
            );
        self.checks.refuse(error, ())
    }
}
