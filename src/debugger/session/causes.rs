//! `why`.

use super::{Refusal, Reply, Session};
use crate::core::words::{counted, printable};
use crate::core::{Place, Target};
use crate::debugger::causes::{Folding, Inquiry, Question, Tree, report};
use crate::debugger::job::{Job, Purpose};
use crate::debugger::{Expression, Subject, Task};

impl Session {
    pub(super) fn why(&mut self, subject: &Subject) -> Result<(), Refusal> {
        let question = match subject {
            Subject::Place(expression) => {
                Question::about(self.place_named(expression)?, self.view(), self.step())
            }
            Subject::Output(index) => self.question_about_output(index.as_ref())?,
            Subject::Operand => {
                let operand = self.coming_operand();
                let operand =
                    operand.ok_or("the next step works on no value; name a place, as in `why PLACE`")?;
                Question::about(operand, self.view(), self.step())
            }
        };
        let folding = if self.on_screen { Folding::Always } else { Folding::Never };
        self.start(Job::Why(Box::new(Inquiry::new(self.timeline(), question, folding))));
        Ok(())
    }

    /// What `why` alone asks about.
    pub fn coming_operand(&self) -> Option<Target> {
        (!self.view().halted()).then(|| self.view().recipe(None).operands.first().copied()).flatten()
    }

    fn place_named(&self, expression: &Expression) -> Result<Target, String> {
        let present = self.timeline().present();
        expression.value(present)?;
        let holds_values = |target: &Target| {
            target.plane().is_some() || matches!(target, Target::Stack(_) | Target::Buried { .. })
        };
        expression.tree().place(&present.scope())?.filter(holds_values).ok_or_else(|| {
            let text = self.names().label(expression.text());
            format!("`{text}` is no place that holds a value; `origin {text}` finds its last change")
        })
    }

    fn question_about_output(&self, index: Option<&Expression>) -> Result<Question, String> {
        let present = self.timeline().present();
        let last = present.io.written.checked_sub(1).ok_or("nothing has been written before this step")?;
        let byte =
            match index {
                None => last,
                Some(index) => index.value(present)?.as_whole(0, last as i64).map_err(|why| {
                    format!("{why}: the output has {} at this step", counted(last + 1, "byte"))
                })? as u64,
            };
        Ok(Question::about_place(Place::Output(byte), self.step()))
    }

    /// Does a slice of the job.
    pub(super) fn inquire(&mut self, budget: u64) {
        let Some(Job::Why(inquiry)) = &mut self.job else { return };
        let std::task::Poll::Ready(answer) = inquiry.poll(self.workspace.run.timeline_mut(), budget) else {
            return;
        };
        let (question, step) = (inquiry.question.clone(), answer.step());
        let (hops, reason) = report(&question, &answer, self.vocabulary());
        self.job = None;
        let Some(step) = step else { return self.report_cause(reason) };
        self.analyses.causes = self.on_screen.then(|| Tree::new(question, answer));
        self.reply(Reply::Causes(hops));
        self.job = Some(Job::seek_for(self.timeline(), step, Purpose::Cause(reason)));
    }

    pub(super) fn report_cause(&mut self, reason: String) {
        self.set_reason(printable(&reason));
        self.reply(Reply::Stopped(self.reason().to_owned()));
    }
}
