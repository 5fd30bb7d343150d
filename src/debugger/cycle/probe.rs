//! Looks ahead for the present state.

use std::rc::Rc;
use std::task::Poll;

use crate::core::{Guards, Pace};
use crate::history::{Moment, RunInputs, Timeline};

/// Comparing two states costs this many plain steps, and one more for so many bytes of page tables.
const COST_TO_COMPARE: u64 = 16;
const BYTES_PER_STEP: u64 = 128;

#[derive(Clone, Copy)]
pub struct Lap {
    pub period: u64,
    pub writes: bool,
}

/// Runs a fork of the anchor, and compares the two whenever the IP is back on the anchor's cell. So
/// the first match gives the least period.
pub struct Probe {
    anchor: Moment,
    runner: Moment,
    inputs: RunInputs,
    guards: Rc<Guards>,
    /// In plain steps.
    allowance: u64,
    cost_to_compare: u64,
}

impl Probe {
    /// It looks for a period of at most `longest`, even past the run's last step.
    pub fn new(timeline: &Timeline, allowance: u64, longest: u64) -> Self {
        let (present, mut guards) = (timeline.present(), Guards::default());
        present.view().ip().into_iter().for_each(|ip| guards.breakpoints.insert(ip.at));
        Probe {
            anchor: present.fork(),
            runner: present.fork(),
            inputs: RunInputs {
                last_step: present.step.saturating_add(longest),
                ..timeline.inputs().clone()
            },
            guards: Rc::new(guards),
            allowance,
            cost_to_compare: COST_TO_COMPARE + present.least_bytes() as u64 / BYTES_PER_STEP,
        }
    }

    pub fn work(&mut self, budget: u64) -> Poll<Option<Lap>> {
        let mut spent = 0;
        while spent < budget {
            let pace = Pace::new(budget.min(self.allowance), u64::MAX);
            let (progress, work) = self.runner.explore(&self.inputs, pace, &self.guards);
            if progress.steps == 0 || self.runner.io.read != self.anchor.io.read {
                return Poll::Ready(None);
            }
            if self.runner.same_state(&self.anchor) {
                let (period, writes) =
                    (self.runner.step - self.anchor.step, self.runner.io.written != self.anchor.io.written);
                return Poll::Ready(Some(Lap { period, writes }));
            }
            self.allowance = self.allowance.saturating_sub(work + self.cost_to_compare);
            spent += work + self.cost_to_compare;
        }
        Poll::Pending
    }
}
