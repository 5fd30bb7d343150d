//! `compare`: goes to where another version does something else.

use std::rc::Rc;
use std::task::{Poll, ready};

use super::seek::seek_for;
use super::{Context, Ending, Job, StopCause};
use crate::debugger::compare::{self, Comparison};
use crate::debugger::sliced::Sliced;
use crate::debugger::{Program, Task};

/// `name` is what the answer calls the other version.
pub fn compare(other: Program, name: String) -> Job {
    Job::new(Comparing { other: Program::apart(&Rc::new(other)), name, task: None })
}

struct Comparing {
    other: Rc<Program>,
    name: String,
    /// It begins anew when the runs have been given more input.
    task: Option<Sliced<'static, Comparison>>,
}

impl Task<Context<'_>> for Comparing {
    type Outcome = Ending;

    fn poll(&mut self, context: &mut Context<'_>, budget: u64) -> Poll<Ending> {
        let run = &*context.run;
        let begin = || {
            compare::compare(
                run.timeline().past().start(),
                run.inputs(),
                Rc::clone(&self.other),
                self.name.clone(),
            )
        };
        let comparison = ready!(self.task.get_or_insert_with(begin).poll(&mut (), budget));
        self.task = None;
        *context.analyses.parting_mut(run) = None;
        Poll::Ready(match comparison {
            Comparison::LacksInput => Ending::NeedsInput,
            Comparison::Agree(words) => Ending::Arrived(StopCause::Answer(words)),
            Comparison::Part(parting) => {
                let job = seek_for(run, parting.step, StopCause::Answer(parting.words.clone()));
                *context.analyses.parting_mut(run) = Some(parting);
                Ending::Then(job)
            }
        })
    }

    fn activity(&self) -> Option<String> {
        Task::<()>::activity(self.task.as_ref()?)
    }
}
