//! SUBR: calls and jumps.

use super::{Fingerprint, compiled, means};
use crate::core::{Heading, Point};
use crate::lang::funge98::ip::Cpu;
use crate::lang::funge98::transaction::Transaction;
use crate::lang::funge98::translation::Translation;

pub static SUBR: Fingerprint = Fingerprint {
    name: "SUBR",
    meanings: &[
        means(b'A', "make addresses absolute", |step| step.cpu().is_relative = false),
        compiled(b'C', "call", call, translate_call),
        compiled(b'J', "jump", jump, translate_jump),
        means(b'O', "count addresses from the offset", |step| step.cpu().is_relative = true),
        compiled(b'R', "return", go_back, translate_return),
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

fn jump(step: &mut Transaction<'_, '_>) {
    let target = pop_target(step);
    enter(step, target);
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

fn translate_jump(step: &mut Translation<'_, '_>) -> Option<()> {
    let target = step.pop_known_vector().filter(|_| !(step.known.is_relative && step.known.has_offset))?;
    step.heading = Heading::E;
    step.go_to(target.toward(Heading::W))
}

fn translate_call(step: &mut Translation<'_, '_>) -> Option<()> {
    let (count, at, delta) = (step.pop_count()?, step.at, step.heading.delta());
    translate_jump(step)?;
    let arguments = step.take_run(count);
    step.push_vector(at);
    step.push_vector(delta);
    step.give_all(arguments);
    Some(())
}

fn translate_return(step: &mut Translation<'_, '_>) -> Option<()> {
    let count = step.pop_count()?;
    let (results, heading, at) = (step.take_run(count), step.pop_heading()?, step.pop_known_vector()?);
    step.give_all(results);
    step.heading = heading;
    step.go_to(at)
}
