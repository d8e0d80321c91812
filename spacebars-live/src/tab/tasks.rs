//! The tasks of one tab. No call looks at all of them, since there may be a call for each.

use std::collections::VecDeque;

use super::mailbox::Task;

/// How many tasks a sweep looks at. More than one, so that sweeps gain on new tasks.
const SWEPT: usize = 4;

/// Dropping this ends them.
#[derive(Default)]
pub(super) struct Tasks(VecDeque<Box<dyn Task>>);

impl Tasks {
    pub fn add(&mut self, task: Box<dyn Task>) {
        self.sweep();
        self.0.push_back(task);
    }

    /// Lets go of some that have finished.
    pub fn sweep(&mut self) {
        (0..SWEPT.min(self.0.len())).for_each(|_| self.pass_first());
    }

    /// Whether the result of a job is still to come.
    pub fn has_jobs(&mut self) -> bool {
        for _ in 0..self.0.len() {
            if self.0[0].is_awaited() {
                return true;
            }
            self.pass_first();
        }
        false
    }

    /// Drops the first if it has finished, and else makes it the last.
    fn pass_first(&mut self) {
        let unfinished = self.0.pop_front().filter(|task| !task.is_finished());
        self.0.extend(unfinished);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;

    #[derive(Default)]
    struct Counts {
        finished: AtomicUsize,
        looks: AtomicUsize,
    }

    /// One of several jobs that finish in the order of their numbers.
    struct Job(usize, Arc<Counts>);

    impl Task for Job {
        fn is_finished(&self) -> bool {
            !self.is_awaited()
        }

        fn is_awaited(&self) -> bool {
            self.1.looks.fetch_add(1, Relaxed);
            self.0 >= self.1.finished.load(Relaxed)
        }
    }

    #[test]
    fn each_job_costs_a_few_looks_however_many_there_are() {
        let mut tasks = Tasks::default();
        let counts = Arc::new(Counts::default());
        (0..1000).for_each(|number| tasks.add(Box::new(Job(number, counts.clone()))));
        for _ in 0..1000 {
            assert!(tasks.has_jobs());
            counts.finished.fetch_add(1, Relaxed);
            tasks.sweep();
        }
        assert!(!tasks.has_jobs() && tasks.0.is_empty());
        assert!(counts.looks.load(Relaxed) < 20_000);
    }

    #[test]
    fn finished_tasks_do_not_pile_up() {
        let mut tasks = Tasks::default();
        let counts = Arc::new(Counts::default());
        for number in 0..1000 {
            tasks.add(Box::new(Job(number, counts.clone())));
            counts.finished.store(number.saturating_sub(100), Relaxed);
        }
        assert!(tasks.0.len() < 200);
    }
}
