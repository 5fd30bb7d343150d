//! The commands that move through time.

use super::{Refusal, Session};
use crate::core::{Point, Target};
use crate::debugger::checker::{Hit, StopChecker, Trigger};
use crate::debugger::job::{Found, Goal, Job};
use crate::debugger::{Direction, Expression, Speed};

impl Session {
    pub fn playing(&self) -> Option<Direction> {
        self.playing
    }

    pub fn speed(&self) -> Speed {
        self.speed
    }

    /// Plays on by at most `steps`. The client keeps the time.
    pub fn play_on(&mut self, steps: u64) {
        if let (Some(direction), None) = (self.playing, &self.job) {
            self.run_to_stop(direction, steps);
        }
    }

    /// Plays straight to `step`, past any stop point.
    pub fn play_to(&mut self, step: u64) {
        self.playing = Some(if step < self.step() { Direction::Backward } else { Direction::Forward });
        self.seek(step);
    }

    /// The step that long work has got to, and the share of it that is done.
    pub fn progress(&self) -> Option<(u64, f64)> {
        match self.job.as_ref()? {
            Job::Heat => {
                self.analyses.heat().map(|heat| (heat.step, heat.step as f64 / self.step().max(1) as f64))
            }
            job => job.progress(self.timeline()),
        }
    }

    pub(super) fn start(&mut self, job: Job) {
        self.forget_reason();
        self.job = Some(job);
    }

    pub(super) fn forget_reason(&mut self) {
        self.workspace.arrival = Default::default();
    }

    /// Like `continue`, but it also stops at a breakpoint on the present step.
    pub fn run_from_start(&mut self) {
        let (mut checker, mut first) = (StopChecker::new(self.stop_triggers(), self.view()), None);
        checker.begin(self.timeline().present(), |hit| _ = first.get_or_insert(hit));
        match first {
            Some(Hit { index, reason }) => self.conclude(Some(Found {
                trigger: checker.triggers()[index].clone(),
                reason,
                by_edit: false,
            })),
            None => self.run_to_stop(Direction::Forward, u64::MAX),
        }
    }

    pub(super) fn seek(&mut self, step: u64) {
        self.start(Job::seek(self.timeline(), step));
    }

    /// Where a jump is bound, rather than the replay on its way there, so that a held key is exact.
    pub fn destination(&self) -> u64 {
        self.jump_target().unwrap_or(self.step())
    }

    pub(super) fn step_by(&mut self, direction: Direction, count: u64) {
        let from = self.destination();
        self.seek(if direction == Direction::Forward {
            from.saturating_add(count)
        } else {
            from.saturating_sub(count)
        });
    }

    pub fn jump_target(&self) -> Option<u64> {
        if let (Some(Job::Seek { target, .. }), None) = (&self.job, self.waiting) {
            Some(*target)
        } else {
            None
        }
    }

    pub(super) fn set_speed(&mut self, speed: Speed) {
        self.speed = speed;
        if self.playing == Some(Direction::Forward) && self.waiting.is_none() {
            self.end_job();
        }
    }

    /// Makes a run in progress heed the stop points as they are now.
    pub(super) fn renew_checker(&mut self) {
        let renewed = |checker: &StopChecker| {
            let others = checker.triggers().iter().filter(|trigger| !matches!(trigger, Trigger::Stop(_)));
            self.stop_triggers().chain(others.cloned()).collect()
        };
        self.job = Some(match &self.job {
            Some(Job::Forward(run)) if run.goal == Goal::StopPoint => {
                Job::forward(self.timeline(), renewed(&run.checker), run.limit, run.goal)
            }
            Some(Job::Backward(search, _))
                if search
                    .checker
                    .triggers()
                    .iter()
                    .all(|trigger| matches!(trigger, Trigger::Stop(_) | Trigger::WrongStep(_))) =>
            {
                Job::backward(self.timeline(), renewed(&search.checker), search.floor)
            }
            _ => return,
        });
    }

    pub(super) fn next(&mut self, direction: Direction) {
        self.start(match direction {
            Direction::Forward => Job::forward(self.timeline(), vec![Trigger::Action], u64::MAX, Goal::Own),
            Direction::Backward => Job::backward(self.timeline(), vec![Trigger::Action], 0),
        });
    }

    pub(super) fn run_to_stop(&mut self, direction: Direction, steps: u64) {
        self.look_for(None, direction, steps);
    }

    pub(super) fn until(&mut self, at: Point) -> Result<(), Refusal> {
        self.view().read(Target::Code(at)).map_err(String::from)?;
        self.look_for(Some(Trigger::Cell(at)), Direction::Forward, u64::MAX);
        Ok(())
    }

    pub(super) fn finish(&mut self) -> Result<(), Refusal> {
        let depth = self.view().nesting().ok_or("this language has no brackets to leave; try `until X,Y`")?;
        if depth == 0 {
            return Err("no bracket is open at this step".into());
        }
        self.look_for(Some(Trigger::Shallower(depth)), Direction::Forward, u64::MAX);
        Ok(())
    }

    pub(super) fn origin(&mut self, expression: &Expression) -> Result<(), Refusal> {
        let expression = expression.pinned(self.timeline().present(), true)?;
        expression.value(self.timeline().present()).map_err(String::from)?;
        self.start(Job::origin(self.timeline(), expression));
        Ok(())
    }

    fn stop_triggers(&self) -> impl Iterator<Item = Trigger> + '_ {
        self.workspace
            .annotations
            .stops()
            .enabled()
            .filter(|stop| !stop.kind.is_log())
            .cloned()
            .map(Trigger::Stop)
    }

    /// Runs to a stop point, or to `goal`.
    pub(super) fn look_for(&mut self, goal: Option<Trigger>, direction: Direction, steps: u64) {
        if self.judge().is_some_and(|judge| judge.is_behind(self.timeline().present())) {
            return self.start(Job::Judging { goal, direction, steps });
        }
        let triggers =
            self.wrong_step_trigger(direction).into_iter().chain(self.stop_triggers()).chain(goal).collect();
        self.start(match direction {
            Direction::Forward => {
                Job::forward(self.timeline(), triggers, self.step().saturating_add(steps), Goal::StopPoint)
            }
            Direction::Backward => {
                Job::backward(self.timeline(), triggers, self.step().saturating_sub(steps))
            }
        });
    }
}
