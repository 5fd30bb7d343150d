//! `loop`, and what becomes of a run once it is proved never to halt.

use super::{Reply, Session};
use crate::core::Note;
use crate::debugger::cycle::Proof;
use crate::debugger::job::{Goal, Job, Purpose};

impl Session {
    pub(super) fn find_cycle(&mut self) {
        self.start(match self.cycle() {
            Some(cycle) => Job::seek_for(self.timeline(), cycle.start, Purpose::Cycle),
            None => Job::forward(self.timeline(), Vec::new(), u64::MAX, Goal::Cycle),
        });
    }

    /// Acts on a proof that the run in progress has just made.
    pub(super) fn heed_proof(&mut self) {
        let Some(Job::Forward(run)) = &mut self.job else { return };
        let Some(Proof { cycle, first_repeat }) = run.proof.take() else { return };
        let goes_on = self.workspace.run.limits().last_step != u64::MAX
            || run.checker.may_stop_later(&cycle.path, self.workspace.run.present());
        let furthest = run.furthest.max(first_repeat.step);
        let (goal, words, at) = (run.goal, cycle.in_words(), cycle.at);
        let is_news = self.cycle().is_none();
        self.workspace.run.note_cycle(cycle);
        if goal == Goal::Cycle {
            self.find_cycle();
        } else if goes_on {
            if is_news {
                self.reply(Reply::Finding(Note::new(at, words)));
            }
            return;
        } else {
            // Where the probes happened to find it is of no meaning; the first repeated state is.
            self.end_job();
            self.workspace.run.timeline_mut().restore(&first_repeat);
            self.report_cycle(words);
        }
        self.workspace.run.timeline_mut().set_furthest(furthest);
    }

    pub(super) fn report_cycle(&mut self, words: String) {
        self.set_reason(words);
        self.playing = None;
        if let Some(cycle) = self.cycle().filter(|_| !self.scripts.is_restoring()) {
            self.reply(Reply::NeverHalts(cycle.note()));
        }
    }
}
