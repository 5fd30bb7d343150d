//! The run forwards.

use std::task::Poll;

use super::Found;
use crate::debugger::checker::{Reason, StopChecker, Trigger};
use crate::debugger::cycle::{Detector, Effort, Proof};
use crate::debugger::{Judge, Task};
use crate::history::{LOOK_COST, Scan, TAIL, Timeline, Track};

/// A run records its first steps, so that a short one leaves the ring unbroken.
const RECORDED_START: u64 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// The session's stop points, and whatever else is among the triggers.
    StopPoint,
    /// Its own triggers alone.
    Own,
    /// The end of a run that is made again.
    End,
    /// The proof that the run never halts.
    Cycle,
}

pub struct ForwardRun {
    pub from: u64,
    /// The furthest step before this run.
    pub furthest: u64,
    pub limit: u64,
    pub goal: Goal,
    pub checker: StopChecker,
    /// Whether it shows its output to the judge.
    is_judged: bool,
    /// A run with a limit of its own ends anyway, and has none.
    detector: Option<Detector>,
    /// For the session to take, which decides whether the run goes on.
    pub proof: Option<Proof>,
}

impl ForwardRun {
    pub fn new(timeline: &Timeline, triggers: Vec<Trigger>, limit: u64, goal: Goal) -> Self {
        let mut checker = StopChecker::new(triggers, timeline.present().view());
        checker.begin(timeline.present(), drop);
        let effort = if goal == Goal::Cycle { Effort::Full } else { Effort::Beside };
        let detector = (limit == u64::MAX).then(|| Detector::new(timeline, effort));
        ForwardRun {
            from: timeline.present().step,
            furthest: timeline.furthest(),
            limit,
            goal,
            is_judged: checker.triggers().iter().any(|trigger| matches!(trigger, Trigger::Output)),
            checker,
            detector,
            proof: None,
        }
    }

    pub fn work(
        &mut self,
        timeline: &mut Timeline,
        mut judge: Option<&mut Judge>,
        budget: u64,
        traced: bool,
    ) -> Poll<Option<Found>> {
        let is_due = |detector: &Detector, timeline: &Timeline| detector.is_due(timeline);
        if !self.detector.as_ref().is_some_and(|detector| is_due(detector, timeline)) {
            let has_history = timeline.has_history();
            let unrecorded =
                if traced { 0..0 } else { self.from + RECORDED_START..self.limit.saturating_sub(TAIL) };
            let mut scan = Scan::new(Track::Present { timeline, unrecorded }, self.limit, budget);
            while let Some(leg) = self.checker.next_leg(&mut scan) {
                if let Some(judge) =
                    judge.as_mut().filter(|judge| self.is_judged && judge.verdict().is_none())
                {
                    judge.see(leg.moment, leg.progress.writer, leg.output);
                    // A run that starts on a stop point leaves it, but one without history cannot have been there.
                    let is_stop = |&step: &u64| step > self.from || !has_history;
                    if let Some(step) = judge.mismatch().and_then(|mismatch| mismatch.step).filter(is_stop) {
                        let trigger = Trigger::WrongStep(step);
                        return Poll::Ready(Some(Found { trigger, reason: Reason::Met, by_edit: false }));
                    }
                }
                if let Some(hit) = self.checker.first_hit(leg.moment, &leg.progress) {
                    let trigger = self.checker.triggers()[hit.index].clone();
                    return Poll::Ready(Some(Found { trigger, reason: hit.reason, by_edit: false }));
                }
                if let Some(detector) = &mut self.detector {
                    detector.note_cost(leg.work + LOOK_COST);
                    if leg.moment.step >= detector.due_step() {
                        break;
                    }
                }
            }
        }
        if let Some(detector) = self.detector.as_mut().filter(|detector| is_due(detector, timeline)) {
            if let Poll::Ready(proof) = detector.poll(timeline, budget) {
                self.detector = None;
                self.proof = proof;
            }
            return Poll::Pending;
        }
        if timeline.present().step >= self.limit || timeline.is_stuck() {
            Poll::Ready(None)
        } else {
            Poll::Pending
        }
    }
}
