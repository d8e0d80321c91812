//! A loaded template that has been rendered, as a value of the trait `Template`.

use spacebars_core::__private::{Enclosure, Media, Out, inline};
use spacebars_core::error::ErrorInternals;
use spacebars_core::only::about_any;
use spacebars_core::print::TextSink;
use spacebars_core::provided::addresses;
use spacebars_core::{Error, ProvidedValues, Template};

/// Renders the page with the values that are provided now.
pub(super) type RenderAgain = Box<dyn Fn() -> Result<String, Error> + Send + Sync>;

/// `again` is given if what was just `rendered` depends on the provided values.
pub(super) fn page_of(
    name: String,
    media: Media,
    rendered: Result<String, Error>,
    again: Option<RenderAgain>,
) -> Box<dyn Template + Send + Sync> {
    // The text was checked as a page of its own, so it must not be printed where browsers read
    // otherwise.
    let unfit = match media {
        Media::Html => Enclosure::FOREIGN,
        Media::Xml | Media::Svg => Enclosure::TEMPLATE,
        Media::Text => Enclosure::NONE,
    };
    let again = again.map(|again| (again, ProvidedValues::current()));
    Box::new(inline(about_any(media), move |cursor, _| {
        let outdated = again.as_ref().filter(|(_, first)| !are_current(first));
        let fresh = outdated.map(|(again, _)| again());
        match fresh.as_ref().unwrap_or(&rendered) {
            Ok(text) => {
                // The page was rendered before its place was known.
                #[cfg(feature = "fluent")]
                let text = &match again.is_some() {
                    true => spacebars_core::fluent::fit_marks(text, cursor.buffer()),
                    false => text.into(),
                };
                let mut out = Out::<TextSink>::resume(cursor);
                out.fragile(unfit, &name);
                out.fixed(text);
                out.finish();
            }
            Err(error) => cursor.buffer().status.fail(error.copied()),
        }
    }))
}

fn are_current(values: &ProvidedValues) -> bool {
    addresses(values, |_| true) == addresses(&ProvidedValues::current(), |_| true)
}
