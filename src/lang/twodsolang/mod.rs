//! 2Dsolang, by Vortetty: a torus of code over a ring of bytes.
//!
//! A [`TwoDsolang`] machine is the code, a [`Tape`] and a [`Cpu`]. Operands follow their command in
//! the code, so a [`Lookahead`] reads the cells ahead of the IP into an `Instruction`, which the
//! step and the compiler both start from.

mod compile;
mod decode;
mod describe;
mod execute;
mod lints;
mod tape;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use super::{Language, Setup, empty_first_row};
use crate::core::{
    Axis, Change, Heading, Listing, Machine, Note, Observer, Paged, Point, Random, Rules, Target, Torus,
    Trap, Turn, Unreadable, Value,
};
use decode::{Lookahead, is_later};
use tape::Tape;

pub static LANGUAGE: Language = Language {
    title: "2Dsolang",
    extensions: &["2dl"],
    dialects: &["standard", "original"],
    has_memory: true,
    arrows: &[['^', '>', 'v', '<'], ['{', ']', '}', '[']],
    ..Language::new("2dsolang", &describe::LAYOUT, &execute::LEGEND, load)
};

const MIN_SIDE: usize = 32;
const MEMORY: usize = 65_536;
const ORIGINAL_MEMORY: usize = 32;

#[derive(Clone)]
struct TwoDsolang {
    code: Torus<char>,
    tape: Tape,
    original: bool,
    cpu: Cpu,
}

#[derive(Clone, PartialEq)]
struct Cpu {
    ip: Point,
    heading: Heading,
    halted: bool,
    random: Random,
}

fn load(listing: &Rc<Listing>, setup: &Setup, warnings: &mut Vec<Note>) -> Result<Box<dyn Machine>, Note> {
    let original = setup.dialect == "original";
    let (width, height) = (listing.width().max(MIN_SIDE), listing.height().max(MIN_SIDE));
    let code = Torus::load(listing, width, height, |symbol| symbol).map_err(Note::about_file)?;
    let memory = setup.memory.unwrap_or(if original { ORIGINAL_MEMORY } else { MEMORY });
    warnings.extend(empty_first_row(listing));
    let halted = listing.marks().next().is_none();
    let cpu = Cpu { ip: Point::ORIGIN, heading: Heading::E, halted, random: Random::new(setup.seed) };
    let tape = Tape { bytes: Paged::filled(0, memory), dp: 0 };
    Ok(setup.engine(TwoDsolang { code, tape, original, cpu }))
}

impl TwoDsolang {
    #[inline]
    fn lookahead_from(&self, at: Point, heading: Heading) -> Lookahead<'_> {
        Lookahead { code: &self.code, original: self.original, at, heading }
    }

    #[inline]
    fn lookahead(&self) -> Lookahead<'_> {
        self.lookahead_from(self.cpu.ip, self.cpu.heading)
    }

    fn byte_index(&self, at: Point) -> Result<usize, Unreadable> {
        let index = usize::try_from(at.x).ok().filter(|&index| index < self.tape.bytes.len());
        index.ok_or(Unreadable::OffTape { at: at.x, last: self.tape.bytes.len() as i64 - 1 })
    }
}

impl Rules for TwoDsolang {
    /// The second part is the DP.
    type Memo = (Cpu, usize);

    #[inline]
    fn execute(&mut self, mut turn: Turn<impl Observer>) -> Result<(), Trap> {
        let command = self.command(&mut turn);
        self.run(command, &mut turn).map_err(|trap| match trap {
            Trap::Error(why) if is_later(command) || command == '!' => {
                Trap::Error(format!("{why} (a first-edition program needs --dialect original)"))
            }
            _ => trap,
        })?;
        if !self.cpu.halted {
            self.cpu.ip = self.code.neighbour(self.cpu.ip, self.cpu.heading);
        }
        Ok(())
    }

    fn memo(&self) -> Self::Memo {
        (self.cpu.clone(), self.tape.dp)
    }

    fn undo(&mut self, memo: Self::Memo, changes: &[Change]) {
        (self.cpu, self.tape.dp) = memo;
        changes.iter().rev().for_each(|change| self.revert(change));
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        match target {
            Target::Code(at) => self.code.set(self.code.check(at)?, value.as_char()?),
            Target::Data(at) => {
                let (index, byte) = (self.byte_index(at)?, value.as_whole(0, u8::MAX.into())?);
                *self.tape.bytes.get_mut(index) = byte as u8;
            }
            Target::Ip(axis) => self.cpu.ip = self.code.check(axis.moved(self.cpu.ip, value)?)?,
            Target::Heading => self.cpu.heading = value.as_heading(&Heading::STRAIGHT)?,
            Target::Dp(Axis::X) => self.tape.dp = self.byte_index(Axis::X.moved(Point::ORIGIN, value)?)?,
            Target::Dp(Axis::Y) => {
                _ = value.as_whole(0, 0).map_err(|_| "the tape has only row 0; set dp.x")?
            }
            _ => return Err(Unreadable::Lacking.into()),
        }
        Ok(())
    }

    fn same_state(&self, other: &Self) -> bool {
        self.cpu == other.cpu
            && self.tape.dp == other.tape.dp
            && self.tape.bytes == other.tape.bytes
            && self.code == other.code
    }

    fn bytes_beyond(&self, base: &Self) -> usize {
        self.code.cells().bytes_beyond(base.code.cells()) + self.tape.bytes.bytes_beyond(&base.tape.bytes)
    }
}
