//! How often each breakpoint has been met.

use std::rc::Rc;

use super::Recorder;
use crate::core::{Guards, Inspect, Pace, Progress};
use crate::debugger::StopKind;
use crate::debugger::lookout::{Lookout, Sign};
use crate::debugger::stops::Stops;
use crate::history::Moment;

#[derive(Clone)]
pub struct Hits {
    lookout: Lookout,
    counts: Vec<u64>,
}

impl Hits {
    pub fn new(stops: &Stops, view: &dyn Inspect) -> Self {
        let breakpoints = stops.enabled().filter(|stop| matches!(stop.kind, StopKind::Break { .. }));
        let lookout = Lookout::new(breakpoints.cloned().map(Sign::Stop), view);
        Hits { counts: vec![0; lookout.signs().len()], lookout }
    }

    pub fn has_breakpoints(&self) -> bool {
        !self.counts.is_empty()
    }

    pub fn count(&self, id: u32) -> Option<u64> {
        let index =
            self.lookout.signs().iter().position(|sign| matches!(sign, Sign::Stop(stop) if stop.id == id))?;
        Some(self.counts[index])
    }
}

impl Recorder for Hits {
    fn begin(&mut self, moment: &Moment) {
        self.lookout.begin(moment, |sighting| self.counts[sighting.index] += 1);
    }

    fn pace(&self, budget: u64, limit: u64) -> (Pace, &Rc<Guards>) {
        (self.lookout.pace(budget, limit), self.lookout.guards())
    }

    fn observe(&mut self, moment: &Moment, progress: &Progress) {
        self.lookout.look(moment, progress, |sighting| self.counts[sighting.index] += 1);
    }
}
