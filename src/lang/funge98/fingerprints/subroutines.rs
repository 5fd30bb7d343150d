//! SUBR: calls and jumps.

use super::{Fingerprint, means};
use crate::core::{Heading, Point};
use crate::lang::funge98::ip::Cpu;
use crate::lang::funge98::transaction::Transaction;

pub static SUBR: Fingerprint = Fingerprint {
    name: "SUBR",
    meanings: &[
        means(b'A', "make addresses absolute", |step| step.cpu().is_relative = false),
        means(b'C', "call", call),
        means(b'J', "jump", |step| {
            let target = pop_target(step);
            enter(step, target);
        }),
        means(b'O', "count addresses from the offset", |step| step.cpu().is_relative = true),
        means(b'R', "return", go_back),
    ],
};

fn pop_target(step: &mut Transaction<'_, '_>) -> Point {
    if step.cpu().is_relative { step.pop_address() } else { step.pop_vector() }
}

fn enter(step: &mut Transaction<'_, '_>, target: Point) {
    step.cpu().delta = Heading::E.delta();
    step.turn.computed_branch();
    step.place_ip(target.toward(Heading::W));
}

fn call(step: &mut Transaction<'_, '_>) {
    let Some(count) = step.pop_count() else { return };
    let (target, arguments, Cpu { at, delta, .. }) = (pop_target(step), step.take_run(count), *step.cpu());
    step.push_vector(at);
    step.push_vector(delta);
    step.give_all(arguments.iter());
    enter(step, target);
}

fn go_back(step: &mut Transaction<'_, '_>) {
    let Some(count) = step.pop_count() else { return };
    let (results, delta, at) = (step.take_run(count), step.pop_vector(), step.pop_vector());
    step.give_all(results.iter());
    step.cpu().delta = delta;
    step.turn.computed_branch();
    step.place_ip(at);
}
