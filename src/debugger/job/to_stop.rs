//! The moves that end at the user's stop points: `continue` and its like.

use std::task::Poll;

use super::moves::{backward, forward};
use super::seek::seek_for;
use super::{Context, Ending, Found, Job, JobKind, StopCause};
use crate::core::{Point, Target};
use crate::debugger::checker::{StopChecker, Trigger};
use crate::debugger::{Annotations, Completion, Direction, Run, Task, Verdict};
use crate::history::{Derived, Timeline};

/// `continue` and `reverse-continue`.
pub fn to_stop(run: &Run, direction: Direction) -> Job {
    stretch(run, direction, u64::MAX).of_kind(JobKind::Move)
}

/// Goes to the nearest stop point, but by no more than `steps`.
pub fn stretch(run: &Run, direction: Direction, steps: u64) -> Job {
    let limit = match direction {
        Direction::Forward => run.step().saturating_add(steps),
        Direction::Backward => run.step().saturating_sub(steps),
    };
    ToStop::job(direction, limit, None).of_kind(JobKind::Stretch)
}

/// `until`.
pub fn until(run: &Run, at: Point) -> Result<Job, String> {
    run.view().read(Target::Code(at))?;
    Ok(ToStop::job(Direction::Forward, u64::MAX, Some(Trigger::Cell(at))))
}

/// `finish`.
pub fn finish(run: &Run) -> Result<Job, &'static str> {
    match run.view().nesting() {
        None => Err("this language has no brackets to leave; try `until X,Y`"),
        Some(0) => Err("no bracket is open at this step"),
        Some(depth) => Ok(ToStop::job(Direction::Forward, u64::MAX, Some(Trigger::Shallower(depth)))),
    }
}

/// Like `continue`, but it also stops at a breakpoint on the present step.
pub fn from_start(run: &Run, annotations: &Annotations) -> Job {
    let (mut checker, mut first) = (StopChecker::new(stop_triggers(annotations), run.view()), None);
    checker.begin(run.present(), |hit| _ = first.get_or_insert(hit));
    match first {
        Some(hit) => seek_for(run, run.step(), StopCause::Trigger(Found::of(hit, &checker))),
        None => to_stop(run, Direction::Forward),
    }
}

fn stop_triggers(annotations: &Annotations) -> impl Iterator<Item = Trigger> {
    annotations.stops().enabled().filter(|stop| !stop.kind.is_log()).cloned().map(Trigger::Stop)
}

struct ToStop {
    direction: Direction,
    limit: u64,
    /// Where to stop besides the stop points.
    goal: Option<Trigger>,
    /// The move itself, and the step that it began at. If the user changes the stop points
    /// meanwhile, it begins anew from the present.
    moving: Derived<(Job, u64)>,
    completion: Option<Completion>,
}

impl ToStop {
    fn job(direction: Direction, limit: u64, goal: Option<Trigger>) -> Job {
        Job::new(ToStop { direction, limit, goal, moving: Derived::default(), completion: None })
    }
}

impl Task<Context<'_>> for ToStop {
    type Outcome = Ending;

    fn poll(&mut self, context: &mut Context<'_>, budget: u64) -> Poll<Ending> {
        let Context { run, annotations, analyses, .. } = context;
        let (stops_epoch, is_forward) = (annotations.stops().epoch(), self.direction == Direction::Forward);
        let mut checker = analyses.output_checker(run, annotations);
        // The wrong step is a stop point too, and may lie among the steps that have been taken.
        if let Some(checker) = checker.as_mut().filter(|checker| checker.is_behind(run.present())) {
            _ = checker.poll(run.timeline_mut(), budget);
            return Poll::Pending;
        }
        let (job, from) = self.moving.get_or_insert_with(stops_epoch, || {
            let wrong_step = checker.and_then(|checker| match checker.verdict() {
                None => is_forward.then_some(Trigger::Output),
                Some(Verdict::Differs(mismatch)) => mismatch.step.map(Trigger::WrongStep),
                Some(Verdict::Matches) => None,
            });
            let triggers = wrong_step.into_iter().chain(stop_triggers(annotations)).chain(self.goal.clone());
            let go = if is_forward { forward } else { backward };
            (go(run, triggers.collect(), self.limit), run.step())
        });
        if job.target().is_some() {
            // With nothing to look for, going back is a plain seek.
            return Poll::Ready(Ending::Then(super::seek(run, self.limit)));
        }
        let ending = job.task.poll(context, budget);
        self.completion = job.completion(context.run.timeline());
        if is_forward {
            context.analyses.note_no_stop_since(*from, context.run, context.annotations);
        }
        ending
    }

    fn completion(&self, _: &Timeline) -> Option<Completion> {
        self.completion
    }
}
