//! FRTH: the stack's shuffles.

use super::{Fingerprint, means};
use crate::lang::funge98::transaction::Transaction;

pub static FRTH: Fingerprint = Fingerprint {
    name: "FRTH",
    meanings: &[
        means(b'D', "depth", |step| step.push(step.depth() as i64)),
        means(b'L', "roll", |step| with_index(step, roll)),
        means(b'O', "over", |step| {
            let (b, a) = (step.take(), step.take());
            step.give_all([a, b, a]);
        }),
        means(b'P', "pick", |step| with_index(step, |step, below| step.pick(below))),
        means(b'R', "rotate", |step| {
            let (c, b, a) = (step.take(), step.take(), step.take());
            step.give_all([b, c, a]);
        }),
    ],
};

fn with_index(step: &mut Transaction<'_, '_>, act: fn(&mut Transaction<'_, '_>, usize)) {
    if let Some(below) = step.pop_count() {
        act(step, usize::try_from(below).unwrap_or(usize::MAX));
    }
}

fn roll(step: &mut Transaction<'_, '_>, below: usize) {
    if below >= step.depth() {
        return step.push(0);
    }
    let run = step.take_run(below as u64 + 1);
    step.give_all(run.iter().skip(1).chain(run.iter().take(1)));
}
