//! `why end` and `why not`: go to the branch that is to blame.

use std::task::{Poll, ready};

use super::moves::forward;
use super::seek::seek_for;
use super::{Context, Ending, Job, StopCause};
use crate::core::Target;
use crate::debugger::branches::{self, Answer, Destination};
use crate::debugger::sliced::Sliced;
use crate::debugger::{Names, Run, Task};

/// A run that has not ended goes on to its end first.
pub fn why_end(run: &Run) -> Job {
    Job::new(ToEnd(forward(run, Vec::new(), u64::MAX)))
}

pub fn why_not(run: &Run, names: &Names, destination: Destination) -> Result<Job, String> {
    let view = run.view();
    let destination = match destination {
        Destination::End if view.halted() => {
            return Err("the program has ended; `why end` tells why".to_owned());
        }
        Destination::End => destination,
        Destination::Cell(at) => {
            view.read(Target::Code(at))?;
            Destination::Cell(view.instruction_at(at).min)
        }
    };
    if view.ip().is_some_and(|ip| destination == Destination::Cell(ip.at)) && !view.halted() {
        return Ok(seek_for(run, run.step(), StopCause::Answer("that cell is about to run".to_owned())));
    }
    // From the start of a proved cycle, the branches of its first lap still lie ahead.
    let cycle = run.cycle().filter(|cycle| run.step() >= cycle.start);
    let now = cycle.map_or(0, |cycle| cycle.start + cycle.period).min(run.inputs().last_step).max(run.step());
    Ok(to_answer(branches::why_not(run.timeline().past().clone(), now, destination, names.clone())))
}

fn to_answer(task: Sliced<'static, Answer>) -> Job {
    Job::after(task, |Answer { step, words }, context| match step {
        Some(step) => Ending::Then(seek_for(context.run, step, StopCause::Answer(words))),
        None => Ending::Arrived(StopCause::Answer(words)),
    })
}

struct ToEnd(Job);

impl Task<Context<'_>> for ToEnd {
    type Outcome = Ending;

    fn poll(&mut self, context: &mut Context<'_>, budget: u64) -> Poll<Ending> {
        let has_ended = |run: &Run| run.view().halted() || run.error().is_some();
        if !has_ended(context.run) {
            let ending = ready!(self.0.task.poll(context, budget));
            if !has_ended(context.run) {
                return Poll::Ready(ending);
            }
        }
        let run = &*context.run;
        let ending = if run.view().halted() { "the end" } else { "the error" };
        Poll::Ready(Ending::Then(to_answer(branches::why_end(
            run.timeline().past().clone(),
            run.step(),
            ending,
        ))))
    }
}
