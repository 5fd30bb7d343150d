//! Stretches of the past, and how one is cut into pieces.

use std::rc::Rc;

use crate::core::{Guards, Pace};
use crate::history::{Moment, RunInputs};

const LEAST_PIECES: usize = 8;

/// Steps with no edit between them.
pub struct Segment {
    pub start: Moment,
    pub end: u64,
}

impl Segment {
    pub fn len(&self) -> u64 {
        self.end - self.start.step
    }
}

/// Cuts a segment into pieces by running through it.
pub struct Splitter {
    /// The first moment of each piece so far. There is always one.
    starts: Vec<Moment>,
    end: u64,
    piece: u64,
    /// The memory that the starts take. Beyond `room`, every second one goes.
    bytes: usize,
    room: usize,
}

impl Splitter {
    pub fn new(segment: Segment, piece: u64, room: usize) -> Self {
        Splitter { starts: vec![segment.start], end: segment.end, piece, bytes: 0, room }
    }

    fn last(&self) -> &Moment {
        &self.starts[self.starts.len() - 1]
    }

    /// A piece may be half as long again, so that compiled code can end it between two blocks.
    fn latest_cut(&self) -> u64 {
        self.last().step + self.piece + self.piece / 2
    }

    /// Runs `worker`, which began at the segment's start, on to the next cut. Gives the work done.
    pub fn work(&mut self, worker: &mut Moment, inputs: &RunInputs, guards: &Rc<Guards>, budget: u64) -> u64 {
        if self.latest_cut() >= self.end {
            return 0;
        }
        let cut = self.last().step + self.piece;
        let pace = Pace { enough: cut - worker.step, ..Pace::new(budget, self.latest_cut() - worker.step) };
        let (_, work) = worker.explore(inputs, pace, guards);
        if worker.step >= cut {
            self.bytes += worker.bytes_beyond(self.last());
            self.starts.push(worker.fork());
        }
        // With an odd count, the last one stays.
        if self.bytes > self.room && self.starts.len() > LEAST_PIECES && self.starts.len() % 2 == 1 {
            self.starts = std::mem::take(&mut self.starts).into_iter().step_by(2).collect();
            self.piece *= 2;
            self.bytes /= 2;
        }
        work
    }

    /// The pieces, earliest first, once the last has begun.
    pub fn finish(self) -> Result<impl Iterator<Item = Segment>, Self> {
        if self.latest_cut() < self.end {
            return Err(self);
        }
        let ends: Vec<u64> = self.starts.iter().skip(1).map(|start| start.step).chain([self.end]).collect();
        Ok(self.starts.into_iter().zip(ends).map(|(start, end)| Segment { start, end }))
    }
}
