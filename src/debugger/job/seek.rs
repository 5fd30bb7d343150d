//! The move to a step that is known.

use std::task::Poll;

use super::{Ending, Job, RerunTarget, StopCause};
use crate::debugger::{Completion, Run, Task};
use crate::history::Timeline;

pub fn seek(run: &Run, step: u64) -> Job {
    seek_for(run, step, StopCause::NoTrigger)
}

/// `cause` tells what lies at that step.
pub(super) fn seek_for(run: &Run, step: u64, cause: StopCause) -> Job {
    let job = Job::after(Seek { from: run.step(), target: step }, move |(), context| {
        if context.run.timeline().needs_input() { Ending::NeedsInput } else { Ending::Arrived(cause.clone()) }
    });
    job.bound_for(RerunTarget::Step(step))
}

struct Seek {
    from: u64,
    target: u64,
}

impl Task for Seek {
    type Outcome = ();

    fn poll(&mut self, timeline: &mut Timeline, budget: u64) -> Poll<()> {
        timeline.approach(self.target, budget)
    }

    fn completion(&self, timeline: &Timeline) -> Option<Completion> {
        // A seek backwards is a replay forwards too, from a checkpoint.
        let now = timeline.present().step;
        let start = if self.from < self.target { self.from } else { timeline.past().checkpoint_before(now) };
        Some(Completion::between(start, self.target.max(start), now))
    }
}
