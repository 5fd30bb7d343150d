//! The end of a move: why the present is where it is.

use super::{Met, Reply, Session};
use crate::core::expr::Sample;
use crate::core::words::{grouped, printable};
use crate::debugger::checker::{Reason, Trigger};
use crate::debugger::job::{Found, Goal, Job, Purpose};
use crate::debugger::{Direction, Expression, StopKind};

impl Session {
    pub(super) fn end_job(&mut self) -> Option<Job> {
        let job = self.job.take()?;
        if let Job::Forward(run) = &job
            && run.goal == Goal::StopPoint
        {
            self.analyses.note_no_stop_between(run.from, self.step());
        }
        Some(job)
    }

    /// Ends the job, and says why the present is where it is.
    pub(super) fn conclude(&mut self, found: Option<Found>) {
        let job = self.end_job();
        if let Some(Job::Seek { purpose: Purpose::Cause(reason), .. }) = job {
            return self.report_cause(reason);
        }
        let was_bound_for_cycle = matches!(job, Some(Job::Seek { purpose: Purpose::Cycle, .. }));
        if let Some(Job::Seek { target, .. }) = job
            && self.scripts.is_restoring()
            && self.step() < target
            && self.error().is_none()
        {
            let (end, target) = (grouped(self.step()), grouped(target));
            self.reply(Reply::Warning(format!(
                "this run ends at step {end}, before the session's step {target}"
            )));
        }
        if let Some(Found { trigger: Trigger::Stop(stop), reason, .. }) = &found {
            let pointer =
                if let Reason::Entered(id) = reason { Some(*id) } else { self.view().ip().map(|ip| ip.id) };
            self.arrival_mut().met = Some(Met { stop: stop.id, pointer });
        }
        let (timeline, step) = (self.timeline(), self.step());
        let at_end = match self.playing {
            Some(Direction::Backward) => step == 0,
            _ => timeline.is_stuck(),
        };
        if found.is_some() || at_end {
            self.playing = None;
        }
        if let (Some(error), false) =
            (self.error(), matches!(found, Some(Found { trigger: Trigger::Change(_), .. })))
        {
            self.set_reason(printable(error));
            return self.reply(Reply::Failed(self.reason().to_owned()));
        }
        if let Some(cycle) = self.cycle().filter(|_| was_bound_for_cycle) {
            return self.report_cycle(cycle.in_words());
        }
        if self.report_mismatch(found.as_ref()) {
            return;
        }
        self.set_reason(printable(&match found {
            Some(found) => self.describe(&found),
            None if self.view().halted() => "the program has ended".to_owned(),
            None if step >= self.timeline().inputs().last_step => "--max-steps reached".to_owned(),
            None => self
                .marks()
                .at(step)
                .map(|text| format!("mark: {text}").trim_end_matches([' ', ':']).to_owned())
                .unwrap_or_default(),
        }));
        if !self.reason().is_empty() && !self.scripts.is_restoring() {
            self.reply(Reply::Stopped(self.reason().to_owned()));
        }
    }

    fn describe(&self, found: &Found) -> String {
        let layout = self.layout();
        let change = |expression: &Expression, old: &Sample, new: &Sample| {
            format!(
                "{} {} → {}",
                self.names().label(expression.text()),
                self.brief(expression, old),
                self.brief(expression, new)
            )
        };
        match (&found.trigger, &found.reason) {
            (Trigger::Stop(stop), Reason::Failed(why)) => format!("stop point {} failed: {why}", stop.id),
            (Trigger::Stop(stop), Reason::DataChanged(write)) => {
                let [old, new] = [&write.old, &write.new].map(|value| layout.brief(write.target, value));
                format!("watch {}, {} {old} → {new}", stop.id, self.name_of(write.target))
            }
            (Trigger::Stop(stop), reason) => match (&stop.kind, reason) {
                (StopKind::Watch(expression), Reason::Changed { old, new }) => {
                    format!("watch {}, {}", stop.id, change(expression, old, new))
                }
                (kind, _) => {
                    let at = if kind.site().is_some() { " at" } else { "" };
                    let pointer = match reason {
                        Reason::Entered(id) if self.view().pointers().len() > 1 => {
                            format!(", by pointer {id}")
                        }
                        _ => String::new(),
                    };
                    format!(
                        "breakpoint {}{at}{}{pointer}",
                        stop.id,
                        self.stop_in_words(kind).trim_start_matches("break")
                    )
                }
            },
            (Trigger::Change(expression), Reason::Changed { old, new }) if found.by_edit => {
                format!("an edit here changed {}", change(expression, old, new))
            }
            (Trigger::Change(expression), Reason::Changed { old, new }) => {
                match expression.as_output_byte() {
                    Some(place) => format!("this writes byte {} of the output", grouped(place + 1)),
                    None => format!("origin of {}", change(expression, old, new)),
                }
            }
            (Trigger::Change(expression), _) => {
                format!("{} has not changed since step 0", self.names().label(expression.text()))
            }
            (Trigger::Cell(at), _) => format!("reached {at}"),
            (Trigger::Shallower(_), _) => "left the bracket".to_owned(),
            (Trigger::Turn(id), Reason::Nothing) => format!("pointer {id} has no turn just before this step"),
            (Trigger::Action | Trigger::Turn(_) | Trigger::Output | Trigger::WrongStep(_), _) => {
                String::new()
            }
        }
    }
}
