//! The coming step in words. The commonest instructions have their own, and the others are narrated.

use super::cell::hex_digit;
use super::ip::{Cpu, Mode};
use super::{Funge, LOST};
use crate::core::words::counted;
use crate::core::{Place, Point, Preview, Recipe, Target};
use crate::lang::funge::Instruction;
use crate::lang::funge::words::{explain, with_character};

const MAX_OPERANDS: usize = 8;

impl Funge {
    /// With a–f as the digits that they are.
    pub(super) fn common_instruction(cell: i64, mode: Mode) -> Instruction {
        match u8::try_from(cell) {
            Ok(digit @ b'a'..=b'f') if mode == Mode::Code => Instruction::Push(hex_digit(digit)),
            _ => Instruction::decode(cell, mode != Mode::Code),
        }
    }

    fn top_two(&self) -> [i64; 2] {
        [1, 0].map(|below| self.ip.stack.below_top(below).unwrap_or(0))
    }

    /// What the instruction is called, for a sentence that goes on with what it does.
    fn title(&self) -> String {
        let (Cpu { at, delta, .. }, symbol) = (self.ip.cpu, u8::try_from(self.cell()).unwrap_or(0));
        if let Some((fingerprint, meaning)) = self.ip.letters.meaning(symbol) {
            return format!("{fingerprint} {}", meaning.doc);
        }
        match symbol {
            b'k' => {
                let next = self.space.next_instruction(at + delta, delta).unwrap_or(at);
                let repeated = self.glyph_of(self.space.get(next)).symbol;
                return format!("Run {repeated} {}", counted(self.top_two()[1].max(0), "time"));
            }
            b'r' => "Reverse",
            b'[' => "Turn left",
            b']' => "Turn right",
            b'w' => "Compare",
            b'x' => "Set the delta",
            b'j' => "Jump",
            b's' => "Store into the next cell",
            b'y' => "Ask the system",
            b'i' => "Read a file",
            b'o' => "Write a file",
            b'(' => "Load a fingerprint",
            b')' => "Unload a fingerprint",
            b'{' => "Begin a block",
            b'}' | b'u' if self.ip.level() == 0 => "There is only one stack",
            b'}' => "End a block",
            b'u' => "Reach under the stack",
            b'&' => "Take a number",
            b'~' => "Take a byte",
            b'z' => "Do nothing",
            b'A'..=b'Z' => "No fingerprint has this letter",
            _ => "This is no instruction",
        }
        .to_owned()
    }

    /// `None` for what is narrated.
    fn own_words(&self) -> Option<String> {
        let (Cpu { id, at, delta, offset, mode, .. }, [a, b]) = (self.ip.cpu, self.top_two());
        let (address, values) = (Point::new(a, b) + offset, counted(b.unsigned_abs(), "value"));
        let held = with_character(self.space.get(address));
        Some(match (Funge::common_instruction(self.cell(), mode), u8::try_from(self.cell()).unwrap_or(0)) {
            (Instruction::Halt, _) if !self.waiting.is_empty() => format!("Stop pointer {id}."),
            (Instruction::Bridge, _) => format!("Jump over {}.", at + delta),
            (Instruction::Get, _) => format!("Get cell {address}: push {held}."),
            (Instruction::Put, _) => {
                let new = with_character(self.ip.stack.below_top(2).unwrap_or(0));
                format!("Put {new} into cell {address}, which holds {held}.")
            }
            (Instruction::Nothing, b'\'') => {
                format!(
                    "Push the next cell, {}, and jump over it.",
                    with_character(self.space.get(at + delta))
                )
            }
            (Instruction::Nothing, b'n') => {
                format!("Clear the stack of its {}.", counted(self.ip.stack.len(), "value"))
            }
            (Instruction::Nothing, b'q') => format!("Pop {b}, and halt with the status {}.", b as u8),
            (Instruction::Nothing, b't') => {
                format!(
                    "Split: pointer {} goes the other way, and has its turn first.",
                    u64::from(self.shared.last_id) + 1
                )
            }
            (Instruction::Nothing, b'{') if b >= 0 => {
                format!("Begin a block: move {values} to a new stack. The offset becomes {}.", at + delta)
            }
            (Instruction::Nothing, b'}') if b >= 0 && self.ip.level() > 0 => {
                format!("End the block: move {values} to the stack under it, and take the offset back.")
            }
            (Instruction::Nothing, b'u') if self.ip.level() > 0 => {
                format!(
                    "Move {values}, one by one, {} the stack under this one.",
                    if b < 0 { "to" } else { "from" }
                )
            }
            (common, _) => explain(common, [a, b], mode != Mode::Code)?,
        })
    }

    pub(super) fn explain(&self) -> Preview {
        if self.ip.cpu.is_lost(self.cell()) {
            return format!("This will fail: {LOST}.").into();
        }
        let narration = self.rehearse();
        let text = match narration.failure() {
            Some(why) => format!("This will fail: {why}."),
            None => self.own_words().unwrap_or_else(|| narration.sentence(&self.title())),
        };
        let reads =
            narration.operands.into_iter().filter(|target| matches!(target, Target::Code(_))).collect();
        Preview { text, reads, writes: narration.writes, scan: Vec::new() }
    }

    pub(super) fn recipe_for(&self, made: Option<Place>) -> Recipe {
        if self.ip.cpu.is_lost(self.cell()) {
            return Recipe::default();
        }
        let (narration, mode, [a, b]) = (self.rehearse(), self.ip.cpu.mode, self.top_two());
        let text =
            match (Funge::common_instruction(self.cell(), mode), u8::try_from(self.cell()).unwrap_or(0)) {
                _ if made.is_none() => String::new(),
                _ if mode != Mode::Code => "in a string".to_owned(),
                _ if narration.reads_input() => "input".to_owned(),
                (Instruction::Push(_), _) | (_, b'\'') => "a literal".to_owned(),
                (Instruction::Calculate(operator), _) => operator.in_words(a, b),
                (Instruction::Not, _) => format!("not {b}"),
                (_, b'k') => "repeated by k".to_owned(),
                (Instruction::Nothing, symbol) if symbol != b's' => match narration.arguments().join(", ") {
                    arguments if arguments.is_empty() => self.title(),
                    arguments => format!("{} ({arguments})", self.title()),
                },
                _ => "the stack was empty".to_owned(),
            };
        Recipe::new(text, narration.operands.into_iter().take(MAX_OPERANDS).rev())
    }
}
