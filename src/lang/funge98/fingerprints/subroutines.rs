//! SUBR: calls and jumps.

use super::{Fingerprint, means};
use crate::core::{Heading, Point};
use crate::lang::funge98::ip::Cpu;
use crate::lang::funge98::turn::Turn;

pub static SUBR: Fingerprint = Fingerprint {
    name: "SUBR",
    meanings: &[
        means(b'A', "make addresses absolute", |turn| turn.cpu().is_relative = false),
        means(b'C', "call", call),
        means(b'J', "jump", |turn| {
            let target = pop_target(turn);
            enter(turn, target);
        }),
        means(b'O', "count addresses from the offset", |turn| turn.cpu().is_relative = true),
        means(b'R', "return", go_back),
    ],
};

fn pop_target(turn: &mut Turn<'_, '_>) -> Point {
    if turn.cpu().is_relative { turn.pop_address() } else { turn.pop_vector() }
}

fn enter(turn: &mut Turn<'_, '_>, target: Point) {
    turn.cpu().delta = Heading::E.delta();
    turn.note_branch();
    turn.place_ip(target.toward(Heading::W));
}

fn call(turn: &mut Turn<'_, '_>) {
    let Ok(count) = u64::try_from(turn.pop()) else { return turn.reflect() };
    let (target, arguments, Cpu { at, delta, .. }) = (pop_target(turn), turn.take_run(count), *turn.cpu());
    turn.push_vector(at);
    turn.push_vector(delta);
    turn.give_all(arguments.iter());
    enter(turn, target);
}

fn go_back(turn: &mut Turn<'_, '_>) {
    let Ok(count) = u64::try_from(turn.pop()) else { return turn.reflect() };
    let (results, delta, at) = (turn.take_run(count), turn.pop_vector(), turn.pop_vector());
    turn.give_all(results.iter());
    turn.cpu().delta = delta;
    turn.note_branch();
    turn.place_ip(at);
}
