//! FRTH: the stack's shuffles.

use super::Pure::Shuffle;
use super::{Fingerprint, compiled, pure};
use crate::core::as_index;
use crate::lang::funge98::transaction::Transaction;
use crate::lang::funge98::translation::Translation;

pub static FRTH: Fingerprint = Fingerprint {
    name: "FRTH",
    meanings: &[
        compiled(b'D', "depth", |step| step.push(step.depth() as i64), translate_depth),
        compiled(b'L', "roll", roll, translate_roll),
        pure(b'O', "over", Shuffle { takes: 2, gives: &[0, 1, 0] }),
        compiled(b'P', "pick", pick, translate_pick),
        pure(b'R', "rotate", Shuffle { takes: 3, gives: &[1, 2, 0] }),
    ],
};

fn translate_depth(step: &mut Translation<'_, '_>) -> Option<()> {
    let depth = step.ir.depth();
    step.ir.push(depth);
    Some(())
}

fn pick(step: &mut Transaction<'_, '_>) {
    if let Some(below) = step.pop_count() {
        step.pick(as_index(below));
    }
}

fn translate_pick(step: &mut Translation<'_, '_>) -> Option<()> {
    let below = u8::try_from(step.pop_known()?).ok()?;
    let picked = step.ir.peek(below.into());
    step.ir.give(picked);
    Some(())
}

/// Brings a value to the top. With a negative count, it puts the top under that many values.
fn roll(step: &mut Transaction<'_, '_>) {
    let count = step.pop();
    if step.machine.is_first_edition() && step.unless_negative("count", count).is_none() {
        return;
    }
    if count >= step.depth() as i64 {
        return step.push(0);
    }
    let run = step.take_run(count.unsigned_abs() + 1);
    let split = if count < 0 { count.unsigned_abs() as usize } else { 1 };
    step.give_all(run.iter().skip(split).chain(run.iter().take(split)));
}

fn translate_roll(step: &mut Translation<'_, '_>) -> Option<()> {
    let count = step.pop_small().filter(|&count| count >= 0 || !step.funge.is_first_edition())?;
    let depth = step.ir.depth();
    let is_short = step.ir.less(depth, (count + 1).into());
    step.ir.exit_if(is_short);
    let mut run = step.take_run(count.abs() + 1);
    run.rotate_left(if count < 0 { count.unsigned_abs() as usize } else { 1 });
    step.give_all(run);
    Some(())
}
