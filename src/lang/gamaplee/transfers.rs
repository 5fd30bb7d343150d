//! Which values Gamaplee's commands move, and how they make the others.

use super::Gamaplee;
use super::command::{Holder, Op};
use super::formula::Formula;
use crate::core::{Heading, Inspect, Io, Place, Recipe, Recorder, Target};

impl Gamaplee {
    #[inline]
    fn place(&self, holder: Holder) -> Place {
        match holder {
            Holder::Cell => Place::Data(self.cpu.dp),
            Holder::Copy => Place::Register { index: 0, owner: 1 },
        }
    }

    /// A read tells of its store itself, since at the end of the input it makes none.
    #[inline(always)]
    pub(super) fn tell_transfers(&self, io: &Io<'_>, log: &mut impl Recorder) {
        let command = &self.commands[self.cpu.next];
        let [cell, copy] = [Holder::Cell, Holder::Copy].map(|holder| self.place(holder));
        log.begin_round(command.at(), command.spelling());
        if matches!(command.op, Op::If { .. } | Op::Repeat { .. } | Op::Close) {
            log.made(Place::COURSE, None);
        }
        match command.op {
            Op::Send { heading, distance, keep } => {
                log.moved(Place::Data(self.beside(heading, distance)), Some(cell));
                if !keep {
                    log.made(cell, None);
                }
            }
            Op::Add(holder, _) => log.made(self.place(holder), Some(self.place(holder))),
            Op::Zero(holder) | Op::Repeat { holder, zeroes: true } => log.made(self.place(holder), None),
            Op::Randomise => log.made(cell, None),
            Op::Copy => log.moved(copy, Some(cell)),
            Op::Paste => log.moved(cell, Some(copy)),
            Op::FlipCopy => log.made(copy, Some(copy)),
            Op::Calculate(_) => log.made(Place::Data(self.beside(Heading::S, 1)), Some(cell)),
            Op::Print(..) => log.moved(Place::Output(io.marks().written), Some(cell)),
            _ => {}
        }
    }

    pub(super) fn recipe_for(&self, op: Op, made: Option<Place>) -> Recipe {
        let (a, cell) = (self.held(Holder::Cell), self.target(Holder::Cell));
        match op {
            Op::Add(holder, amount) => {
                let formula = if amount > 0 { Formula::Sum } else { Formula::Difference };
                Recipe::new(formula.in_words(&self.held(holder), &1.into()), [self.target(holder)])
            }
            Op::Calculate(formula) => {
                let above = self.beside(Heading::N, 1);
                let operands = [cell].into_iter().chain(formula.uses_b().then_some(Target::Data(above)));
                Recipe::new(formula.in_words(&a, &self.grid.get(above)), operands)
            }
            Op::Zero(_) => Recipe::new("set to 0", []),
            Op::Randomise => Recipe::new("at random", []),
            Op::Read(_) => Recipe::new("input", []),
            Op::FlipCopy => Recipe::new(Formula::Not.in_words(&self.copy, &a), [self.target(Holder::Copy)]),
            _ if made.is_some() => Recipe::new("the 0 that it leaves behind", []),
            Op::Paste => Recipe::new("", [self.target(Holder::Copy)]),
            Op::If { holder, .. } | Op::Repeat { holder, .. } => Recipe::new("", [self.target(holder)]),
            Op::Send { .. } | Op::Copy | Op::Print(..) => Recipe::new("", [cell]),
            _ => Recipe::new("", self.preview().reads),
        }
    }
}
