//! `fix`: searches, and tells what it has found.

use std::cell::RefCell;
use std::rc::Rc;
use std::task::{Poll, ready};

use super::{Context, Ending, Job, JobKind};
use crate::debugger::repair::{Close, Findings, Problem, Tactics, Threads, search};
use crate::debugger::sliced::Sliced;
use crate::debugger::{Command, Replies, Reply, Task};

/// What becomes of the findings once the search has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    Print,
    /// A screen has been showing them all along.
    Shown,
    /// The fix with this number is applied.
    Apply(usize),
}

pub fn fix(findings: Rc<RefCell<Findings>>, threads: Threads, delivery: Delivery) -> Job {
    Job::new(Fixing { findings, threads, delivery, search: None }).of_kind(JobKind::Search)
}

struct Fixing {
    findings: Rc<RefCell<Findings>>,
    threads: Threads,
    delivery: Delivery,
    /// It begins anew when the program has been given more input.
    search: Option<Sliced<'static, ()>>,
}

impl Fixing {
    fn tell(&self, replies: &mut Replies<'_>) {
        let findings = self.findings.borrow();
        let is_on_view = self.delivery == Delivery::Shown && findings.close != Some(Close::NoneNeeded);
        if is_on_view || findings.close == Some(Close::LacksInput) {
            return;
        }
        let lines = Vec::from_iter(findings.fixes().iter().map(|fix| fix.commands(findings.program())));
        findings.messages().into_iter().for_each(|message| replies.push(Reply::Notice(message)));
        if !lines.is_empty() {
            replies.push(Reply::Answer(lines.join("\n")));
        }
        let is_met = !lines.is_empty() || findings.close == Some(Close::NoneNeeded);
        replies.push(if is_met {
            Reply::Notice(findings.summary())
        } else {
            Reply::Unmet(findings.summary())
        });
    }
}

impl Task<Context<'_>> for Fixing {
    type Outcome = Ending;

    fn poll(&mut self, context: &mut Context<'_>, budget: u64) -> Poll<Ending> {
        let searching = self.search.get_or_insert_with(|| {
            let mut findings = self.findings.borrow_mut();
            findings.begin(context.run.inputs());
            let problem =
                Problem::new(findings.program(), findings.goal(), context.run.inputs(), Tactics::default());
            search(problem, self.threads, Rc::clone(&self.findings))
        });
        ready!(searching.poll(&mut (), budget));
        self.search = None;
        let close = self.findings.borrow().close;
        Poll::Ready(match self.delivery {
            _ if close == Some(Close::LacksInput) => Ending::NeedsInput,
            Delivery::Apply(number) => Ending::Command(Command::Fix(Some(number))),
            Delivery::Print | Delivery::Shown => {
                self.tell(&mut context.replies);
                Ending::Answered
            }
        })
    }

    fn activity(&self) -> Option<String> {
        Some(self.findings.borrow().activity())
    }

    fn wind_up(&mut self, context: &mut Context<'_>) {
        self.findings.borrow_mut().close.get_or_insert(Close::Interrupted);
        self.tell(&mut context.replies);
    }
}
