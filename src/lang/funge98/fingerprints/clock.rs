//! HRTI. Its clock counts a step as a microsecond, so that a replay is the run.

use super::{Fingerprint, means};
use crate::lang::funge98::narration::Verb;
use crate::lang::funge98::turn::Turn;

const STEPS_PER_SECOND: u64 = 1_000_000;

pub static HRTI: Fingerprint = Fingerprint {
    name: "HRTI",
    meanings: &[
        means(b'E', "erase the mark", |turn| turn.cpu().timer = None),
        means(b'G', "granularity", |turn| turn.push(1)),
        means(b'M', "mark the time", |turn| turn.cpu().timer = Some(now(turn))),
        means(b'S', "second", |turn| {
            let time = now(turn) % STEPS_PER_SECOND;
            push_time(turn, time, "the last six digits of the step");
        }),
        means(b'T', "timer", |turn| match turn.cpu().timer {
            Some(mark) => {
                let time = now(turn).saturating_sub(mark);
                push_time(turn, time, &format!("the steps since step {mark}"));
            }
            None => turn.reflect(),
        }),
    ],
};

fn now(turn: &mut Turn<'_, '_>) -> u64 {
    turn.machine.shared.clock_reads += 1;
    turn.io.now
}

/// A rehearsal does not know its step, so it has `words` in place of the value.
fn push_time(turn: &mut Turn<'_, '_>, time: u64, words: &str) {
    turn.saying(Verb::Push, |turn| turn.push(time as i64), |()| words.to_owned());
}
