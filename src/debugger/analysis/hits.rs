//! How often each breakpoint has been met.

use std::rc::Rc;

use super::Observer;
use crate::core::{Guards, Inspect, Pace, Progress};
use crate::debugger::StopKind;
use crate::debugger::checker::{StopChecker, Trigger};
use crate::debugger::stops::Stops;
use crate::history::Moment;

#[derive(Clone)]
pub struct Hits {
    checker: StopChecker,
    counts: Vec<u64>,
}

impl Hits {
    pub fn new(stops: &Stops, view: &dyn Inspect) -> Self {
        let breakpoints = stops.enabled().filter(|stop| matches!(stop.kind, StopKind::Break { .. }));
        let checker = StopChecker::new(breakpoints.cloned().map(Trigger::Stop), view);
        Hits { counts: vec![0; checker.triggers().len()], checker }
    }

    pub fn has_breakpoints(&self) -> bool {
        !self.counts.is_empty()
    }

    pub fn count(&self, id: u32) -> Option<u64> {
        let index = self
            .checker
            .triggers()
            .iter()
            .position(|trigger| matches!(trigger, Trigger::Stop(stop) if stop.id == id))?;
        Some(self.counts[index])
    }
}

impl Observer for Hits {
    fn begin(&mut self, moment: &Moment) {
        self.checker.begin(moment, |hit| self.counts[hit.index] += 1);
    }

    fn pace(&self, budget: u64, limit: u64) -> (Pace, &Rc<Guards>) {
        (self.checker.pace(budget, limit), self.checker.guards())
    }

    fn observe(&mut self, moment: &Moment, progress: &Progress) {
        self.checker.look(moment, progress, |hit| self.counts[hit.index] += 1);
    }
}
