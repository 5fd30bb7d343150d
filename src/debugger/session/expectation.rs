//! `expect`, and the wrong step as a stop point.

use std::path::Path;

use super::{Refusal, Reply, Session};
use crate::debugger::checker::Trigger;
use crate::debugger::job::{Found, Job};
use crate::debugger::{Command, Direction, Judge, Mismatch, Task, Verdict};

impl Session {
    pub fn judge(&self) -> Option<&Judge> {
        self.judge.as_ref()
    }

    pub fn mismatch(&self) -> Option<&Mismatch> {
        self.judge()?.mismatch()
    }

    pub fn is_at_wrong_step(&self) -> bool {
        self.mismatch().is_some_and(|mismatch| mismatch.step == Some(self.step()))
    }

    /// `--expect`, which goes without saying.
    pub fn expect_file(&mut self, path: &Path) -> Result<(), Refusal> {
        self.execute_aside(Command::ExpectFile(path.to_owned())).map(drop)
    }

    pub(super) fn wrong_step_trigger(&self, direction: Direction) -> Option<Trigger> {
        match self.judge()?.verdict() {
            None => (direction == Direction::Forward).then_some(Trigger::Output),
            Some(Verdict::Differs(mismatch)) => mismatch.step.map(Trigger::WrongStep),
            Some(Verdict::Matches) => None,
        }
    }

    /// Does a slice of the job, and starts the run that waits for it once that is done.
    pub(super) fn catch_judge_up(&mut self, budget: u64) {
        let Some(judge) = &mut self.judge else { return };
        _ = judge.poll(self.workspace.run.timeline_mut(), budget);
        if let Some(Job::Judging { goal, direction, steps }) = self.job.take() {
            self.look_for(goal, direction, steps);
        }
    }

    /// At the end of a move. Tells whether a mismatch is the reason for that.
    pub(super) fn report_mismatch(&mut self, found: Option<&Found>) -> bool {
        self.judge.iter_mut().for_each(|judge| judge.see(self.workspace.run.present(), None, &[]));
        let is_reason = |mismatch: &&Mismatch| match found {
            Some(found) => matches!(found.trigger, Trigger::WrongStep(_)),
            None => mismatch.step.is_none() && self.view().halted(),
        };
        let Some(note) = self.mismatch().filter(is_reason).map(Mismatch::note) else { return false };
        self.set_reason(note.text.clone());
        if !self.scripts.is_restoring() {
            self.reply(Reply::Mismatch(note));
        }
        true
    }
}
