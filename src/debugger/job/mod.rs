//! Moves through time that may take long, done in slices.

mod forward;
mod search;

use std::task::Poll;

use super::causes::Inquiry;
use super::checker::{Hit, Reason, StopChecker, Trigger};
use super::logs::LogScan;
use super::{Direction, Expression, Judge, Task};
use crate::history::Timeline;
pub use forward::{ForwardRun, Goal};
use search::Search;

pub enum Job {
    Seek {
        from: u64,
        target: u64,
        found: Option<Box<Found>>,
        purpose: Purpose,
    },
    Forward(Box<ForwardRun>),
    /// With where to go if no trigger is met; `None` to stay.
    Backward(Box<Search>, Option<u64>),
    /// It moves nothing. Its work is that of the session's analyses.
    Heat,
    /// It moves nothing either.
    Logs(Box<LogScan>),
    /// A seek follows once it has its answer.
    Why(Box<Inquiry>),
    /// The output so far is held to what is expected, before this run to a stop point can begin.
    Judging {
        goal: Option<Trigger>,
        direction: Direction,
        steps: u64,
    },
}

/// What lies at the target of a seek.
pub enum Purpose {
    Step,
    /// The start of the cycle that `loop` found.
    Cycle,
    /// The answer of `why`, in words.
    Cause(String),
}

/// A trigger that was met.
pub struct Found {
    pub trigger: Trigger,
    pub reason: Reason,
    /// Whether an edit made the change that `origin` looked for.
    pub by_edit: bool,
}

impl Found {
    pub fn of(hit: Hit, checker: &StopChecker) -> Self {
        Found { trigger: checker.triggers()[hit.index].clone(), reason: hit.reason, by_edit: false }
    }
}

impl Job {
    fn search(
        timeline: &Timeline,
        triggers: Vec<Trigger>,
        floor: u64,
        top: u64,
        fallback: Option<u64>,
    ) -> Self {
        Job::Backward(Box::new(Search::new(timeline, triggers, floor, top)), fallback)
    }

    pub fn seek(timeline: &Timeline, target: u64) -> Self {
        Job::seek_to_found(timeline, target, None)
    }

    pub fn seek_to_found(timeline: &Timeline, target: u64, found: Option<Found>) -> Self {
        Job::Seek {
            from: timeline.present().step,
            target,
            found: found.map(Box::new),
            purpose: Purpose::Step,
        }
    }

    pub fn seek_for(timeline: &Timeline, target: u64, purpose: Purpose) -> Self {
        Job::Seek { from: timeline.present().step, target, found: None, purpose }
    }

    /// Runs to the first later step that meets a trigger, or to `limit`.
    pub fn forward(timeline: &Timeline, triggers: Vec<Trigger>, limit: u64, goal: Goal) -> Self {
        Job::Forward(Box::new(ForwardRun::new(timeline, triggers, limit, goal)))
    }

    /// Goes to the latest earlier step that meets a trigger, or else to `floor`.
    pub fn backward(timeline: &Timeline, triggers: Vec<Trigger>, floor: u64) -> Self {
        match timeline.present().step.checked_sub(1) {
            Some(top) if !triggers.is_empty() => Job::search(timeline, triggers, floor, top, Some(floor)),
            _ => Job::seek(timeline, floor),
        }
    }

    /// Goes to the step before the latest change, which may be the one that led to the present.
    pub fn origin(timeline: &Timeline, expression: Expression) -> Self {
        Job::search(timeline, vec![Trigger::Change(expression)], 0, timeline.present().step, None)
    }

    /// Goes to the latest of the last `steps` steps that meets the trigger, or else stays.
    pub fn backward_within(timeline: &Timeline, trigger: Trigger, steps: u64) -> Self {
        let now = timeline.present().step;
        Job::search(timeline, vec![trigger], now.saturating_sub(steps), now.saturating_sub(1), None)
    }

    /// Where the work has got to, and how much of it is done, if that can be known.
    pub fn progress(&self, timeline: &Timeline) -> Option<(u64, f64)> {
        let now = timeline.present().step;
        match self {
            Job::Seek { target, from, .. } => {
                let start = if from < target { *from } else { timeline.past().checkpoint_before(now) };
                Some((now, now.saturating_sub(start) as f64 / target.saturating_sub(start).max(1) as f64))
            }
            Job::Forward(_) | Job::Heat | Job::Judging { .. } => None,
            Job::Why(inquiry) => inquiry.completion(timeline).map(|done| (done.step, done.share)),
            Job::Logs(scan) => scan.completion(timeline).map(|done| (done.step, done.share)),
            Job::Backward(search, _) => search.completion(timeline).map(|done| (done.step, done.share)),
        }
    }

    /// With `traced`, a run forwards records its steps.
    pub fn work(
        &mut self,
        timeline: &mut Timeline,
        judge: Option<&mut Judge>,
        budget: u64,
        traced: bool,
    ) -> Poll<Option<Found>> {
        match self {
            Job::Seek { target, found, .. } if timeline.approach(*target, budget).is_ready() => {
                Poll::Ready(found.take().map(|found| *found))
            }
            Job::Seek { .. } | Job::Heat | Job::Logs(_) | Job::Why(_) | Job::Judging { .. } => Poll::Pending,
            Job::Forward(run) => match run.work(timeline, judge, budget, traced) {
                // A step only shows that it is the wrong one by being taken.
                Poll::Ready(Some(found @ Found { trigger: Trigger::WrongStep(target), .. }))
                    if timeline.has_history() =>
                {
                    *self = Job::seek_to_found(timeline, target, Some(found));
                    Poll::Pending
                }
                outcome => outcome,
            },
            Job::Backward(search, fallback) => {
                let (target, found) = match (std::task::ready!(search.poll(timeline, budget)), *fallback) {
                    (Some((step, found)), _) => (step, Some(found)),
                    (None, Some(step)) => (step, None),
                    (None, None) => {
                        let nothing = Found::of(Hit { index: 0, reason: Reason::Nothing }, &search.checker);
                        (timeline.present().step, Some(nothing))
                    }
                };
                *self = Job::seek_to_found(timeline, target, found);
                Poll::Pending
            }
        }
    }
}
