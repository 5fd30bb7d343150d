//! The diffs of the latest steps.

use std::collections::VecDeque;

use crate::core::{Diff, Guards, Io, Machine, Progress};

const MAX_DIFFS: usize = 16_384;

/// Holds an unbroken series of steps that ends at the present.
pub struct Ring {
    diffs: VecDeque<Diff>,
    bytes: usize,
    room: usize,
}

impl Ring {
    pub fn new(room: usize) -> Self {
        Ring { diffs: VecDeque::new(), bytes: 0, room }
    }

    pub fn emptied(&self) -> Self {
        Ring::new(self.room)
    }

    pub fn len(&self) -> u64 {
        self.diffs.len() as u64
    }

    pub fn newest_first(&self) -> impl Iterator<Item = &Diff> {
        self.diffs.iter().rev()
    }

    pub fn clear(&mut self) {
        self.diffs.clear();
        self.bytes = 0;
    }

    pub fn pop(&mut self) -> Option<Diff> {
        self.diffs.pop_back().inspect(|diff| self.bytes -= diff.bytes())
    }

    /// Takes one step, and reports it as a run under `guards` would.
    pub fn record_step(&mut self, machine: &mut dyn Machine, io: &mut Io<'_>, guards: &Guards) -> Progress {
        let diff = match machine.record(io) {
            Ok(diff) => diff,
            Err(trap) => return Progress { trap: Some(trap), ..Progress::default() },
        };
        let change = diff.changes.iter().rfind(|change| guards.covers_plane_of(change.target)).cloned();
        let progress = Progress { steps: 1, writer: diff.ip.map(|ip| ip.at), change, ..Progress::default() };
        self.bytes += diff.bytes();
        self.diffs.push_back(diff);
        while self.diffs.len() > MAX_DIFFS || self.bytes > self.room {
            self.bytes -= self.diffs.pop_front().map_or(self.bytes, |oldest| oldest.bytes());
        }
        progress
    }
}
