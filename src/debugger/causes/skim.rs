//! Follows a value through a segment at the speed of compiled code, and only counts its moves.

use std::rc::Rc;

use super::EARLIEST_HOPS;
use super::segment::Segment;
use crate::core::{Guards, Pace, Place, Trace};
use crate::history::{Limits, Moment, RunInputs};

/// The first leg is this fraction of a traced piece, since it is traced too.
const FIRST_LEGS_PER_PIECE: u64 = 32;

/// Recording this many bytes and reading them again takes as long as a plain step.
const BYTES_PER_STEP: usize = 32;

/// Runs through a segment in legs that grow, and keeps the trace of each.
pub struct Skimmer {
    pub segment: Segment,
    /// Each with its first step.
    legs: Vec<(u64, Box<Trace>)>,
    bytes: usize,
}

/// From `step` to the end of its segment, a value that lay in `place` was only moved.
pub struct Skip {
    pub step: u64,
    pub place: Place,
    pub moves: u64,
}

impl Skimmer {
    pub fn new(segment: Segment) -> Self {
        Skimmer { segment, legs: Vec::new(), bytes: 0 }
    }

    /// The memory of its traces.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Runs `worker`, which began at the segment's start, for one leg. Gives the work done.
    pub fn work(
        &mut self,
        worker: &mut Moment,
        inputs: &RunInputs,
        (guards, limits): (&Rc<Guards>, &Limits),
        budget: u64,
    ) -> u64 {
        let first = worker.step;
        let enough =
            (first - self.segment.start.step).max(limits.traced_piece.div_ceil(FIRST_LEGS_PER_PIECE));
        let pace = Pace { enough, ..Pace::new(budget.min(limits.traced_piece), self.segment.end - first) };
        let (progress, work) = worker.explore(inputs, pace, guards);
        let bytes = progress.trace.as_ref().map_or(0, |trace| trace.bytes());
        self.legs.extend(progress.trace.map(|trace| (first, trace)));
        self.bytes += bytes;
        work + (bytes / BYTES_PER_STEP) as u64
    }

    /// The longest skip for the value that ends in `place`. Since the earliest moves are to be listed, a
    /// skip with any moves leaves enough of them before it.
    pub fn skip(&self, place: Place) -> Option<Skip> {
        let mut skips: Vec<Skip> = Vec::new();
        for (step, trace) in self.legs.iter().rev() {
            let (later_place, later_moves) =
                skips.last().map_or((place, 0), |later| (later.place, later.moves));
            let Some((place, moves)) = trace.follow_back(later_place) else { break };
            skips.push(Skip { step: *step, place, moves: later_moves + moves });
        }
        let all = skips.last()?.moves;
        skips.into_iter().rfind(|skip| skip.moves == 0 || skip.moves + EARLIEST_HOPS as u64 <= all)
    }
}
