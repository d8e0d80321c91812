//! Keeps HTML that was rendered in one language off a page in another.

use std::sync::Arc;

use spacebars_core::error::ErrorInternals;
use spacebars_core::fluent::Language;
use spacebars_core::{Error, ProvidedValues, Template, provided};

/// What decided the language of the messages in some HTML.
#[derive(Clone)]
pub(super) enum RenderedIn {
    /// Its template was given a language of its own.
    Chosen,
    /// This language was provided, or none.
    Provided(Option<Arc<Language>>),
}

impl RenderedIn {
    /// For a render of `template` here.
    pub fn of(template: &impl Template) -> Self {
        match template.__provided(ProvidedValues::new()).get::<Language>() {
            Some(_) => Self::Chosen,
            None => Self::Provided(provided()),
        }
    }

    /// Fails unless the page that is being rendered may show that HTML.
    pub fn require_as_page(&self) -> Result<(), Error> {
        let page = provided::<Language>();
        let name = |language: &Option<Arc<Language>>| {
            language.as_ref().map_or("the source language".to_owned(), |own| format!("`{own}`"))
        };
        match self {
            Self::Provided(own) if *own != page => Err(Error::data(format!(
                "this `Offloaded` has messages in {}, and its page is in {}; let each page make \
                 its own, or `provide` a `Language` to the template that it is made of",
                name(own),
                name(&page)
            ))),
            _ => Ok(()),
        }
    }
}
