//! Everything needed to reach any step again.

use std::rc::Rc;
use std::task::Poll;

use super::checkpoints::Checkpoints;
use super::moment::Sinks;
use super::{Limits, Moment, RunInputs, Warnings};
use crate::core::{Guards, Lints, Machine, Pace, Progress};

/// A replay that closes in on a step leaves nearby checkpoints at these distances before it, so
/// that going further back costs in proportion to the distance, as in the rr debugger.
const RUNGS: [u64; 4] = [1 << 21, 1 << 17, 1 << 13, 0];

#[derive(Clone)]
pub struct Past {
    /// The machine as loaded, before any edit.
    pristine: Rc<dyn Machine>,
    pub(super) inputs: RunInputs,
    pub(super) checkpoints: Checkpoints,
    pub(super) limits: Limits,
    pub warnings: Warnings,
    pub(super) unguarded: Rc<Guards>,
}

impl Past {
    pub(super) fn new(pristine: Box<dyn Machine>, inputs: RunInputs, lints: Lints, limits: Limits) -> Self {
        let checkpoints = Checkpoints::new(Moment::start(pristine.fork(), &inputs), &limits);
        Past {
            pristine: pristine.into(),
            inputs,
            checkpoints,
            limits,
            warnings: Warnings::of(lints),
            unguarded: Rc::default(),
        }
    }

    pub fn inputs(&self) -> &RunInputs {
        &self.inputs
    }

    /// A new moment at step 0, with the edits of that step.
    pub fn start(&self) -> Moment {
        Moment::start(self.pristine.fork(), &self.inputs)
    }

    /// The step of the latest checkpoint that is not after `step`.
    pub fn checkpoint_before(&self, step: u64) -> u64 {
        self.moment_before(step).step
    }

    /// The latest checkpoint that is not after `step`.
    pub fn moment_before(&self, step: u64) -> &Moment {
        self.checkpoints.latest(|moment| moment.step <= step)
    }

    /// The latest checkpoint that has not written the output's byte at `place`.
    pub fn checkpoint_before_byte(&self, place: u64) -> &Moment {
        self.checkpoints.latest(|moment| moment.io.written <= place)
    }

    /// Forgets what the run did from `step` on. `start` is step 0 with its edits, if that is at hand.
    pub(super) fn forget_from(&mut self, step: u64, start: Option<Moment>) {
        self.warnings.forget_from(step);
        match step {
            0 => self.checkpoints = Checkpoints::new(start.unwrap_or_else(|| self.start()), &self.limits),
            _ => self.checkpoints.forget_from(step),
        }
    }

    #[cfg(test)]
    pub fn checkpoint_bytes(&self) -> usize {
        self.checkpoints.bytes()
    }

    /// Brings a spare moment nearer to a step that the run has reached.
    pub fn replay_to(&mut self, moment: &mut Moment, target: u64, budget: u64) -> Poll<()> {
        let base = self.checkpoints.latest(|kept| kept.step <= target);
        if moment.step > target || moment.step < base.step {
            moment.restore(base);
        }
        if moment.step < target {
            self.close_in(moment, target, budget, &mut Vec::new());
        }
        if moment.step == target { Poll::Ready(()) } else { Poll::Pending }
    }

    pub(super) fn advance(
        &mut self,
        moment: &mut Moment,
        pace: Pace,
        guards: &Rc<Guards>,
        sinks: Sinks<'_>,
    ) -> (Progress, u64) {
        let from = moment.step;
        let pace = Pace { enough: self.checkpoints.steps_to_next_span(from), ..pace };
        let (progress, work) = moment.advance(&self.inputs, &mut self.warnings, pace, guards, sinks);
        self.checkpoints.passed(from, moment, work);
        (progress, work)
    }

    pub(super) fn close_in(
        &mut self,
        moment: &mut Moment,
        target: u64,
        budget: u64,
        output: &mut Vec<u8>,
    ) -> Progress {
        let distance = target - moment.step;
        let rung = RUNGS.into_iter().find(|&rung| 2 * rung < distance).unwrap_or(0);
        let (pace, guards) = (Pace::new(budget, distance - rung), Rc::clone(&self.unguarded));
        let (progress, _) = self.advance(moment, pace, &guards, Sinks { output, ring: None });
        if moment.step == target - rung {
            self.checkpoints.add_nearby(moment);
        }
        progress
    }
}
