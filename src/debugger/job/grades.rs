//! `test`: a line for each case, as soon as it is graded.

use std::task::Poll;

use super::{Context, Ending, Job, JobKind};
use crate::core::words::{counted, grouped};
use crate::debugger::{Grader, Reply, Task};

pub fn grades(grader: Grader) -> Job {
    Job::new(Grades { grader, told: 0 }).of_kind(JobKind::Table)
}

struct Grades {
    grader: Grader,
    /// How many grades the client has.
    told: usize,
}

impl Task<Context<'_>> for Grades {
    type Outcome = Ending;

    fn poll(&mut self, context: &mut Context<'_>, budget: u64) -> Poll<Ending> {
        let (polled, grader, replies) =
            (self.grader.poll(&mut (), budget), &self.grader, &mut context.replies);
        while let Some(grade) = grader.grades().get(self.told) {
            replies.push(Reply::Answer(format!(
                "{}\t{}",
                grader.cases()[self.told].name,
                grade.standing.word()
            )));
            grader
                .complaint(self.told)
                .into_iter()
                .for_each(|complaint| replies.push(Reply::Notice(complaint)));
            self.told += 1;
        }
        polled.map(|()| {
            let tally = format!("passed {} of {}", grouped(grader.passed()), counted(self.told, "case"));
            replies.push(if grader.passed() == self.told {
                Reply::Notice(tally)
            } else {
                Reply::Unmet(tally + "; `fix` looks for a change that mends it")
            });
            Ending::Answered
        })
    }

    fn activity(&self) -> Option<String> {
        let all = self.grader.cases().len();
        Some(format!("testing case {} of {}", grouped((self.told + 1).min(all)), grouped(all)))
    }
}
