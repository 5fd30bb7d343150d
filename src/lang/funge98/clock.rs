//! The clock of `y` and HRTI. It counts a step as a microsecond, so that a replay is the run.

use super::transaction::Transaction;

pub const STEPS_PER_SECOND: u64 = 1_000_000;

impl Transaction<'_, '_> {
    /// The microseconds since the run began.
    pub fn read_clock(&mut self) -> u64 {
        self.machine.shared.clock_reads += 1;
        self.turn.io.now
    }

    /// A rehearsal does not know its step, so it has `words` in place of the value.
    pub fn push_time(&mut self, time: i64, words: &str) {
        self.in_one_clause("push", |step| step.push(time), |()| words.to_owned());
    }
}
