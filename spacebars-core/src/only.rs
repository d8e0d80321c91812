//! Some fragments of a template, as a template.

use std::fmt;

use spacebars_shared::media::Media;

use crate::buffer::Cursor;
use crate::provided::ProvidedValues;
use crate::regions::fragment::{Only, write_fragments};
use crate::regions::selection::FragmentNames;
use crate::template::{About, Compiled, Content, KeptPage, Template, display};

/// What templates of this kind share, whose own type says nothing of their size.
pub fn about_any(media: Media) -> &'static About {
    static ABOUTS: [About; 4] = [
        About::new(0, Media::Html),
        About::new(0, Media::Xml),
        About::new(0, Media::Svg),
        About::new(0, Media::Text),
    ];
    ABOUTS.iter().find(|about| about.media == media).unwrap_or(&ABOUTS[0])
}

fn write_only(
    cursor: &mut Cursor<'_, '_>,
    names: &FragmentNames,
    page: &dyn Fn(&mut Cursor<'_, '_>),
) {
    cursor.with(|buffer| write_fragments(buffer, names.clone(), |all| all.with_cursor(page)));
}

impl<T: Template> Template for Only<T> {}

impl<T: Template> Compiled for Only<T> {
    fn __about(&self) -> &'static About {
        about_any(self.template.__about().media)
    }

    fn __write(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>) {
        write_only(cursor, &self.names, &|cursor| self.template.__write(cursor, content));
    }

    fn __provided(&self, outer: ProvidedValues) -> ProvidedValues {
        self.template.__provided(outer)
    }

    fn __keep(self: Box<Self>) -> Option<KeptPage> {
        let Self { template, names } = *self;
        let page = Box::new(template).__keep()?;
        Some(Box::new(move |cursor| write_only(cursor, &names, &page)))
    }
}

impl<T: Template> fmt::Display for Only<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(self, f)
    }
}
