//! Every way in which a browser might have read some text.
//!
//! A scanner that cannot tell, and a block with two branches, both add readings. A value is
//! accepted only where all of them agree on its place.

/// More readings than this count as not knowing.
const MOST: usize = 64;

/// What one character does to a reading.
pub(super) enum Transition<T> {
    Next,
    /// The character could also have led to this second reading.
    Fork(T),
    /// The text is a syntax error if read so, and nothing of it runs.
    Impossible,
    /// The scanner cannot follow.
    Lost,
}

/// None at all means that the place is unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Readings<T>(pub Vec<T>);

impl<T: Clone + PartialEq> Readings<T> {
    pub fn new(start: T) -> Self {
        Self(vec![start])
    }

    pub fn advance(&mut self, mut step: impl FnMut(&mut T) -> Transition<T>) {
        let mut forks = Vec::new();
        let mut is_lost = false;
        self.0.retain_mut(|reading| {
            match step(reading) {
                Transition::Next => {}
                Transition::Fork(other) => forks.push(other),
                Transition::Impossible => return false,
                Transition::Lost => is_lost = true,
            }
            true
        });
        if is_lost {
            self.0.clear();
        } else if self.0.len() + forks.len() > 1 {
            *self = Self::distinct(self.0.drain(..).chain(forks));
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        if self.0.is_empty() || other.0.is_empty() {
            return Self(Vec::new());
        }
        Self::distinct(self.0.iter().chain(&other.0).cloned())
    }

    fn distinct(readings: impl Iterator<Item = T>) -> Self {
        let mut distinct = Vec::new();
        for reading in readings {
            if !distinct.contains(&reading) {
                distinct.push(reading);
            }
        }
        Self(if distinct.len() > MOST { Vec::new() } else { distinct })
    }
}
