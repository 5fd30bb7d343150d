//! HRTI. Its clock counts a step as a microsecond, so that a replay is the run.

use super::{Fingerprint, means};
use crate::lang::funge98::transaction::Transaction;

const STEPS_PER_SECOND: u64 = 1_000_000;

pub static HRTI: Fingerprint = Fingerprint {
    name: "HRTI",
    meanings: &[
        means(b'E', "erase the mark", |step| step.cpu().timer = None),
        means(b'G', "granularity", |step| step.push(1)),
        means(b'M', "mark the time", |step| step.cpu().timer = Some(now(step))),
        means(b'S', "second", |step| {
            let time = now(step) % STEPS_PER_SECOND;
            push_time(step, time, "the last six digits of the step");
        }),
        means(b'T', "timer", |step| match step.cpu().timer {
            Some(mark) => {
                let time = now(step).saturating_sub(mark);
                push_time(step, time, &format!("the steps since step {mark}"));
            }
            None => step.reflect(),
        }),
    ],
};

fn now(step: &mut Transaction<'_, '_>) -> u64 {
    step.machine.shared.clock_reads += 1;
    step.turn.io.now
}

/// A rehearsal does not know its step, so it has `words` in place of the value.
fn push_time(step: &mut Transaction<'_, '_>, time: u64, words: &str) {
    step.in_one_clause("push", |step| step.push(time as i64), |()| words.to_owned());
}
