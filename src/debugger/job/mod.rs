//! The long work that a command leaves to be done.
//!
//! A [`Job`] is a [`Task`] that is polled with a [`Context`] and finishes with an [`Ending`]. The
//! session knows no more of it than that, so a new question is a new file here with a function
//! that makes its job. Most are a task on the timeline and a closure for its outcome: see [`Job::after`].
//!
//! A job that moves the present ends with a [`StopCause`], which `arrival.rs` puts into words.

mod arrival;
mod blame;
mod compare;
mod fix;
mod forward;
mod grades;
mod heat;
mod logs;
mod moves;
mod search;
mod seek;
mod to_stop;
mod why;

use std::task::{Poll, ready};

use super::{Analyses, Annotations, Command, Completion, Refusal, Replies, Reply, Run, Task};
use crate::history::Timeline;
pub use arrival::{Arrival, Met};
use arrival::{Found, StopCause};
pub use compare::compare;
pub use fix::{Delivery, fix};
pub use grades::grades;
pub use heat::heat;
pub use logs::logs;
pub use moves::{origin, rerun, to_cycle, to_next_action, to_turn};
pub use seek::seek;
pub use to_stop::{finish, from_start, stretch, to_stop, until};
pub use why::{coming_operand, why};

/// All that a job may touch.
pub struct Context<'a> {
    pub run: &'a mut Run,
    pub annotations: &'a Annotations,
    pub analyses: &'a mut Analyses,
    pub replies: Replies<'a>,
    /// Whether a run forwards records every step, as a screen wants just before a frame.
    pub records_steps: bool,
}

enum Ending {
    /// The job has given its replies, and has not moved the present.
    Answered,
    Arrived(StopCause),
    /// This job takes over.
    Then(Job),
    /// The job has prepared this command, which changes more than a job may touch.
    Command(Command),
    /// The job is to be polled again once the next step has its input.
    NeedsInput,
    Refused(Refusal),
}

/// What a session has to do about a job that it has polled.
pub enum Outcome {
    Answered,
    Arrived(Arrival),
    Command(Command),
    NeedsInput,
    Refused(Refusal),
}

/// Where a run is to be once it has been made again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RerunTarget {
    Step(u64),
    End,
}

pub struct Job {
    task: Box<dyn for<'a> Task<Context<'a>, Outcome = Ending>>,
    /// Where it is bound for, if that is known from the start.
    target: Option<RerunTarget>,
    kind: JobKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JobKind {
    Move,
    /// One of the short moves that playing is made of.
    Stretch,
    /// It leaves the present where it is.
    Table,
    /// The same, and it has something to tell however early it is stopped.
    Search,
}

impl Job {
    fn new(task: impl for<'a> Task<Context<'a>, Outcome = Ending> + 'static) -> Self {
        Job { task: Box::new(task), target: None, kind: JobKind::Move }
    }

    /// A job that polls `task` on the run's timeline, and then lets `end` act on its outcome.
    fn after<T: Task + 'static>(
        task: T,
        end: impl FnMut(T::Outcome, &mut Context<'_>) -> Ending + 'static,
    ) -> Self {
        Job::new(After { task, end })
    }

    fn bound_for(self, target: RerunTarget) -> Self {
        Job { target: Some(target), ..self }
    }

    fn of_kind(self, kind: JobKind) -> Self {
        Job { kind, ..self }
    }

    pub fn target(&self) -> Option<RerunTarget> {
        self.target
    }

    pub fn kind(&self) -> JobKind {
        self.kind
    }
}

impl Task<Context<'_>> for Job {
    type Outcome = Outcome;

    fn poll(&mut self, context: &mut Context<'_>, budget: u64) -> Poll<Outcome> {
        let ending = self.task.poll(context, budget);
        while let Some(warning) = context.run.timeline_mut().past_mut().warnings.take_new() {
            context.replies.push(Reply::CellWarning(warning));
        }
        Poll::Ready(match ready!(ending) {
            Ending::Then(next) => {
                *self = next.of_kind(self.kind);
                return Poll::Pending;
            }
            Ending::Arrived(cause) => Outcome::Arrived(arrival::report(cause, self.target, context)),
            Ending::Answered => Outcome::Answered,
            Ending::Command(command) => Outcome::Command(command),
            Ending::NeedsInput => Outcome::NeedsInput,
            Ending::Refused(refusal) => Outcome::Refused(refusal),
        })
    }

    fn completion(&self, timeline: &Timeline) -> Option<Completion> {
        self.task.completion(timeline)
    }

    fn activity(&self) -> Option<String> {
        self.task.activity()
    }

    fn wind_up(&mut self, context: &mut Context<'_>) {
        self.task.wind_up(context);
    }
}

struct After<T, End> {
    task: T,
    end: End,
}

impl<T: Task, End: FnMut(T::Outcome, &mut Context<'_>) -> Ending> Task<Context<'_>> for After<T, End> {
    type Outcome = Ending;

    fn poll(&mut self, context: &mut Context<'_>, budget: u64) -> Poll<Ending> {
        self.task.poll(context.run.timeline_mut(), budget).map(|outcome| (self.end)(outcome, context))
    }

    fn completion(&self, timeline: &Timeline) -> Option<Completion> {
        self.task.completion(timeline)
    }

    fn activity(&self) -> Option<String> {
        self.task.activity()
    }
}
