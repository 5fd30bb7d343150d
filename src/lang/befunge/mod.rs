//! Befunge-93, by Chris Pressey: a stack, and a torus that programs read and rewrite.
//!
//! A [`Befunge`] machine is the torus, the stack and a [`Cpu`]. Its table of instructions, and those
//! instructions that Funge-98 has too, are in [`funge`].

mod compile;
mod describe;
mod execute;
mod lints;
mod load;
#[cfg(test)]
mod tests;

use super::Language;
use super::funge::{self, Step, Values};
use crate::core::words::grouped;
use crate::core::{
    Change, Heading, Observer, Point, Random, Rect, Rules, Target, Torus, Trap, Turn, Unreadable, Value,
};

pub static LANGUAGE: Language = Language {
    aliases: &["befunge93"],
    title: "Befunge-93",
    extensions: &["bf", "b93", "befunge", "bef", "be", "bf93"],
    dialects: &["standard", "wide"],
    cells_are_bytes: true,
    kin: &["funge98"],
    arrows: &[['^', '>', 'v', '<'], [' ', '_', '|', ' ']],
    ..Language::new("befunge", &describe::LAYOUT, &funge::LEGEND, load::load)
};

#[derive(Clone)]
struct Befunge {
    torus: Torus<i64>,
    stack: Values,
    max_depth: usize,
    wide: bool,
    /// The cells of the file, which may reach beyond the torus.
    file_area: Rect,
    cpu: Cpu,
}

#[derive(Clone, PartialEq)]
struct Cpu {
    ip: Point,
    heading: Heading,
    in_string: bool,
    halted: bool,
    random: Random,
}

/// What a cell holds after `value` is stored in it. Bytes from the file and from input load likewise.
#[inline]
fn as_cell(value: i64, wide: bool) -> i64 {
    if wide { value } else { i64::from(value as i8) }
}

fn stack_limit(max_depth: usize) -> String {
    format!("the stack has reached its limit of {} values", grouped(max_depth))
}

impl Rules for Befunge {
    /// The memo also has the stack's depth, and the three values that a step can pop, top first.
    type Memo = (Cpu, usize, [i64; 3]);

    #[inline]
    fn execute(&mut self, turn: Turn<impl Observer>) -> Result<(), Trap> {
        Step::new(self, turn).run_cell()
    }

    fn memo(&self) -> Self::Memo {
        let mut values = self.stack.top_first();
        (self.cpu.clone(), self.stack.len(), [(); 3].map(|()| values.next().unwrap_or(0)))
    }

    fn undo(&mut self, (cpu, depth, top): Self::Memo, changes: &[Change]) {
        self.cpu = cpu;
        let kept = depth.min(top.len());
        while self.stack.len() > depth - kept {
            self.stack.pop();
        }
        self.stack.extend(top[..kept].iter().rev().copied());
        changes.iter().for_each(|change| self.revert(change));
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        match target {
            Target::Code(at) => {
                let (low, high) =
                    if self.wide { (i64::MIN, i64::MAX) } else { (i8::MIN.into(), i8::MAX.into()) };
                self.torus.set(self.torus.check(at)?, value.as_whole(low, high)?);
            }
            Target::Stack(below) if below >= self.max_depth => return Err(stack_limit(self.max_depth)),
            Target::Stack(below) => self.stack.set_below_top(below, value.as_whole(i64::MIN, i64::MAX)?),
            Target::Depth => {
                return Err("the stack's depth cannot be set; `top` and `stack[N]` can".to_owned());
            }
            Target::Ip(axis) => self.cpu.ip = self.torus.check(axis.moved(self.cpu.ip, value)?)?,
            Target::Heading => self.cpu.heading = value.as_heading(&Heading::STRAIGHT)?,
            _ => return Err(Unreadable::Lacking.into()),
        }
        Ok(())
    }

    fn same_state(&self, other: &Self) -> bool {
        self.cpu == other.cpu && self.stack == other.stack && self.torus == other.torus
    }

    fn bytes_beyond(&self, base: &Self) -> usize {
        self.torus.cells().bytes_beyond(base.torus.cells()) + self.stack.bytes_beyond(&base.stack)
    }
}
