//! Which values PIKOlang's instructions move, and how they make the others.

use super::Piko;
use super::describe::TEXT_ROOM;
use super::thread::{Instruction, REGISTERS, show};
use crate::core::words::quoted_char;
use crate::core::{Io, Place, Recipe, Recorder, Target};

#[inline]
fn registers_of(owner: u32) -> [Place; 3] {
    [0, 1, 2].map(|index| Place::Register { index, owner })
}

impl Piko {
    #[inline(always)]
    pub(super) fn tell_transfers(&self, instruction: Instruction, io: &Io<'_>, log: &mut impl Recorder) {
        let (front, output) = (self.front(), Place::Output(io.marks().written));
        let own @ [reg, string, out] = registers_of(front.id);
        // The characters of a text are all the same instruction.
        log.begin_round(front.at, [front.quote.unwrap_or(self.code.get(front.at)), ' ']);
        match instruction {
            Instruction::Append(_) => log.made(string, Some(string)),
            Instruction::Value(_) => log.made(reg, front.operator.map(|_| reg)),
            Instruction::CloseCondition(_) => log.made(Place::Course { owner: front.id }, None),
            Instruction::RoundDown => log.made(reg, Some(reg)),
            Instruction::MoveCharacter if front.string.is_empty() => {}
            Instruction::MoveString | Instruction::MoveCharacter => {
                log.made(out, Some(out));
                log.made(string, Some(string).filter(|_| instruction == Instruction::MoveCharacter));
            }
            Instruction::PrintOut => {
                log.moved(output, Some(out));
                log.made(out, None);
            }
            Instruction::Clear => own.into_iter().for_each(|register| log.made(register, None)),
            Instruction::Split => {
                let twin = registers_of(self.queue.len() as u32 + 1);
                twin.into_iter().zip(own).for_each(|(to, from)| log.moved(to, Some(from)));
            }
            Instruction::Halt if front.ends_with_out(self.playground) => log.moved(output, Some(out)),
            Instruction::Halt | Instruction::PrintReg => log.moved(output, Some(reg)),
            _ => {}
        }
    }

    pub(super) fn recipe_for(&self, made: Option<Place>) -> Recipe {
        let front = self.front();
        let [reg, string, out] = REGISTERS.map(|name| Target::Register { name, owner: None });
        let makes_string = made == Some(registers_of(front.id)[1]);
        let [string_text, out_text] = [&front.string, &front.out].map(|text| text.brief(TEXT_ROOM));
        match self.instruction() {
            Instruction::Append(character) => {
                Recipe::new(format!("{string_text} and {}", quoted_char(character)), [string])
            }
            Instruction::Value(value) => match front.operator {
                Some(operator) => {
                    Recipe::new(format!("{} {operator} {}", show(front.reg), show(value)), [reg])
                }
                None => Recipe::new("a literal", []),
            },
            Instruction::RoundDown => Recipe::new(format!("{} rounded down", show(front.reg)), [reg]),
            Instruction::MoveString if makes_string => Recipe::new("emptied", []),
            Instruction::MoveCharacter if makes_string => {
                Recipe::new(format!("{string_text} less its last"), [string])
            }
            Instruction::MoveString => Recipe::new(format!("{out_text} and {string_text}"), [out, string]),
            Instruction::MoveCharacter => {
                Recipe::new(format!("{out_text} and the last of {string_text}"), [out, string])
            }
            Instruction::Clear => Recipe::new("cleared", []),
            Instruction::PrintOut if made.is_some() => Recipe::new("emptied", []),
            Instruction::PrintOut => Recipe::new("", [out]),
            Instruction::Halt if front.ends_with_out(self.playground) => Recipe::new("", [out]),
            Instruction::Halt | Instruction::PrintReg | Instruction::CloseCondition(_) => {
                Recipe::new("", [reg])
            }
            _ => Recipe::default(),
        }
    }
}
