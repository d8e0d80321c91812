//! The time zone that a plain form cannot send.

use std::fmt;
use std::sync::Arc;

use crate::action::form::local_time;

const DAY: u32 = 86_400;

type Offsets = dyn Fn(&str) -> Option<i32> + Send + Sync;

/// The visitor's time zone, for reading a plain form's `datetime-local` as an instant. Provide it,
/// or pass it to [`Entered::read_in`](super::Entered::read_in).
///
/// ```
/// use spacebars::forms::Zone;
///
/// let utc = Zone::new("UTC", |_| Some(0));
/// ```
#[derive(Clone)]
pub struct Zone {
    name: String,
    offset_at: Arc<Offsets>,
}

impl Zone {
    /// `name` is such as `Europe/Oslo`. `offset_at` gets a local time, as in
    /// `2027-03-28T02:30:00.000000000`, and gives the seconds east of UTC at that time. It gives
    /// `None` if the clocks skip the time or show it twice, and the field then gets a message.
    pub fn new(
        name: impl Into<String>,
        offset_at: impl Fn(&str) -> Option<i32> + Send + Sync + 'static,
    ) -> Self {
        Self { name: name.into(), offset_at: Arc::new(offset_at) }
    }

    /// What a live page would send beside `value`, if that is a local time.
    pub(super) fn instant(&self, value: &str) -> Option<String> {
        let local = local_time(value)?;
        let east = (self.offset_at)(&local).filter(|east| east.unsigned_abs() < DAY)?;
        let sign = if east < 0 { '-' } else { '+' };
        let [hours, minutes, seconds] = [east / 3600, east / 60 % 60, east % 60].map(i32::abs);
        Some(format!("{local}{sign}{hours:02}:{minutes:02}:{seconds:02}[{}]", self.name))
    }
}

impl fmt::Debug for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Zone").field("name", &self.name).finish_non_exhaustive()
    }
}
