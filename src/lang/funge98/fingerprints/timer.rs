//! HRTI: a timer for each pointer.

use super::{Fingerprint, means};
use crate::lang::funge98::clock::STEPS_PER_SECOND;

pub static HRTI: Fingerprint = Fingerprint {
    name: "HRTI",
    meanings: &[
        means(b'E', "erase the mark", |step| step.cpu().timer = None),
        means(b'G', "granularity", |step| step.push(1)),
        means(b'M', "mark the time", |step| step.cpu().timer = Some(step.read_clock())),
        means(b'S', "second", |step| {
            let time = step.read_clock() % STEPS_PER_SECOND;
            step.push_time(time as i64, "the last six digits of the step");
        }),
        means(b'T', "timer", |step| match step.cpu().timer {
            Some(mark) => {
                let time = step.read_clock().saturating_sub(mark);
                step.push_time(time as i64, &format!("the steps since step {mark}"));
            }
            None => step.reflect(),
        }),
    ],
};
