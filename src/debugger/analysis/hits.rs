//! How often each breakpoint or log point has been met.

use crate::core::Inspect;
use crate::debugger::StopKind;
use crate::debugger::annotations::Stops;
use crate::debugger::checker::{StopChecker, Trigger};
use crate::debugger::tally::Tally;
use crate::history::{Leg, Moment, Scan};

#[derive(Clone)]
pub struct Hits {
    checker: StopChecker,
    counts: Vec<u64>,
}

impl Hits {
    pub fn new(stops: &Stops, is_counted: fn(&StopKind) -> bool, view: &dyn Inspect) -> Self {
        let counted = stops.enabled().filter(|stop| is_counted(&stop.kind));
        let checker = StopChecker::new(counted.map(|stop| Trigger::Stop(stop.as_breakpoint())), view);
        Hits { counts: vec![0; checker.triggers().len()], checker }
    }

    pub fn counts_any(&self) -> bool {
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

impl Tally for Hits {
    fn begin(&mut self, moment: &Moment) {
        self.checker.begin(moment, |hit| self.counts[hit.index] += 1);
    }

    fn resume(&mut self, moment: &Moment) {
        self.checker.begin(moment, drop);
    }

    fn next_leg<'s>(&self, scan: &'s mut Scan<'_>) -> Option<Leg<'s>> {
        self.checker.next_leg(scan)
    }

    fn add(&mut self, Leg { moment, progress, .. }: &Leg<'_>) {
        self.checker.look(moment, progress, |hit| self.counts[hit.index] += 1);
    }
}
