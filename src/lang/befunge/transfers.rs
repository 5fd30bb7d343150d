//! Which values Befunge-93's instructions move, and how they make the others.

use super::{Befunge, Instruction, as_cell};
use crate::core::{Io, Place, Point, Recipe, Recorder, Target};

impl Befunge {
    #[inline(always)]
    pub(super) fn tell_transfers(&self, instruction: Instruction, io: &Io<'_>, log: &mut impl Recorder) {
        let depth = self.stack.len();
        let below_top = |distance: usize| depth.checked_sub(distance + 1).map(Place::slot);
        let after_pops = |pops: usize| depth.saturating_sub(pops);
        let cell = || {
            let [y, x, _] = self.peek();
            Some(Point::new(x, y)).filter(|&at| self.torus.contains(at)).map(Place::Code)
        };
        log.begin_round(self.cpu.ip, [char::from(self.torus.get(self.cpu.ip) as u8), ' ']);
        match instruction {
            Instruction::Push(_) | Instruction::ReadNumber | Instruction::ReadByte => {
                log.made(Place::slot(depth), None)
            }
            Instruction::Calculate(_) => log.made(Place::slot(after_pops(2)), below_top(1)),
            Instruction::Not => log.made(Place::slot(after_pops(1)), below_top(0)),
            Instruction::Duplicate => {
                if depth == 0 {
                    log.made(Place::slot(0), None);
                }
                log.moved(Place::slot(after_pops(1) + 1), below_top(0));
            }
            Instruction::Swap => {
                log.moved(Place::slot(after_pops(2)), below_top(0));
                log.moved(Place::slot(after_pops(2) + 1), below_top(1));
            }
            Instruction::WriteNumber | Instruction::WriteByte => {
                log.moved(Place::Output(io.marks().written), below_top(0))
            }
            Instruction::Branch(_) | Instruction::TurnAtRandom => log.made(Place::COURSE, None),
            Instruction::Get => log.moved(Place::slot(after_pops(2)), cell()),
            Instruction::Put => match cell() {
                Some(cell) if self.cuts_value() => log.made(cell, below_top(2)),
                Some(cell) => log.moved(cell, below_top(2)),
                None => {}
            },
            _ => {}
        }
    }

    /// Whether a `p` now would.
    #[inline]
    fn cuts_value(&self) -> bool {
        self.stack.below_top(2).is_some_and(|value| as_cell(value, self.wide) != value)
    }

    pub(super) fn recipe_for(&self, made: Option<Place>) -> Recipe {
        let ([b, a, third], [top, second]) = (self.peek(), [0, 1].map(Target::Stack));
        let cell = Point::new(a, b);
        match self.instruction() {
            Instruction::Push(_) if self.cpu.in_string => Recipe::new("in a string", []),
            Instruction::Push(_) => Recipe::new("a literal", []),
            Instruction::Calculate(operator) => Recipe::new(operator.in_words(a, b), [second, top]),
            Instruction::Not => Recipe::new(format!("not {b}"), [top]),
            Instruction::ReadNumber | Instruction::ReadByte => Recipe::new("input", []),
            Instruction::Get if !self.torus.contains(cell) => {
                Recipe::new(format!("{cell} is off the torus"), [second, top])
            }
            Instruction::Get => Recipe::new("", [Target::Code(cell), second, top]),
            Instruction::Put if made.is_none() => Recipe::new("", [Target::Stack(2), second, top]),
            Instruction::Put if self.cuts_value() => {
                Recipe::new(format!("{third} cut short to a byte"), [Target::Stack(2)])
            }
            _ if made.is_some() => Recipe::new("the stack was empty", []),
            Instruction::Swap => Recipe::new("", [top, second]),
            Instruction::Branch(_)
            | Instruction::Duplicate
            | Instruction::Discard
            | Instruction::WriteNumber
            | Instruction::WriteByte => Recipe::new("", [top]),
            _ => Recipe::default(),
        }
    }
}
