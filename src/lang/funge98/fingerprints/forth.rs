//! FRTH: the stack's shuffles.

use super::{Fingerprint, means};
use crate::lang::funge98::turn::Turn;

pub static FRTH: Fingerprint = Fingerprint {
    name: "FRTH",
    meanings: &[
        means(b'D', "depth", |turn| turn.push(turn.depth() as i64)),
        means(b'L', "roll", |turn| with_index(turn, roll)),
        means(b'O', "over", |turn| {
            let (b, a) = (turn.take(), turn.take());
            turn.give_all([a, b, a]);
        }),
        means(b'P', "pick", |turn| {
            with_index(turn, |turn, below| {
                let picked = turn.peek(below);
                turn.give(picked);
            })
        }),
        means(b'R', "rotate", |turn| {
            let (c, b, a) = (turn.take(), turn.take(), turn.take());
            turn.give_all([b, c, a]);
        }),
    ],
};

fn with_index(turn: &mut Turn<'_, '_>, act: fn(&mut Turn<'_, '_>, usize)) {
    match usize::try_from(turn.pop()) {
        Ok(below) => act(turn, below),
        Err(_) => turn.reflect(),
    }
}

fn roll(turn: &mut Turn<'_, '_>, below: usize) {
    if below >= turn.depth() {
        return turn.push(0);
    }
    let run = turn.take_run(below as u64 + 1);
    turn.give_all(run.iter().skip(1).chain(run.iter().take(1)));
}
