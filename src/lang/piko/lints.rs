//! What PIKOlang's rules swallow, though it is likely a mistake.

use super::Piko;
use super::thread::{Condition, Instruction, show};
use crate::core::{Io, Lint, Note};

const ZERO_DIVISOR: Lint = Lint(0);
const TWO_DIGITS: Lint = Lint(1);
const CAPITAL_V: Lint = Lint(2);
const NO_TEST: Lint = Lint(3);

impl Piko {
    #[inline(always)]
    pub(super) fn warn_of(&self, instruction: Instruction, io: &mut Io<'_>) {
        let front = self.front();
        let note = |text: String| Note::new(front.at, text);
        let behind = || self.code.get(self.code.neighbour(front.at, front.heading.turned(4)));
        let cell = || self.code.get(front.at);
        match instruction {
            Instruction::Value(0.0) if front.operator == Some('/') => io.warn(ZERO_DIVISOR, || {
                note(format!("{} / 0 divides by zero, which gives {}", show(front.reg), show(front.combined_with(0.0))))
            }),
            Instruction::Value(_) if front.operator.is_none() && cell() == 'V' => io.warn(CAPITAL_V, || {
                note("'V' is a value, and sets reg to 86; a small v heads south".to_owned())
            }),
            Instruction::Value(_) | Instruction::Operand(_) if cell().is_ascii_digit() && behind().is_ascii_digit() => {
                io.warn(TWO_DIGITS, || {
                    let (first, second) = (behind(), cell());
                    note(format!("{first}{second} is two values and not a number, so {second} replaces what {first} gave; larger numbers take arithmetic, or a character's code"))
                })
            }
            Instruction::CloseCondition(Condition { test: None, operand }) if operand != 0.0 => io.warn(NO_TEST, || {
                note(format!("this condition has the operand {} but no test, so it does nothing; add one of = < > !", show(operand)))
            }),
            _ => {}
        }
    }
}
