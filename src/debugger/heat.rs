//! How often each cell has run.

use std::rc::Rc;

use super::tally::Tally;
use crate::core::{Count, Guards, Point, Visits};
use crate::history::{Leg, Moment, Scan};

/// While the count goes on, what it shows is brought up to date after this many slices.
const SLICES_PER_UPDATE: u32 = 64;

#[derive(Clone)]
pub struct Heat {
    visits: Visits,
    /// The counts that occur, in rising order.
    counts: Vec<u64>,
    slices: u32,
    guards: Rc<Guards>,
}

impl Default for Heat {
    fn default() -> Self {
        Heat {
            visits: Visits::default(),
            counts: Vec::new(),
            slices: 0,
            guards: Rc::new(Guards::counting_visits()),
        }
    }
}

impl Heat {
    pub fn at(&self, cell: Point) -> Count {
        self.visits.cells().get(&cell).copied().unwrap_or_default()
    }

    pub fn cells(&self) -> impl Iterator<Item = (Point, u64)> + '_ {
        self.visits.cells().iter().map(|(&at, count)| (at, count.runs))
    }

    pub fn hottest(&self) -> u64 {
        self.counts.last().copied().unwrap_or(0)
    }

    /// How hot that many runs are, from 0 to 1. Half of it is their place among the counts that occur,
    /// which tells the parts of an inner loop apart, and half their size on a logarithmic scale.
    pub fn warmth(&self, runs: u64) -> f64 {
        let rank =
            self.counts.partition_point(|&count| count < runs) as f64 / (self.counts.len().max(2) - 1) as f64;
        (rank + (runs as f64).ln() / (self.hottest().max(2) as f64).ln()) / 2.0
    }

    /// Whether more cells have run than it can hold.
    pub fn has_overflowed(&self) -> bool {
        self.visits.has_overflowed()
    }
}

impl Tally for Heat {
    fn begin(&mut self, _: &Moment) {}

    fn next_leg<'s>(&self, scan: &'s mut Scan<'_>) -> Option<Leg<'s>> {
        scan.next_leg(&self.guards)
    }

    fn add(&mut self, leg: &Leg<'_>) {
        if let Some(visits) = &leg.progress.visits {
            self.visits.merge(visits);
        }
        self.slices += 1;
        if self.slices == SLICES_PER_UPDATE {
            self.settle();
        }
    }

    fn settle(&mut self) {
        self.visits.settle();
        self.slices = 0;
        self.counts = self.cells().map(|(_, runs)| runs).collect();
        self.counts.sort_unstable();
        self.counts.dedup();
    }

    fn bytes(&self) -> usize {
        self.visits.cells().capacity() * size_of::<(Point, Count)>()
    }
}
