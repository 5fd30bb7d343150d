//! Counts and lists that a replay fills, such as the heat map.

use std::task::Poll;

use crate::history::{Leg, Moment, Past, Scan, Track};

/// Something that is added up over the steps of a replay. A clone is its state at that step.
pub trait Tally: Clone {
    /// Sees the first moment.
    fn begin(&mut self, moment: &Moment);

    /// Runs `scan` on, under the guards that it needs.
    fn next_leg<'s>(&self, scan: &'s mut Scan<'_>) -> Option<Leg<'s>>;

    fn add(&mut self, leg: &Leg<'_>);

    /// Sees the moment after steps that were skipped.
    fn resume(&mut self, _moment: &Moment) {}

    /// The replay has reached its end for now.
    fn settle(&mut self) {}

    /// How many steps before the present matter to it.
    fn reach(&self) -> u64 {
        u64::MAX
    }

    /// The memory that a clone takes.
    fn bytes(&self) -> usize {
        0
    }

    /// Replays `moment` towards the step `end`, and adds up what it passes.
    fn replay(&mut self, moment: &mut Moment, past: &mut Past, end: u64, budget: u64) -> Poll<()> {
        let mut scan = Scan::new(Track::Replay { moment, past }, end, budget);
        while let Some(leg) = self.next_leg(&mut scan) {
            self.add(&leg);
        }
        scan.finish().map(|()| self.settle())
    }
}
