//! Which regions a render wants, as the guards in a template's body ask it.

use std::borrow::Cow;
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use super::marks::RegionMark;
use crate::buffer::Buffer;
use crate::error::{Error, ErrorKind};

/// The fragments that a render asks for.
pub type FragmentNames = Arc<[Cow<'static, str>]>;

pub(super) struct Selection {
    /// The numbers of the wanted regions, in order.
    numbers: Vec<u32>,
    /// Whether the render is inside one of them.
    pub is_inside: Cell<bool>,
}

impl Selection {
    pub fn of(mut numbers: Vec<u32>) -> Rc<Self> {
        numbers.sort_unstable();
        Rc::new(Self { numbers, is_inside: Cell::new(false) })
    }

    /// The fragments with these `names`, where `regions` has the name of each that is one.
    pub fn of_fragments(
        names: &[Cow<'static, str>],
        regions: &[impl AsRef<str>],
    ) -> Result<Rc<Self>, Error> {
        let is_known =
            |name: &str| !name.is_empty() && regions.iter().any(|own| own.as_ref() == name);
        if let Some(unknown) = names.iter().find(|name| !is_known(name)) {
            return Err(no_such_fragment(unknown));
        }
        let numbered = (0..).zip(regions);
        let wanted = numbered.filter(|(_, own)| names.iter().any(|name| name == own.as_ref()));
        Ok(Self::of(wanted.map(|(number, _)| number).collect()))
    }

    fn has_any(&self, first: u32, end: u32) -> bool {
        let next = self.numbers.get(self.numbers.partition_point(|number| *number < first));
        next.is_some_and(|number| *number < end)
    }
}

pub(super) fn no_such_fragment(name: &str) -> Error {
    Error::new(ErrorKind::Template, format!("the template has no fragment `{name}`"))
}

/// What one run of a template's body is to write: everything, or some regions.
#[derive(Default)]
pub struct Selected(pub(super) Option<Rc<Selection>>);

impl Selected {
    /// Whether nodes that hold no region are written.
    #[inline]
    pub fn wants_all(&self) -> bool {
        self.0.as_ref().is_none_or(|selection| selection.is_inside.get())
    }

    /// Whether nodes that hold the regions from `first` until `end` are run.
    #[inline]
    pub fn wants(&self, first: u32, end: u32) -> bool {
        self.0.as_ref().is_none_or(|own| own.is_inside.get() || own.has_any(first, end))
    }

    /// Whether the fragment `number` is cut out, rather than skipped or written as a part of more.
    #[inline]
    pub fn cuts(&self, number: u32) -> bool {
        !self.wants_all() && self.wants(number, number + 1)
    }

    /// Starts or ends a fragment that [`Self::cuts`].
    pub fn cross_edge(&self, buffer: &mut Buffer<'_>) {
        let Some(selection) = &self.0 else { return };
        // The helper might change the marks, or keep them.
        if buffer.is_captured {
            return buffer.status.fail(Error::new(
                ErrorKind::Helper,
                "a fragment cannot be cut from a block whose helper captures its content; put the \
                 fragment around that block",
            ));
        }
        let was_inside = selection.is_inside.replace(!selection.is_inside.get());
        if was_inside {
            RegionMark::FragmentEnd.write(buffer);
        // Rows that follow each other become one stretch, which is several times quicker to cut.
        } else if !RegionMark::FragmentEnd.take_back(buffer) {
            RegionMark::FragmentStart.write(buffer);
        }
    }
}
